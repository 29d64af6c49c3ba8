package dev.rubric.jpa.internal.entity;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hibernate.HibernateException;
import org.hibernate.Version;
import org.hibernate.boot.registry.StandardServiceRegistryBuilder;
import org.hibernate.service.spi.ServiceContributor;

/**
 * Stops an older Hibernate before it fails on a missing method. It is Rubric's first service to be called, and uses
 * only what every version has.
 */
public final class HibernateVersion implements ServiceContributor {
    private static final Pattern NUMBERS = Pattern.compile("(\\d{1,3})\\.(\\d{1,3})");

    @Override
    public void contribute(StandardServiceRegistryBuilder registry) {
        require(Version.getVersionString());
    }

    /** A version that cannot be read, as in a merged jar, is let through. */
    public static void require(String version) {
        Matcher numbers = NUMBERS.matcher(version);
        if (numbers.lookingAt() && Integer.parseInt(numbers.group(1)) * 1000 + Integer.parseInt(numbers.group(2)) < 7002) {
            throw new HibernateException("Rubric needs Hibernate ORM 7.2 to 7.4, but the application has " + version
                    + ". Upgrade org.hibernate.orm:hibernate-core, or use Spring Boot 4.0 to 4.2, which brings it");
        }
    }
}

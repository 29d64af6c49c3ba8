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

    private static final String ADVICE = "Upgrade org.hibernate.orm:hibernate-core. Spring Boot 4.1 and 4.2 bring 7.4;"
            + " on Spring Boot 4.0, set the build property hibernate.version to 7.4.17.Final";

    @Override
    public void contribute(StandardServiceRegistryBuilder registry) {
        require(Version.getVersionString());
    }

    public static void require(String version) {
        if (isBefore(version, 2)) {
            throw new HibernateException("Rubric needs Hibernate ORM 7.4, or at least 7.2, but the application has "
                    + version + ". " + ADVICE);
        }
    }

    /** Tenants and history use interfaces that came with 7.4. Nothing else does. */
    public static void requireForTenants(String version) {
        if (isBefore(version, 4)) {
            throw new HibernateException(
                    "Rubric needs Hibernate ORM 7.4 for @tenant, @history and multi-tenancy, but the"
                            + " application has " + version + ". " + ADVICE);
        }
    }

    /** A version that cannot be read, as in a merged jar, is let through. */
    private static boolean isBefore(String version, int minorOfSeven) {
        Matcher numbers = NUMBERS.matcher(version);
        if (!numbers.lookingAt()) {
            return false;
        }
        int major = Integer.parseInt(numbers.group(1));
        return major < 7 || (major == 7 && Integer.parseInt(numbers.group(2)) < minorOfSeven);
    }
}

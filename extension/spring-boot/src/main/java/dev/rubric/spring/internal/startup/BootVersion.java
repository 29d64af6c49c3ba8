package dev.rubric.spring.internal.startup;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.SpringBootVersion;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;

/** Stops an older Spring Boot before its beans clash with those of the Boot 4 modules that the starter brings. */
public final class BootVersion implements ApplicationContextInitializer<ConfigurableApplicationContext> {
    @Override
    public void initialize(ConfigurableApplicationContext context) {
        require(SpringBootVersion.getVersion());
    }

    public static void require(@Nullable String version) {
        if (version != null && version.matches("[123]\\..*")) {
            throw new StartupFailure(
                    "Rubric needs Spring Boot 4.0 to 4.2, with Hibernate ORM 7.4, but the application has Spring Boot "
                            + version + ".",
                    "Upgrade Spring Boot, or remove rubric-spring-boot-starter.");
        }
    }
}

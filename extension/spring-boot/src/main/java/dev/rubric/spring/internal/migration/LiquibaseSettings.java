package dev.rubric.spring.internal.migration;

import dev.rubric.liquibase.Migrations;
import dev.rubric.spring.internal.startup.RubricProperties;
import dev.rubric.spring.internal.startup.StartupFailure;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;

/** The properties under {@code spring.liquibase} that decide what runs, and where. Boot's Liquibase need not be there. */
record LiquibaseSettings(Binder binder) {
    private static final String PREFIX = "spring.liquibase.";

    Migrations applyTo(Migrations migrations) {
        return migrations.contexts(joined("contexts")).labels(joined("label-filter"));
    }

    private String joined(String name) {
        return String.join(
                ",", binder.bind(PREFIX + name, Bindable.listOf(String.class)).orElseGet(List::of));
    }

    /**
     * Stops a start whose migration would not be the one that these properties ask for.
     *
     * @param schema the database schema that Rubric migrates
     */
    void requireHonoured(String schema, RubricProperties.Migration own) {
        if (!flag("enabled", true)) {
            return;
        }
        List<String> ignored = new ArrayList<>();
        Map<String, String> assumed = Map.of(
                "default-schema", schema,
                "liquibase-schema", schema,
                "database-change-log-table", "databasechangelog",
                "database-change-log-lock-table", "databasechangeloglock",
                "tag", "");
        assumed.forEach((name, value) -> {
            if (!text(name).isEmpty() && !text(name).equalsIgnoreCase(value)) {
                ignored.add(name);
            }
        });
        List.of("drop-first", "clear-checksums", "test-rollback-on-update").stream()
                .filter(name -> flag(name, false))
                .forEach(ignored::add);
        if (binder.bind(PREFIX + "parameters", Bindable.mapOf(String.class, String.class))
                .isBound()) {
            ignored.add("parameters");
        }
        if (own.url() == null && !text("url").isEmpty() && !isApplications("url", "url")) {
            ignored.add("url");
        }
        if (own.user() == null && !text("user").isEmpty() && !isApplications("user", "username")) {
            ignored.add("user");
        }
        if (!ignored.isEmpty()) {
            throw new StartupFailure(
                    "Rubric runs the changelog here, in the database schema " + schema + ", and would ignore "
                            + String.join(
                                    ", ",
                                    ignored.stream()
                                            .sorted()
                                            .map(PREFIX::concat)
                                            .toList()) + ".",
                    """
                    Remove those properties, or add spring-boot-starter-liquibase and let it include the changelog.
                    Rubric takes its connection from rubric.migrations.url, .user and .password, and its database schema
                    from spring.jpa.properties.hibernate.default_schema.\
                    """);
        }
    }

    private boolean isApplications(String name, String dataSourceName) {
        return text(name)
                .equals(binder.bind("spring.datasource." + dataSourceName, String.class)
                        .orElse(""));
    }

    private String text(String name) {
        return binder.bind(PREFIX + name, String.class).orElseGet(() -> "");
    }

    private boolean flag(String name, boolean otherwise) {
        return binder.bind(PREFIX + name, Boolean.class).orElseGet(() -> otherwise);
    }
}

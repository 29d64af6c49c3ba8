package dev.rubric.ledger;

import dev.rubric.Schemas;
import dev.rubric.spring.RubricAutoConfiguration;
import dev.rubric.spring.RubricJpaAutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.hibernate.autoconfigure.HibernateJpaAutoConfiguration;
import org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

/** An application that records who changed what. */
final class Ledger {
    static final Schemas SCHEMAS = Schemas.parse("""
            @schema Invoice {
                id:    int
                total: money
                payer: string
                pin:   string | {hidden: true}
                @authors
                @history
            }
            """);

    private Ledger() {}

    static ApplicationContextRunner on(String url, Schemas schemas) {
        return new ApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(
                        DataSourceAutoConfiguration.class,
                        HibernateJpaAutoConfiguration.class,
                        RubricAutoConfiguration.class,
                        RubricJpaAutoConfiguration.class))
                .withBean(Schemas.class, () -> schemas)
                .withPropertyValues(
                        "spring.datasource.url=" + url,
                        "spring.datasource.hikari.maximum-pool-size=2",
                        "rubric.migrations.enabled=false",
                        "rubric.migrations.on-drift=ignore");
    }
}

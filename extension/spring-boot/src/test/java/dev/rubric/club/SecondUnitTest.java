package dev.rubric.club;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.jpa.Records;
import dev.rubric.liquibase.Migrations;
import dev.rubric.spring.RubricAutoConfiguration;
import dev.rubric.spring.RubricJpaAutoConfiguration;
import dev.rubric.testing.TestDatabase;
import jakarta.persistence.EntityManagerFactory;
import java.util.Locale;
import java.util.Map;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.hibernate.autoconfigure.HibernateJpaAutoConfiguration;
import org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration;
import org.springframework.boot.jpa.EntityManagerFactoryBuilder;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.annotation.Bean;
import org.springframework.orm.jpa.LocalContainerEntityManagerFactoryBean;
import org.thymeleaf.TemplateEngine;
import org.thymeleaf.context.Context;
import org.thymeleaf.spring6.SpringTemplateEngine;

class SecondUnitTest {
    private static final Schemas SCHEMAS = Schemas.parse("""
            @schema User { id: int, name: string, events: hasMany(Event) }
            @schema Event { id: int, page: string, user: belongsTo(User), @unit("analytics") }""");

    static class Analytics {
        @Bean(defaultCandidate = false)
        LocalContainerEntityManagerFactoryBean analyticsFactory(
                EntityManagerFactoryBuilder builder, @Qualifier("analytics") DataSource database, Schemas schemas) {
            return builder.dataSource(database)
                    .packages("com.acme.analytics")
                    .persistenceUnit("analytics")
                    .properties(Map.of(Records.SCHEMAS, schemas, Records.UNIT, "analytics"))
                    .build();
        }

        @Bean(defaultCandidate = false)
        Records analyticsRecords(@Qualifier("analyticsFactory") EntityManagerFactory factory) {
            return Records.of(factory);
        }
    }

    @Test
    void anApplicationMayHoldJustTheNamedUnit() {
        try (TestDatabase database = TestDatabase.create()) {
            database.execute(Migrations.sql(SCHEMAS.inUnit("analytics")));
            application(database)
                    .withPropertyValues("spring.jpa.properties.rubric.unit=analytics")
                    .run(context -> assertThat(context.getBean(Records.class)
                                    .store("Event")
                                    .count())
                            .isZero());
        }
    }

    private static ApplicationContextRunner application(TestDatabase database) {
        return new ApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(
                        DataSourceAutoConfiguration.class,
                        HibernateJpaAutoConfiguration.class,
                        RubricAutoConfiguration.class,
                        RubricJpaAutoConfiguration.class))
                .withBean(Schemas.class, () -> SCHEMAS)
                .withPropertyValues(
                        "spring.datasource.url=" + database.url(), "spring.datasource.hikari.maximum-pool-size=3");
    }

    @Test
    void theStarterLinksTheUnitsAndTemplatesFollowRelations() {
        try (TestDatabase main = TestDatabase.create();
                TestDatabase other = TestDatabase.create()) {
            main.execute(Migrations.sql(SCHEMAS));
            other.execute(Migrations.sql(SCHEMAS.inUnit("analytics")));
            application(main)
                    .withBean(
                            "analytics",
                            DataSource.class,
                            other::dataSource,
                            bean -> ((AbstractBeanDefinition) bean).setDefaultCandidate(false))
                    .withUserConfiguration(Analytics.class)
                    .run(context -> {
                        SchemaRecord ada =
                                context.getBean(Records.class).store("User").insert(Map.of("name", "Ada"));
                        SchemaRecord event = context.getBean("analyticsRecords", Records.class)
                                .store("Event")
                                .insert(Map.of("page", "home", "userId", 1));
                        String template = "[[${event.user.name}]] [[${user.events[0].page}]] [[${event['user.name']}]]";
                        Context model = new Context(Locale.US, Map.of("user", ada, "event", event));
                        assertThat(new SpringTemplateEngine().process(template, model))
                                .isEqualTo(new TemplateEngine().process(template, model))
                                .isEqualTo("Ada home Ada");
                    });
        }
    }
}

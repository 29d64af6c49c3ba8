package dev.rubric.tests.repositories;

import com.zaxxer.hikari.HikariDataSource;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.liquibase.Migrations;
import dev.rubric.spring.CurrentTenant;
import dev.rubric.spring.SchemasCustomizer;
import dev.rubric.testing.TestDatabase;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.sql.DataSource;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;

/** An application with repositories of typed classes and of an ordinary entity, and no annotation for either. */
@SpringBootApplication(proxyBeanMethods = false)
class Library {
    static final ThreadLocal<String> TENANT = new ThreadLocal<>();
    static final List<String> HOOKS = new CopyOnWriteArrayList<>();

    @Bean
    TestDatabase database(Schemas schemas) {
        TestDatabase database = TestDatabase.create();
        database.execute("create table visit (id bigint primary key, guest text);" + Migrations.sql(schemas));
        return database;
    }

    @Bean
    DataSource dataSource(TestDatabase database) {
        HikariDataSource pool = new HikariDataSource();
        pool.setJdbcUrl(database.url());
        pool.setMaximumPoolSize(3);
        return pool;
    }

    @Bean
    CurrentTenant tenant() {
        return TENANT::get;
    }

    @Bean
    SchemasCustomizer hooks() {
        return schemas -> schemas.behaviour(
                "Author",
                author -> author.beforeCreate(record -> noted("create", record))
                        .beforeUpdate(record -> noted("update", record))
                        .beforeDestroy(record -> noted("delete", record)));
    }

    private static SchemaRecord noted(String hook, SchemaRecord record) {
        HOOKS.add(hook + " " + record.get("name"));
        return record;
    }
}

package dev.rubric.benchmarks;

import static org.jooq.impl.DSL.field;
import static org.jooq.impl.DSL.name;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import org.jooq.DSLContext;
import org.jooq.Field;
import org.jooq.SQLDialect;
import org.jooq.conf.Settings;
import org.jooq.impl.DSL;

/** The columns of {@link Products}, typed as jOOQ's generator would type them. */
record JooqProducts(
        Field<Long> id,
        Field<String> sku,
        Field<String> title,
        Field<String> contact,
        Field<Long> quantity,
        Field<BigDecimal> price,
        Field<Boolean> active,
        Field<Instant> seen) {
    static JooqProducts of(String table) {
        return new JooqProducts(
                field(name(table, "id"), Long.class),
                field(name(table, "sku"), String.class),
                field(name(table, "name"), String.class),
                field(name(table, "contact"), String.class),
                field(name(table, "quantity"), Long.class),
                field(name(table, "price"), BigDecimal.class),
                field(name(table, "active"), Boolean.class),
                field(name(table, "seen"), Instant.class));
    }

    /** Without the logging and the warnings that its manual says to turn off for speed. */
    static DSLContext on(Bench bench) {
        System.setProperty("org.jooq.no-logo", "true");
        System.setProperty("org.jooq.no-tips", "true");
        return DSL.using(
                bench.pool,
                SQLDialect.POSTGRES,
                new Settings()
                        .withExecuteLogging(false)
                        .withFetchWarnings(false)
                        .withAttachRecords(false));
    }

    List<Field<?>> all() {
        return List.of(id, sku, title, contact, quantity, price, active, seen);
    }

    List<Field<?>> withoutKey() {
        return all().subList(1, all().size());
    }
}

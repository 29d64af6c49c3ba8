package dev.rubric.jpa.internal.entity;

import dev.rubric.internal.column.ScalarColumn;
import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.table.TableSpec;
import java.util.Locale;

/** What differs in a table's SQL between PostgreSQL and H2. */
record PortableSql(boolean postgres) {
    /** H2 holds an array, an enum and a type held as text by their text, and a domain as its field's usual type. */
    String type(TableSpec.Column column) {
        if (postgres || column.type().scalar().isPresent()) {
            return type(column.type());
        }
        return column.columnType() instanceof ScalarColumn
                ? type(SqlType.of(column.field().model().value().stored().sqlName()))
                : "varchar";
    }

    /** A declared default, with PostgreSQL's commonest function by H2's name for it. */
    String expression(String sql) {
        return postgres ? sql : sql.replaceFirst("^(gen_random_uuid|uuid_generate_v4)\\(\\)$", "random_uuid()");
    }

    private String type(SqlType type) {
        if (postgres) {
            // Schema validation knows a padded column by this name alone.
            return type.name().equals("bpchar") ? type.toString().replaceFirst("^[^(]*", "bpchar") : type.toString();
        }
        return switch (type.name()) {
            case "text", "citext", "json", "jsonb" -> "varchar";
            case "bpchar" -> new SqlType("char", type.modifiers()).toString();
            case "bytea" -> "varbinary";
            case "time", "timestamp" -> type.name() + "(6)";
            case "timestamptz" -> "timestamp(6) with time zone";
            // H2's plain numeric has no fraction.
            case "numeric" -> type.modifiers().isEmpty() ? "decfloat" : type.toString();
            // H2 counts UTF-16 units, where a length is declared in code points.
            case "varchar" -> "varchar";
            default -> type.toString();
        };
    }

    /** H2 holds the unquoted names of an application's own table in upper case. */
    boolean isQuoted(TableSpec table, String name) {
        return postgres || !table.isExternal() || !name.matches("[a-z_][a-z0-9_]*");
    }

    /** A name that is not quoted, as the database keeps it. */
    String fold(String name) {
        return postgres ? name.toLowerCase(Locale.ROOT) : name.toUpperCase(Locale.ROOT);
    }

    String table(TableSpec table) {
        TableSpec.Name name = table.name();
        if (isQuoted(table, name.table())) {
            return name.sql();
        }
        return table.entity().databaseSchema() != null
                ? name.toString()
                : new TableSpec.Name(name.schema(), fold(name.table())).sql();
    }
}

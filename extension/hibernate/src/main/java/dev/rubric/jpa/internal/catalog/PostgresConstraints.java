package dev.rubric.jpa.internal.catalog;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.internal.table.TableSpec;
import dev.rubric.jpa.internal.jdbc.SqlStates;
import java.sql.SQLException;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.postgresql.util.PSQLException;
import org.postgresql.util.ServerErrorMessage;

/** Finds a violated constraint by the fields of the server's error, and its columns by the catalog. */
final class PostgresConstraints {
    private PostgresConstraints() {}

    static @Nullable ViolatedConstraint find(SQLException failure, TableCatalog catalog) {
        ServerErrorMessage error = failure instanceof PSQLException server ? server.getServerErrorMessage() : null;
        ErrorPlace place = error == null ? null : ErrorPlace.of(error, catalog);
        if (error == null || place == null) {
            return null;
        }
        String schema = place.schema();
        String constraint = place.constraint();
        String name = constraint != null
                ? "constraint " + constraint
                : place.column() != null ? "column " + place.column() : "SQL state " + failure.getSQLState();
        TableCatalog.StoredTable stored = catalog.find(schema, place.table());
        TableSpec table = stored != null ? stored.declared() : namesake(catalog, schema, place.table());
        if (table == null) {
            if (error.getTable() == null) {
                // A shard's constraint is found only by the catalog, so it may be a new one.
                catalog.expire();
            }
            return new ViolatedConstraint(null, place.table(), name, null);
        }
        ConstraintRules.FieldRule rule =
                constraint == null ? null : ConstraintRules.byName(table).get(constraint);
        if (rule == null) {
            List<String> columns = constraint == null
                    ? Stream.ofNullable(place.column()).toList()
                    : stored == null ? null : stored.constraints().get(constraint);
            if (columns == null) {
                catalog.expire();
                columns = namedColumns(table, error);
            }
            rule = ConstraintRules.byColumns(table, failure, columns, name);
        }
        return new ViolatedConstraint(table, place.table(), name, rule);
    }

    /** A domain's refusal names the domain, and so the field where only one can have broken it. */
    static ConstraintRules.@Nullable FieldRule ofDomain(
            SQLException failure, TableCatalog catalog, TableSpec table, @Nullable Object @Nullable [] values) {
        ServerErrorMessage error = failure instanceof PSQLException server ? server.getServerErrorMessage() : null;
        if (error == null || error.getDatatype() == null) {
            return null;
        }
        List<String> ofDomain = catalog.domains(table).stream()
                .filter(domain -> domain.names().contains(error.getSchema() + "." + error.getDatatype()))
                .map(StoredDomain::column)
                .toList();
        boolean forNull = SqlStates.is(failure, SqlStates.NOT_NULL);
        List<TableSpec.Column> suspects = table.columns().stream()
                .filter(column -> ofDomain.contains(column.name()))
                .filter(column -> ofDomain.size() == 1
                        || values == null
                        || forNull == (values[column.field().index()] == null))
                .toList();
        return suspects.size() != 1
                ? null
                : new ConstraintRules.FieldRule(
                        suspects.get(0).field().name(), ValueProbe.brokenBy(failure, suspects.get(0)), null);
    }

    /** For a table that was made since the catalog was read, or that another search path leads to. */
    private static @Nullable TableSpec namesake(TableCatalog catalog, String schema, String name) {
        return catalog.tables().stream()
                .filter(table -> table.name().table().equals(name))
                .filter(table -> table.name().schema() == null
                        || schema.equals(table.name().schema()))
                .min(Comparator.comparing(table -> table.name().schema() == null))
                .orElse(null);
    }

    /**
     * For a constraint made since the catalog was read. In every language the detail of a key has the form {@code
     * (columns)=(values)}, and a name that the server chose holds its column.
     */
    private static List<String> namedColumns(TableSpec table, ServerErrorMessage error) {
        String detail = requireNonNullElse(error.getDetail(), "");
        int end = detail.indexOf(")=(");
        String key = end < 0 ? "" : detail.substring(detail.indexOf('('), end + 1);
        String prefix = error.getTable() + "_";
        return table.columns().stream()
                .map(TableSpec.Column::name)
                .filter(column -> Pattern.compile("(?<!\\w)" + Pattern.quote(column) + "(?![\\w(])")
                                .matcher(key)
                                .find()
                        || String.valueOf(error.getConstraint())
                                .matches(Pattern.quote(prefix + column) + "_(check|key|fkey|excl)\\d*"))
                .toList();
    }
}

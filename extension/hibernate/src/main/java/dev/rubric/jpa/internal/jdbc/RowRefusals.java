package dev.rubric.jpa.internal.jdbc;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.internal.engine.FieldError;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.internal.value.BrokenRule;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.postgresql.util.PSQLException;
import org.postgresql.util.ServerErrorMessage;

/**
 * Finds the field and code of a row that the database refused. It goes by SQL state and constraint, never by the
 * server's text, which depends on its language.
 */
public final class RowRefusals {
    private static final String UNIQUE = "23505";
    private static final String REFERENCE = "23503";
    private static final String NOT_NULL = "23502";
    private static final String RESTRICT = "23001";
    private static final String INDEX_ROW_TOO_LARGE = "54000";

    /** An index on an expression lists its columns among its dependencies only. */
    private static final String COLUMNS = """
            SELECT a.attname FROM pg_class t
            JOIN pg_namespace n ON n.oid = t.relnamespace
            JOIN pg_attribute a ON a.attrelid = t.oid AND a.attnum > 0
            CROSS JOIN (SELECT ?::name AS name) refused
            WHERE n.nspname = ? AND t.relname = ? AND (
                EXISTS (SELECT FROM pg_constraint c
                        WHERE c.conrelid = t.oid AND c.conname = refused.name AND a.attnum = ANY (c.conkey))
                OR EXISTS (SELECT FROM pg_index i JOIN pg_class x ON x.oid = i.indexrelid
                           WHERE i.indrelid = t.oid AND x.relname = refused.name
                           AND (a.attnum = ANY ((i.indkey::int2[])[0:i.indnkeyatts - 1])
                                OR i.indexprs IS NOT NULL AND EXISTS (SELECT FROM pg_depend d
                                    WHERE d.objid = x.oid AND d.refobjid = t.oid AND d.refobjsubid = a.attnum))))
            ORDER BY a.attnum""";

    private final TableSpec table;

    public RowRefusals(TableSpec table) {
        this.table = table;
    }

    /** Whether the fault lies with a row's values, and not with the statement or the connection. */
    public static boolean isRefusal(SQLException failure) {
        String state = requireNonNullElse(failure.getSQLState(), "");
        return state.startsWith("23") || state.startsWith("22") || state.equals(INDEX_ROW_TOO_LARGE);
    }

    /** For an insert or an update. The connection must be usable again, since the catalog may be asked. */
    public FieldError explain(Connection connection, SQLException failure) throws SQLException {
        ServerErrorMessage detail = detailOf(failure);
        String state = requireNonNullElse(failure.getSQLState(), "");
        String constraint = detail == null ? null : detail.getConstraint();
        Broken broken = constraint == null ? null : Broken.byName(table).get(constraint);
        if (broken == null) {
            Broken.Kind kind = switch (state) {
                case UNIQUE -> Broken.Kind.UNIQUE;
                case REFERENCE -> Broken.Kind.REFERENCE;
                case NOT_NULL -> Broken.Kind.REQUIRED;
                default -> Broken.Kind.CHECK;
            };
            String rule = constraint != null
                    ? "constraint " + constraint
                    : detail != null && detail.getColumn() != null
                            ? "column " + detail.getColumn()
                            : "SQL state " + state;
            broken = Broken.byColumns(table, kind, columnsOf(connection, failure), rule);
        }
        return table.schema().fieldError(broken.field(), broken.brokenRule(), null);
    }

    /** For a delete. */
    public FieldError explainDelete(Connection connection, SQLException failure) throws SQLException {
        ServerErrorMessage detail = detailOf(failure);
        boolean inUse = REFERENCE.equals(failure.getSQLState()) || RESTRICT.equals(failure.getSQLState());
        return inUse && detail != null && detail.getTable() != null
                ? table.schema()
                        .fieldError(table.primaryKey().field(), BrokenRule.referencedBy(detail.getTable()), null)
                : explain(connection, failure);
    }

    /** The declared reference that a row broke. */
    public Optional<TableSpec.ForeignKey> brokenReference(Connection connection, SQLException failure)
            throws SQLException {
        return REFERENCE.equals(failure.getSQLState())
                ? Broken.referenceOn(table, columnsOf(connection, failure))
                : Optional.empty();
    }

    /** The declared key on which a row clashed. */
    public Optional<TableSpec.Key> brokenKey(Connection connection, SQLException failure) throws SQLException {
        return UNIQUE.equals(failure.getSQLState())
                ? Broken.keyOn(table, columnsOf(connection, failure))
                : Optional.empty();
    }

    /** By the catalog, since an adopted table and a partition have names of their own for the same constraints. */
    private static List<String> columnsOf(Connection connection, SQLException failure) throws SQLException {
        ServerErrorMessage detail = detailOf(failure);
        if (detail == null || detail.getTable() == null || detail.getSchema() == null) {
            return List.of();
        }
        return detail.getConstraint() == null
                ? Stream.ofNullable(detail.getColumn()).toList()
                : new Statements(connection)
                        .texts(COLUMNS, List.of(detail.getConstraint(), detail.getSchema(), detail.getTable()));
    }

    private static @Nullable ServerErrorMessage detailOf(SQLException failure) {
        return failure instanceof PSQLException server ? server.getServerErrorMessage() : null;
    }
}

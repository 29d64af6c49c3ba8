package dev.rubric.liquibase.internal.diff;

import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.model.Type;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import dev.rubric.liquibase.internal.catalog.TrialQuery;
import dev.rubric.liquibase.internal.catalog.TypeCatalog;
import dev.rubric.liquibase.internal.sql.ColumnConversion;
import dev.rubric.liquibase.internal.sql.Ddl;
import dev.rubric.liquibase.internal.sql.RowSelection;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a table's stored rows will hold after the migration, and after its rollback, as SQL over them. */
final class RowForecast {
    private final TablePair pair;

    /** The declared columns whose future values no query can foresee. */
    private final Set<String> unforeseen = new HashSet<>();

    RowForecast(TablePair pair) {
        this.pair = pair;
    }

    /** Tries the user's SQL that will fill stored rows. A default comes first, since a generated column may read it. */
    void foresee(Connection connection) throws SQLException {
        List<TableSpec.Column> filled = Stream.concat(
                        pair.spec.columns().stream()
                                .filter(column -> pair.match.stored(column).isEmpty() && hasSqlDefault(column)),
                        pair.spec.columns().stream().filter(pair.recomputed::starts))
                .toList();
        for (TableSpec.Column column : filled) {
            if (!TrialQuery.isSteady(connection, future(column), pair.live.name())) {
                unforeseen.add(column.name());
            }
        }
    }

    private boolean hasSqlDefault(TableSpec.Column column) {
        return column.defaultSql() == null
                ? startingValue(column) != null
                : column.field().model().traits().sqlDefault() != null;
    }

    /** What the stored rows get in a new column that is not generated. */
    @Nullable
    String startingValue(TableSpec.Column column) {
        return column.defaultSql() != null || Ddl.saysNoDefault(column)
                ? column.defaultSql()
                : pair.types.of(column).defaultSql();
    }

    boolean isForeseen(TableSpec.Column column) {
        return !unforeseen.contains(column.name());
    }

    /** Whether every row will have null in it. */
    boolean startsEmpty(TableSpec.Column column) {
        return pair.match.stored(column).isEmpty()
                && startingValue(column) == null
                && column.generatedSql() == null
                && !SequenceSteps.counts(column);
    }

    /** The stored rows for which the user's SQL gives null, where that can be foreseen. */
    Optional<RowSelection> withoutValue(TableSpec.Column column) {
        return Optional.of(column)
                .filter(this::isForeseen)
                .map(its -> new RowSelection(
                        pair.live.name(), future(column) + " IS NULL", pair.place(column), "would have no value"));
    }

    /** The declared columns, over the rows before the migration. */
    FutureRows ahead() {
        return new FutureRows(pair.live.name(), name -> {
            TableSpec.Column column = pair.spec.columns().stream()
                    .filter(declared -> declared.name().equals(name))
                    .findFirst()
                    .orElseThrow();
            String value = pair.rewrites.ahead(column, future(column));
            // Asking for the length of anything else would be an error.
            return column.field().model().value().type() instanceof Type.ListOf
                            && TypeChange.isJson(pair.types.standIn(column))
                    ? "CASE WHEN jsonb_typeof(" + value + "::jsonb) = 'array' THEN " + value + " END"
                    : value;
        });
    }

    private String future(TableSpec.Column column) {
        SqlType type = pair.types.standIn(column);
        LiveTable.Column stored = pair.match.stored(column).orElse(null);
        String generated = column.generatedSql();
        if (!isForeseen(column)) {
            return constant(null, type.name());
        } else if (generated != null && pair.recomputed.starts(column)) {
            List<TableSpec.Column> inputs = pair.spec.columns().stream()
                    .filter(input -> input.generatedSql() == null)
                    .toList();
            return constant(ahead().over(generated, Ddl.names(inputs)), type.toString());
        } else if (stored == null) {
            return constant(startingValue(column), type.scalar().isPresent() ? type.name() : type.toString());
        }
        String value = RowSelection.column(stored.name());
        return pair.typeChange(column)
                .map(change -> converted(value, change, change.forth(), type))
                .or(() -> pair.types
                        .changeOf(stored.declared())
                        .map(change -> type.isArray() ? value + "::text[]" : change.future(value)))
                .orElse(value);
    }

    /** The live columns, over the rows after the migration: what a rollback would bring back. */
    FutureRows behind() {
        return new FutureRows(pair.spec.name(), name -> {
            LiveTable.Column stored = pair.live.column(name);
            SqlType type = TypeCatalog.bare(stored.declared());
            return pair.match
                    .declared(name)
                    .map(column -> pair.typeChange(column)
                            .map(change -> converted(RowSelection.column(column.name()), change, change.back(), type))
                            .orElse(RowSelection.column(column.name())))
                    .map(value -> pair.rewrites.behind(name, value))
                    .orElseGet(() -> constant(
                            stored.generation() == LiveTable.Generation.NONE
                                            && !String.valueOf(stored.defaultSql())
                                                    .contains("nextval(")
                                    ? stored.defaultSql()
                                    : null,
                            type.toString()));
        });
    }

    private static String converted(
            String value, TypeChange change, Optional<ColumnConversion> conversion, SqlType to) {
        if (change.renumbering().isEmpty()
                && change.source().name().equals(change.target().name())) {
            return value;
        }
        return conversion.map(its -> its.orNull(value, to)).orElseGet(() -> constant(null, to.name()));
    }

    private static String constant(@Nullable String sql, String type) {
        return "(" + (sql == null ? "NULL" : "(" + sql + ")") + "::" + type + ")";
    }
}

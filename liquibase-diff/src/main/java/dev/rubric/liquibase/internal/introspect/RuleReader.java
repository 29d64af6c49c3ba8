package dev.rubric.liquibase.internal.introspect;

import static java.util.Objects.requireNonNull;

import dev.rubric.DeclarationException;
import dev.rubric.Schemas;
import dev.rubric.internal.syntax.Literals;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.ExpressionComparer;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import dev.rubric.liquibase.internal.catalog.TableMatch;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Declares a table's defaults, checks and indexes. Each reading of an expression is a guess, which is kept only if the
 * schema still loads and PostgreSQL finds that it says the same.
 */
final class RuleReader {

    private final SchemaDraft draft;
    private final LiveTable table;
    private final Connection connection;
    private final ExpressionComparer expressions;

    RuleReader(SchemaDraft draft, Connection connection, ExpressionComparer expressions) {
        this.draft = draft;
        this.table = draft.table;
        this.connection = connection;
        this.expressions = expressions;
    }

    void read() throws SQLException {
        for (LiveTable.Column column : table.columns()) {
            SchemaDraft.Field field = draft.fields.get(column.name());
            if (field != null) {
                readDefault(column, field);
            }
        }
        for (LiveTable.Check check : table.checks()) {
            if (!declares(check) || !readCheck(check)) {
                draft.leaveOut(check);
            }
        }
        for (LiveTable.Index index : table.indexes()) {
            if (!index.equals(table.key().orElseThrow()) && !readIndex(index)) {
                draft.leaveOut(index);
            }
        }
    }

    private boolean declares(LiveTable.Constraint constraint) {
        return draft.fields.keySet().containsAll(constraint.columns());
    }

    private SchemaDraft.Field fieldOf(LiveTable.Constraint constraint) {
        return requireNonNull(draft.fields.get(constraint.columns().get(0)));
    }

    private void readDefault(LiveTable.Column column, SchemaDraft.Field field) throws SQLException {
        String sql = column.defaultSql();
        boolean isKey = draft.key.equals(List.of(column.name()));
        if (isKey && column.start() != 1) {
            keeps(draft.directives, "@idStart(" + column.start() + ")", match -> true);
        }
        if (sql == null
                || sql.startsWith("NULL::")
                || column.generation().counts()
                || (isKey && SchemaDraft.isGenerated(column))) {
            return;
        }
        Optional<String> literal = TableMatch.saysNow(sql) || sql.contains("(now() AT TIME ZONE")
                ? Optional.of("now")
                : new ExpressionReader(sql, draft).constant(SchemaDraft.scalarOf(column));
        if (literal.isEmpty() || !keeps(field.options(), "default: " + literal.get(), match -> true)) {
            draft.leftOut.add("the default of " + column.name() + ", " + sql);
        }
    }

    private boolean readCheck(LiveTable.Check check) throws SQLException {
        Predicate<TableMatch> says =
                match -> match.spec().checks().stream().map(match::find).anyMatch(Optional.of(check)::equals);
        Optional<String> option = new ExpressionReader(check.expression(), draft).option();
        Optional<String> predicate = new ExpressionReader(check.expression(), draft).predicate();
        String on = check.columns().size() == 1 ? fieldOf(check).name() + ", " : "";
        String message = Literals.quote("breaks the rule " + check.name());
        return (option.isPresent() && keeps(fieldOf(check).options(), option.get(), says))
                || (predicate.isPresent()
                        && keeps(draft.directives, "@check(" + message + ", " + on + predicate.get() + ")", says));
    }

    private boolean readIndex(LiveTable.Index index) throws SQLException {
        if (!index.plain() || index.whereNull() != null || !declares(index)) {
            return false;
        } else if (index.unique() && index.columns().size() == 1) {
            return keeps(fieldOf(index).options(), "unique", match -> true);
        }
        String directive = (index.unique() ? "@unique(" : "@index(") + draft.fieldsOf(index.columns()) + ")";
        return draft.directives.contains(directive) || keeps(draft.directives, directive, match -> true);
    }

    /** Adds the guess to the list, and takes it out again unless it holds. */
    private boolean keeps(List<String> list, String guess, Predicate<TableMatch> test) throws SQLException {
        list.add(guess);
        boolean holds = matched().filter(RuleReader::isWhole).filter(test).isPresent();
        if (!holds) {
            list.remove(list.size() - 1);
        }
        return holds;
    }

    private Optional<TableMatch> matched() throws SQLException {
        Schemas schemas;
        try {
            schemas = Schemas.parse(draft.text());
        } catch (DeclarationException wrongGuess) {
            return Optional.empty();
        }
        TableMatch match = TableMatch.byName(TableSpec.all(schemas).get(0), table, expressions);
        expressions.fold(match.toFold(), connection);
        return Optional.of(match);
    }

    private static boolean isWhole(TableMatch match) {
        TableSpec spec = match.spec();
        return spec.columns().stream()
                        .allMatch(column -> column.type()
                                        .equals(match.stored(column)
                                                .orElseThrow()
                                                .type())
                                && (column.defaultSql() == null || match.hasDefault(column)))
                && spec.checks().stream().map(match::find).allMatch(Optional::isPresent)
                && spec.uniqueKeys().stream().map(match::find).allMatch(Optional::isPresent);
    }
}

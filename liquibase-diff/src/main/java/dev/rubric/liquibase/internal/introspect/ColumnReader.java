package dev.rubric.liquibase.internal.introspect;

import dev.rubric.internal.syntax.Literals;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import dev.rubric.liquibase.internal.catalog.TableMatch;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Declares how a table's columns are filled and sorted. */
final class ColumnReader {
    private final SchemaDraft draft;
    private final GuessTrials guesses;
    private final InsertTriggers triggers;

    ColumnReader(SchemaDraft draft, GuessTrials guesses, InsertTriggers triggers) {
        this.draft = draft;
        this.guesses = guesses;
        this.triggers = triggers;
    }

    void read() throws SQLException {
        for (LiveTable.Column column : draft.table.columns()) {
            FieldDraft field = draft.fields.get(column.name());
            if (field != null) {
                readFilling(column, field);
                copy(column, "collation", column.collation(), "collation");
            }
        }
    }

    private void readFilling(LiveTable.Column column, FieldDraft field) throws SQLException {
        boolean generatedKey = draft.isGeneratedKey(column, field);
        if (column.start() != 1
                && !(generatedKey
                        && guesses.adds(draft.directives, "@idStart(" + column.start() + ")", column.name()))) {
            draft.leftOut.add("the first number of " + column.name() + ", " + column.start());
        }
        if (column.generatedSql() != null) {
            copy(column, "sqlGenerated", column.generatedSql(), "expression");
        } else if (!generatedKey && !SchemaDraft.isIdentity(column) && !SchemaDraft.isSerial(draft.table, column)) {
            readDefault(column, field);
        }
    }

    private void readDefault(LiveTable.Column column, FieldDraft field) throws SQLException {
        String own = column.defaultSql();
        String sql = own != null || draft.table.kind() != LiveTable.Kind.TABLE ? own : column.domainDefault();
        if (sql == null || sql.startsWith("NULL::")) {
            if (!draft.isView() && draft.isRequired(column) && triggers.fill(draft.table.name(), column.name())) {
                copy(column, "sqlDefault", "NULL", "default");
            }
        } else if (own == null || draft.isView() || !readConstant(own, column, field)) {
            copy(column, "sqlDefault", sql, "default");
        }
    }

    /** A {@code default} is known to Java, so forms can show it and rules can check it. */
    private boolean readConstant(String sql, LiveTable.Column column, FieldDraft field) throws SQLException {
        Optional<String> literal;
        if (TableMatch.saysNow(sql) || sql.contains("(now() AT TIME ZONE")) {
            literal = Optional.of("now");
        } else if (field.head().equals("list")) {
            literal = Optional.of("[]").filter(empty -> sql.startsWith("'{}'::"));
        } else {
            literal = new ExpressionReader(sql, draft).constant(field.scalar());
        }
        return literal.isPresent()
                && guesses.keeps(
                        field.options(),
                        "default: " + literal.get(),
                        List.of(column.name()),
                        match -> match.hasDefault(match.spec().column(field.name())));
    }

    private void copy(LiveTable.Column column, String option, @Nullable String value, String subject) {
        if (value != null
                && !guesses.adds(
                        draft.field(column.name()).options(), option + ": " + Literals.quote(value), column.name())) {
            draft.leftOut.add("the " + subject + " of " + column.name() + ", " + value);
        }
    }
}

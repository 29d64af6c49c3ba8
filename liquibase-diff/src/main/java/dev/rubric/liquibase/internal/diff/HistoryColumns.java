package dev.rubric.liquibase.internal.diff;

import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.table.HistorySpec;
import dev.rubric.internal.table.Sql;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.LiveHistory;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import dev.rubric.liquibase.internal.catalog.TypeCatalog;
import dev.rubric.liquibase.internal.sql.ColumnConversion;
import dev.rubric.liquibase.internal.sql.ColumnRetyping;
import dev.rubric.liquibase.internal.sql.DataChecks;
import dev.rubric.liquibase.internal.sql.Ddl;
import dev.rubric.liquibase.internal.sql.PastValues;
import dev.rubric.liquibase.internal.sql.RowSelection;
import dev.rubric.liquibase.internal.sql.TypeConversion;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Gives a history the columns that its table will have, and carries the past values over. */
final class HistoryColumns {
    private static final String DROPPED = "the column was taken away";

    final UndoableSql changes = new UndoableSql();
    final List<String> notes = new ArrayList<>();

    /** The new name of each column of the history that stays. */
    final Map<String, String> kept = new LinkedHashMap<>();

    /** Those of them that get another type. */
    final Set<String> retyped = new HashSet<>();

    /** Whether rows may differ from their latest entries afterwards. */
    boolean fallsBehind;

    /** Likewise after a rollback. */
    boolean fallsBehindWhenUndone;

    private final TablePair pair;
    private final TableSpec.Name history;

    /** The statements find the history under its new name, and its columns under their old ones. */
    HistoryColumns(TablePair pair, HistorySpec wanted, LiveHistory held) {
        this.pair = pair;
        this.history = wanted.name();
        List<LiveTable.Column> present = held.columns(pair.live);
        for (TableSpec.Column column : wanted.columns()) {
            source(column, present).ifPresent(past -> keep(column, past));
        }
        present.stream().filter(past -> !kept.containsKey(past.name())).forEach(this::retire);
        rename();
        wanted.columns().stream()
                .filter(column -> !kept.containsValue(column.name()))
                .forEach(this::add);
    }

    /** A column that was renamed by hand still has its former name in the history. */
    private Optional<LiveTable.Column> source(TableSpec.Column column, List<LiveTable.Column> present) {
        Stream<String> vacated = column.formerNames().stream()
                .filter(name -> pair.live.findColumn(name).isEmpty());
        return pair.match
                .stored(column)
                .flatMap(stored -> Stream.concat(Stream.of(stored.name()), vacated)
                        .flatMap(name ->
                                present.stream().filter(past -> past.name().equals(name)))
                        .findFirst());
    }

    private void keep(TableSpec.Column column, LiveTable.Column past) {
        LiveTable.Column stored = pair.match.stored(column).orElseThrow();
        SqlType from = TypeCatalog.bare(past.declared());
        SqlType now = TypeCatalog.bare(stored.declared());
        Optional<TypeChange> change = pair.typeChange(column);
        if (!TypeConversion.widens(from, now)
                || change.filter(its -> its.forth().isEmpty() || its.back().isEmpty())
                        .isPresent()) {
            return;
        }
        kept.put(past.name(), column.name());
        PastValues values = new PastValues(history, past.name());
        if (!from.equals(now)) {
            retyped.add(past.name());
            changes.add(
                    Ddl.alter(history, past.name(), "TYPE " + Ddl.type(now)),
                    Ddl.alter(history, past.name(), "TYPE " + Ddl.type(from)));
        }
        pair.before(column)
                .flatMap(old -> NestedSteps.of(pair, old, column))
                .ifPresent(nested -> nested.rewritePast(values, changes));
        change.ifPresent(its -> convert(values, its));
        fallsBehind |= pair.recomputed.starts(column);
        fallsBehindWhenUndone |= pair.recomputed.stops(stored);
    }

    private void convert(PastValues values, TypeChange change) {
        retyped.add(values.column());
        if (change.renumbering().isEmpty() && change.source().equals(change.target())) {
            // The triggers' own statement sets the collation.
            return;
        }
        String cause = "the change from " + change.source() + " to " + change.target();
        ColumnConversion forth = change.forth().orElseThrow();
        List<String> undo = conversion(
                values, change.back().orElseThrow(), change.target(), change.source(), "the rollback of " + cause);
        undo.add(values.revive(cause));
        changes.add(conversion(values, forth, change.source(), change.target(), cause), undo);
        if (forth.misfit("value").isPresent()) {
            notes.add("if a past value of " + values.column() + " does not fit, its past is kept as " + values.column()
                    + "$n");
        }
    }

    private List<String> conversion(
            PastValues values, ColumnConversion conversion, SqlType from, SqlType to, String cause) {
        String name = values.column();
        List<String> sql = new ArrayList<>(List.of(DataChecks.EXACT_FLOATS));
        sql.addAll(conversion.trial(history, name));
        conversion.misfit(RowSelection.column(name)).ifPresent(misfit -> sql.add(values.copy(cause, misfit, misfit)));
        sql.addAll(ColumnRetyping.convert(history, name, from, Ddl.type(to), "", conversion));
        return sql;
    }

    private void retire(LiveTable.Column past) {
        PastValues values = new PastValues(history, past.name());
        changes.add(
                List.of(values.retire(DROPPED)),
                List.of(Ddl.alter(history, "ADD COLUMN " + past.sql() + " " + past.typeSql()), values.revive(DROPPED)));
        notes.add(past.name() + " is no longer recorded, and its past values stay as " + past.name() + "$n");
        fallsBehindWhenUndone = true;
    }

    /** Where one takes the name of another, all step aside first. */
    private void rename() {
        Map<String, String> renames = new LinkedHashMap<>(kept);
        renames.entrySet().removeIf(names -> names.getKey().equals(names.getValue()));
        boolean chained = renames.values().stream().anyMatch(renames::containsKey);
        if (chained) {
            renames.keySet().forEach(former -> rename(former, Renames.interimName(former)));
        }
        renames.forEach((former, name) -> rename(chained ? Renames.interimName(former) : former, name));
    }

    private void rename(String from, String to) {
        changes.add(new PastValues(history, from).rename(to), new PastValues(history, to).rename(from));
    }

    private void add(TableSpec.Column column) {
        changes.add(
                Ddl.alter(
                        history,
                        "ADD COLUMN " + Sql.name(column.name()) + " "
                                + Ddl.type(TypeCatalog.bare(pair.futureType(column)))),
                new PastValues(history, column.name()).retire("the rollback that took the column away"));
        fallsBehind |= !pair.forecast.startsEmpty(column);
    }
}

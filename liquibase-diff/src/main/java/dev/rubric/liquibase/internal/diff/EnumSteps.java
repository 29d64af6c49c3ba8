package dev.rubric.liquibase.internal.diff;

import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.LiveHistory;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import dev.rubric.liquibase.internal.catalog.LiveType;
import dev.rubric.liquibase.internal.catalog.TypeCatalog;
import dev.rubric.liquibase.internal.diff.DeclaredTypes.Definition;
import dev.rubric.liquibase.internal.diff.StepDraft.Grade;
import dev.rubric.liquibase.internal.sql.EnumDdl;
import dev.rubric.liquibase.internal.sql.EnumDdl.Holder;
import dev.rubric.liquibase.internal.sql.ReversibleChange;
import dev.rubric.liquibase.internal.sql.ReversibleChange.Phase;
import dev.rubric.liquibase.internal.sql.RowSelection;
import dev.rubric.liquibase.internal.sql.StepGuard;
import dev.rubric.liquibase.internal.sql.TriggerGuards;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Changes the labels of one enum type. They are added first and renamed next, so that every other step can use them, and
 * removed last, when nothing that is declared names them.
 */
final class EnumSteps {
    private static final String GONE = "would hold a value that the enum no longer has";

    private final Definition definition;
    private final EnumChange change;
    private final EnumDdl ddl;
    private final List<StepDraft> steps = new ArrayList<>();

    /** The columns that have the type, and that the schemas or the snapshot declare. */
    private final List<Holder> before = new ArrayList<>();

    /** For those of them that keep it, what they are called afterwards. */
    private final Map<Holder, Holder> kept = new LinkedHashMap<>();

    private final List<Holder> after = new ArrayList<>();
    private final List<Holder> converted = new ArrayList<>();

    /** The names of the columns whose defaults the file sets or drops. */
    private final Set<String> defaulted = new TreeSet<>();

    EnumSteps(Definition definition, EnumChange change) {
        this.definition = definition;
        this.change = change;
        this.ddl = new EnumDdl(definition.type());
    }

    static StepDraft create(Definition definition) {
        EnumDdl ddl = new EnumDdl(definition.type());
        return step(definition, Grade.SAFE, "create type " + definition.type() + " " + list(definition.labels()))
                .guardedBy(ddl.otherValues(definition.labels()))
                .doing(Phase.ENUM_TYPES, ddl.create(definition.labels()), ddl.drop());
    }

    static StepDraft drop(Definition definition, LiveType live) {
        EnumDdl ddl = new EnumDdl(definition.type());
        return step(definition, Grade.SAFE, "drop type " + definition.type())
                .note("it stays if anything else uses it")
                .doing(Phase.RETIRE, ddl.drop(), ddl.create(live.labels()));
    }

    static StepDraft refuse(Definition definition) {
        return step(definition, Grade.BLOCKED, "create type " + definition.type())
                .note("the database has a type of this name that is not an enum; give the field another `sqlType`");
    }

    private static StepDraft step(Definition definition, Grade grade, String description) {
        return new StepDraft(definition.table().name(), grade, description);
    }

    private StepDraft step(Grade grade, String description) {
        StepDraft step = step(definition, grade, description);
        ddl.inOwnSchema().forEach(step::guardedBy);
        steps.add(step);
        return step;
    }

    private static String list(List<String> labels) {
        return "(" + String.join(", ", labels) + ")";
    }

    private Optional<Holder> holder(TableSpec.Name table, String column, LiveType type) {
        SqlType spelled = TypeCatalog.spelling(type);
        return spelled.element().equals(TypeCatalog.spelling(change.live()))
                ? Optional.of(new Holder(table, column, spelled.isArray(), false))
                : Optional.empty();
    }

    private Optional<Holder> pastHolder(TableSpec.Name table, String column, LiveType type) {
        return holder(table, column, type)
                .map(held -> new Holder(LiveHistory.nameOf(table), column, held.array(), true));
    }

    /** The history that a table has now. */
    void seeHistory(LiveTable table, LiveHistory history) {
        history.columns(table)
                .forEach(column -> pastHolder(table.name(), column.name(), column.declared())
                        .ifPresent(before::add));
    }

    private void seeFutureHistory(TableSpec table, Function<TableSpec.Column, LiveType> type) {
        table.history().stream()
                .flatMap(history -> history.columns().stream())
                .forEach(column -> pastHolder(table.name(), column.name(), type.apply(column))
                        .ifPresent(after::add));
    }

    void see(TablePair pair) {
        for (LiveTable.Column stored : pair.live.columns()) {
            Optional<TableSpec.Column> column = pair.match.declared(stored.name());
            Optional<TableSpec.Column> old = pair.former.flatMap(former -> former.declared(stored.name()));
            Holder held =
                    holder(pair.live.name(), stored.name(), stored.declared()).orElse(null);
            if (held == null || (column.isEmpty() && old.isEmpty())) {
                continue;
            }
            before.add(held);
            if (column.isEmpty()
                    || Stream.concat(column.stream(), old.stream()).anyMatch(its -> its.defaultSql() != null)) {
                defaulted.add(stored.name());
            }
            if (column.flatMap(pair::typeChange).isPresent()) {
                converted.add(held);
            } else if (column.isPresent()) {
                kept.put(held, new Holder(pair.spec.name(), column.get().name(), held.array(), false));
            }
        }
        for (TableSpec.Column column : pair.spec.columns()) {
            holder(pair.spec.name(), column.name(), pair.futureType(column)).ifPresent(after::add);
        }
        seeFutureHistory(pair.spec, pair::futureType);
    }

    void seeNew(TableSpec table, DeclaredTypes types) {
        table.columns()
                .forEach(column ->
                        holder(table.name(), column.name(), types.of(column)).ifPresent(after::add));
        seeFutureHistory(table, types::of);
    }

    void seeDoomed(LiveTable table) {
        for (LiveTable.Column stored : table.columns()) {
            holder(table.name(), stored.name(), stored.declared()).ifPresent(held -> {
                before.add(held);
                defaulted.add(stored.name());
            });
        }
    }

    /** The names are those of the constraints and indexes that the file drops. */
    List<StepDraft> find(Set<String> dropped) {
        change.labels()
                .clashes()
                .forEach((label, former) ->
                        step(Grade.BLOCKED, renaming(Map.of(former, label))).note(Renames.clashFix(label)));
        Map<String, String> renames = new LinkedHashMap<>(change.renamed());
        if (!change.added().isEmpty()) {
            add(renames);
        }
        if (!renames.isEmpty()) {
            rename(renames);
        }
        if (!change.removed().isEmpty() || change.reorders()) {
            rebuild(dropped);
        }
        return steps;
    }

    /** A label whose name another still has waits under an interim one, and so joins the renames. */
    private void add(Map<String, String> renames) {
        List<String> sql = new ArrayList<>();
        List<String> names = new ArrayList<>();
        for (String label : change.added()) {
            String name = change.live().labels().contains(label) ? Renames.interimName("new " + label) : label;
            String next = change.wanted().stream()
                    .dropWhile(other -> !other.equals(label))
                    .flatMap(
                            other -> Stream.ofNullable(change.labels().sources().get(other)))
                    .findFirst()
                    .orElse(null);
            sql.add(ddl.add(name, next));
            names.add(name);
            if (!name.equals(label)) {
                renames.put(name, label);
            }
        }
        StepDraft step = step(Grade.SAFE, "add " + list(change.added()) + " to type " + definition.type());
        String undo = ddl.removeIfFree(change.live().labels(), names, before, GONE);
        step.doing(new ReversibleChange(Phase.ADD_VALUE, step.description(), sql, List.of(undo))
                .readingWhenUndone(before.stream().map(Holder::table).toList())
                .guardedWhenUndone(ddl.inOwnSchema()));
        boolean asAdded = renames.isEmpty()
                && kept.entrySet().stream().allMatch(held -> held.getKey().equals(held.getValue()));
        // A rollback tries its checks before it undoes anything, so they must run under the new names.
        List<RowSelection> holding = holding(kept.values(), change.added());
        if (asAdded) {
            step.amend(adding -> adding.undoneOnlyWithout(holding));
        } else {
            step.doing(new ReversibleChange(Phase.COLUMNS, step.description(), List.of(), List.of())
                    .undoneOnlyWithout(holding));
        }
    }

    private static List<RowSelection> holding(Collection<Holder> holders, List<String> labels) {
        return holders.stream().map(holder -> holder.holding(labels, GONE)).toList();
    }

    private String renaming(Map<String, String> renames) {
        return renames.entrySet().stream()
                .map(names -> names.getKey() + " becomes " + names.getValue())
                .collect(Collectors.joining(", ", "rename values of type " + definition.type() + ": ", ""));
    }

    private void rename(Map<String, String> renames) {
        StepDraft step = step(converted.isEmpty() ? Grade.SAFE : Grade.BLOCKED, renaming(change.renamed()))
                .note(StepDraft.BREAKS_OLD_NODES);
        converted.forEach(held -> step.note(
                held.table() + "." + held.column() + " changes its type too; do that in a separate migration"));
        change.renamed().keySet().forEach(label -> guardTriggers(step, label));
        boolean chained = renames.values().stream().anyMatch(renames::containsKey);
        List<String> sql = new ArrayList<>();
        List<String> undo = new ArrayList<>();
        for (boolean aside : chained ? List.of(true, false) : List.of(false)) {
            renames.forEach((former, label) -> {
                String from = chained && !aside ? Renames.interimName(former) : former;
                String to = aside ? Renames.interimName(former) : label;
                sql.add(ddl.rename(from, to));
                undo.add(0, ddl.rename(to, from));
            });
        }
        step.doing(new ReversibleChange(Phase.ENUM_TYPES, step.description(), sql, undo)
                .guardedWhenUndone(ddl.inOwnSchema()));
    }

    private void guardTriggers(StepDraft step, String label) {
        kept.keySet().stream()
                .map(Holder::table)
                .distinct()
                .forEach(table -> step.using(table).guardedBy(TriggerGuards.onLabel(table, label)));
    }

    private void rebuild(Set<String> dropped) {
        List<String> removed = change.removed();
        StepDraft step = removed.isEmpty()
                ? step(Grade.SAFE, "reorder type " + definition.type() + " to " + list(change.wanted()))
                : step(Grade.LOSSY, "remove " + list(removed) + " from type " + definition.type());
        List<Holder> staying = List.copyOf(kept.keySet());
        step.note(StepDraft.REWRITES).note(StepDraft.BREAKS_OLD_NODES).guardedBy(ddl.users(before, staying));
        EnumDdl.fixed(staying).forEach(step::guardedBy);
        staying.forEach(held -> step.reading(held.table()));
        Set<String> ours = new TreeSet<>(dropped);
        ours.addAll(defaulted);
        for (String label : removed) {
            step.guardedBy(ddl.naming(label, ours));
            guardTriggers(step, label);
        }
        if (!removed.isEmpty()) {
            holding(staying, removed).forEach(step::stoppedBy);
            step.note("give the rows that hold it another value in an earlier file; " + StepGuard.BY_HAND);
        }
        List<String> former = Stream.concat(change.relabelled().stream(), change.added().stream())
                .toList();
        step.doing(new ReversibleChange(
                        Phase.RETIRE,
                        step.description(),
                        ddl.rebuild(change.wanted(), removed, after, GONE),
                        Stream.concat(
                                        ddl.rebuild(former, List.of(), after, GONE).stream(),
                                        ddl.revive(removed, after).stream())
                                .toList())
                .guardedWhenUndone(ddl.inOwnSchema())
                .reading(after.stream().map(Holder::table).toList())
                .guardedWhenUndone(List.of(ddl.users(after, after))));
    }
}

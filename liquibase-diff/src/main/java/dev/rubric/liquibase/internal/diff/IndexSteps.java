package dev.rubric.liquibase.internal.diff;

import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.IndexForm;
import dev.rubric.liquibase.internal.catalog.IndexShape;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import dev.rubric.liquibase.internal.catalog.TableMatch;
import dev.rubric.liquibase.internal.diff.StepDraft.Grade;
import dev.rubric.liquibase.internal.sql.AdoptedConstraints;
import dev.rubric.liquibase.internal.sql.Ddl;
import dev.rubric.liquibase.internal.sql.DependencyGuards;
import dev.rubric.liquibase.internal.sql.IndexDdl;
import dev.rubric.liquibase.internal.sql.IndexSuccession;
import dev.rubric.liquibase.internal.sql.PartitionGuards;
import dev.rubric.liquibase.internal.sql.ReversibleChange;
import dev.rubric.liquibase.internal.sql.ReversibleChange.Phase;
import dev.rubric.liquibase.internal.sql.RowSelection;
import dev.rubric.liquibase.internal.sql.StepGuard;
import dev.rubric.liquibase.internal.sql.TypeConversion;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Builds and drops a table's unique keys and indexes. */
final class IndexSteps {
    private final TablePair pair;
    private final ConstraintNames names;
    private final ReferenceTargets targets;
    private final List<String> liveColumns;
    private final Set<LiveTable.Index> kept = new HashSet<>();

    IndexSteps(TablePair pair, ConstraintNames names, Differ differ) {
        this.pair = pair;
        this.names = names;
        this.targets = new ReferenceTargets(differ);
        this.liveColumns = pair.live.columnNames();
    }

    /** The names that the table's declared indexes have, before the migration and after it. */
    static Set<String> ownNames(TablePair pair) {
        Set<String> own = new TreeSet<>();
        for (TableMatch match :
                Stream.concat(Stream.of(pair.match), pair.former.stream()).toList()) {
            for (IndexForm form : IndexForm.allOf(match.spec())) {
                own.add(form.name());
                match.find(form).ifPresent(held -> own.add(held.name()));
            }
        }
        return own;
    }

    void find() {
        TableSpec spec = pair.spec;
        pair.match
                .findPrimaryKey()
                .ifPresentOrElse(held -> keep(IndexForm.of(spec.primaryKey()), held), this::changeKey);
        for (TableSpec.Key key : spec.uniqueKeys()) {
            IndexForm form = IndexForm.of(key);
            pair.match
                    .find(form)
                    .filter(held -> held.timing() == form.timing() || !wasDeclaredSo(held))
                    .ifPresentOrElse(held -> keep(form, held), () -> add(key, form));
        }
        for (TableSpec.Index index : spec.indexes()) {
            IndexForm form = IndexForm.of(index);
            if (index.sql() == null || !refusesSql(form)) {
                pair.match.find(form).ifPresentOrElse(held -> keep(form, held), () -> add(form));
            }
        }
        pair.former.ifPresent(former -> IndexForm.allOf(former.spec()).stream()
                .flatMap(form -> former.find(form).stream())
                .filter(held -> !kept.contains(held))
                .distinct()
                .forEach(this::drop));
    }

    /** Whether the snapshot asked for the timing that the key has. */
    private boolean wasDeclaredSo(LiveTable.Index held) {
        return pair.former.stream()
                .anyMatch(former -> IndexForm.allOf(former.spec()).stream()
                        .anyMatch(form -> form.timing() == held.timing()
                                && former.find(form).equals(Optional.of(held))));
    }

    private void changeKey() {
        TenantKey.of(pair)
                .ifPresentOrElse(
                        key -> key.find(implies(key.held(), pair.spec.primaryKey()), targets), this::refuseKey);
    }

    private void refuseKey() {
        pair.step(
                        Grade.BLOCKED,
                        "change the primary key to "
                                + pair.place(Ddl.names(pair.spec.primaryKey().columns())))
                .note("other tables and systems may hold the old keys, so change it by hand; " + StepGuard.BY_HAND)
                .note("if a key field was only renamed, say so with `was:`");
    }

    /** Hand-written SQL may still name a column that this migration renames or drops. */
    private boolean refusesSql(IndexForm form) {
        List<String> declared = Ddl.names(pair.spec.columns());
        List<String> gone = form.keyed(liveColumns).stream()
                .filter(name -> !declared.contains(name))
                .filter(name ->
                        pair.dropping.containsKey(name) || !pair.newName(name).equals(name))
                .toList();
        if (!gone.isEmpty()) {
            StepDraft step = pair.step(Grade.BLOCKED, "index " + describe(form));
            gone.forEach(name -> step.note("its `sql` names " + name + ", which is "
                    + (pair.dropping.containsKey(name) ? "dropped" : "renamed to " + pair.newName(name))
                    + "; change the `@index` too"));
            pair.former.flatMap(former -> former.find(form)).ifPresent(kept::add);
        }
        return !gone.isEmpty();
    }

    private void keep(IndexForm form, LiveTable.Index held) {
        if (!kept.add(held)) {
            return;
        }
        // What stands in for the primary key may have an order or other columns, which the schemas do not say.
        Optional<StepDraft> reinterpreting = reinterpreting(held)
                .filter(step -> !form.name().equals(pair.spec.primaryKey().name()));
        reinterpreting.ifPresentOrElse(
                step -> rebuild(step, held, form), () -> names.follow(pair.anyRename(), pair, held, form.name()));
        if (form.unique()) {
            // Distinct texts, such as "1.0" and "1.00", may become one value.
            pair.retypingOf(
                            IndexForm.of(held).reads(liveColumns),
                            (from, to) -> !from.name().equals(to.name()) && !TypeConversion.widens(from, to))
                    .ifPresent(step -> step.stoppedBy(repeated(form)));
        }
    }

    /** The step after which PostgreSQL would read the index's expressions in another way than the declared ones. */
    private Optional<StepDraft> reinterpreting(LiveTable.Index held) {
        List<String> columns = IndexForm.of(held).interprets(liveColumns);
        return pair.retypingOf(
                        columns,
                        (from, to) -> !from.name().equals(to.name())
                                && !Set.of("text", "varchar").containsAll(List.of(from.name(), to.name())))
                .or(() -> columns.stream()
                        .flatMap(name -> Stream.ofNullable(pair.reinterpreting.get(name)))
                        .findFirst())
                .or(() -> pair.rewrites.under(held, columns));
    }

    /** The table is locked for its new type anyway, and so a key never ceases to hold. */
    private void rebuild(StepDraft step, LiveTable.Index held, IndexForm form) {
        LiveTable.Index successor = held.renamed(form.name(), liveColumns, pair::newName);
        IndexSuccession forth = new IndexSuccession(pair.live.name(), held);
        IndexSuccession back = new IndexSuccession(pair.spec.name(), successor);
        List<String> undo = new ArrayList<>(List.of(AdoptedConstraints.of(pair.spec.name(), successor)));
        undo.addAll(back.drop());
        step.naming(pair.live, held)
                .doing(new ReversibleChange(
                                Phase.RELEASE,
                                "drop " + held.name(),
                                forth.drop(),
                                back.add(IndexDdl.of(pair.live.name(), held)))
                        .undoneOnlyWithout(repeatedOnceUndone(held)))
                .doing(new ReversibleChange(
                        Phase.CONSTRAIN, "build " + form.name(), forth.add(IndexDdl.of(pair.spec, form)), undo));
    }

    private void add(TableSpec.Key key, IndexForm form) {
        boolean certain = (!key.nullsEqual() && key.columns().stream().anyMatch(pair.forecast::startsEmpty))
                || pair.live.indexes().stream().anyMatch(held -> implies(held, key));
        String rows = key.condition() != null
                ? " where " + key.where()
                : key.where() != null ? " among rows that are not deleted" : "";
        StepDraft step = pair.step(
                certain ? Grade.SAFE : Grade.LOSSY,
                "make " + pair.place(Ddl.names(key.columns())) + " unique" + rows
                        + (key.ignoresCase() ? ", ignoring case" : "")
                        + (key.nullsEqual() ? ", with nulls equal" : "")
                        + ConstraintChanges.describe(form.timing()));
        if (!certain) {
            step.stoppedBy(repeated(form));
        }
        List<TableSpec.Column> whole = key.columns().stream()
                .filter(column -> form.elements().contains(column.sql()))
                .toList();
        step.guardedBy(PartitionGuards.coversPartitionKey(pair.live.name(), pair.match.namesOf(whole)));
        build(step, IndexDdl.of(pair.spec, form));
    }

    private void add(IndexForm index) {
        build(pair.step(Grade.SAFE, "index " + describe(index)), IndexDdl.of(pair.spec, index));
    }

    private String describe(IndexForm form) {
        List<String> labels = form.labels();
        boolean columns = form.keyed(labels).equals(labels);
        return (columns ? pair.place(labels) : pair.spec.name() + " (" + String.join(", ", labels) + ")")
                + (form.method().equals(IndexShape.BTREE) ? "" : " using " + form.method())
                + (form.predicate() == null ? "" : " where " + form.predicate());
    }

    private boolean implies(LiveTable.Index held, TableSpec.Key key) {
        return pair.match.implies(held, key)
                && pair.retypingOf(
                                IndexForm.of(held).reads(liveColumns), (from, to) -> !TypeConversion.widens(from, to))
                        .isEmpty();
    }

    private RowSelection repeated(IndexForm key) {
        return pair.forecast.ahead().repeated(key, Ddl.names(pair.spec.columns()));
    }

    private List<RowSelection> repeatedOnceUndone(LiveTable.Index held) {
        return held.unique() ? List.of(pair.forecast.behind().repeated(IndexForm.of(held), liveColumns)) : List.of();
    }

    private void build(StepDraft step, IndexDdl index) {
        step.guardedBy(PartitionGuards.indexable(pair.live.name(), index.table()))
                .note(pair.live.partitionKey() == null ? null : StepDraft.PARTITIONS_LOCKED)
                .doing(new ReversibleChange(Phase.BUILD_INDEX, step.description(), index.build(), index.drop())
                        .guardedWhenUndone(
                                index.constraint()
                                        ? List.of(DependencyGuards.usersOfKey(
                                                index.table(),
                                                index.name(),
                                                ReferenceTargets.namesTowards(
                                                        pair.spec, index.form().labels())))
                                        : List.of()));
    }

    private void drop(LiveTable.Index held) {
        IndexForm form = IndexForm.of(held);
        String description = "drop " + (held.unique() ? "unique key" : "index") + " on "
                + (held.plain() && held.unique() ? pair.place(held.columns()) : describe(form));
        IndexDdl renamed = IndexDdl.of(pair.spec.name(), held.renamed(held.name(), liveColumns, pair::newName));
        ReversibleChange change = isInTheWay(held)
                ? dropAtOnce(description, held)
                : new ReversibleChange(Phase.DROP_INDEX, description, renamed.drop(), renamed.build())
                        .guardedWhenUndone(List.of(PartitionGuards.indexable(renamed.table(), renamed.table())));
        StepDraft step = form.keyed(liveColumns).stream()
                .flatMap(name -> Stream.ofNullable(pair.dropping.get(name)))
                .findFirst()
                .orElseGet(() -> pair.step(Grade.SAFE, description));
        if (held.unique()) {
            step.guardedBy(DependencyGuards.usersOfKey(pair.live.name(), held.name(), targets.leaving(pair.live)));
        }
        step.naming(pair.live, held).doing(change.undoneOnlyWithout(repeatedOnceUndone(held)));
    }

    /** A new foreign key would take the oldest key on its columns, and then keep that from being dropped. */
    private boolean isInTheWay(LiveTable.Index held) {
        return names.isDeclaredIndex(held.name())
                || reinterpreting(held).isPresent()
                || pair.retypingOf(held.columns(), (from, to) -> !TableMatch.alike(from, to))
                        .isPresent()
                || (IndexForm.of(held).fitsConstraint()
                        && !ReferenceTargets.namesTowards(
                                        pair.spec,
                                        held.columns().stream()
                                                .map(pair::newName)
                                                .toList())
                                .isEmpty());
    }

    private ReversibleChange dropAtOnce(String description, LiveTable.Index held) {
        TableSpec.Name table = pair.live.name();
        return new ReversibleChange(
                Phase.RELEASE,
                description,
                List.of(IndexDdl.dropIfThere(table, held.name())),
                List.of(
                        held.constraint()
                                ? Ddl.addConstraint(table, held.name(), held.definition())
                                : held.definition()));
    }
}

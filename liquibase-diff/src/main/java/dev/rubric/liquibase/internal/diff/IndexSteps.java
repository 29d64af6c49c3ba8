package dev.rubric.liquibase.internal.diff;

import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.table.Sql;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import dev.rubric.liquibase.internal.catalog.TableMatch;
import dev.rubric.liquibase.internal.diff.StepDraft.Grade;
import dev.rubric.liquibase.internal.sql.Ddl;
import dev.rubric.liquibase.internal.sql.DependencyGuards;
import dev.rubric.liquibase.internal.sql.Guard;
import dev.rubric.liquibase.internal.sql.IndexDdl;
import dev.rubric.liquibase.internal.sql.PartitionGuards;
import dev.rubric.liquibase.internal.sql.ReversibleChange;
import dev.rubric.liquibase.internal.sql.ReversibleChange.Phase;
import dev.rubric.liquibase.internal.sql.RowSelection;
import dev.rubric.liquibase.internal.sql.TypeConversion;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Builds and drops a table's unique keys and indexes. */
final class IndexSteps {
    private static final Pattern STORAGE_PARAMETERS = Pattern.compile("(?<=\\)) WITH \\([^)]*\\)");

    private final TablePair pair;
    private final ConstraintNames names;
    private final Set<LiveTable.Index> kept = new HashSet<>();

    IndexSteps(TablePair pair, ConstraintNames names) {
        this.pair = pair;
        this.names = names;
    }

    void find() {
        TableSpec spec = pair.spec;
        pair.match.findPrimaryKey().ifPresentOrElse(held -> keep(spec.primaryKey(), held), this::refuseKey);
        for (TableSpec.Key key : spec.uniqueKeys()) {
            pair.match.find(key).ifPresentOrElse(held -> keep(key, held), () -> add(key));
        }
        for (TableSpec.Index index : spec.indexes()) {
            pair.match
                    .find(index)
                    .ifPresentOrElse(
                            held -> keep(index.name(), held),
                            () -> build(
                                    pair.step(Grade.SAFE, "index " + pair.place(Ddl.names(index.columns()))),
                                    IndexDdl.of(spec, index)));
        }
        pair.former.ifPresent(former -> Stream.concat(
                        former.spec().uniqueKeys().stream().map(former::find),
                        former.spec().indexes().stream().map(former::find))
                .flatMap(Optional::stream)
                .filter(held -> !kept.contains(held))
                .distinct()
                .forEach(this::drop));
    }

    private void refuseKey() {
        pair.step(
                        Grade.BLOCKED,
                        "change the primary key to "
                                + pair.place(Ddl.names(pair.spec.primaryKey().columns())))
                .note("other tables and systems may hold the old keys, so change it by hand; " + Guard.BY_HAND)
                .note("if a key field was only renamed, say so with `was:`");
    }

    private void keep(TableSpec.Key key, LiveTable.Index held) {
        keep(key.name(), held);
        // Distinct texts, such as "1.0" and "1.00", may become one value.
        pair.retypingOf(
                        held.columns(),
                        (from, to) -> !from.name().equals(to.name()) && !TypeConversion.widens(from, to))
                .ifPresent(step -> step.stoppedBy(repeated(key)));
    }

    private void keep(String name, LiveTable.Index held) {
        kept.add(held);
        names.follow(pair.anyRename(), pair, held, name);
    }

    private void add(TableSpec.Key key) {
        boolean certain = key.columns().stream().anyMatch(pair::startsEmpty)
                || pair.live.indexes().stream().anyMatch(held -> implies(held, key));
        StepDraft step = pair.step(
                certain ? Grade.SAFE : Grade.LOSSY,
                "make " + pair.place(Ddl.names(key.columns())) + " unique"
                        + (key.where() == null ? "" : " among rows that are not deleted"));
        if (!certain) {
            step.stoppedBy(repeated(key));
        }
        step.guardedBy(PartitionGuards.coversPartitionKey(pair.live.name(), pair.match.namesOf(key.columns())));
        build(step, IndexDdl.of(pair.spec, key));
    }

    private boolean implies(LiveTable.Index held, TableSpec.Key key) {
        return held.unique()
                && held.plain()
                && pair.match.namesOf(key.columns()).containsAll(held.columns())
                && (held.whereNull() == null || pair.match.sameRows(key, held))
                && pair.retypingOf(held.columns(), (from, to) -> !TypeConversion.widens(from, to))
                        .isEmpty();
    }

    private RowSelection repeated(TableSpec.Key key) {
        String deletedAt = key.where() == null
                ? null
                : pair.spec.column(FieldModel.Role.DELETED_AT).orElseThrow().name();
        return pair.ahead().repeated(Ddl.names(key.columns()), deletedAt);
    }

    private void build(StepDraft step, IndexDdl index) {
        step.guardedBy(PartitionGuards.indexable(pair.live.name(), index.table()))
                .note(pair.live.partitionKey() == null ? null : StepDraft.PARTITIONS_LOCKED)
                .doing(new ReversibleChange(Phase.BUILD_INDEX, step.description(), index.build(), index.drop())
                        .guardedWhenUndone(
                                index.constraint()
                                        ? List.of(DependencyGuards.usersOfKey(index.table(), index.name()))
                                        : List.of()));
    }

    private void drop(LiveTable.Index held) {
        String whereNull = held.whereNull();
        String description = "drop " + (held.unique() ? "unique key" : "index") + " on " + pair.place(held.columns());
        boolean inTheWay = names.isDeclaredIndex(held.name())
                || pair.retypingOf(held.columns(), (from, to) -> !TableMatch.alike(from, to))
                        .isPresent();
        IndexDdl renamed = new IndexDdl(
                pair.spec.name(),
                held.name(),
                held.columns().stream().map(pair::newName).toList(),
                held.unique(),
                held.constraint(),
                storageParameters(held)
                        + (whereNull == null ? "" : " WHERE " + Sql.name(pair.newName(whereNull)) + " IS NULL"));
        ReversibleChange change = inTheWay
                ? dropAtOnce(description, held)
                : new ReversibleChange(Phase.DROP_INDEX, description, renamed.drop(), renamed.build())
                        .guardedWhenUndone(List.of(PartitionGuards.indexable(renamed.table(), renamed.table())));
        StepDraft step = pair.stepThatDrops(held, description);
        if (held.unique()) {
            step.guardedBy(DependencyGuards.usersOfKey(pair.live.name(), held.name()));
        }
        step.naming(pair.live, held)
                .doing(change.undoneOnlyWithout(
                        held.unique() ? List.of(pair.behind().repeated(held.columns(), whereNull)) : List.of()));
    }

    private static String storageParameters(LiveTable.Index held) {
        Matcher parameters = STORAGE_PARAMETERS.matcher(held.definition());
        return parameters.find() ? parameters.group() : "";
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

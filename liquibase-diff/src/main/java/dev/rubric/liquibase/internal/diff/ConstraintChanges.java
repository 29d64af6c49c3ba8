package dev.rubric.liquibase.internal.diff;

import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.IndexForm;
import dev.rubric.liquibase.internal.catalog.LiveCatalog;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import dev.rubric.liquibase.internal.catalog.TableMatch;
import dev.rubric.liquibase.internal.sql.AdoptedConstraints;
import dev.rubric.liquibase.internal.sql.ConstraintSuccession;
import dev.rubric.liquibase.internal.sql.Ddl;
import dev.rubric.liquibase.internal.sql.ReversibleChange;
import dev.rubric.liquibase.internal.sql.ReversibleChange.Phase;
import dev.rubric.liquibase.internal.sql.RowSelection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The changes that checks and foreign keys have in common. */
final class ConstraintChanges {
    private ConstraintChanges() {}

    /** It holds for new rows at once, and the stored ones are read later, under a lock that lets writes pass. */
    static void add(StepDraft step, Phase phase, TableSpec.Name table, LiveTable.Constraint wanted) {
        String name = wanted.name();
        step.doing(new ReversibleChange(
                                phase,
                                "add " + name,
                                Ddl.addUnvalidated(table, wanted),
                                Ddl.dropConstraint(table, name))
                        .reading(ends(table, wanted)))
                .doing(new ReversibleChange(
                                validation(phase), "validate " + name, List.of(Ddl.validate(table, name)), List.of())
                        .reading(ends(table, wanted)));
    }

    private static Phase validation(Phase adding) {
        return adding == Phase.RELINK ? Phase.REVALIDATE : Phase.VALIDATE;
    }

    /** PostgreSQL validates a foreign key by a query on these, to which forced row security applies. */
    private static List<TableSpec.Name> ends(TableSpec.Name table, LiveTable.Constraint constraint) {
        return constraint instanceof LiveTable.ForeignKey key ? List.of(table, key.target()) : List.of();
    }

    /**
     * Like a drop and an add, but what the schemas cannot say of the one passes to the other, and back in a rollback.
     *
     * @param phase that of the drop
     * @param misfits the rows that stop a rollback
     */
    static void replace(
            StepDraft step,
            Phase phase,
            TablePair pair,
            LiveTable.Constraint held,
            LiveTable.Constraint wanted,
            RowSelection misfits) {
        succeed(step.naming(pair.live, held), phase, pair, held, wanted, misfits);
    }

    /** Likewise, once the constraint has been named. In {@link Phase#UNSCOPE}, {@code held} goes by the new names. */
    static void succeed(
            StepDraft step,
            Phase phase,
            TablePair pair,
            LiveTable.Constraint held,
            LiveTable.Constraint wanted,
            RowSelection misfits) {
        boolean late = phase == Phase.UNSCOPE;
        Phase adding = late ? Phase.RELINK : Phase.CONSTRAIN;
        TableSpec.Name after = pair.spec.name();
        TableSpec.Name before = late ? after : pair.live.name();
        ConstraintSuccession forth = new ConstraintSuccession(before, held);
        ConstraintSuccession back = new ConstraintSuccession(after, wanted);
        // What the file's opening found out lasts for its own transaction only.
        List<String> drop = late ? List.of(AdoptedConstraints.of(before, held), forth.drop()) : List.of(forth.drop());
        step.doing(new ReversibleChange(phase, "drop " + held.name(), drop, List.of(back.restore(before, held)))
                        .undoneOnlyWithout(List.of(misfits))
                        .readingWhenUndone(ends(before, held)))
                .doing(new ReversibleChange(
                                adding,
                                "add " + wanted.name(),
                                List.of(forth.add(after, wanted)),
                                List.of(AdoptedConstraints.of(after, wanted), back.drop()))
                        .reading(ends(after, wanted)))
                .doing(new ReversibleChange(
                                validation(adding),
                                "validate " + wanted.name(),
                                List.of(AdoptedConstraints.validate(after, wanted)),
                                List.of())
                        .reading(ends(after, wanted)));
    }

    static ReversibleChange validate(TableSpec.Name table, String name, String what) {
        return new ReversibleChange(Phase.VALIDATE, "validate " + what, List.of(Ddl.validate(table, name)), List.of());
    }

    /** In a phase before the renames. */
    static ReversibleChange drop(Phase phase, LiveTable table, LiveTable.Constraint held) {
        return new ReversibleChange(
                        phase,
                        "drop " + held.name(),
                        Ddl.dropConstraint(table.name(), held.name()),
                        Ddl.addConstraint(table.name(), held.name(), held.definition()))
                .readingWhenUndone(ends(table.name(), held));
    }

    /** The live names of what the snapshot declares on one of its columns. */
    static Set<String> namesOn(TableSpec.Column column, TableMatch former, LiveCatalog catalog) {
        TableSpec table = former.spec();
        Stream<Optional<? extends LiveTable.Constraint>> held = Stream.of(
                        table.checks().stream().map(former::find),
                        table.uniqueKeys().stream().map(former::find),
                        table.indexes().stream().map(former::find),
                        table.foreignKeys().stream().map(key -> former.find(key, catalog)),
                        Stream.of(former.findPrimaryKey()))
                .flatMap(some -> some);
        List<String> columns = former.live().columnNames();
        Stream<LiveTable.Constraint> own = held.<LiveTable.Constraint>flatMap(Optional::stream)
                .filter(constraint -> (constraint instanceof LiveTable.Index index
                                ? IndexForm.of(index).reads(columns)
                                : constraint.columns())
                        .contains(column.name()));
        // A foreign key to it needs a unique key, whose own guard tells those that go from those that stay.
        Stream<LiveTable.ForeignKey> referring = catalog.tables().values().stream()
                .flatMap(other -> other.foreignKeys().stream())
                .filter(key -> key.target().equals(former.live().name())
                        && key.targetColumns().contains(column.name()));
        return Stream.concat(own, referring)
                .map(LiveTable.Constraint::name)
                .collect(Collectors.toCollection(TreeSet::new));
    }

    /** For the end of a step's description. */
    static String describe(LiveTable.Timing timing) {
        return switch (timing) {
            case NOT_DEFERRABLE -> "";
            case DEFERRABLE -> ", deferrable";
            case DEFERRED -> ", deferred";
        };
    }

    /** The names that Rubric gives to a table's constraints and indexes, and to the foreign keys that need its unique keys. */
    static List<String> namesIn(TableSpec table) {
        return Stream.of(
                        table.keys().stream().map(TableSpec.Key::name),
                        table.indexes().stream().map(TableSpec.Index::name),
                        table.checks().stream().map(TableSpec.Check::name),
                        table.foreignKeys().stream().map(TableSpec.ForeignKey::name),
                        ReferenceTargets.towards(table).stream().map(TableSpec.ForeignKey::name))
                .flatMap(names -> names)
                .toList();
    }
}

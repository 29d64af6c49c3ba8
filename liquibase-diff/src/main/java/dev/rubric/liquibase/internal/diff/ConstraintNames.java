package dev.rubric.liquibase.internal.diff;

import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.LiveCatalog;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import dev.rubric.liquibase.internal.sql.AdoptedConstraints;
import dev.rubric.liquibase.internal.sql.ConstraintSuccession;
import dev.rubric.liquibase.internal.sql.ReversibleChange;
import dev.rubric.liquibase.internal.sql.ReversibleChange.Phase;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Keeps the names that Rubric gave to constraints in step with renamed tables and columns. */
final class ConstraintNames {
    private final Set<String> held = new HashSet<>();
    private final Set<String> declaredIndexes = new HashSet<>();

    private final boolean hasTenants;

    ConstraintNames(LiveCatalog catalog, List<TableSpec> wanted) {
        hasTenants = wanted.stream().anyMatch(table -> table.tenant().isPresent());
        catalog.tables().values().forEach(table -> table.constraints().forEach(one -> held.add(one.name())));
        for (TableSpec table : wanted) {
            table.uniqueKeys().forEach(key -> declaredIndexes.add(key.name()));
            table.indexes().forEach(index -> declaredIndexes.add(index.name()));
        }
    }

    boolean isDeclaredIndex(String name) {
        return declaredIndexes.contains(name);
    }

    /** Adds the rename to the step that causes it. With none, the constraint keeps its name, which means nothing. */
    void follow(Optional<StepDraft> cause, TablePair pair, LiveTable.Constraint constraint, String name) {
        String old = constraint.name();
        if (cause.isEmpty() || old.equals(name) || !ConstraintSuccession.isGenerated(old)) {
            return;
        }
        StepDraft step = cause.get().using(pair.live.name());
        // In a chain of renames, the name may not be free until the others have moved on.
        String first = held.contains(name) ? Renames.interimName(old) : name;
        step.doing(rename(Phase.RENAME_CONSTRAINT, pair.spec.name(), constraint, old, first));
        if (!first.equals(name)) {
            step.doing(rename(Phase.COLUMNS, pair.spec.name(), constraint, first, name));
        }
    }

    private ReversibleChange rename(
            Phase phase, TableSpec.Name table, LiveTable.Constraint held, String from, String to) {
        return new ReversibleChange(
                phase,
                "rename " + from + " to " + to,
                AdoptedConstraints.rename(table, held, from, to, hasTenants),
                AdoptedConstraints.rename(table, held, to, from, hasTenants));
    }
}

package dev.rubric.liquibase.internal.diff;

import dev.rubric.internal.model.Names;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.IndexForm;
import dev.rubric.liquibase.internal.catalog.IndexShape;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import dev.rubric.liquibase.internal.catalog.TableMatch;
import dev.rubric.liquibase.internal.diff.StepDraft.Grade;
import dev.rubric.liquibase.internal.sql.Ddl;
import dev.rubric.liquibase.internal.sql.IndexDdl;
import dev.rubric.liquibase.internal.sql.KeySwap;
import dev.rubric.liquibase.internal.sql.PartitionGuards;
import dev.rubric.liquibase.internal.sql.ReversibleChange;
import dev.rubric.liquibase.internal.sql.ReversibleChange.Phase;
import dev.rubric.liquibase.internal.sql.RowSelection;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Adds the tenant column to a primary key, or takes it away. The new key's index is built beside the old one, and the two
 * are swapped in one short transaction, together with the foreign keys to them.
 */
record TenantKey(TablePair pair, LiveTable.Index held) {

    /** Present where the live key and the declared one differ by a tenant column alone. */
    static Optional<TenantKey> of(TablePair pair) {
        if (pair.match.findPrimaryKey().isPresent()) {
            return Optional.empty();
        }
        Set<String> wanted = Set.copyOf(pair.match.namesOf(
                TableMatch.withoutTenant(pair.spec, pair.spec.primaryKey().columns())));
        return pair.live.indexes().stream()
                .filter(index -> index.primary() && !wanted.isEmpty())
                .filter(index -> wanted.equals(Set.copyOf(pair.withoutFormerTenant(index.columns()))))
                .findFirst()
                .map(index -> new TenantKey(pair, index));
    }

    /** Whether a live column stays in the primary key only until the swap. */
    boolean releases(String column) {
        return held.columns().contains(column);
    }

    /** With {@code certain}, the old key implies the new one. */
    void find(boolean certain, ReferenceTargets targets) {
        TableSpec.Name table = pair.spec.name();
        TableSpec.Name live = pair.live.name();
        TableSpec.Key key = pair.spec.primaryKey();
        List<String> columns = Ddl.names(key.columns());
        List<String> former = held.columns().stream().map(pair::newName).toList();
        String built = Names.withHash(table.table() + "_next_pkey", table + " " + columns);
        IndexDdl index = new IndexDdl(
                table,
                new IndexForm(
                        built, true, IndexShape.BTREE, key.elements(), false, null, LiveTable.Timing.NOT_DEFERRABLE),
                false,
                "");
        KeySwap swap = new KeySwap(table);

        StepDraft step = pair.step(
                        certain ? Grade.SAFE : Grade.LOSSY, "change the primary key to " + pair.place(columns))
                .note(StepDraft.BREAKS_OLD_NODES)
                .note(pair.spec.tenant().isEmpty() ? "the records of all tenants are then shared" : null)
                .note(pair.live.partitionKey() == null ? null : StepDraft.PARTITIONS_LOCKED)
                .guardedBy(new KeySwap(live).present())
                .guardedBy(new KeySwap(live).users(targets.leaving(pair.live)))
                .guardedBy(PartitionGuards.coversPartitionKey(live, pair.match.namesOf(key.columns())))
                .guardedBy(PartitionGuards.indexable(live, table));
        if (!certain) {
            step.stoppedBy(pair.forecast.ahead().repeated(IndexForm.of(key), Ddl.names(pair.spec.columns())));
        }
        List<String> references = ReferenceTargets.allTowards(pair.spec).stream()
                .map(TableSpec.ForeignKey::name)
                .toList();
        step.doing(new ReversibleChange(
                        Phase.BUILD_INDEX, "build the next primary key of " + table, index.build(), index.drop()))
                .doing(new ReversibleChange(
                                Phase.SWAP_KEY,
                                step.description(),
                                swap.to(columns, built, held.name(), key.name()),
                                swap.to(former, built, key.name(), held.name()))
                        .guardedWhenUndone(List.of(swap.users(references)))
                        .undoneOnlyWithout(
                                List.of(pair.forecast.behind().repeated(IndexForm.of(held), pair.live.columnNames()))));
        // A dropped column comes back empty, and then cannot be in the key.
        held.columns().stream()
                .filter(pair.dropping::containsKey)
                .forEach(column -> step.doing(new ReversibleChange(Phase.DROP, step.description(), List.of(), List.of())
                        .undoneOnlyWithout(List.of(
                                new RowSelection(table, "true", pair.place(List.of(column)), "would have no value")))));
    }
}

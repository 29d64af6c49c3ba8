package dev.rubric.jpa.internal.graph;

import static java.util.Objects.requireNonNull;

import dev.rubric.ErrorCodes;
import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.Children;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.internal.value.BrokenRule;
import dev.rubric.internal.value.UncastValue;
import dev.rubric.jpa.internal.batch.KeyEntries;
import dev.rubric.jpa.internal.batch.RowFinder;
import dev.rubric.jpa.internal.batch.StoredMatches;
import dev.rubric.jpa.internal.change.TableLayout;
import dev.rubric.jpa.internal.change.WriteKind;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Pairs the children that parents were given with those that they have, for one relation. */
final class ChildMatcher {
    private final Ownership ownership;
    private final TableLayout layout;
    private final TreeHooks hooks;
    private final List<TableSpec.Column> identity;
    private final List<TableSpec.Key> keys;
    private final List<CompiledField> referring;
    private final boolean links;
    private boolean warned;

    ChildMatcher(Ownership ownership, TreeHooks hooks) {
        this.ownership = ownership;
        this.layout = ownership.layout();
        this.hooks = hooks;
        this.identity = ownership.identity();
        this.keys = ownership.keysWithinParent();
        this.referring =
                ownership.referring().stream().map(TableSpec.Column::field).toList();
        this.links = ownership.relation().through() != null;
    }

    /**
     * Whether the list has just the children that were read. Any other needs all their locks, or it could remove or take
     * back a child that its own store has just moved to another parent.
     */
    boolean onlyPatches(@Nullable Children given) {
        List<ArrayRecord> seen = given == null ? null : given.seen();
        if (given == null
                || seen == null
                || links
                || seen.size() != given.records().size()) {
            return false;
        }
        // Most lists keep their order, which is quicker to see.
        if (IntStream.range(0, seen.size())
                .allMatch(place -> isSameChild(given.records().get(place), seen.get(place)))) {
            return true;
        }
        Set<@Nullable Object> unnamed = new HashSet<>();
        seen.forEach(record -> unnamed.add(ownership.identityOf(identity, record)));
        return given.records().stream().allMatch(record -> record.isStored() && unnamed.remove(identityOf(record)));
    }

    @SuppressWarnings("ReferenceEquality") // The very record that was read needs no look at its key.
    private boolean isSameChild(ArrayRecord given, ArrayRecord seen) {
        return given == seen
                || (given.isStored() && Objects.equals(identityOf(given), ownership.identityOf(identity, seen)));
    }

    /** A node for each child that was given, and for each stored one that is to go. */
    List<TreeNode> match(TreeNode parent, Children given, List<@Nullable Object[]> stored) {
        Map<@Nullable Object, Integer> placeOf = new HashMap<>();
        for (int place = 0; place < stored.size(); place++) {
            placeOf.merge(
                    ownership.identityOf(identity, stored.get(place)),
                    place,
                    (first, next) -> isLive(stored.get(first)) ? first : next);
        }
        List<TreeNode> nodes = new ArrayList<>(given.records().size());
        Set<@Nullable Object> named = new HashSet<>();
        BitSet kept = new BitSet(stored.size());
        List<TreeNode> unnamed = new ArrayList<>(0);
        for (int place = 0; place < given.records().size(); place++) {
            TreeNode node = new TreeNode(parent, ownership, given, place, WriteKind.INSERT);
            ArrayRecord record = under(parent, given.records().get(place));
            node.record = record;
            Object entry = record.unreadable() ? null : identityOf(record);
            if (entry == null && parent.stored == null && !record.unreadable() && hasReadableGeneratedKey(record)) {
                claim(node, record, null);
            } else if (entry == null) {
                unnamed.add(node);
            } else if (named.add(entry)) {
                Integer found = placeOf.get(entry);
                claim(node, record, found == null ? null : stored.get(found));
                if (found != null && node.stored != null) {
                    kept.set(found);
                }
            } else {
                TableSpec.Key key = layout.table().primaryKey();
                node.refuse(links ? List.of() : List.of(layout.fieldError(lastOf(key), BrokenRule.UNIQUE, null)));
                continue;
            }
            nodes.add(node);
        }
        if (kept.cardinality() == stored.size()) {
            return nodes;
        }
        if (!links) {
            keys.forEach(key -> matchBy(key, unnamed, stored, kept));
        }
        addRemoved(
                parent,
                given,
                placesBut(kept, stored)
                        .mapToObj(stored::get)
                        .filter(row -> isLive(row) && !(links && named.contains(ownership.identityOf(identity, row))))
                        .toList(),
                nodes);
        return nodes;
    }

    private static IntStream placesBut(BitSet kept, List<?> stored) {
        return IntStream.range(0, stored.size()).filter(place -> !kept.get(place));
    }

    /** Of a child, or of a link. */
    private @Nullable Object identityOf(ArrayRecord record) {
        return ownership.identityOf(identity, record::slot);
    }

    /** After a match by keys alone, reads and locks the rows of the children that are not as they were read, in key order. */
    void lockChanging(RowFinder finder, List<TreeNode> children) throws SQLException {
        List<TreeNode> changing = children.stream()
                .filter(node -> node.stored != null && !node.isUntouchedLeaf())
                .map(node ->
                        Map.entry(requireNonNull(layout.entry(layout.table().primaryKey(), node.values())), node))
                .sorted(Map.Entry.comparingByKey(StoredMatches::order))
                .map(Map.Entry::getValue)
                .toList();
        List<@Nullable Object @Nullable []> rows = finder.find(
                layout.table().primaryKey(),
                changing.stream().map(TreeNode::values).toList(),
                true);
        for (int i = 0; i < rows.size(); i++) {
            TreeNode node = changing.get(i);
            @Nullable Object[] row = rows.get(i);
            // A rival may have removed it, or given it another parent, before the lock was taken.
            @Nullable Object[] parent = requireNonNull(requireNonNull(node.parent).stored);
            @Nullable Object[] own = row != null && ownership.owns(parent, row) ? row : null;
            ArrayRecord record = node.record;
            if (record == null) {
                // It is to go, since a hook has given its record another key.
                node.stored = own;
            } else {
                node.stored = null;
                node.kind = WriteKind.INSERT;
                claim(node, record, own);
            }
            node.locked = node.stored != null;
        }
    }

    /** The record with its parent's key, or waiting for it. One that was read under another parent is mere input here. */
    private ArrayRecord under(TreeNode parent, ArrayRecord given) {
        ArrayRecord record = hooks.taken(layout, given);
        if (record.unreadable()) {
            return record;
        }
        @Nullable Object[] row = parent.stored;
        Object tenant = parent.layout.tenantOf(parent.values());
        if (row == null) {
            return hooks.tidied(
                    ownership.admit(tenant, (record.isStored() ? record.asInput() : record).inheriting(referring)));
        }
        for (int i = 0; i < referring.size(); i++) {
            int field = referring.get(i).index();
            Object key = row[TableLayout.index(ownership.referred().get(i))];
            if (!layout.codecs().get(field).same(key, record.storedValue(field))
                    && record.isStored()
                    && record.isPresent(field)) {
                record = record.asInput();
            }
            record = Objects.equals(key, record.slot(field)) ? record : record.withValue(field, key);
        }
        record = ownership.admit(tenant, record);
        return record.isAsRead() ? record : hooks.tidied(record);
    }

    /** A generated key can only name a row that this parent has, unless it comes from an export. */
    private void claim(TreeNode node, ArrayRecord record, @Nullable Object @Nullable [] row) {
        boolean generated = !links && record.hasGeneratedKey();
        if (row != null && (isLive(row) || !generated)) {
            node.stored = row;
            node.kind = isLive(row) ? WriteKind.STRICT_UPDATE : WriteKind.RESTORE;
        } else if (generated && identity.stream().noneMatch(column -> record.isAsStored(TableLayout.index(column)))) {
            node.record = null;
            node.refuse(List.of(layout.fieldError(
                    lastOf(layout.table().primaryKey()),
                    BrokenRule.of(
                            ErrorCodes.NOT_FOUND, "schema", layout.schema().name()),
                    null)));
        }
    }

    private void matchBy(TableSpec.Key key, List<TreeNode> unnamed, List<@Nullable Object[]> stored, BitSet kept) {
        Map<@Nullable String, Integer> free = new HashMap<>();
        if (!unnamed.isEmpty()) {
            placesBut(kept, stored).forEach(place -> free.put(entry(key, stored.get(place)), place));
            free.remove(null);
        }
        for (TreeNode node : unnamed) {
            ArrayRecord record = requireNonNull(node.record);
            Integer found = node.stored != null || record.unreadable() || record.hasGeneratedKey()
                    ? null
                    : free.remove(entry(key, valuesOf(record)));
            if (found != null) {
                node.stored = stored.get(found);
                node.kind = WriteKind.STRICT_UPDATE;
                kept.set(found);
            }
        }
    }

    private @Nullable String entry(TableSpec.Key key, @Nullable Object[] values) {
        String entry = layout.entry(key, values);
        return entry != null && key.ignoresCase() ? new KeyEntries(layout, key).lowered(values.clone()) : entry;
    }

    private void addRemoved(TreeNode parent, Children given, List<@Nullable Object[]> leftOut, List<TreeNode> nodes) {
        List<ArrayRecord> seen = given.seen();
        Set<@Nullable Object> removable = new HashSet<>();
        if (seen != null && !leftOut.isEmpty()) {
            seen.forEach(record -> removable.add(ownership.identityOf(identity, record)));
        }
        if (seen != null && seen.isEmpty() && !leftOut.isEmpty() && !warned) {
            warned = true;
            System.getLogger("dev.rubric.jpa")
                    .log(
                            System.Logger.Level.WARNING,
                            "A " + parent.layout.schema().name() + " was saved with `" + given.name()
                                    + "`, and the stored ones were kept, since it had"
                                    + " loaded none. To replace them, read it with includes(\"" + given.name() + "\")");
        }
        for (@Nullable Object[] row : leftOut) {
            if (seen == null || removable.contains(ownership.identityOf(identity, row))) {
                TreeNode node = new TreeNode(parent, ownership, given, TreeNode.NOT_GIVEN, WriteKind.DELETE);
                node.stored = row;
                nodes.add(node);
            }
        }
    }

    /** Under a new parent such a key may be part of one that is not whole yet. */
    private boolean hasReadableGeneratedKey(ArrayRecord record) {
        return record.hasGeneratedKey()
                && identity.stream().noneMatch(column -> record.slot(TableLayout.index(column)) instanceof UncastValue);
    }

    private boolean isLive(@Nullable Object[] row) {
        return layout.deletedAt(row) == null;
    }

    /** The field of a key that tells a parent's children apart. */
    private String lastOf(TableSpec.Key key) {
        return key.columns().stream()
                .filter(column -> !ownership.referring().contains(column))
                .reduce((first, next) -> next)
                .orElse(key.columns().get(0))
                .field()
                .name();
    }

    private @Nullable Object[] valuesOf(ArrayRecord record) {
        @Nullable Object[] values = new Object[layout.codecs().size()];
        Arrays.setAll(values, record::slot);
        return values;
    }
}

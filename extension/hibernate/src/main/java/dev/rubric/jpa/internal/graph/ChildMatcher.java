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
import dev.rubric.jpa.internal.change.TableLayout;
import dev.rubric.jpa.internal.change.WriteKind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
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

    /** A node for each child that was given, and for each stored one that is to go. */
    List<TreeNode> match(TreeNode parent, Children given, List<@Nullable Object[]> stored) {
        Map<String, @Nullable Object[]> byIdentity = new HashMap<>();
        for (@Nullable Object[] row : stored) {
            byIdentity.merge(
                    String.valueOf(ownership.identityOf(identity, row)),
                    row,
                    (first, next) -> isLive(first) ? first : next);
        }
        List<TreeNode> nodes = new ArrayList<>();
        Set<String> named = new HashSet<>();
        Set<@Nullable Object[]> kept = Collections.newSetFromMap(new IdentityHashMap<>());
        List<TreeNode> unnamed = new ArrayList<>();
        for (int place = 0; place < given.records().size(); place++) {
            TreeNode node = new TreeNode(parent, ownership, given, place, WriteKind.INSERT);
            ArrayRecord record = under(parent, given.records().get(place));
            node.record = record;
            String entry = record.unreadable() ? null : ownership.identityOf(identity, valuesOf(record));
            if (entry == null && parent.stored == null && !record.unreadable() && hasReadableGeneratedKey(record)) {
                claim(node, record, null);
            } else if (entry == null) {
                unnamed.add(node);
            } else if (named.add(entry)) {
                claim(node, record, byIdentity.get(entry));
            } else {
                TableSpec.Key key = layout.table().primaryKey();
                node.refuse(links ? List.of() : List.of(layout.fieldError(lastOf(key), BrokenRule.UNIQUE, null)));
                continue;
            }
            nodes.add(node);
            kept.add(node.stored);
        }
        if (!links && !stored.isEmpty()) {
            keys.forEach(key -> matchBy(key, unnamed, stored, kept));
        }
        addRemoved(
                parent,
                given,
                stored.stream()
                        .filter(row -> isLive(row)
                                && (links ? !named.contains(ownership.identityOf(identity, row)) : !kept.contains(row)))
                        .toList(),
                nodes);
        return nodes;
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
        return TreePlan.isAsRead(record) ? record : hooks.tidied(record);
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

    private void matchBy(
            TableSpec.Key key, List<TreeNode> unnamed, List<@Nullable Object[]> stored, Set<@Nullable Object[]> kept) {
        Map<@Nullable String, @Nullable Object[]> free = new HashMap<>();
        if (!unnamed.isEmpty()) {
            stored.stream().filter(row -> !kept.contains(row)).forEach(row -> free.put(entry(key, row), row));
            free.remove(null);
        }
        for (TreeNode node : unnamed) {
            ArrayRecord record = requireNonNull(node.record);
            @Nullable
            Object[] row = node.stored != null || record.unreadable() || record.hasGeneratedKey()
                    ? null
                    : free.remove(entry(key, valuesOf(record)));
            if (row != null) {
                node.stored = row;
                node.kind = WriteKind.STRICT_UPDATE;
                kept.add(row);
            }
        }
    }

    private @Nullable String entry(TableSpec.Key key, @Nullable Object[] values) {
        String entry = layout.entry(key, values);
        return entry != null && key.ignoresCase() ? new KeyEntries(layout, key).lowered(values.clone()) : entry;
    }

    private void addRemoved(TreeNode parent, Children given, List<@Nullable Object[]> leftOut, List<TreeNode> nodes) {
        List<ArrayRecord> seen = given.seen();
        Set<@Nullable String> removable = new HashSet<>();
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

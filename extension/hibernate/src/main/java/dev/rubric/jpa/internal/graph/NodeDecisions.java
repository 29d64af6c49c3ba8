package dev.rubric.jpa.internal.graph;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.message.FieldError;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.internal.value.UncastValue;
import dev.rubric.jpa.internal.batch.KeyEntries;
import dev.rubric.jpa.internal.batch.RowFinder;
import dev.rubric.jpa.internal.batch.StoredMatches;
import dev.rubric.jpa.internal.change.InputReader;
import dev.rubric.jpa.internal.change.RowInput;
import dev.rubric.jpa.internal.change.RowRules;
import dev.rubric.jpa.internal.change.TableLayout;
import dev.rubric.jpa.internal.change.WriteKind;
import dev.rubric.jpa.internal.row.RowTable;
import jakarta.persistence.PersistenceException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Decides what becomes of one row of a tree, whatever lies beneath it. */
record NodeDecisions(TreeTables tables, TreeHooks hooks, RowRules rootRules) {
    RowRules rulesOf(TreeNode node) {
        return node.isRoot() && node.kind == rootRules.kind() ? rootRules : tables.rules(node.layout, node.kind);
    }

    /** Gives each root the row that it names, locked, so that writers of one tree wait for each other. */
    void findRoots(List<TreeNode> roots) throws SQLException {
        InputReader reader = new InputReader(rootRules);
        List<Map.Entry<String, TreeNode>> named = new ArrayList<>();
        for (TreeNode root : rootRules.kind() == WriteKind.INSERT ? List.<TreeNode>of() : roots) {
            ArrayRecord record = requireNonNull(root.record);
            RowInput input = reader.trusted(record);
            String entry = record.unreadable() || !fits(input) ? null : rootRules.match(input);
            root.input = input;
            if (entry != null) {
                named.add(Map.entry(entry, root));
            }
        }
        KeyEntries entries = new KeyEntries(rootRules.layout(), rootRules.key());
        RowTable table = tables.of(rootRules.layout());
        if (entries.needsDatabase()) {
            entries.learnWarily(table, probesOf(named));
            named.removeIf(root -> entries.spelled(root.getKey()) == null);
        }
        named.sort(Map.Entry.comparingByKey(StoredMatches::order));
        List<@Nullable Object @Nullable []> found = new RowFinder(table).find(rootRules.key(), probesOf(named), true);
        for (int i = 0; i < named.size(); i++) {
            TreeNode root = named.get(i).getValue();
            root.stored = found.get(i);
            root.locked = root.stored != null;
        }
    }

    /** Whether the server would take the key's values, if only to compare them. */
    private boolean fits(RowInput input) {
        return rootRules.layout().codecs(rootRules.key().columns()).stream().allMatch(codec -> {
            Object value = input.values()[TableLayout.index(codec.column())];
            return value == null
                    || (!(value instanceof UncastValue)
                            && codec.fits(value)
                            && !(value instanceof String text && text.indexOf(0) >= 0));
        });
    }

    private static List<@Nullable Object[]> probesOf(List<Map.Entry<String, TreeNode>> roots) {
        return roots.stream()
                .map(root -> requireNonNull(root.getValue().input).values())
                .toList();
    }

    /** Runs its before-hooks, and gives it its input and its change. */
    void decide(TreeNode node) throws SQLException {
        ArrayRecord record = node.record;
        if (record == null && node.stored == null) {
            return;
        } else if (node.kind == WriteKind.STRICT_UPDATE
                && !node.isRoot()
                && requireNonNull(record).isAsRead()) {
            node.input = record.children().isEmpty() ? null : new InputReader(rulesOf(node)).trusted(record);
            return;
        }
        RowInput input = node.kind.deletes() ? toDelete(node) : toSave(node);
        @Nullable Object[] stored = node.stored;
        if (stored != null && !node.kind.deletes()) {
            input = tables.of(node.layout).respelled(input, stored);
        }
        node.input = input;
        node.change = rulesOf(node).decide(input, stored);
        node.refuse(node.change.errors());
    }

    private RowInput toDelete(TreeNode node) {
        RowRules rules = rulesOf(node);
        @Nullable Object[] stored = node.stored;
        ArrayRecord record = node.record != null
                ? node.record
                : keyOf(node, node.layout.schema().record(Map.of()));
        RowInput input = new InputReader(rules).read(0, record);
        if (stored == null || !rules.decide(input, stored).writes()) {
            return input;
        }
        List<FieldError> errors = hooks.beforeDelete(node, stored);
        return errors.isEmpty() ? input : input.refused(errors);
    }

    private RowInput toSave(TreeNode node) {
        RowRules rules = rulesOf(node);
        InputReader reader = new InputReader(rules);
        ArrayRecord record =
                node.record != null ? node.record : node.layout.schema().record(Map.of());
        if (node.stored != null && !node.isRoot()) {
            record = keyOf(node, record);
        }
        boolean exists = node.stored != null && rules.isVisible(node.stored);
        if (node.kind == WriteKind.RESTORE && exists) {
            record = record.withValue(
                    TableLayout.index(node.layout
                            .table()
                            .column(FieldModel.Role.DELETED_AT)
                            .orElseThrow()),
                    null);
        }
        ArrayRecord given = record;
        TreeHooks.Hooked hooked = record.unreadable() || !(exists || (node.stored == null && node.kind.inserts()))
                ? null
                : hooks.beforeSave(node, record, rules.key(), named -> lookUp(node, given, named));
        if (hooked == null) {
            return reader.read(0, record);
        }
        node.record = node.record == null ? null : hooked.whole();
        List<FieldError> errors = hooked.whole().fieldErrors();
        return errors.isEmpty()
                ? reader.read(0, hooked.record())
                : reader.trusted(hooked.record()).refused(errors);
    }

    /** A hook that tidies an upsert's key may lead to a row after all. */
    @SuppressWarnings("ReferenceEquality") // The very record that was given has been looked up.
    private @Nullable Object @Nullable [] lookUp(TreeNode node, ArrayRecord given, ArrayRecord named) {
        if (named != given && node.kind == WriteKind.UPSERT) {
            TreeNode probe = new TreeNode(node.layout, node.kind, node.place, named);
            try {
                findRoots(List.of(probe));
            } catch (SQLException failure) {
                throw new PersistenceException(
                        "Could not read " + node.layout.schema().name(), failure);
            }
            node.stored = probe.stored;
        }
        return node.stored != null && rulesOf(node).isVisible(node.stored) ? node.stored : null;
    }

    /** The record with the key of the node's stored row. */
    private static ArrayRecord keyOf(TreeNode node, ArrayRecord record) {
        ArrayRecord keyed = record;
        for (TableSpec.Column column : node.layout.table().primaryKey().columns()) {
            int field = TableLayout.index(column);
            keyed = keyed.slot(field) != null ? keyed : keyed.withValue(field, requireNonNull(node.stored)[field]);
        }
        return keyed;
    }
}

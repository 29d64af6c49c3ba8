package dev.rubric.jpa.internal.graph;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.Children;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.engine.FieldError;
import dev.rubric.internal.model.EntityModel.Relation;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.internal.value.UncastValue;
import dev.rubric.jpa.internal.batch.KeyEntries;
import dev.rubric.jpa.internal.batch.RowFinder;
import dev.rubric.jpa.internal.batch.StoredMatches;
import dev.rubric.jpa.internal.change.InputReader;
import dev.rubric.jpa.internal.change.RowChange;
import dev.rubric.jpa.internal.change.RowInput;
import dev.rubric.jpa.internal.change.RowRules;
import dev.rubric.jpa.internal.change.TableLayout;
import dev.rubric.jpa.internal.change.WriteKind;
import dev.rubric.jpa.internal.row.RowTable;
import jakarta.persistence.PersistenceException;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Works out what some trees come to, a level at a time, and writes nothing. It locks the roots, so writers of one tree
 * take turns. Trees that are all new take no SQL.
 */
final class TreePlan {
    private final TreeTables tables;
    private final TreeHooks hooks;
    private final RowRules rootRules;
    private final List<List<TreeNode>> levels = new ArrayList<>();

    /** The rows that are deleted or restored, since two ways or a cycle may lead to one. */
    private final Map<List<String>, TreeNode> followed = new HashMap<>();

    private final Set<Object> deleteTimes = new HashSet<>();
    private final Map<RowRules, RowRules> touching = new HashMap<>();
    private Instant time = Instant.EPOCH;

    TreePlan(TreeTables tables, TreeHooks hooks, RowRules rootRules) {
        this.tables = tables;
        this.hooks = hooks;
        this.rootRules = rootRules;
    }

    /** Whether a record was read, and asks nothing of its own row. */
    static boolean isAsRead(ArrayRecord record) {
        for (CompiledField field : record.schema().compiledFields()) {
            if (record.isChanged(field.index()) && field.model().role() != FieldModel.Role.TENANT) {
                return false;
            }
        }
        return record.isStored() && record.addedErrors().isEmpty();
    }

    /** The roots first. */
    List<List<TreeNode>> levels() {
        return levels;
    }

    RowRules rulesOf(TreeNode node) {
        return node.isRoot() && node.kind == rootRules.kind() ? rootRules : tables.rules(node.layout, node.kind);
    }

    /** For a row that is known to change. Only once all the levels have been read. */
    RowRules touchingRulesOf(TreeNode node) {
        boolean inserts = node.change != null && node.change.effect() == RowChange.Effect.INSERT;
        // Roots that are deleted share their rules with children of the same table, so that a ring goes in one
        // statement.
        RowRules own =
                node.kind.deletes() ? tables.rules(node.layout, rulesOf(node).kind()) : rulesOf(node);
        return touching.computeIfAbsent(
                inserts ? tables.rules(node.layout, WriteKind.INSERT) : own, rules -> rules.touchingAt(time));
    }

    /** Now, or just after: a restore knows the children that went with their parent by this time alone. */
    private Instant freeTime() {
        Instant free = rootRules.layout().schema().schemas().settings().now();
        while (deleteTimes.contains(free)) {
            free = free.plusNanos(1000);
        }
        return free;
    }

    void make(List<TreeNode> roots) throws SQLException {
        findRoots(roots);
        for (List<TreeNode> level = roots; !level.isEmpty(); level = childrenOf(level)) {
            levels.add(level);
            for (TreeNode node : level) {
                decide(node);
            }
        }
        time = freeTime();
        for (int depth = levels.size() - 1; depth >= 0; depth--) {
            levels.get(depth).forEach(this::touch);
        }
    }

    private void findRoots(List<TreeNode> roots) throws SQLException {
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
            named.get(i).getValue().stored = found.get(i);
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

    private void decide(TreeNode node) throws SQLException {
        ArrayRecord record = node.record;
        if (record == null && node.stored == null) {
            return;
        } else if (node.kind == WriteKind.STRICT_UPDATE && !node.isRoot() && isAsRead(requireNonNull(record))) {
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

    private static List<String> identityOf(TreeNode node) {
        TableLayout layout = node.layout;
        return List.of(
                layout.schema().name(),
                requireNonNull(layout.entry(layout.table().primaryKey(), requireNonNull(node.stored))));
    }

    private List<TreeNode> childrenOf(List<TreeNode> level) throws SQLException {
        IdentityHashMap<Ownership, List<TreeNode>> parents = new IdentityHashMap<>();
        List<Ownership> order = new ArrayList<>();
        for (TreeNode node : level) {
            for (Relation relation : node.layout.schema().ownedRelations()) {
                Ownership ownership = tables.ownership(node.layout, relation);
                if (given(node, relation) != null || cascades(node, ownership)) {
                    parents.computeIfAbsent(ownership, first -> {
                                order.add(first);
                                return new ArrayList<>();
                            })
                            .add(node);
                }
            }
        }
        level.stream()
                .filter(node -> node.writes() && (node.kind.deletes() || node.kind == WriteKind.RESTORE))
                .forEach(node -> followed.putIfAbsent(identityOf(node), node));
        List<TreeNode> next = new ArrayList<>();
        for (Ownership ownership : order) {
            addChildren(ownership, requireNonNull(parents.get(ownership)), next);
        }
        return next;
    }

    private static @Nullable Children given(TreeNode node, Relation relation) {
        boolean missing = node.change != null && node.change.effect() == RowChange.Effect.MISSING;
        return node.record == null || node.kind.deletes() || missing || (node.stored == null && !node.kind.inserts())
                ? null
                : node.record.children(relation.name());
    }

    /** Children that cannot be soft-deleted stay under a parent that is, so that it can be restored whole. */
    private boolean cascades(TreeNode node, Ownership ownership) {
        WriteKind kind = rulesOf(node).kind();
        return node.writes()
                && (kind == WriteKind.HARD_DELETE
                        || ((kind == WriteKind.DELETE || kind == WriteKind.RESTORE)
                                && ownership.layout().softDeletes()));
    }

    private void addChildren(Ownership ownership, List<TreeNode> parents, List<TreeNode> next) throws SQLException {
        TableLayout layout = ownership.layout();
        List<@Nullable Object[]> probes = parents.stream()
                .filter(parent -> parent.stored != null)
                .map(parent -> ownership.probe(requireNonNull(parent.stored)))
                .toList();
        boolean lock = !parents.stream().allMatch(parent -> onlyPatches(given(parent, ownership.relation())));
        Iterator<List<@Nullable Object[]>> found = new RowFinder(tables.of(layout))
                .findAll(ownership.lookedUpBy(), probes, lock)
                .iterator();
        ChildMatcher matcher = new ChildMatcher(ownership, hooks);
        for (TreeNode parent : parents) {
            List<@Nullable Object[]> stored = parent.stored == null ? List.of() : found.next();
            stored.stream().map(layout::deletedAt).filter(Objects::nonNull).forEach(deleteTimes::add);
            Children given = given(parent, ownership.relation());
            if (given == null) {
                stored.forEach(row -> follow(parent, ownership, row, next));
            } else if (given.refusal() != null) {
                parent.refuse(given.refusals(parent.layout.schema()));
            } else {
                next.addAll(matcher.match(parent, given, stored));
            }
        }
    }

    /**
     * Whether the list has just the children that were read. Any other needs their locks, or it could remove or take back
     * a child that its own store has just moved to another parent.
     */
    private static boolean onlyPatches(@Nullable Children given) {
        List<ArrayRecord> seen = given == null ? null : given.seen();
        return given != null
                && seen != null
                && seen.size() == given.records().size()
                && given.records().stream().allMatch(ArrayRecord::isStored);
    }

    private void follow(TreeNode parent, Ownership ownership, @Nullable Object[] row, List<TreeNode> next) {
        WriteKind kind = rulesOf(parent).kind();
        Object wanted = kind == WriteKind.RESTORE ? parent.layout.deletedAt(requireNonNull(parent.stored)) : null;
        TreeNode child = new TreeNode(parent, ownership, null, TreeNode.NOT_GIVEN, kind);
        child.stored = row;

        boolean goesAlong = kind == WriteKind.HARD_DELETE
                || Objects.equals(wanted, ownership.layout().deletedAt(row));
        if (!goesAlong) {
            return;
        }
        TreeNode earlier = followed.putIfAbsent(identityOf(child), child);
        if (earlier == null) {
            next.add(child);
        } else {
            earlier.otherOwners = Stream.concat(earlier.otherOwners.stream(), Stream.of(parent))
                    .toList();
        }
    }

    /** A row's version stands for all that is beneath it. A stale one explains any other fault, so it alone is told. */
    private void touch(TreeNode node) {
        if (node.parent != null && (node.touched || node.writes())) {
            node.parent.touched = true;
        }
        RowInput input = node.input;
        @Nullable Object[] stored = node.stored;
        if (input == null || stored == null || node.kind.deletes() || (!node.touched && node.errors.isEmpty())) {
            return;
        }
        RowRules touching = touchingRulesOf(node);
        List<FieldError> stale = touching.isVisible(stored) ? touching.staleness(input, stored) : List.of();
        if (!stale.isEmpty()) {
            node.errors = List.of();
            node.refuse(stale);
        } else if (node.errors.isEmpty()
                && (node.change == null || node.change.effect() == RowChange.Effect.UNCHANGED)) {
            node.change = touching.decide(input, stored);
        }
    }
}

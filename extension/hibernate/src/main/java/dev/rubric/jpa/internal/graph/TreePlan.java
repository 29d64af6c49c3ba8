package dev.rubric.jpa.internal.graph;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.engine.Children;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.message.FieldError;
import dev.rubric.internal.model.EntityModel.Relation;
import dev.rubric.jpa.internal.batch.RowFinder;
import dev.rubric.jpa.internal.change.RowChange;
import dev.rubric.jpa.internal.change.RowInput;
import dev.rubric.jpa.internal.change.RowRules;
import dev.rubric.jpa.internal.change.TableLayout;
import dev.rubric.jpa.internal.change.WriteKind;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Works out what some trees come to, a level at a time, and writes nothing. It locks the roots, so writers of one tree
 * wait for each other. Trees that are all new take no SQL.
 */
final class TreePlan {
    private final TreeTables tables;
    private final TreeHooks hooks;
    private final RowRules rootRules;
    private final NodeDecisions decisions;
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
        this.decisions = new NodeDecisions(tables, hooks, rootRules);
    }

    boolean runsApplicationCode() {
        return rootRules.layout().schema().tree().stream().anyMatch(CompiledSchema::hasBehaviour);
    }

    /** The roots first. */
    List<List<TreeNode>> levels() {
        return levels;
    }

    RowRules rulesOf(TreeNode node) {
        return decisions.rulesOf(node);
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
        decisions.findRoots(roots);
        for (List<TreeNode> level = roots; !level.isEmpty(); level = childrenOf(level)) {
            levels.add(level);
            for (TreeNode node : level) {
                decisions.decide(node);
            }
        }
        time = freeTime();
        for (int depth = levels.size() - 1; depth >= 0; depth--) {
            levels.get(depth).forEach(this::touch);
        }
    }

    private static List<String> identityOf(TreeNode node) {
        TableLayout layout = node.layout;
        return List.of(
                layout.schema().name(),
                requireNonNull(layout.entry(layout.table().primaryKey(), requireNonNull(node.stored))));
    }

    private List<TreeNode> childrenOf(List<TreeNode> level) throws SQLException {
        Map<Ownership, List<TreeNode>> parents = new LinkedHashMap<>();
        for (TreeNode node : level) {
            for (Relation relation : node.layout.schema().ownedRelations()) {
                Ownership ownership = tables.ownership(node.layout, relation);
                if (given(node, relation) != null || cascades(node, ownership)) {
                    parents.computeIfAbsent(ownership, first -> new ArrayList<>())
                            .add(node);
                }
            }
        }
        level.stream()
                .filter(node -> node.writes() && (node.kind.deletes() || node.kind == WriteKind.RESTORE))
                .forEach(node -> followed.putIfAbsent(identityOf(node), node));
        List<TreeNode> next = new ArrayList<>();
        for (Map.Entry<Ownership, List<TreeNode>> entry : parents.entrySet()) {
            addChildren(entry.getKey(), entry.getValue(), next);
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
        ChildMatcher matcher = new ChildMatcher(ownership, hooks);
        RowFinder finder = new RowFinder(tables.of(layout));
        // Where lists only patch, most children are as they were read, and it is enough to see that those are still
        // there.
        boolean lock = !parents.stream().allMatch(parent -> matcher.onlyPatches(given(parent, ownership.relation())));
        boolean keysOnly = !lock && probes.size() > 1;
        Iterator<List<@Nullable Object[]>> found = finder.findAll(
                        ownership.lookedUpBy(), probes, keysOnly ? ownership.keyFields() : layout.everyField(), lock)
                .iterator();
        int first = next.size();
        for (TreeNode parent : parents) {
            List<@Nullable Object[]> stored = parent.stored == null ? List.of() : found.next();
            if (layout.softDeletes()) {
                stored.stream().map(layout::deletedAt).filter(Objects::nonNull).forEach(deleteTimes::add);
            }
            Children given = given(parent, ownership.relation());
            if (given == null) {
                stored.forEach(row -> follow(parent, ownership, row, next));
            } else if (given.refusal() != null) {
                parent.refuse(given.refusals(parent.layout.schema()));
            } else {
                next.addAll(matcher.match(parent, given, stored));
            }
        }
        List<TreeNode> added = next.subList(first, next.size());
        if (keysOnly) {
            matcher.lockChanging(finder, added);
        } else {
            added.forEach(node -> node.locked = lock && node.stored != null);
        }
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

package dev.rubric.jpa.internal.graph;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.rubric.ErrorCodes;
import dev.rubric.InvalidRecordException;
import dev.rubric.ValidationError;
import dev.rubric.internal.message.FieldError;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.internal.value.BrokenRule;
import dev.rubric.jpa.BulkOptions;
import dev.rubric.jpa.internal.batch.LockedRows;
import dev.rubric.jpa.internal.batch.RowFinder;
import dev.rubric.jpa.internal.bulk.BulkJob;
import dev.rubric.jpa.internal.catalog.ConstraintErrors;
import dev.rubric.jpa.internal.change.RowChange;
import dev.rubric.jpa.internal.change.RowInput;
import dev.rubric.jpa.internal.change.RowRules;
import dev.rubric.jpa.internal.change.TableLayout;
import dev.rubric.jpa.internal.change.TenantPolicy;
import dev.rubric.jpa.internal.change.WriteFailures;
import dev.rubric.jpa.internal.change.WriteKind;
import dev.rubric.jpa.internal.jdbc.SqlSavepoint;
import dev.rubric.jpa.internal.jdbc.SqlStates;
import dev.rubric.jpa.internal.row.RowTable;
import dev.rubric.jpa.internal.row.RowWriter;
import dev.rubric.jpa.internal.spool.BatchFeed;
import jakarta.persistence.OptimisticLockException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/** Carries a plan out: the deletes from the leaves up, which frees their unique values, and then the rest from the roots down. */
final class TreeSteps {
    private final TreeTables tables;
    private final TreeHooks hooks;
    private final TreePlan plan;
    private final boolean single;
    private final boolean expectsRivals;
    private final boolean dryRun;
    private final Set<TableLayout> updated = new HashSet<>();
    private @Nullable Throwable refusal;
    private boolean metRival;

    /**
     * @param single whether there is one tree and no savepoint, so that a refusal may end the transaction
     * @param expectsRivals whether a new root whose key has been taken meanwhile is a reason to plan again
     */
    TreeSteps(
            TreeTables tables, TreeHooks hooks, TreePlan plan, boolean single, boolean expectsRivals, boolean dryRun) {
        this.tables = tables;
        this.hooks = hooks;
        this.plan = plan;
        this.single = single;
        this.expectsRivals = expectsRivals;
        this.dryRun = dryRun;
    }

    /** Returns whether all was written. If not, the trees that were refused have their errors. */
    boolean run() throws SQLException {
        List<List<TreeNode>> levels = plan.levels();
        for (List<TreeNode> round : DeleteOrder.rounds(levels)) {
            if (!write(round, true, false)) {
                return false;
            }
        }
        for (int depth = 0; depth < levels.size(); depth++) {
            if (!write(levels.get(depth), false, depth == 0 || depth + 1 < levels.size())) {
                return false;
            }
        }
        return true;
    }

    /** What the database answered, if it refused. */
    @Nullable
    Throwable refusal() {
        return refusal;
    }

    boolean metRival() {
        return metRival;
    }

    /** Updates go before inserts, to free their unique values too. */
    private boolean write(List<TreeNode> level, boolean deletes, boolean needsKeys) throws SQLException {
        Map<RowRules, List<TreeNode>> steps = new LinkedHashMap<>();
        for (TreeNode node : level) {
            if (node.writes()
                    && node.kind.deletes() == deletes
                    && node.root().errors.isEmpty()) {
                steps.computeIfAbsent(plan.touchingRulesOf(node), first -> new ArrayList<>())
                        .add(node);
            }
        }
        List<RowRules> order = new ArrayList<>(steps.keySet());
        order.sort(Comparator.comparing((RowRules rules) -> rules.kind() == WriteKind.INSERT)
                .thenComparing(rules -> rules.kind() == WriteKind.RESTORE));
        for (RowRules rules : order) {
            List<TreeNode> nodes = requireNonNull(steps.get(rules));
            boolean written = nodes.stream().allMatch(TreeSteps::takeParentKey)
                    && ((single && (nodes.size() == 1 || hooks.listensTo(rules.layout())))
                            ? oneByOne(rules, nodes)
                            : together(rules, nodes, needsKeys || hooks.follows(rules.layout())));
            if (!written) {
                return false;
            } else if (!deletes && rules.kind() != WriteKind.INSERT) {
                updated.add(rules.layout());
            }
        }
        return true;
    }

    /** A parent that is referred to by a unique key may have changed it, or have a null there, which no child can point to. */
    private static boolean takeParentKey(TreeNode node) {
        TreeNode parent = node.parent;
        Ownership ownership = node.ownership;
        if (parent == null || ownership == null || node.kind.deletes()) {
            return true;
        }
        @Nullable Object[] row = parent.values();
        @Nullable Object[] values = requireNonNull(node.input).values();
        // The parent's key may be the child's tenant.
        List<FieldError> contrary =
                new TenantPolicy(node.layout, node.layout.tenantOf(values)).errorsOf(ownership.under(row, values));
        node.refuse(contrary);
        for (TableSpec.Column column : ownership.referred()) {
            if (row[TableLayout.index(column)] == null) {
                parent.refuse(List.of(column.field().fieldError(BrokenRule.REQUIRED, null)));
                return false;
            }
        }
        return contrary.isEmpty();
    }

    private boolean oneByOne(RowRules rules, List<TreeNode> nodes) throws SQLException {
        RowTable table = tables.of(rules.layout());
        for (TreeNode node : nodes) {
            RowInput input = requireNonNull(node.input);
            boolean givesWay = mayMeetRival(node);
            try {
                node.change = hooks.around(
                        rules.layout(),
                        listener -> givesWay
                                ? new RowWriter(plan.rulesOf(node), table, listener).insertIfAbsent(input)
                                : new RowWriter(rules, table, listener).write(input));
            } catch (SQLException failure) {
                if (!SqlStates.isRefusal(failure)) {
                    throw failure;
                }
                refusal = failure;
                ConstraintErrors.Attempt attempt = new ConstraintErrors.Attempt(
                        rules.layout(), rules.kind() == WriteKind.HARD_DELETE, input.values());
                node.refuse(List.of(
                        new ConstraintErrors(table.catalog(), table.sql().postgres()).explain(failure, attempt)));
                return false;
            }
            RowChange change = node.change;
            metRival = change == null;
            if (change == null || !change.errors().isEmpty()) {
                node.refuse(change == null ? List.of() : change.errors());
                return false;
            } else if (change.effect() == RowChange.Effect.SKIPPED) {
                throw WriteFailures.skipped(rules.layout().schema());
            }
        }
        return true;
    }

    private boolean mayMeetRival(TreeNode node) {
        return expectsRivals
                && node.kind == WriteKind.UPSERT
                && node.stored == null
                && plan.rulesOf(node).match(requireNonNull(node.input)) != null;
    }

    private boolean together(RowRules rules, List<TreeNode> nodes, boolean needsKeys) throws SQLException {
        TableLayout layout = rules.layout();
        RowTable table = tables.of(layout);
        ObjIntConsumer<@Nullable Object[]> onInsert =
                (values, index) -> nodes.get(index).change = RowChange.stored(null, values);
        try (BatchFeed feed = BatchFeed.repeatable(
                rules,
                nodes,
                (index, node) ->
                        requireNonNull(((TreeNode) requireNonNull(node)).input).at(index))) {
            Long rehearsed = dryRun ? tables.rehearse(layout, rules.kind().inserts() ? nodes.size() : 0) : null;
            if (new BulkJob(
                                    rules,
                                    table,
                                    BulkOptions.defaults(),
                                    needsKeys ? onInsert : null,
                                    rehearsed,
                                    lockedRows(rules, nodes))
                            .write(feed)
                            .affected()
                    < nodes.size()) {
                throw WriteFailures.skipped(layout.schema());
            }
        } catch (InvalidRecordException refused) {
            refuse(nodes, refused);
            return false;
        } catch (OptimisticLockException stale) {
            refuse(nodes, (InvalidRecordException) requireNonNull(stale.getCause()));
            return false;
        }
        if (needsKeys && !rules.kind().deletes() && isReferredToBeyondItsKey(layout)) {
            List<@Nullable Object @Nullable []> rows = new RowFinder(table)
                    .find(
                            layout.table().primaryKey(),
                            nodes.stream().map(TreeNode::values).toList(),
                            false);
            for (int i = 0; i < nodes.size(); i++) {
                nodes.get(i).change = requireNonNull(nodes.get(i).change).storedAs(requireNonNull(rows.get(i)));
            }
        }
        return true;
    }

    /** The rows that the plan locked. They are read again if the application's code, an earlier step or its cascade may have changed them. */
    private @Nullable LockedRows lockedRows(RowRules rules, List<TreeNode> nodes) {
        if (plan.runsApplicationCode()
                || rules.kind().deletes()
                || updated.contains(rules.layout())
                || updated.stream().anyMatch(TreeSteps::isReferredToBeyondItsKey)
                || !nodes.stream().allMatch(node -> node.locked)) {
            return null;
        }
        LockedRows locked = new LockedRows();
        nodes.forEach(node -> locked.add(requireNonNull(node.input), requireNonNull(node.stored)));
        return locked;
    }

    /** The database may have filled such a column, and a write of many rows gives back only the key. */
    private static boolean isReferredToBeyondItsKey(TableLayout layout) {
        return layout.schema().ownedRelations().stream()
                .anyMatch(relation -> !layout.table().entity().key().containsAll(relation.referred()));
    }

    private void refuse(List<TreeNode> nodes, InvalidRecordException refused) throws SQLException {
        refusal = refused.refusedByDatabase() ? requireNonNullElse(refused.getCause(), refused) : null;
        for (ValidationError error : refused.errors()) {
            if (error.row() == ValidationError.NO_ROW) {
                throw refused;
            }
            TreeNode node = nodes.get(error.row());
            metRival = metRival || (error.code().equals(ErrorCodes.UNIQUE) && mayMeetRival(node) && isStoredNow(node));
            node.refuse(List.of(((FieldError) error).atRow(ValidationError.NO_ROW)));
        }
    }

    private boolean isStoredNow(TreeNode node) throws SQLException {
        RowTable table = tables.of(node.layout);
        RowRules rules = plan.rulesOf(node);
        RowInput input = requireNonNull(node.input);
        if (table.sql().postgres() && table.sql().hasFixedSnapshot()) {
            // The snapshot cannot show a rival's row, and this raises the serialization failure if there is one.
            try (SqlSavepoint unused = new SqlSavepoint(table.sql())) {
                new RowWriter(rules, table, null).insertIfAbsent(input);
            }
        }
        return table.find(rules.key(), input.values(), false) != null;
    }
}

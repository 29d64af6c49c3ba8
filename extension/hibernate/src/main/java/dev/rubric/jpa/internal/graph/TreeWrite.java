package dev.rubric.jpa.internal.graph;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.Children;
import dev.rubric.internal.engine.Hook;
import dev.rubric.internal.message.FieldError;
import dev.rubric.jpa.BulkOptions;
import dev.rubric.jpa.WriteResult;
import dev.rubric.jpa.internal.change.InputReader;
import dev.rubric.jpa.internal.change.RowChange;
import dev.rubric.jpa.internal.change.RowRules;
import dev.rubric.jpa.internal.change.WriteFailures;
import dev.rubric.jpa.internal.change.WriteKind;
import dev.rubric.jpa.internal.jdbc.SqlRunner;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One write of trees, in the caller's transaction. Its counts are of the roots, and a root counts as updated if any row
 * of its tree changed.
 */
public final class TreeWrite {
    private static final int TREES_AT_ONCE = 5000;
    private static final int ROWS_AT_ONCE = 50_000;
    private static final int MOST_RIVALS = 8;
    private static final int MOST_ERRORS = 1000;

    private final TreeTables tables;
    private final TreeHooks hooks;
    private final RowRules rules;
    private final BulkOptions options;
    private final Consumer<TreeNode> written;
    private final List<BulkOptions.Reject> rejects = new ArrayList<>();
    private final Map<String, Long> cleared = new LinkedHashMap<>();
    private final Map<RowChange.Effect, Long> counts = new EnumMap<>(RowChange.Effect.class);
    private int next;

    /** The consumer gets every node of the trees that were accepted, children before their parents. */
    public TreeWrite(
            TreeTables tables, TreeHooks hooks, RowRules rules, BulkOptions options, Consumer<TreeNode> written) {
        this.tables = tables;
        this.hooks = hooks;
        this.rules = rules;
        this.options = options;
        this.written = written;
    }

    /** It needs no savepoint: a refusal in Java comes before any write, and any other dooms the transaction. */
    public void one(ArrayRecord record) throws SQLException {
        write(List.of(hooks.tidied(rules.admit(record))), true);
    }

    public WriteResult many(Iterator<ArrayRecord> records) throws SQLException {
        try (LateSavepoint whole = new LateSavepoint(sql())) {
            List<ArrayRecord> some = new ArrayList<>();
            Set<String> entries = new HashSet<>();
            int rows = 0;
            while (records.hasNext()) {
                ArrayRecord record = tidied(rules.admit(records.next()));
                String entry = entryOf(record);
                // A key that comes again acts as if saved in order, so it waits for the next plan.
                if (some.size() == TREES_AT_ONCE || rows >= ROWS_AT_ONCE || entries.contains(entry)) {
                    whole.set();
                    write(some, false);
                    some = new ArrayList<>();
                    entries.clear();
                    rows = 0;
                }
                some.add(record);
                rows += rowsOf(record);
                if (entry != null) {
                    entries.add(entry);
                }
            }
            // A dry run undoes the write, and so does a listener that throws.
            if (!options.equals(BulkOptions.defaults())) {
                whole.set();
            }
            write(some, false);
            options.rejects().ifPresent(rejects::forEach);
            options.cleared().accept(Collections.unmodifiableMap(cleared));
            if (!options.isDryRun()) {
                whole.keep();
            }
        }
        return new WriteResult(
                count(RowChange.Effect.INSERT),
                count(RowChange.Effect.UPDATE),
                count(RowChange.Effect.DELETE),
                count(RowChange.Effect.UNCHANGED),
                rejects.size());
    }

    private SqlRunner sql() {
        return tables.of(rules.layout()).sql();
    }

    private ArrayRecord tidied(ArrayRecord record) {
        return record.unreadable() || rules.kind().deletes() ? record : hooks.tidied(record);
    }

    private @Nullable String entryOf(ArrayRecord record) {
        String entry = record.unreadable() || rules.kind() == WriteKind.INSERT
                ? null
                : rules.match(new InputReader(rules).trusted(record));
        return entry == null || !rules.key().ignoresCase() ? entry : entry.toLowerCase(Locale.ROOT);
    }

    private static int rowsOf(ArrayRecord record) {
        int rows = 1;
        for (Children children : record.children()) {
            for (ArrayRecord child : children.records()) {
                rows += rowsOf(child);
            }
        }
        return rows;
    }

    /** Plans and writes until that goes through, each time without the trees that the database has refused. */
    private void write(List<ArrayRecord> records, boolean single) throws SQLException {
        Map<Integer, List<FieldError>> refused = new TreeMap<>();
        screen(records, single);
        for (int rivals = 0; ; ) {
            List<TreeNode> roots = IntStream.range(0, records.size())
                    .filter(place -> !refused.containsKey(place))
                    .mapToObj(place -> new TreeNode(rules.layout(), rules.kind(), place, records.get(place)))
                    .toList();
            TreePlan plan = new TreePlan(tables, hooks, rules);
            plan.make(roots);
            requireAccepted(roots, single, false, null);
            hooks.beforeWriting();
            TreeSteps steps =
                    new TreeSteps(tables, hooks, plan, single, rivals < (single ? 2 : MOST_RIVALS), options.isDryRun());
            boolean done;
            try (LateSavepoint savepoint = new LateSavepoint(sql())) {
                if (!single) {
                    savepoint.set();
                }
                done = steps.run();
                if (done) {
                    savepoint.keep();
                }
            }
            if (steps.metRival()) {
                rivals++;
                continue;
            }
            // With no savepoint, some of the tree may have been written.
            requireAccepted(roots, single, single || steps.refusal() != null, steps.refusal());
            roots.stream().filter(root -> !root.errors.isEmpty()).forEach(root -> refused.put(root.place, root.errors));
            if (done) {
                accept(plan);
                break;
            }
        }
        refused.forEach((place, errors) -> rejects.add(new BulkOptions.Reject(
                next + place, records.get(place).showing(errors), List.copyOf(atRow(errors, place, false)))));
        next += records.size();
        options.progress().accept(next);
    }

    /** Only where the plan would read first. That of new trees finds their errors with no SQL. */
    private void screen(List<ArrayRecord> records, boolean single) {
        if (options.rejects().isPresent()
                || rules.kind().deletes()
                || mayBeFixed()
                || records.stream().allMatch(record -> entryOf(record) == null)) {
            return;
        }
        TreeScreen screen = new TreeScreen(tables);
        List<FieldError> errors = new ArrayList<>();
        for (int place = 0; place < records.size() && errors.size() < MOST_ERRORS; place++) {
            ArrayRecord record = records.get(place);
            errors.addAll(atRow(
                    screen.errorsOf(rules.layout(), record, rules.kind().inserts() && entryOf(record) == null),
                    place,
                    single));
        }
        if (!errors.isEmpty()) {
            throw WriteFailures.refusal(rules.layout().schema(), errors);
        }
    }

    /** A hook may yet fix a value, or a child, so only the plan can name all the errors. */
    private boolean mayBeFixed() {
        return rules.layout().schema().tree().stream().anyMatch(schema -> schema.hasHooks(Hook.BEFORE_VALIDATION));
    }

    private void requireAccepted(List<TreeNode> roots, boolean single, boolean byDatabase, @Nullable Throwable cause) {
        List<FieldError> errors = roots.stream()
                .flatMap(root -> atRow(root.errors, root.place, single).stream())
                .limit(MOST_ERRORS)
                .toList();
        if (!errors.isEmpty() && options.rejects().isEmpty()) {
            throw WriteFailures.refusal(
                    rules.layout().schema(),
                    errors,
                    byDatabase,
                    cause instanceof SQLException failure ? failure : null);
        }
    }

    private List<FieldError> atRow(List<FieldError> errors, int place, boolean single) {
        return single || errors.isEmpty()
                ? errors
                : errors.stream().map(error -> error.atRow(next + place)).toList();
    }

    private void accept(TreePlan plan) {
        for (int depth = plan.levels().size() - 1; depth >= 0; depth--) {
            for (TreeNode node : plan.levels().get(depth)) {
                if (node.root().errors.isEmpty()) {
                    count(node, plan.rulesOf(node));
                    written.accept(node);
                }
            }
        }
    }

    /** A child that its parent's list left out counts as a cleared value of that relation. */
    private void count(TreeNode node, RowRules own) {
        RowChange change = node.change;
        if (change != null && change.effect() == RowChange.Effect.UPDATE) {
            own.cleared(requireNonNull(node.input), change).stream()
                    .forEach(field -> cleared.merge(
                            node.pathTo(node.layout
                                    .schema()
                                    .compiledFields()
                                    .get(field)
                                    .name()),
                            1L,
                            Long::sum));
        } else if (change != null && change.deletes() && node.given != null) {
            cleared.merge(node.relationPath(), 1L, Long::sum);
        }
        if (change != null && node.isRoot()) {
            RowChange.Effect effect = change.deletes()
                    ? RowChange.Effect.DELETE
                    : change.writes()
                            ? change.effect()
                            : node.touched ? RowChange.Effect.UPDATE : RowChange.Effect.UNCHANGED;
            counts.merge(effect, 1L, Long::sum);
        }
    }

    private long count(RowChange.Effect effect) {
        return counts.getOrDefault(effect, 0L);
    }
}

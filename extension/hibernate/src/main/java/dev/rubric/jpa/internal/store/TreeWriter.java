package dev.rubric.jpa.internal.store;

import static java.util.Objects.requireNonNull;

import dev.rubric.RecordTable;
import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.jpa.BulkOptions;
import dev.rubric.jpa.WriteResult;
import dev.rubric.jpa.internal.batch.RowFinder;
import dev.rubric.jpa.internal.change.RowChange;
import dev.rubric.jpa.internal.change.RowRules;
import dev.rubric.jpa.internal.change.TableLayout;
import dev.rubric.jpa.internal.change.WriteFailures;
import dev.rubric.jpa.internal.change.WriteKind;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.graph.TreeNode;
import dev.rubric.jpa.internal.query.RecordGroup;
import dev.rubric.jpa.internal.query.SessionTrees;
import dev.rubric.jpa.internal.session.ManagedEntities;
import dev.rubric.jpa.internal.session.SessionSource;
import dev.rubric.jpa.internal.session.SessionSql;
import dev.rubric.jpa.internal.session.TransactionOutcome;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.hibernate.engine.spi.SessionImplementor;
import org.jspecify.annotations.Nullable;

/** Writes records with their owned children in an open transaction, and runs the hooks that follow. */
final class TreeWriter {
    private final SessionSource later;
    private final ManagedEntities managed;
    private final WriteHooks hooks;
    private final EntityMapping mapping;

    /** The changes that after-hooks are waiting for, children before their parents. */
    private final List<TreeNode> followed = new ArrayList<>();

    private final List<RowChange> roots = new ArrayList<>();
    private final Set<String> givenPaths = new LinkedHashSet<>();

    TreeWriter(SessionSource later, SessionImplementor session, WriteHooks hooks) {
        this.later = later;
        this.managed = new ManagedEntities(later.unit(), session);
        this.hooks = hooks;
        this.mapping = hooks.mapping();
    }

    /** Whether a write of this record may reach children. A before-hook could give it some. */
    static boolean isNeeded(WriteHooks hooks, WriteKind kind, ArrayRecord record) {
        return !hooks.mapping().schema().ownedRelations().isEmpty()
                && (kind.deletes()
                        || kind == WriteKind.RESTORE
                        || !record.children().isEmpty()
                        || hooks.runBefore());
    }

    /** The stored record, with the relations that it was given loaded; null if no row has its key. */
    @Nullable
    ArrayRecord one(RowRules rules, ArrayRecord record) {
        SessionTreeHooks around = new SessionTreeHooks(managed, later, hooks, true);
        new SessionTrees(managed, mapping)
                .write(rules, BulkOptions.defaults(), around, node -> note(node, around, true, false), write -> {
                    write.one(record);
                    return write;
                });
        concludeFollowed(around);
        RowChange change = roots.get(0);
        if (change.effect() == RowChange.Effect.MISSING) {
            return null;
        }
        ArrayRecord saved = new SavedRecords(later, managed.session(), hooks).conclude(change);
        ((RecordGroup) requireNonNull(saved.origin())).include(List.copyOf(givenPaths), managed.session());
        return saved;
    }

    WriteResult many(RowRules rules, Iterable<ArrayRecord> records, BulkOptions options, boolean keepsRoots) {
        SessionTreeHooks around = new SessionTreeHooks(managed, later, hooks, false);
        WriteResult result = new SessionTrees(managed, mapping)
                .write(
                        rules,
                        options,
                        around,
                        node -> note(node, around, keepsRoots, true),
                        write -> write.many(records.iterator()));
        if (!options.isDryRun()) {
            concludeFollowed(around);
        }
        return result;
    }

    /** After {@link #many}, the roots as they are stored, in the order of the input. */
    RecordTable storedRoots() {
        TransactionOutcome outcome = managed.unit().transactions().of(managed.session());
        RecordGroup group = new RecordGroup(later, mapping, new RecordGroup.Written(null, outcome));
        Iterator<RowChange> changes = roots.iterator();
        for (@Nullable Object[] row : reread(mapping.layout(), roots)) {
            if (row == null) {
                throw new SessionSql(managed.unit(), managed.session()).fail(WriteFailures.skipped(mapping.schema()));
            }
            group.addWritten(row, new RecordGroup.Written(changes.next().before(), outcome));
        }
        group.include(List.copyOf(givenPaths), managed.session());
        return group.table();
    }

    private void note(TreeNode node, SessionTreeHooks around, boolean keepsRoots, boolean followsRoots) {
        RowChange change = node.change();
        if (keepsRoots) {
            givenPaths.addAll(node.givenPaths());
        }
        if (change == null) {
            return;
        } else if (node.isRoot() && keepsRoots) {
            roots.add(change);
        }
        boolean concluded =
                node.isRoot() ? followsRoots && change.effect() != RowChange.Effect.MISSING : change.writes();
        if (concluded && around.of(node).hooks().runAfter()) {
            followed.add(node);
        }
    }

    /** Each hook sees its row as the database has it once the whole write is done. */
    private void concludeFollowed(SessionTreeHooks around) {
        Map<TableLayout, List<RowChange>> changes = new HashMap<>();
        followed.forEach(node -> changes.computeIfAbsent(node.layout(), first -> new ArrayList<>())
                .add(node.change()));
        Map<TableLayout, Iterator<@Nullable Object @Nullable []>> rows = new HashMap<>();
        changes.forEach((layout, all) -> rows.put(layout, reread(layout, all).iterator()));
        for (TreeNode node : followed) {
            RowChange change = requireNonNull(node.change());
            @Nullable Object[] row = requireNonNull(rows.get(node.layout())).next();
            around.of(node).conclude(row == null ? change : change.storedAs(row));
        }
    }

    private List<@Nullable Object @Nullable []> reread(TableLayout layout, List<RowChange> changes) {
        List<@Nullable Object[]> probes = changes.stream().map(RowChange::after).toList();
        return new SessionSql(managed.unit(), managed.session())
                .run(
                        mapping.other(layout.schema().name()),
                        null,
                        table -> new RowFinder(table).find(layout.table().primaryKey(), probes, false));
    }
}

package dev.rubric.jpa.internal.store;

import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.engine.Hook;
import dev.rubric.internal.message.FieldError;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.jpa.internal.change.RowChange;
import dev.rubric.jpa.internal.change.TableLayout;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.graph.TreeHooks;
import dev.rubric.jpa.internal.graph.TreeNode;
import dev.rubric.jpa.internal.session.ManagedEntities;
import dev.rubric.jpa.internal.session.SessionSource;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The hooks and listeners of a tree's rows. One tree runs them all, as the write of one record does. Many run a
 * schema's hooks only under {@code hooksInBulk()}.
 *
 * @param root the hooks of the roots' schema that this write runs
 */
record SessionTreeHooks(ManagedEntities managed, SessionSource later, WriteHooks root, boolean single)
        implements TreeHooks {

    private EntityMapping mapping(String schema) {
        return root.mapping().other(schema);
    }

    /** With no hook enabled where none is to run. */
    SavedRecords of(TreeNode node) {
        return of(node.layout(), node.isRoot());
    }

    private SavedRecords of(TableLayout layout, boolean isRoot) {
        Set<Hook> enabled =
                !single && !layout.schema().hooksInBulk() ? Set.of() : isRoot ? root.enabled() : WriteHooks.ALL;
        return new SavedRecords(
                later,
                managed.session(),
                new WriteHooks(root.running(), mapping(layout.schema().name()), enabled));
    }

    @Override
    public ArrayRecord taken(TableLayout layout, ArrayRecord child) {
        return child.isStored()
                ? WriteContext.take(mapping(layout.schema().name()), later, child)
                : TreeHooks.super.taken(layout, child);
    }

    @Override
    public ArrayRecord tidied(ArrayRecord record) {
        CompiledSchema schema = record.schema();
        return single || schema.hooksInBulk()
                ? record
                : root.running().inTenant(mapping(schema.name()), Hook.BEFORE_VALIDATION, record);
    }

    @Override
    public @Nullable Hooked beforeSave(TreeNode node, ArrayRecord record, TableSpec.Key key, RowLookup lookUp) {
        SavedRecords saved = of(node);
        WriteHooks hooks = saved.hooks();
        hooks.running().requireIdle(hooks.mapping(), record);
        if (!hooks.runBefore()) {
            return null;
        }
        WriteHooks.Prepared prepared = hooks.beforeSave(record, key, named -> {
            @Nullable Object[] stored = lookUp.find(named);
            return stored == null ? null : saved.snapshot(stored);
        });
        return new Hooked(prepared.record(), prepared.whole());
    }

    @Override
    public List<FieldError> beforeDelete(TreeNode node, @Nullable Object[] stored) {
        SavedRecords saved = of(node);
        return saved.hooks().has(Hook.BEFORE_DESTROY)
                ? saved.hooks().run(Hook.BEFORE_DESTROY, saved.snapshot(stored)).addedErrors()
                : List.of();
    }

    @Override
    public void beforeWriting() {
        managed.flush();
    }

    @Override
    public boolean listensTo(TableLayout layout) {
        return new EntityEvents(managed, mapping(layout.schema().name()), null).listener() != null;
    }

    @Override
    public @Nullable RowChange around(TableLayout layout, RowWrite write) throws SQLException {
        EntityEvents events = new EntityEvents(managed, mapping(layout.schema().name()), null);
        RowChange change = write.run(events.listener());
        if (change != null && change.writes()) {
            events.after(change);
        }
        return change;
    }

    @Override
    public boolean follows(TableLayout layout) {
        return of(layout, false).hooks().runAfter();
    }
}

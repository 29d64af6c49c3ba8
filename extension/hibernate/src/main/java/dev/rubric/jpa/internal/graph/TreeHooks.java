package dev.rubric.jpa.internal.graph;

import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.message.FieldError;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.jpa.internal.change.RowChange;
import dev.rubric.jpa.internal.change.TableLayout;
import java.sql.SQLException;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The application's code around the rows of a tree. The command has none. */
public interface TreeHooks {
    TreeHooks NONE = new TreeHooks() {};

    /**
     * A record after its before-hooks.
     *
     * @param record what the caller supplied, with what the hooks changed
     * @param whole as the hooks left it, validated
     */
    record Hooked(ArrayRecord record, ArrayRecord whole) {}

    /** Finds the live row that a record names. */
    interface RowLookup {
        @Nullable
        Object @Nullable [] find(ArrayRecord record);
    }

    /** A child as this write takes it. One that was read elsewhere, or was rolled back, is mere input. */
    default ArrayRecord taken(TableLayout layout, ArrayRecord child) {
        return layout.storedValues().withoutGenerated(layout.schema().adopt(child));
    }

    /** Runs before the record is matched with a row, where {@link #beforeSave} does not. */
    default ArrayRecord tidied(ArrayRecord record) {
        return record;
    }

    /** Null if no hook is to run. */
    default @Nullable Hooked beforeSave(TreeNode node, ArrayRecord record, TableSpec.Key key, RowLookup lookUp) {
        return null;
    }

    /** The errors that refuse the delete of the node's row. */
    default List<FieldError> beforeDelete(TreeNode node, @Nullable Object[] stored) {
        return List.of();
    }

    /** Between the last before-hook of some trees and their first write. */
    default void beforeWriting() {}

    /** Whether each row of this table has to be written by itself, and shown to {@link #around}. */
    default boolean listensTo(TableLayout layout) {
        return false;
    }

    /** One row's write, given the listener that sees its change first. */
    interface RowWrite {
        @Nullable
        RowChange run(@Nullable UnaryOperator<RowChange> listener) throws SQLException;
    }

    default @Nullable RowChange around(TableLayout layout, RowWrite write) throws SQLException {
        return write.run(null);
    }

    /** Whether new rows of this table must learn their keys, for what follows the write. */
    default boolean follows(TableLayout layout) {
        return false;
    }
}

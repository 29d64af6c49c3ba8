package dev.rubric.jpa.internal.graph;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.Children;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.message.FieldError;
import dev.rubric.jpa.internal.change.RowChange;
import dev.rubric.jpa.internal.change.RowInput;
import dev.rubric.jpa.internal.change.TableLayout;
import dev.rubric.jpa.internal.change.WriteKind;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One row of a tree: what was given for it, what is stored, and what is to become of it. */
public final class TreeNode {
    final TableLayout layout;
    final @Nullable TreeNode parent;

    /** The relation that leads here; null for a root. */
    final @Nullable Ownership ownership;

    /** What its parent was given for that relation; null for a row that only follows its parent. */
    final @Nullable Children given;

    /** Its place in the input, or among its parent's children; {@link #NOT_GIVEN} for a stored row that was left out. */
    final int place;

    static final int NOT_GIVEN = -1;

    WriteKind kind;

    /** Null for a row that was not given. */
    @Nullable
    ArrayRecord record;

    @Nullable
    Object @Nullable [] stored;

    @Nullable
    RowInput input;

    /** As planned, and then as carried out. Null for a child that is as it was read. */
    @Nullable
    RowChange change;

    /** Whether a row beneath it changes. */
    boolean touched;

    /** Whether {@link #stored} is the whole row, read under a lock. */
    boolean locked;

    /** Further rows that own it and are deleted or restored too. */
    List<TreeNode> otherOwners = List.of();

    /** On a root, those of its whole tree. */
    List<FieldError> errors = List.of();

    TreeNode(TableLayout layout, WriteKind kind, int place, ArrayRecord record) {
        this.layout = layout;
        this.parent = null;
        this.ownership = null;
        this.given = null;
        this.place = place;
        this.kind = kind;
        this.record = record;
    }

    TreeNode(TreeNode parent, Ownership ownership, @Nullable Children given, int place, WriteKind kind) {
        this.layout = ownership.layout();
        this.parent = parent;
        this.ownership = ownership;
        this.given = given;
        this.place = place;
        this.kind = kind;
    }

    public TableLayout layout() {
        return layout;
    }

    public boolean isRoot() {
        return parent == null;
    }

    public @Nullable RowChange change() {
        return change;
    }

    /** Whether a row beneath it changes. */
    public boolean isTouched() {
        return touched;
    }

    TreeNode root() {
        TreeNode root = this;
        while (root.parent != null) {
            root = root.parent;
        }
        return root;
    }

    /** Whether it is a child that is as it was read, and was given no children of its own. */
    boolean isUntouchedLeaf() {
        return kind == WriteKind.STRICT_UPDATE
                && record != null
                && record.isAsRead()
                && record.children().isEmpty();
    }

    boolean writes() {
        return change != null && change.writes();
    }

    /** Its row as the write leaves it. */
    public @Nullable Object[] values() {
        return change == null ? requireNonNull(stored) : change.after();
    }

    /** The relations that lead to it, as {@code includes} takes them; "" for a root. */
    public String relationPath() {
        return parent == null || ownership == null
                ? ""
                : parent.pathTo(ownership.relation().name());
    }

    String pathTo(String name) {
        return isRoot() ? name : relationPath() + "." + name;
    }

    /** The paths of the relations that it was given. */
    public List<String> givenPaths() {
        return record == null
                ? List.of()
                : record.children().stream()
                        .map(children -> pathTo(children.name()))
                        .toList();
    }

    /** Adds errors of its own to its tree's, each under its path. A row that was not given has no place, so its relation stands for it. */
    void refuse(List<FieldError> own) {
        if (own.isEmpty()) {
            return;
        } else if (parent == null) {
            errors = errors.isEmpty() ? new ArrayList<>() : errors;
            errors.addAll(own);
            return;
        }
        CompiledSchema owner = parent.layout.schema();
        String relation = requireNonNull(ownership).relation().name();
        parent.refuse(own.stream()
                .map(error -> given == null || place == NOT_GIVEN
                        ? owner.fieldError(relation, error.brokenRule(), null)
                        : given.placed(owner, place, error))
                .toList());
    }
}

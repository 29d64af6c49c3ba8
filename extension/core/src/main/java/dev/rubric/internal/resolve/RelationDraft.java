package dev.rubric.internal.resolve;

import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.syntax.Syntax.Name;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A relation as it was written.
 *
 * @param by the fields named as those that refer; for a {@code belongsTo} they are always known
 */
record RelationDraft(
        Name name,
        EntityModel.Relation.Kind kind,
        Name target,
        List<Name> by,
        @Nullable Name through,
        EntityModel.@Nullable OnDelete onDelete,
        boolean owned,
        List<Name> order) {}

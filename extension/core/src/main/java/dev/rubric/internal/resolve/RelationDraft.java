package dev.rubric.internal.resolve;

import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.Names;
import dev.rubric.internal.syntax.Syntax.Name;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A relation as it was written. For a {@code belongsTo}, {@code by} is always known. */
record RelationDraft(
        Name name,
        EntityModel.Relation.Kind kind,
        Name target,
        @Nullable Name by,
        @Nullable Name through,
        EntityModel.@Nullable OnDelete onDelete) {

    static EntityModel.@Nullable OnDelete onDelete(TypeOptions options, ResolverContext context) {
        List<String> actions = List.of("restrict", "cascade", "setNull");
        Name action = options.name("onDelete", "an action");
        if (action != null && !actions.contains(action.text())) {
            context.mistakes().addUnknown("action", action, actions);
            return null;
        }
        return action == null
                ? null
                : EntityModel.OnDelete.valueOf(Names.snakeCase(action.text()).toUpperCase(Locale.ROOT));
    }
}

package dev.rubric.internal.resolve;

import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.model.SchemaModel;
import dev.rubric.internal.model.Type;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** History keeps a column whole or not at all, so it would keep a hidden field that is nested in one. */
record HiddenParts(ResolverContext context, Map<String, ResolvedSchema> resolved) {
    void check(ResolvedSchema schema) {
        EntityModel entity = schema.model().entity();
        if (entity == null || !entity.history()) {
            return;
        }
        for (FieldModel field : schema.model().fields()) {
            if (!field.hidden() && holdsHidden(field.value().type())) {
                context.mistake(
                        schema.syntax().name().at(),
                        "`" + field.name() + "` holds a hidden field, which history would keep with it",
                        "make `" + field.name() + "` hidden too, or move that field out of it");
            }
        }
    }

    private boolean holdsHidden(Type outer) {
        Set<String> seen = new HashSet<>();
        Deque<Type> waiting = new ArrayDeque<>(List.of(outer));
        while (!waiting.isEmpty()) {
            Type type = waiting.remove();
            ResolvedSchema inner = type instanceof Type.Nested nested && seen.add(nested.schema())
                    ? resolved.get(nested.schema())
                    : null;
            if (type instanceof Type.ListOf list) {
                waiting.add(list.item().type());
            } else if (inner != null) {
                if (inner.model().fields().stream().anyMatch(FieldModel::hidden)) {
                    return true;
                }
                inner.model()
                        .fields()
                        .forEach(field -> waiting.add(field.value().type()));
                SchemaModel.Union union = inner.model().union();
                if (union != null) {
                    union.variants().values().forEach(variant -> waiting.add(new Type.Nested(variant)));
                }
            }
        }
        return false;
    }
}

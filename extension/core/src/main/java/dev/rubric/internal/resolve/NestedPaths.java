package dev.rubric.internal.resolve;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.model.NestedField;
import dev.rubric.internal.model.SchemaModel;
import dev.rubric.internal.model.ValueModel;
import dev.rubric.internal.syntax.Syntax;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Follows paths into nested values. One may lead through any shape, even a derived one, so the declarations are
 * resolved once without their paths and then, if they have any, again.
 */
final class NestedPaths {
    private final Map<String, SchemaModel> models = new HashMap<>();
    private boolean wanted;

    /** A field or a path, with each name as it is declared. */
    record Found(String field, ValueModel value) {}

    /** Takes the result of the first pass. Returns whether a second is needed. */
    boolean learn(List<ResolvedSchema> resolved) {
        resolved.forEach(schema -> models.put(schema.model().name(), schema.model()));
        return wanted;
    }

    /** Null in the first pass, and after reporting a mistake. */
    @Nullable
    Found follow(Syntax.Path path, SchemaDraft draft, ResolverContext context) {
        FieldDraft root = draft.field(path.steps().get(0));
        wanted = true;
        if (root == null || models.isEmpty()) {
            return null;
        }
        Found found = new Found(root.name.text(), requireNonNull(root.value));
        for (Syntax.Name step : path.steps().subList(1, path.steps().size())) {
            try {
                FieldModel field = NestedField.find(
                                found.field, found.value, step.text(), name -> requireNonNull(models.get(name)))
                        .field();
                found = new Found(found.field + "." + field.name(), field.value());
            } catch (IllegalArgumentException nowhere) {
                String[] problemAndFix = requireNonNull(nowhere.getMessage()).split("; ", 2);
                context.mistake(step.at(), problemAndFix[0], problemAndFix[1]);
                return null;
            }
        }
        // Within JSON, a column's type means nothing.
        return new Found(found.field, ValueModel.of(found.value.type()));
    }
}

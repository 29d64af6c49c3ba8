package dev.rubric.internal.resolve;

import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.model.SchemaModel;
import dev.rubric.internal.syntax.Position;
import dev.rubric.internal.syntax.Syntax;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A declaration's model, with what else later steps need of its text.
 *
 * @param lenders for each field that came from a mixin or another schema, that one's name
 * @param defaults where each field's default was written
 */
public record ResolvedSchema(
        SchemaModel model, Syntax.Definition syntax, Map<String, String> lenders, Map<String, Position> defaults) {

    static ResolvedSchema of(SchemaModel model, Syntax.Definition syntax) {
        return new ResolvedSchema(model, syntax, Map.of(), Map.of());
    }

    static SchemaModel shape(String name, List<FieldModel> fields, @Nullable String source) {
        return new SchemaModel(name, SchemaModel.Kind.SHAPE, List.copyOf(fields), List.of(), null, null, null, source);
    }

    /** Stands for a declaration that has a mistake. */
    static ResolvedSchema standIn(Syntax.Definition syntax) {
        return of(shape(syntax.name().text(), List.of(), null), syntax);
    }
}

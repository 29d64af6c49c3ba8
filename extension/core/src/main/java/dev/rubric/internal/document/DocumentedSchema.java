package dev.rubric.internal.document;

import dev.rubric.internal.model.SchemaModel;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A schema's model, with what a document says of it that only the compiled schema knows.
 *
 * @param derived the names of its derived fields
 * @param rules the messages of its rules in Java
 * @param transformed the names of the fields that have a transform
 * @param defaults gives a field's default as a value, by the field's name
 */
public record DocumentedSchema(
        SchemaModel model,
        Set<String> derived,
        List<String> rules,
        Set<String> transformed,
        Function<String, @Nullable Object> defaults) {}

package dev.rubric.liquibase.internal.introspect;

import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.syntax.Literals;
import java.util.List;

/**
 * The declaration of one column, as it is put together.
 *
 * @param head its type: {@code int}, {@code enum("a")} or {@code list}
 * @param options what follows in brackets, which for a list begins with its items' type
 * @param scalar what its constants are
 */
record FieldDraft(String name, String head, List<String> options, Scalar scalar) {
    String text() {
        return name + ": " + head + Literals.arguments(options.stream());
    }
}

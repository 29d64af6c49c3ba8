package dev.rubric.generator;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.TypeName;

/**
 * A field or an owned relation, as the builder and a {@code with} method take it.
 *
 * @param method its name in the builder
 * @param written the parameter {@code value} as a record takes it
 */
record ViewInput(String name, String method, TypeName type, CodeBlock written) {
    static ViewInput of(ViewProperty property) {
        return new ViewInput(
                property.field().name(),
                property.accessor(),
                property.declaredType(),
                CodeBlock.of("$L.write(value)", property.value()));
    }
}

package dev.rubric.spring;

import static java.util.Objects.requireNonNull;

import dev.rubric.RecordTable;
import dev.rubric.Schema;
import dev.rubric.SchemaDescriptor;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.forms.Form;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.method.HandlerMethod;

/** What an {@link Input} parameter asks for. */
record InputParameter(Schema schema, Kind kind, boolean partial, Class<?> type) {
    enum Kind {
        RECORD,
        TYPED,
        TABLE,
        FORM
    }

    /** A mistake in the declaration is an {@link IllegalStateException} that names the method. */
    static InputParameter of(MethodParameter parameter, Schemas schemas) {
        Input input = requireNonNull(parameter.getParameterAnnotation(Input.class));
        Class<?> type = parameter.getParameterType();
        try {
            Kind kind = kindOf(type);
            if (input.value().isEmpty() && kind != Kind.TYPED) {
                throw new IllegalArgumentException("name its schema, as in @Input(\"Customer\")");
            } else if (input.partial() && kind == Kind.FORM) {
                throw new IllegalArgumentException("a Form cannot be partial; call form.editing(stored)");
            }
            Schema schema = schemas.get(input.value().isEmpty() ? type.getSimpleName() : input.value());
            SchemaDescriptor.Kind declared = schema.descriptor().kind();
            if (declared == SchemaDescriptor.Kind.ENUM || declared == SchemaDescriptor.Kind.MIXIN) {
                throw new IllegalArgumentException(
                        schema.name() + " has no records; name a schema, a shape or a union");
            }
            return new InputParameter(schema, kind, input.partial(), type);
        } catch (IllegalArgumentException mistake) {
            throw new IllegalStateException(
                    "The @Input of " + parameter.getContainingClass().getSimpleName() + "."
                            + parameter.getExecutable().getName() + " is wrong: " + mistake.getMessage(),
                    mistake);
        }
    }

    static List<InputParameter> allOf(HandlerMethod handler, Schemas schemas) {
        return Stream.of(handler.getMethodParameters())
                .filter(parameter -> parameter.hasParameterAnnotation(Input.class))
                .map(parameter -> of(parameter, schemas))
                .toList();
    }

    private static Kind kindOf(Class<?> type) {
        if (type == SchemaRecord.class || type == Map.class) {
            return Kind.RECORD;
        } else if (type == RecordTable.class) {
            return Kind.TABLE;
        } else if (type == Form.class) {
            return Kind.FORM;
        } else if (isTyped(type)) {
            return Kind.TYPED;
        }
        throw new IllegalArgumentException(
                "it must be a SchemaRecord, a typed class, a RecordTable or a Form, not a " + type.getSimpleName());
    }

    /** A valid record as the parameter's type. */
    Object view(SchemaRecord record) {
        if (kind != Kind.TYPED) {
            return record;
        }
        Method factory = requireNonNull(factoryOf(type));
        ReflectionUtils.makeAccessible(factory);
        return requireNonNull(ReflectionUtils.invokeMethod(factory, null, record));
    }

    static boolean isTyped(Class<?> type) {
        return type != Form.class && factoryOf(type) != null;
    }

    /** What every generated class has, and a union's interface too. */
    private static @Nullable Method factoryOf(Class<?> type) {
        return ClassUtils.getStaticMethod(type, "of", SchemaRecord.class);
    }
}

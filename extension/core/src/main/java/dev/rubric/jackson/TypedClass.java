package dev.rubric.jackson;

import dev.rubric.Schema;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.TypedRecord;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A generated class, or a union's interface, by what every release's generator has given it: a name and {@code of}. */
record TypedClass(Class<?> type, Method factory) {
    static boolean isOne(Class<?> type) {
        return of(type) != null;
    }

    static @Nullable TypedClass of(Class<?> type) {
        boolean typed = TypedRecord.class.isAssignableFrom(type)
                || (type.isSealed() && Stream.of(type.getPermittedSubclasses()).allMatch(TypedClass::isOne));
        if (!typed) {
            return null;
        }
        try {
            Method factory = type.getDeclaredMethod("of", SchemaRecord.class);
            return Modifier.isStatic(factory.getModifiers()) ? new TypedClass(type, factory) : null;
        } catch (NoSuchMethodException handWritten) {
            return null;
        }
    }

    /** The generator changes a name's case and underscores where Java needs it. */
    @Nullable
    Schema schemaIn(Schemas schemas) {
        String name = type.getSimpleName();
        List<Schema> alike = schemas.all().stream()
                .filter(schema -> schema.name().replace("_", "").equalsIgnoreCase(name.replace("_", "")))
                .toList();
        return alike.size() == 1 ? alike.get(0) : schemas.find(name).orElse(null);
    }

    Object wrap(SchemaRecord record) {
        try {
            factory.trySetAccessible();
            return factory.invoke(null, record);
        } catch (InvocationTargetException refused) {
            throw new IllegalArgumentException(String.valueOf(refused.getCause()), refused.getCause());
        } catch (IllegalAccessException closed) {
            throw new IllegalArgumentException("Export the package of " + type.getName(), closed);
        }
    }
}

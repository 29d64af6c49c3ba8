package dev.rubric.spring.data;

import static java.util.Objects.requireNonNull;

import dev.rubric.KeyDescriptor;
import dev.rubric.SchemaDescriptor;
import dev.rubric.SchemaRecord;
import dev.rubric.jpa.Records;
import dev.rubric.jpa.ViewStore;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** A generated class, which is known only by reflection here, and its store. */
record TypedTable(Class<?> type, ViewStore<?, ?> store, Class<?> keyType, Method wrapper) {
    static TypedTable of(Class<?> type, Records records) {
        Method store = ClassUtils.getStaticMethod(type, "store", Records.class);
        Method wrapper = ClassUtils.getStaticMethod(type, "of", SchemaRecord.class);
        if (store == null || wrapper == null) {
            throw new IllegalArgumentException(
                    type.getSimpleName()
                            + " has no table, so it cannot be queried; use the typed class of a @schema with a key, or of a @view");
        }
        return new TypedTable(
                type,
                (ViewStore<?, ?>) requireNonNull(ReflectionUtils.invokeMethod(store, null, records)),
                ResolvableType.forMethodReturnType(store).getGeneric(1).toClass(),
                wrapper);
    }

    SchemaDescriptor schema() {
        return store.untyped().schema().descriptor();
    }

    Object view(SchemaRecord record) {
        return requireNonNull(ReflectionUtils.invokeMethod(wrapper, null, record));
    }

    static List<String> keyFields(SchemaDescriptor schema) {
        return schema.primaryKey().map(KeyDescriptor::fieldNames).orElse(List.of());
    }

    /** The values of a record's key, or null if it lacks any. */
    static @Nullable List<Object> keyOf(SchemaRecord record) {
        List<Object> key = new ArrayList<>();
        for (String field : keyFields(record.schema().descriptor())) {
            Object value = record.get(field);
            if (value == null) {
                return null;
            }
            key.add(value);
        }
        return key.isEmpty() ? null : key;
    }
}

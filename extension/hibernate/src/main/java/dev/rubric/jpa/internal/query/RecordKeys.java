package dev.rubric.jpa.internal.query;

import static java.util.Objects.requireNonNull;

import dev.rubric.TypedRecord;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.model.Names;
import dev.rubric.internal.value.UncastValue;
import dev.rubric.jpa.Filter;
import dev.rubric.jpa.internal.entity.EntityMapping;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads a key in any of the forms that callers give. */
public final class RecordKeys {
    private RecordKeys() {}

    /** The key's parts, cast; a part that cannot be cast is {@link UncastValue}. */
    public static List<@Nullable Object> parts(EntityMapping mapping, Object key) {
        List<CompiledField> fields = mapping.requireKey("Finding a row");
        Object source = key instanceof TypedRecord<?> view ? view.record() : requireNonNull(key, "key");
        List<?> given;
        if (source instanceof Map<?, ?> map) {
            given = fields.stream()
                    .map(field -> map.get(map.containsKey(field.name()) ? field.name() : Names.snakeCase(field.name())))
                    .toList();
        } else {
            given = source instanceof List<?> list ? list : List.of(source);
        }
        if (given.size() != fields.size()) {
            throw new IllegalArgumentException("The key of " + mapping.schema().name() + " is "
                    + mapping.entity().key() + "; give as many values in a list, or a map of them");
        }
        List<@Nullable Object> parts = new ArrayList<>(fields.size());
        for (int i = 0; i < fields.size(); i++) {
            parts.add(fields.get(i).cast(given.get(i)));
        }
        return parts;
    }

    static Filter filter(EntityMapping mapping, List<@Nullable Object> parts) {
        return Filter.allOf(IntStream.range(0, parts.size())
                .mapToObj(i -> Filter.eq(mapping.key().get(i).name(), UncastValue.unwrap(parts.get(i))))
                .toArray(Filter[]::new));
    }

    /** A record given as a key names the row of its own tenant, and of no other. */
    static Filter inItsTenant(EntityMapping mapping, Object key, Filter row) {
        Object tenant = tenantIn(mapping, key);
        return tenant == null
                ? row
                : row.and(Filter.eq(requireNonNull(mapping.tenant()).name(), tenant));
    }

    static boolean isAnothers(EntityMapping mapping, Object key, Object tenant) {
        Object own = tenantIn(mapping, key);
        return own != null && !tenant.equals(requireNonNull(mapping.tenant()).cast(own));
    }

    static @Nullable Object tenantIn(EntityMapping mapping, Object key) {
        CompiledField tenant = mapping.tenant();
        Object source = key instanceof TypedRecord<?> view ? view.record() : key;
        return tenant != null && source instanceof Map<?, ?> map && map.containsKey(tenant.name())
                ? map.get(tenant.name())
                : null;
    }

    /** Exact for a simple key. For a composite one it also admits other combinations of the same parts. */
    static Filter spanning(EntityMapping mapping, Collection<List<@Nullable Object>> keys) {
        return Filter.allOf(IntStream.range(0, mapping.key().size())
                .mapToObj(i -> Filter.in(
                        mapping.key().get(i).name(),
                        keys.stream()
                                .map(key -> UncastValue.unwrap(key.get(i)))
                                .filter(Objects::nonNull)
                                .distinct()
                                .toList()))
                .toArray(Filter[]::new));
    }
}

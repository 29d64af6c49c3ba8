package dev.rubric.internal.value;

import java.io.Serializable;
import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An immutable ordered map that may hold nulls. Most JSON objects are small, and those are a bare array. */
final class FrozenMap extends AbstractMap<String, @Nullable Object> implements Serializable {
    private static final long serialVersionUID = 1;
    private static final int MOST_SCANNED = 16;

    private final @Nullable Object[] keysAndValues;

    private FrozenMap(@Nullable Object[] keysAndValues) {
        this.keysAndValues = keysAndValues;
    }

    /** Takes the map over. */
    static Map<String, @Nullable Object> of(Map<String, @Nullable Object> entries) {
        if (entries.size() > MOST_SCANNED) {
            return Collections.unmodifiableMap(entries);
        }
        @Nullable Object[] keysAndValues = new Object[entries.size() * 2];
        int next = 0;
        for (Entry<String, @Nullable Object> entry : entries.entrySet()) {
            keysAndValues[next++] = entry.getKey();
            keysAndValues[next++] = entry.getValue();
        }
        return new FrozenMap(keysAndValues);
    }

    private int indexOf(@Nullable Object key) {
        for (int i = 0; i < keysAndValues.length; i += 2) {
            if (Objects.equals(key, keysAndValues[i])) {
                return i;
            }
        }
        return -1;
    }

    @Override
    public boolean containsKey(@Nullable Object key) {
        return indexOf(key) >= 0;
    }

    @Override
    public @Nullable Object get(@Nullable Object key) {
        int index = indexOf(key);
        return index < 0 ? null : keysAndValues[index + 1];
    }

    @Override
    public Set<Entry<String, @Nullable Object>> entrySet() {
        return Collections.unmodifiableSet(new AbstractSet<>() {
            @Override
            public Iterator<Entry<String, @Nullable Object>> iterator() {
                return IntStream.range(0, size())
                        .<Entry<String, @Nullable Object>>mapToObj(i ->
                                new SimpleImmutableEntry<>((String) keysAndValues[2 * i], keysAndValues[2 * i + 1]))
                        .iterator();
            }

            @Override
            public int size() {
                return keysAndValues.length / 2;
            }
        });
    }

    private Object writeReplace() {
        return Collections.unmodifiableMap(new LinkedHashMap<>(this));
    }
}

package dev.rubric.internal.engine;

import java.util.AbstractMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The input as one transform sees it. It notes whether the transform found any of the keys that it asked for. */
final class TransformInput extends AbstractMap<String, @Nullable Object> {
    private final Map<String, @Nullable Object> given;
    private final Map<String, ?> unchanged;
    private boolean asked;
    private boolean found;

    /** The unchanged values stand in for keys that were not given, and do not count as found. */
    TransformInput(Map<String, @Nullable Object> given, Map<String, ?> unchanged) {
        this.given = given;
        this.unchanged = unchanged;
    }

    /** Whether the transform's result was made of nothing that the caller supplied. */
    boolean missedEveryKey() {
        return asked && !found;
    }

    @Override
    public boolean containsKey(@Nullable Object key) {
        return isGiven(key) || (key != null && unchanged.containsKey(key) && !RecordMap.leadsAway(unchanged, key));
    }

    @Override
    public @Nullable Object get(@Nullable Object key) {
        return isGiven(key) || key == null || RecordMap.leadsAway(unchanged, key) ? given.get(key) : unchanged.get(key);
    }

    @Override
    public Set<Entry<String, @Nullable Object>> entrySet() {
        found = true;
        return given.entrySet();
    }

    private boolean isGiven(@Nullable Object key) {
        boolean isGiven = given.containsKey(key);
        asked = true;
        found |= isGiven;
        return isGiven;
    }
}

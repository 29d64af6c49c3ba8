package dev.rubric.jpa.internal.jdbc;

import dev.rubric.internal.column.SqlText;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Settings of the server that last one transaction, so that no pooled connection passes them on. */
public final class LocalSettings {
    public static final LocalSettings NONE = new LocalSettings(Map.of());

    private static final String DEFAULT = "DEFAULT";

    /** Citus passes SET LOCAL on to its workers when asked, and never set_config. Other servers ignore this. */
    private static final String ON_EVERY_NODE = "SET LOCAL citus.propagate_set_commands TO 'local'";

    private final Map<String, String> literals;

    private LocalSettings(Map<String, String> literals) {
        this.literals = literals;
    }

    /** The name is Rubric's own, and the value any text, or null for the server's default. */
    public static LocalSettings of(String name, @Nullable String value) {
        return new LocalSettings(Map.of(name, value == null ? DEFAULT : SqlText.quoted(value)));
    }

    /** Where both have a setting, that of the others holds. */
    public LocalSettings with(LocalSettings others) {
        if (isEmpty() || others.isEmpty()) {
            return isEmpty() ? others : this;
        }
        Map<String, String> both = new TreeMap<>(literals);
        both.putAll(others.literals);
        return new LocalSettings(both);
    }

    /**
     * The SQL that puts these in the place of earlier ones in one round trip, or "" if there is nothing to do.
     *
     * @param certain false if the server may have other values than the earlier ones
     */
    public String sqlAfter(LocalSettings earlier, boolean certain) {
        Set<String> names = new TreeSet<>(literals.keySet());
        names.addAll(earlier.literals.keySet());
        StringBuilder sql = new StringBuilder();
        for (String name : names) {
            if (!certain || !literal(name).equals(earlier.literal(name))) {
                sql.append("; SET LOCAL ").append(name).append(" TO ").append(literal(name));
            }
        }
        return sql.isEmpty() ? "" : ON_EVERY_NODE + sql;
    }

    public boolean isEmpty() {
        return literals.isEmpty();
    }

    public boolean differFrom(LocalSettings others) {
        return !sqlAfter(others, true).isEmpty();
    }

    /** Whether they leave everything as a transaction finds it. */
    public boolean isDefault() {
        return literals.values().stream().allMatch(DEFAULT::equals);
    }

    private String literal(String name) {
        return literals.getOrDefault(name, DEFAULT);
    }
}

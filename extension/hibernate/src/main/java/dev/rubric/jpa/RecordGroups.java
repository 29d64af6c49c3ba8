package dev.rubric.jpa;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a query in groups. Each step returns a new value, and each figure takes one statement.
 *
 * <pre>{@code
 * Map<Object, Number> best = orders.groupBy("customer.name").orderBy("sum(total) desc").limit(3).sum("total");
 * }</pre>
 *
 * A map has an entry for each group, in the order asked for and then in that of the keys. A key is the value grouped
 * by, which may be null, or a list of several. A figure means what it does on a {@link RecordQuery}, and is null for a
 * group that has no value.
 */
public interface RecordGroups {

    /** Adds sort terms on what is grouped by, or on figures: {@code "count desc"}, {@code "max(total)"}. */
    RecordGroups orderBy(String... terms);

    RecordGroups limit(int groups);

    RecordGroups offset(int groups);

    Map<@Nullable Object, Long> count();

    Map<@Nullable Object, @Nullable Number> sum(String path);

    Map<@Nullable Object, @Nullable Number> avg(String path);

    Map<@Nullable Object, @Nullable Object> min(String path);

    Map<@Nullable Object, @Nullable Object> max(String path);

    /**
     * Several figures at once, such as {@code "count"} and {@code "sum(total)"}. Each group is a map of what it is
     * grouped by, and of each figure under its text.
     */
    List<Map<String, @Nullable Object>> select(String... figures);
}

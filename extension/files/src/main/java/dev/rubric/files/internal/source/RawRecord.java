package dev.rubric.files.internal.source;

import dev.rubric.ErrorCodes;
import dev.rubric.RelationDescriptor;
import dev.rubric.files.internal.grid.HeaderIndex;
import dev.rubric.files.internal.grid.RejectColumns;
import dev.rubric.internal.bridge.UncastValues;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One record's input.
 *
 * @param values in the order of {@link HeaderIndex#fields}
 * @param given which of them the file has
 * @param branches what it has under its owned relations
 * @param ignored what stood under unknown headers or keys; gathered only for the file of rejects
 * @param unread one of {@link UncastValues}, when the row as a whole could not be read
 */
@SuppressWarnings("ArrayRecordComponent")
public record RawRecord(
        long line,
        @Nullable Object[] values,
        boolean[] given,
        Map<RelationDescriptor, Branch> branches,
        Map<String, @Nullable Object> ignored,
        @Nullable Object unread) {
    /**
     * What stands under an owned relation.
     *
     * @param given as the file has it
     * @param input with each child's values under the names of their fields
     */
    public record Branch(@Nullable Object given, @Nullable Object input) {}

    public static Object unread(@Nullable Object source, String why) {
        return UncastValues.worded(source, ErrorCodes.TYPE, why);
    }

    static Object stillUnread(Object source) {
        return unread(
                source,
                "This row could not be read before; put its values in their columns, and clear "
                        + RejectColumns.UNREAD);
    }

    public Map<String, @Nullable Object> byName(HeaderIndex headers) {
        Map<String, @Nullable Object> named = new LinkedHashMap<>();
        for (int i = 0; i < given.length; i++) {
            if (given[i]) {
                named.put(headers.fields().get(i).name(), values[i]);
            }
        }
        branches.forEach((relation, branch) -> named.put(relation.name(), branch.input()));
        return named;
    }
}

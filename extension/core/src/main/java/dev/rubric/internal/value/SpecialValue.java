package dev.rubric.internal.value;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * Stands in a record's slot for a stored value that its field's type cannot say, such as {@code infinity}. It comes
 * only from the database or from an import as stored, passes every rule, and is written back as it was.
 *
 * @param text as the server reads it, whatever the session's settings
 * @param standIn the nearest value of the field's Java type; null if there is none
 */
public record SpecialValue(String text, @Nullable Object standIn) implements Serializable {
    /** JSON's own null, which is not SQL's. */
    public static final SpecialValue JSON_NULL = new SpecialValue("null", null);

    public boolean isJsonNull() {
        return equals(JSON_NULL);
    }

    /** Whether a getter can answer with {@link #standIn}. */
    public boolean hasJavaForm() {
        return standIn != null || isJsonNull();
    }

    @Override
    public String toString() {
        return text;
    }
}

package dev.rubric.jpa.internal.entity;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What Rubric remembers of one entity between a write and its flush. It is kept off the entity's class, where each
 * method would be proxied, and inspected by Bean Validation, for every schema.
 */
public final class WriteNotes {
    private final GeneratedEntity entity;
    private @Nullable Object @Nullable [] approved;
    private @Nullable Object @Nullable [] awaitingFlush;

    WriteNotes(GeneratedEntity entity) {
        this.entity = entity;
    }

    /** Notes that the present values have passed the schema's rules, so that a flush does not check them again. */
    public void approve() {
        approved = entity.values();
    }

    public boolean isApproved() {
        return Arrays.equals(approved, entity.values());
    }

    /** The values before a direct change whose after-hooks have yet to run. */
    public @Nullable Object @Nullable [] awaitingFlush() {
        return awaitingFlush;
    }

    public void awaitFlush(@Nullable Object @Nullable [] before) {
        awaitingFlush = before;
    }
}

package dev.rubric.jpa.internal.change;

import dev.rubric.internal.table.HistorySpec;
import dev.rubric.jpa.internal.jdbc.LocalSettings;
import org.jspecify.annotations.Nullable;

/** Who makes a write, and why. Blank text is none. */
public record Authorship(@Nullable String actor, @Nullable String reason) {
    public static final Authorship NONE = new Authorship(null, null);

    public Authorship {
        actor = storable("actor", actor);
        reason = storable("reason", reason);
    }

    private static @Nullable String storable(String name, @Nullable String text) {
        if (text == null || text.isBlank()) {
            return null;
        } else if (text.codePoints().anyMatch(c -> c == 0 || Character.getType(c) == Character.SURROGATE)) {
            throw new IllegalArgumentException("The " + name
                    + " holds a NUL character or half of a surrogate pair, which the database cannot store; remove it");
        }
        return text;
    }

    /** What the triggers of {@code @history} read. */
    public LocalSettings settings() {
        return LocalSettings.of(HistorySpec.ACTOR_SETTING, actor)
                .with(LocalSettings.of(HistorySpec.REASON_SETTING, reason));
    }
}

package dev.rubric.jpa.internal.session;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.jpa.internal.change.Authorship;
import org.jspecify.annotations.Nullable;

/** What {@code as} and {@code because} have said. A part is null where they said nothing, and empty for none. */
public record Signature(@Nullable String actor, @Nullable String reason) {
    public static final Signature UNSAID = new Signature(null, null);

    /** Leaves nothing open. */
    public static Signature of(Authorship authorship) {
        return new Signature(requireNonNullElse(authorship.actor(), ""), requireNonNullElse(authorship.reason(), ""));
    }

    public Signature as(@Nullable String name) {
        return new Signature(of(new Authorship(name, null)).actor, reason);
    }

    public Signature because(@Nullable String text) {
        return new Signature(actor, of(new Authorship(null, text)).reason);
    }

    Signature over(Signature outer) {
        return new Signature(actor != null ? actor : outer.actor, reason != null ? reason : outer.reason);
    }
}

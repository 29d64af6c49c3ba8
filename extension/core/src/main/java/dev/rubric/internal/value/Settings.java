package dev.rubric.internal.value;

import dev.rubric.internal.model.ValueModel;
import dev.rubric.internal.syntax.Limits;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What a set of schemas is loaded with.
 *
 * @param tolerated whether a coercer or format of this name may be missing, as it is for a tool that runs without the
 *     application. A tolerated one is then left out
 */
public record Settings(
        ZoneId zone,
        Clock clock,
        Locale locale,
        Limits limits,
        Map<String, Function<Object, @Nullable Object>> coercers,
        Map<String, Predicate<String>> formats,
        Map<String, ApplicationType> types,
        Predicate<String> tolerated) {

    /** The present, as the database will hold it. */
    public Instant now() {
        return clock.instant().truncatedTo(ChronoUnit.MICROS);
    }

    public @Nullable ApplicationType applicationType(ValueModel value) {
        return value.applicationType() == null ? null : types.get(value.applicationType());
    }

    public Cast cast(ValueModel value) {
        return new Cast(value, zone, limits, value.strict());
    }

    /** As if the value were not {@code strict}, for an export's text. */
    public Cast looseCast(ValueModel value) {
        return new Cast(value, zone, limits, false);
    }
}

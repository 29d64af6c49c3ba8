package dev.rubric.internal.bridge;

import dev.rubric.Schema;
import dev.rubric.ValueDescriptor;
import dev.rubric.ValueType;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.engine.ValueDescription;
import dev.rubric.internal.value.Json;
import dev.rubric.internal.value.Numbers;
import dev.rubric.internal.value.Settings;
import dev.rubric.internal.value.Temporals;
import dev.rubric.internal.value.ValueBudget;
import java.math.BigDecimal;
import java.time.ZoneId;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.exc.StreamConstraintsException;

/** Reads text as a schema would: in its zone, and within its limits. Bad input gives one of {@link UncastValues}. */
public final class ValueReader {
    private static final int NANO_DIGITS = 9;

    private final Settings settings;

    public ValueReader(Schema schema) {
        this.settings = CompiledSchema.of(schema).schemas().settings();
    }

    public ZoneId zone() {
        return settings.zone();
    }

    /** The limit on the size of one value. */
    public int maxBytes() {
        return settings.limits().bytes();
    }

    /** The input as the Java type of a scalar or an enum, whatever its constraints and even if it is strict. */
    public Object cast(ValueDescriptor value, Object given) {
        return settings.cast(((ValueDescription) value).bareModel()).apply(given);
    }

    public @Nullable Object json(String text) {
        return Json.read(text, settings.limits());
    }

    /** As {@link #json}, for a record: the limits hold for each of its values. */
    public @Nullable Object jsonRow(String text) {
        return Json.readRow(text, settings.limits());
    }

    /**
     * Reads the row at the parser's current token, and stops on its last. Malformed text throws Jackson's error.
     *
     * @throws StreamConstraintsException if the row is too far past the limits to be skipped
     */
    public @Nullable Object jsonRow(JsonParser parser) {
        try {
            return Json.readRow(parser, settings.limits());
        } catch (ValueBudget.Exceeded exceeded) {
            throw new StreamConstraintsException(exceeded.brokenRule().code());
        }
    }

    /** A number in its canonical spelling, with no more digits than the limit; else null. */
    public @Nullable BigDecimal number(String text) {
        return Numbers.isTooLong(text.length(), settings.limits()) ? null : Numbers.parse(text);
    }

    /** A date, time or instant in its canonical spelling, else null. An instant with no offset is taken as UTC. */
    public static @Nullable Object temporal(ValueType type, String text) {
        return switch (type) {
            case DATE -> Temporals.date(text);
            case TIME -> Temporals.time(text, NANO_DIGITS);
            default -> Temporals.instant(text, ZoneOffset.UTC, false, NANO_DIGITS);
        };
    }
}

package dev.rubric.internal.value;

import dev.rubric.ErrorCodes;
import dev.rubric.internal.syntax.Limits;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamWriteConstraints;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.util.DefaultIndenter;
import tools.jackson.core.util.DefaultPrettyPrinter;
import tools.jackson.core.util.Separators;

/** Canonical JSON, in and out. No number passes through a double. */
public final class Json {
    private static final Limits STORED = new Limits(256, Integer.MAX_VALUE, 200_000);

    /** Our own limits apply, with our own errors, so Jackson's are lifted. */
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(Integer.MAX_VALUE)
                    .maxNumberLength(Integer.MAX_VALUE)
                    .maxStringLength(Integer.MAX_VALUE)
                    .maxNameLength(Integer.MAX_VALUE)
                    .build())
            .streamWriteConstraints(
                    StreamWriteConstraints.builder().maxNestingDepth(2000).build())
            .build();

    /** A value whose JSON is not its entries alone. */
    public interface Viewed {
        Object jsonView();
    }

    private Json() {}

    /** The one value in the text, as immutable maps, lists and scalars; or a {@link UncastValue}. */
    public static @Nullable Object read(String text, Limits limits) {
        return read(text, parser -> read(parser, new ValueBudget(limits)));
    }

    /** As {@link #read}, for a row: the limits hold for each of an object's values, which may be {@link UncastValue}. */
    public static @Nullable Object readRow(String text, Limits limits) {
        return read(text, parser -> readRow(parser, limits));
    }

    /** Whether a database could have given this number. */
    public static boolean isStorable(BigDecimal number) {
        return STORED.allows(number);
    }

    /** JSON from the database, which is trusted. */
    public static @Nullable Object readStored(String text) {
        return read(text, STORED);
    }

    private static @Nullable Object read(String text, Function<JsonParser, @Nullable Object> reader) {
        try (JsonParser parser = FACTORY.createParser(ObjectReadContext.empty(), text)) {
            if (parser.nextToken() != null) {
                Object value = reader.apply(parser);
                if (parser.nextToken() == null) {
                    return value;
                }
            }
        } catch (ValueBudget.Exceeded exceeded) {
            return new UncastValue(text, exceeded.brokenRule());
        } catch (JacksonException malformed) {
            // Refused below, as are empty text and trailing text.
        }
        return new UncastValue(text, BrokenRule.variant(ErrorCodes.TYPE, "json", Map.of()));
    }

    /** Reads the row at the parser's current token, and stops on its last. Malformed text throws Jackson's error. */
    public static @Nullable Object readRow(JsonParser parser, Limits limits) {
        if (parser.currentToken() != JsonToken.START_OBJECT) {
            return readOrSkip(parser, limits);
        }
        parser.nextToken();
        return readFields(parser, limits);
    }

    /** As {@link #readRow(JsonParser, Limits)}, for a parser that is at the row's first name, or at its end. */
    public static Map<String, @Nullable Object> readFields(JsonParser parser, Limits limits) {
        Map<String, @Nullable Object> row = new LinkedHashMap<>();
        ValueBudget keys = new ValueBudget(limits);
        String first = parser.hasToken(JsonToken.PROPERTY_NAME) ? parser.currentName() : null;
        for (String key = first; key != null; key = parser.nextName()) {
            keys.spend(key.length() + 64L);
            parser.nextToken();
            Object value = readOrSkip(parser, limits);
            row.put(key, row.containsKey(key) ? new UncastValue(null, givenTwice()) : value);
        }
        return row;
    }

    private static @Nullable Object readOrSkip(JsonParser parser, Limits limits) {
        int level = parser.streamReadContext().getNestingDepth()
                - (parser.currentToken().isStructStart() ? 1 : 0);
        try {
            return read(parser, new ValueBudget(limits));
        } catch (ValueBudget.Exceeded exceeded) {
            for (int depth; (depth = parser.streamReadContext().getNestingDepth()) > level; parser.nextToken()) {
                if (depth > 100_000) {
                    // Each open level costs the parser memory, so such a row cannot even be skipped.
                    throw exceeded;
                }
            }
            return new UncastValue(null, exceeded.brokenRule());
        }
    }

    private static @Nullable Object read(JsonParser parser, ValueBudget budget) {
        return switch (parser.currentToken()) {
            case START_OBJECT -> object(parser, budget);
            case START_ARRAY -> array(parser, budget);
            case VALUE_STRING -> parser.getString();
            case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> number(parser.getString(), budget.limits());
            case VALUE_TRUE -> true;
            case VALUE_FALSE -> false;
            // Only Jackson's other parsers give one: for a binary format, or for an object that is being converted.
            case VALUE_EMBEDDED_OBJECT -> parser.getEmbeddedObject();
            default -> null;
        };
    }

    private static Object object(JsonParser parser, ValueBudget budget) {
        budget.enter();
        Map<String, @Nullable Object> entries = new LinkedHashMap<>();
        for (String key = parser.nextName(); key != null; key = parser.nextName()) {
            if (entries.containsKey(key) && !budget.limits().equals(STORED)) {
                throw new ValueBudget.Exceeded(givenTwice());
            }
            budget.spend(key.length());
            parser.nextToken();
            Object value = read(parser, budget);
            budget.item(value);
            entries.put(key, value);
        }
        budget.leave();
        return FrozenMap.of(entries);
    }

    private static BrokenRule givenTwice() {
        return BrokenRule.variant(ErrorCodes.TYPE, "twice", Map.of());
    }

    private static Object array(JsonParser parser, ValueBudget budget) {
        budget.enter();
        List<@Nullable Object> items = new ArrayList<>();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
            Object item = read(parser, budget);
            budget.item(item);
            items.add(item);
        }
        budget.leave();
        return new FrozenList(items.toArray());
    }

    private static Object number(String text, Limits limits) {
        Long plain = Numbers.plainLong(text);
        if (plain != null) {
            return plain;
        }
        BigDecimal number = Numbers.isTooLong(text.length(), limits) ? null : Numbers.parse(text);
        if (number == null || !limits.allows(number)) {
            throw new ValueBudget.Exceeded(BrokenRule.tooManyDigits(limits.digits()));
        }
        // An exponent stays unexpanded until a field asks for the number, so that 1e999 takes no room.
        return number.scale() < 0 && number.precision() - number.scale() > 18 ? number : Numbers.canonical(number);
    }

    public static String write(@Nullable Object value) {
        String number = value == null ? null : numberText(value);
        return number != null ? number : write(value, ObjectWriteContext.empty());
    }

    /** An object, from its keys and their values. */
    public static String write(List<String> keys, @Nullable Object[] values) {
        StringWriter text = new StringWriter(32 * values.length);
        try (JsonGenerator out = FACTORY.createGenerator(ObjectWriteContext.empty(), text)) {
            out.writeStartObject();
            for (int i = 0; i < values.length; i++) {
                out.writeName(keys.get(i));
                write(values[i], out);
            }
            out.writeEndObject();
        }
        return text.toString();
    }

    /** With a line for each entry. */
    public static String writeIndented(@Nullable Object value) {
        return write(value, new ObjectWriteContext.Base() {
            @Override
            public DefaultPrettyPrinter getPrettyPrinter() {
                Separators separators = Separators.createDefaultInstance()
                        .withObjectNameValueSpacing(Separators.Spacing.AFTER)
                        .withObjectEmptySeparator("")
                        .withArrayEmptySeparator("");
                return new DefaultPrettyPrinter(separators).withObjectIndenter(new DefaultIndenter("  ", "\n"));
            }
        });
    }

    private static String write(@Nullable Object value, ObjectWriteContext context) {
        StringWriter text = new StringWriter();
        try (JsonGenerator generator = FACTORY.createGenerator(context, text)) {
            write(value, generator);
        }
        return text.toString();
    }

    public static void write(@Nullable Object value, JsonGenerator out) {
        if (value != null && Values.isPlainScalar(value)) {
            writeScalar(value, out);
            return;
        }
        Object shown = value instanceof Viewed viewed ? viewed.jsonView() : UncastValue.unwrap(value);
        if (shown == null || SpecialValue.JSON_NULL.equals(shown)) {
            out.writeNull();
        } else if (shown instanceof Map<?, ?> map) {
            out.writeStartObject();
            map.forEach((key, entry) -> {
                out.writeName(String.valueOf(key));
                write(entry, out);
            });
            out.writeEndObject();
        } else if (shown instanceof Collection<?> items) {
            out.writeStartArray();
            items.forEach(item -> write(item, out));
            out.writeEndArray();
        } else {
            writeScalar(shown, out);
        }
    }

    private static void writeScalar(Object value, JsonGenerator out) {
        String number = numberText(value);
        if (number != null) {
            out.writeNumber(number);
        } else if (value instanceof Boolean flag) {
            out.writeBoolean(flag);
        } else {
            out.writeString(Values.text(value));
        }
    }

    /** Null for a value that JSON does not hold as a number. */
    private static @Nullable String numberText(Object value) {
        if (value instanceof BigDecimal number) {
            // A refused number may have any exponent, which must not be written out in full.
            return STORED.allows(number) ? ScalarText.of(number) : number.toString();
        } else if (value instanceof Double number) {
            return Double.isFinite(number) ? number.toString() : null;
        }
        return value instanceof Long || (value instanceof Number number && Numbers.exact(number) != null)
                ? value.toString()
                : null;
    }
}

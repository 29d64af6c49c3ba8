package dev.rubric.internal.column;

import dev.rubric.internal.model.Scalar;
import java.util.List;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * How SQL reads a field of a JSON object as a value of its type. Each expression is immutable, so that an index or a
 * CHECK can hold it, which a cast of text to a date or a time is not.
 */
public enum NestedForm {
    TEXT("{text}"),
    NUMBER("({text}::numeric)"),
    FLOAT("({text}::float8)"),
    FLAG("({text}::boolean)"),
    UUID("({text}::uuid)"),
    BYTES("decode({text}, 'base64')"),
    DATE("make_date({day})"),
    TIME("make_time(substr({text}, 1, 2)::int, substr({text}, 4, 2)::int," + " ('0' || substr({text}, 7, 9))::float8)"),
    /** Other writers may store an offset, whose sign PostgreSQL reads backwards in a zone's name, or no zone. */
    INSTANT("timezone(CASE WHEN right({text}, 1) = 'Z' THEN 'UTC'"
            + " ELSE coalesce(translate(substring({text}, '[+-][0-9:]+$'), '+-', '-+'), ?3) END,"
            + " make_timestamp({day}, substr({text}, 12, 2)::int, substr({text}, 15, 2)::int,"
            + " coalesce(substring({text}, '^.{16}:([0-9.]{2,9})'), '0')::float8))"),
    JSON("nullif(?1 -> ?2, 'null')"),
    /** An object on the way to a field. */
    OBJECT("(?1 -> ?2)"),
    /** The object, with a field's default where it lacks the field. Its second argument is an object of that default. */
    FILLED("(?2::jsonb || ?1)");

    private static final Pattern ARGUMENT = Pattern.compile("\\?(\\d)");

    private final String pattern;

    NestedForm(String pattern) {
        this.pattern = pattern.replace(
                        "{day}", "substr({text}, 1, 4)::int, substr({text}, 6, 2)::int, substr({text}, 9, 2)::int")
                .replace("{text}", "(?1 ->> ?2)");
    }

    public static NestedForm of(Scalar type) {
        return switch (type) {
            case INT, DECIMAL, MONEY -> NUMBER;
            case FLOAT -> FLOAT;
            case BOOL -> FLAG;
            case STRING, EMAIL, URL, PHONE, SLUG, ULID, ZIP -> TEXT;
            case UUID -> UUID;
            case DATE -> DATE;
            case TIME -> TIME;
            case DATETIME -> INSTANT;
            case BYTES -> BYTES;
            case JSON, ANY -> JSON;
        };
    }

    /** With {@code ?1} for the object, {@code ?2} for the field's name and {@code ?3} for a zone's. */
    public String pattern() {
        return pattern;
    }

    /** The pattern on an object's expression, and on these texts. */
    public String sql(String object, List<String> texts) {
        return ARGUMENT.matcher(pattern).replaceAll(match -> {
            int number = Integer.parseInt(match.group(1));
            return Matcher.quoteReplacement(number == 1 ? object : SqlText.quoted(texts.get(number - 2)));
        });
    }
}

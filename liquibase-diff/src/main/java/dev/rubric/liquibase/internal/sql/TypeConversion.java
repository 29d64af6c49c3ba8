package dev.rubric.liquibase.internal.sql;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.table.Sql;
import dev.rubric.liquibase.internal.catalog.TableMatch;
import java.math.BigInteger;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * How a column's values become those of another type, with none cut or rounded. Both operators take the SQL of a value
 * that is not null. Whatever converts one way has a conversion back.
 *
 * @param using gives what can be assigned to the new type; it may fail on a value that does not fit
 * @param fits never fails; null where every value fits
 * @param note what it assumes
 */
public record TypeConversion(
        UnaryOperator<String> using,
        @Nullable UnaryOperator<String> fits,
        @Nullable String note) {
    public static final SqlType JSONB = SqlType.of("jsonb");

    private static final SqlType TEXT = SqlType.of("text");
    private static final SqlType INSTANT = SqlType.of("timestamptz");
    private static final TypeConversion SAME = by(value -> value);
    private static final Map<String, Integer> INTEGER_BITS = Map.of("int2", 16, "int4", 32, "int8", 64);
    private static final String WHOLE = "(0|-?[1-9][0-9]*)";
    private static final String DECIMAL = "-?(0|[1-9][0-9]*)([.][0-9]+)?([eE][-+]?[0-9]{1,3})?";
    private static final String DAY = "(?!0000)[0-9]{4}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])";
    private static final String CLOCK = "([01][0-9]|2[0-3]):[0-5][0-9](:[0-5][0-9]([.][0-9]{1,6})?)?";
    private static final String OFFSET = "(Z|[-+](0[0-9]|1[0-5]):[0-5][0-9])";

    private static TypeConversion by(UnaryOperator<String> using) {
        return new TypeConversion(using, null, null);
    }

    /** A test alone. */
    private static TypeConversion where(UnaryOperator<String> fits) {
        return new TypeConversion(value -> value, fits, null);
    }

    private TypeConversion noting(String assumption) {
        return new TypeConversion(using, fits, assumption);
    }

    public TypeConversion then(TypeConversion next) {
        UnaryOperator<String> first = fits;
        UnaryOperator<String> second = next.fits;
        UnaryOperator<String> both = first;
        if (second != null) {
            // Only CASE settles the order in which PostgreSQL evaluates.
            both = value -> first == null
                    ? second.apply(using.apply(value))
                    : "CASE WHEN " + first.apply(value) + " THEN " + second.apply(using.apply(value))
                            + " ELSE false END";
        }
        return new TypeConversion(value -> next.using.apply(using.apply(value)), both, note == null ? next.note : note);
    }

    /** The converted value, or null where it does not fit. */
    public String orNull(String value, SqlType to) {
        String converted = using.apply(value) + "::" + to.name();
        return fits == null ? converted : "CASE WHEN " + fits.apply(value) + " THEN " + converted + " END";
    }

    /** Holds for a value that is there and does not fit. */
    public Optional<String> misfit(String value) {
        return Optional.ofNullable(fits).map(test -> value + " IS NOT NULL AND NOT (" + test.apply(value) + ")");
    }

    /** For two built-in types. Empty where there is no way that keeps a value's meaning. */
    public static Optional<TypeConversion> between(SqlType from, SqlType to, ZoneId zone) {
        Scalar source = from.scalar().orElseThrow();
        Scalar target = to.scalar().orElseThrow();
        if (widens(from, to)) {
            return Optional.of(
                    source == Scalar.FLOAT && !from.equals(to) ? by(value -> value + "::text::float8") : SAME);
        } else if (source == Scalar.BYTES || target == Scalar.BYTES) {
            return Optional.empty();
        } else if (source == Scalar.JSON) {
            return fromJson(to, zone);
        } else if (target == Scalar.JSON) {
            TypeConversion plain =
                    source.isNumber() ? toNumeric(from) : source == Scalar.BOOL ? SAME : toText(from, zone);
            return Optional.of(plain.then(by(value -> "to_" + to.name() + "(" + value + ")"))
                    .noting("each value becomes a JSON scalar; text becomes a JSON string and is not parsed"));
        } else if (target == Scalar.STRING) {
            return Optional.of(toText(from, zone).then(narrow(to)));
        } else if (source == Scalar.STRING) {
            return Optional.of(by(value -> value + "::text").then(parse(to, zone)));
        } else if (source.isNumber() && target.isNumber()) {
            return Optional.of(toNumeric(from).then(narrow(to)));
        } else if (source == Scalar.BOOL && target == Scalar.INT) {
            return Optional.of(by(value -> value + "::int4").noting("false becomes 0, and true 1"));
        } else if (source == Scalar.INT && target == Scalar.BOOL) {
            return Optional.of(new TypeConversion(
                    value -> "(" + value + " = 1)", value -> value + " IN (0, 1)", "0 becomes false, and 1 true"));
        } else if (from.name().equals(to.name())) {
            return Optional.of(narrow(to));
        } else if (source.isTemporal() && target.isTemporal() && source != Scalar.TIME && target != Scalar.TIME) {
            return Optional.of(toLocal(from, zone).then(fromLocal(to, zone)));
        }
        return Optional.empty();
    }

    /** Whether every value of the one type is a value of the other. */
    public static boolean widens(SqlType from, SqlType to) {
        if (from.isArray() && to.isArray()) {
            return widens(from.element(), to.element());
        } else if (from.scalar().isEmpty() || to.scalar().isEmpty()) {
            return from.equals(to);
        }
        Integer bits = INTEGER_BITS.get(from.name());
        if (bits != null) {
            int digits = BigInteger.TWO.pow(bits - 1).toString().length();
            return INTEGER_BITS.getOrDefault(to.name(), 0) >= bits
                    || (to.name().equals("numeric") && wholeDigits(to) >= digits);
        } else if (from.name().equals("numeric") && to.name().equals("numeric")) {
            return wholeDigits(to) >= wholeDigits(from) && modifier(to, 1) >= modifier(from, 1);
        }
        Set<String> varying = Set.of("varchar", "text");
        boolean sameKind = varying.contains(from.name())
                ? varying.contains(to.name())
                : from.name().equals(to.name());
        return from.equals(to)
                || (from.name().equals("float4") && to.name().equals("float8"))
                || (sameKind && !from.name().equals("bpchar") && modifier(to, 0) >= modifier(from, 0));
    }

    /** Whether PostgreSQL writes the whole table again. */
    public static boolean rewrites(SqlType from, SqlType to) {
        return !widens(from, to)
                || !TableMatch.alike(from, to)
                || INTEGER_BITS.containsKey(from.name())
                || from.name().equals("float4")
                || (to.modifiers().size() == 2 && modifier(from, 1) != modifier(to, 1));
    }

    private static int modifier(SqlType type, int index) {
        return type.modifiers().size() > index ? type.modifiers().get(index) : Integer.MAX_VALUE;
    }

    private static int wholeDigits(SqlType numeric) {
        return numeric.modifiers().isEmpty() ? Integer.MAX_VALUE : modifier(numeric, 0) - modifier(numeric, 1);
    }

    private static Optional<TypeConversion> fromJson(SqlType to, ZoneId zone) {
        Scalar target = to.scalar().orElseThrow();
        if (target == Scalar.JSON) {
            return Optional.of(by(value -> value + "::" + to.name())
                    .noting("jsonb keeps neither the order of keys nor a repeated key"));
        }
        String kind = target.isNumber() ? "number" : target == Scalar.BOOL ? "boolean" : "string";
        TypeConversion unwrap = new TypeConversion(
                value -> "(" + value + " #>> '{}')",
                value -> "jsonb_typeof(" + value + "::jsonb) = '" + kind + "'",
                null);
        return Optional.of(unwrap.then(
                target.isNumber()
                        ? by(value -> value + "::numeric").then(narrow(to))
                        : between(TEXT, to, zone).orElseThrow()));
    }

    /** A float goes by the digits that it prints as, since a direct cast rounds to 15. */
    private static TypeConversion toNumeric(SqlType from) {
        return from.name().startsWith("float")
                ? new TypeConversion(
                        value -> value + "::text::numeric", value -> "abs(" + value + ") < 'Infinity'", null)
                : by(value -> value + "::numeric");
    }

    /** As in canonical JSON. */
    private static TypeConversion toText(SqlType from, ZoneId zone) {
        return switch (from.name()) {
            case "date" -> by(value -> "(to_jsonb(" + value + ") #>> '{}')");
            case "timestamptz" -> by(value -> "((to_jsonb(" + value + " AT TIME ZONE 'UTC') #>> '{}') || 'Z')");
            case "timestamp" -> fromLocal(INSTANT, zone).then(toText(INSTANT, zone));
            case "bpchar" -> by(value -> value + "::text").noting("the spaces that pad a char(n) are left off");
            default -> by(value -> value + "::text");
        };
    }

    private static TypeConversion parse(SqlType to, ZoneId zone) {
        TypeConversion cast = by(value -> value + "::" + to.name());
        TypeConversion dayExists = where(value -> "substr(" + value + ", 9, 2)::int <= extract(day FROM (substr("
                + value + ", 1, 8) || '01')::date + interval '1 month -1 day')");
        return switch (to.scalar().orElseThrow()) {
            case BOOL -> matching("(true|false)").then(cast);
            case UUID ->
                matching("[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}").then(cast);
            case DATE -> matching(DAY).then(dayExists).then(cast);
            case TIME -> matching(CLOCK).then(cast).then(narrow(to));
            case DATETIME ->
                matching(DAY + "[T ]" + CLOCK + OFFSET + "?")
                        .then(dayExists)
                        .then(instantOfText(zone))
                        .then(between(INSTANT, to, zone).orElseThrow());
            default ->
                matching(INTEGER_BITS.containsKey(to.name()) ? WHOLE : DECIMAL)
                        .then(by(value -> value + "::numeric"))
                        .then(narrow(to));
        };
    }

    private static TypeConversion instantOfText(ZoneId zone) {
        TypeConversion local = by(value -> value + "::timestamp").then(fromLocal(INSTANT, zone));
        UnaryOperator<String> hasOffset = value -> value + " ~ '" + OFFSET + "$'";
        return new TypeConversion(
                value -> "(CASE WHEN " + hasOffset.apply(value) + " THEN " + value + "::timestamptz ELSE "
                        + local.using.apply(value) + " END)",
                value -> "(" + hasOffset.apply(value) + " OR "
                        + requireNonNull(local.fits).apply(value) + ")",
                local.note);
    }

    /** The limit on length keeps a cast to numeric from overflowing. */
    private static TypeConversion matching(String regex) {
        return where(value -> "char_length(" + value + ") <= 1000 AND " + value + " ~ '^" + regex + "$'");
    }

    private static TypeConversion toLocal(SqlType from, ZoneId zone) {
        return from.name().equals("timestamptz")
                ? by(value -> "(" + value + " AT TIME ZONE " + Sql.zone(zone) + ")")
                        .then(SAME.noting(assuming(zone)))
                        .unlessAmbiguous(zone)
                : by(value -> value + "::timestamp");
    }

    /** An instant in the hour that a zone repeats would come back as the other one. */
    private TypeConversion unlessAmbiguous(ZoneId zone) {
        return new TypeConversion(
                using, value -> using.apply(value) + " AT TIME ZONE " + Sql.zone(zone) + " = " + value, note);
    }

    private static TypeConversion fromLocal(SqlType to, ZoneId zone) {
        if (to.name().equals("date")) {
            return new TypeConversion(value -> value + "::date", value -> value + " = " + value + "::date", null);
        }
        // A time that the zone skips would come back as another.
        TypeConversion zoned = by(value -> "(" + value + " AT TIME ZONE " + Sql.zone(zone) + ")")
                .noting(assuming(zone))
                .unlessAmbiguous(zone);
        return (to.name().equals("timestamptz") ? zoned : SAME).then(narrow(to));
    }

    private static String assuming(ZoneId zone) {
        String name = zone.normalized().equals(ZoneOffset.UTC) ? "UTC" : zone.getId();
        return "assumes that a time with no zone is in " + name + ", whatever the session's zone";
    }

    /** From text, a numeric or a time, to a type of the same kind that holds less. */
    private static TypeConversion narrow(SqlType to) {
        Integer bits = INTEGER_BITS.get(to.name());
        Integer first = to.firstModifier();
        if (bits != null) {
            BigInteger limit = BigInteger.TWO.pow(bits - 1);
            return where(value ->
                    value + " = trunc(" + value + ") AND " + value + " >= -" + limit + " AND " + value + " < " + limit);
        } else if (to.name().startsWith("float")) {
            String range = to.name().equals("float4") ? "1e-44 AND 3.4028235e38" : "5e-324 AND 1.7976931348623157e308";
            return where(value -> value + " = 0 OR abs(" + value + ") BETWEEN " + range)
                    .then(where(value -> value + "::" + to.name() + "::text::numeric = " + value));
        } else if (first == null) {
            return SAME;
        }
        return switch (to.name()) {
            case "varchar" -> where(value -> "char_length(" + value + ") <= " + first);
            case "bpchar" ->
                where(value -> "char_length(" + value + ") <= " + first + " AND " + value + " !~ ' $'")
                        .noting("a char(n) pads shorter values with spaces");
            case "numeric" ->
                where(value -> value + " = round(" + value + ", " + modifier(to, 1) + ") AND abs(" + value + ") < 1e"
                        + wholeDigits(to));
            default -> where(value -> value + " = " + value + "::" + to);
        };
    }
}

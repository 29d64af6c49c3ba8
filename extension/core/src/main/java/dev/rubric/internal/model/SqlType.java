package dev.rubric.internal.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A PostgreSQL column type.
 *
 * @param name as in {@code pg_type}: {@code int4}, {@code varchar}, {@code timestamptz}; or a serial type's
 * @param modifiers the numbers in brackets
 */
public record SqlType(String name, List<Integer> modifiers) {
    private static final Pattern SPELLING = Pattern.compile("([a-z_][a-z0-9_.]*(?: varying| precision)?)"
            + " ?(?:\\( ?(\\d{1,8}) ?(?:, ?(\\d{1,4}) ?)?\\))? ?(with(?:out)? time zone)?");
    private static final Map<String, String> ALIASES = Map.ofEntries(
            Map.entry("smallint", "int2"),
            Map.entry("integer", "int4"),
            Map.entry("int", "int4"),
            Map.entry("bigint", "int8"),
            Map.entry("serial2", "smallserial"),
            Map.entry("serial4", "serial"),
            Map.entry("serial8", "bigserial"),
            Map.entry("real", "float4"),
            Map.entry("double precision", "float8"),
            Map.entry("decimal", "numeric"),
            Map.entry("boolean", "bool"),
            Map.entry("character varying", "varchar"),
            Map.entry("character", "bpchar"),
            Map.entry("char", "bpchar"));
    private static final Map<String, String> SERIALS =
            Map.of("smallserial", "int2", "serial", "int4", "bigserial", "int8");
    private static final Map<String, Scalar> HELD = Map.ofEntries(
            Map.entry("int2", Scalar.INT),
            Map.entry("int4", Scalar.INT),
            Map.entry("int8", Scalar.INT),
            Map.entry("float4", Scalar.FLOAT),
            Map.entry("float8", Scalar.FLOAT),
            Map.entry("numeric", Scalar.DECIMAL),
            Map.entry("bool", Scalar.BOOL),
            Map.entry("text", Scalar.STRING),
            Map.entry("varchar", Scalar.STRING),
            Map.entry("bpchar", Scalar.STRING),
            Map.entry("citext", Scalar.STRING),
            Map.entry("uuid", Scalar.UUID),
            Map.entry("date", Scalar.DATE),
            Map.entry("time", Scalar.TIME),
            Map.entry("timestamp", Scalar.DATETIME),
            Map.entry("timestamptz", Scalar.DATETIME),
            Map.entry("bytea", Scalar.BYTES),
            Map.entry("json", Scalar.JSON),
            Map.entry("jsonb", Scalar.JSON));

    public static SqlType of(String name, Integer... modifiers) {
        return new SqlType(name, List.of(modifiers));
    }

    /** Reads any usual spelling, that of {@code format_type} included. What it accepts is safe to put into SQL. */
    public static Optional<SqlType> parse(String text) {
        Matcher parts = SPELLING.matcher(text.strip().toLowerCase(Locale.ROOT).replaceAll("\\s+", " "));
        if (!parts.matches()) {
            return Optional.empty();
        }
        String name = ALIASES.getOrDefault(parts.group(1), parts.group(1));
        if ("with time zone".equals(parts.group(4))) {
            name += "tz";
        }
        List<Integer> modifiers = Stream.of(parts.group(2), parts.group(3))
                .filter(Objects::nonNull)
                .map(Integer::valueOf)
                .collect(Collectors.toCollection(ArrayList::new));
        if (name.equals("numeric") && modifiers.size() == 1) {
            modifiers.add(0);
        } else if (parts.group(1).startsWith("char") && name.equals("bpchar") && modifiers.isEmpty()) {
            modifiers.add(1);
        }
        return Optional.of(new SqlType(name, List.copyOf(modifiers)));
    }

    public static Set<String> knownNames() {
        return new TreeSet<>(HELD.keySet());
    }

    /** The plainest scalar that a column of this type holds; empty for a type that Rubric cannot read and write. */
    public Optional<Scalar> scalar() {
        return Optional.ofNullable(HELD.get(plain().name));
    }

    public boolean isSerial() {
        return SERIALS.containsKey(name);
    }

    /** The type in the catalog: for a serial, its integer type. */
    public SqlType plain() {
        return new SqlType(SERIALS.getOrDefault(name, name), modifiers);
    }

    /** The width of an integer type; 64 for any other. */
    public int bits() {
        return switch (plain().name) {
            case "int2" -> Short.SIZE;
            case "int4" -> Integer.SIZE;
            default -> Long.SIZE;
        };
    }

    public @Nullable Integer firstModifier() {
        return modifiers.isEmpty() ? null : modifiers.get(0);
    }

    /** As SQL. */
    @Override
    public String toString() {
        return modifiers.isEmpty()
                ? name
                : modifiers.stream().map(String::valueOf).collect(Collectors.joining(",", name + "(", ")"));
    }
}

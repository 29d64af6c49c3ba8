package dev.rubric.internal.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A PostgreSQL column type.
 *
 * @param name as SQL. A built-in type has its name in {@code pg_type}, such as {@code int4}, or a serial type's. Any
 *     other is quoted where it must be, and keeps modifiers that are not plain numbers. An array's ends in {@code []}
 * @param modifiers the numbers in brackets, which for an array are its elements'
 */
public record SqlType(String name, List<Integer> modifiers) {
    private static final String ARRAY = "[]";
    private static final int LONGEST_SPELLING = 400;
    private static final String QUOTED = "\"(?:[^\"\\x00]|\"\")++\"";
    private static final String WORD = "(?:[a-z_\\P{ASCII}][a-z0-9_$\\P{ASCII}]*|" + QUOTED + ")";
    private static final String UNIT = "(?:year|month|day|hour|minute|second)";
    private static final Pattern CAPITALS = Pattern.compile("[A-Z]+");
    private static final Pattern PARTS = Pattern.compile(QUOTED + "|[^\"]+");
    private static final Pattern SPELLING = Pattern.compile("(interval " + UNIT + "(?: to " + UNIT + ")?|"
            + WORD + "(?:\\." + WORD + ")?(?: varying| precision)?)"
            + " ?(?:\\( ?(?:(\\d{1,8}) ?(?:, ?(-?\\d{1,4}) ?)?|([a-z][a-z0-9_]*(?: ?, ?[a-z0-9_]+)*) ?)\\))?"
            + " ?(with(?:out)? time zone)? ?((?:\\[\\d*])*)");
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
            Map.entry("char", "bpchar"),
            Map.entry("bit varying", "varbit"));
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

    /** PostgreSQL's own types that have no Java type here, and so only fit a text field. */
    private static final Set<String> TEXT_FORM =
            Set.of(("inet cidr macaddr macaddr8 interval timetz xml money bit varbit"
                            + " tsvector tsquery point line lseg box path polygon circle jsonpath pg_lsn int4range int8range"
                            + " numrange tsrange tstzrange daterange int4multirange int8multirange nummultirange tsmultirange"
                            + " tstzmultirange datemultirange")
                    .split(" "));

    public static SqlType of(String name, Integer... modifiers) {
        return new SqlType(name, List.of(modifiers));
    }

    /** Reads any usual spelling, that of {@code format_type} included. What it accepts is safe to put into SQL. */
    public static Optional<SqlType> parse(String text) {
        Matcher parts = SPELLING.matcher(text.length() > LONGEST_SPELLING ? "" : folded(text.strip()));
        if (!parts.matches()) {
            return Optional.empty();
        }
        String written = parts.group(1).replaceFirst("^pg_catalog\\.", "");
        String name = ALIASES.getOrDefault(written, written);
        if (parts.group(5) != null && !name.equals("time") && !name.equals("timestamp")) {
            return Optional.empty();
        } else if ("with time zone".equals(parts.group(5))) {
            name += "tz";
        } else if (parts.group(4) != null) {
            name += "(" + parts.group(4).replace(" ", "") + ")";
        }
        List<Integer> modifiers = Stream.of(parts.group(2), parts.group(3))
                .filter(Objects::nonNull)
                .map(Integer::valueOf)
                .collect(Collectors.toCollection(ArrayList::new));
        if (name.equals("numeric") && modifiers.size() == 1) {
            modifiers.add(0);
        } else if ((written.startsWith("char") && name.equals("bpchar") && modifiers.isEmpty())
                || (name.equals("bit") && modifiers.isEmpty())) {
            modifiers.add(1);
        }
        SqlType type = new SqlType(name, List.copyOf(modifiers));
        return Optional.of(parts.group(6).isEmpty() ? type : type.array());
    }

    /** As SQL reads it: only what is quoted keeps its case and its spaces. */
    private static String folded(String text) {
        return PARTS.matcher(text).replaceAll(part -> {
            String found = part.group();
            return Matcher.quoteReplacement(
                    found.startsWith("\"")
                            ? found
                            : CAPITALS.matcher(found.replaceAll("\\s+", " "))
                                    .replaceAll(letters -> letters.group().toLowerCase(Locale.ROOT)));
        });
    }

    public boolean isArray() {
        return name.endsWith(ARRAY);
    }

    public SqlType array() {
        return isArray() ? this : new SqlType(name + ARRAY, modifiers);
    }

    /** The type of an array's elements; any other type itself. */
    public SqlType element() {
        return isArray() ? new SqlType(name.substring(0, name.length() - ARRAY.length()), modifiers) : this;
    }

    /** Whether it is one of PostgreSQL's own types whose values Rubric holds as text. */
    public boolean isBuiltInTextForm() {
        return TEXT_FORM.contains(name) || name.startsWith("interval ");
    }

    /** The unquoted parts of a type's name: its database schema where it is given, and then its own name. */
    public List<String> nameParts() {
        return Pattern.compile(QUOTED + "|[^.\"]+")
                .matcher(element().name)
                .results()
                .map(MatchResult::group)
                .map(part -> part.startsWith("\"")
                        ? part.substring(1, part.length() - 1).replace("\"\"", "\"")
                        : part)
                .toList();
    }

    public static Set<String> knownNames() {
        return new TreeSet<>(HELD.keySet());
    }

    /** The plainest scalar that a column of this type holds; empty for an array, and for a type that is not built in. */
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

    /** The most characters of a built-in text type. */
    public @Nullable Integer length() {
        return scalar().orElse(null) == Scalar.STRING ? firstModifier() : null;
    }

    public @Nullable Integer firstModifier() {
        return modifiers.isEmpty() ? null : modifiers.get(0);
    }

    /** As SQL. */
    @Override
    public String toString() {
        return modifiers.isEmpty()
                ? name
                : modifiers.stream()
                        .map(String::valueOf)
                        .collect(Collectors.joining(",", element().name + "(", isArray() ? ")" + ARRAY : ")"));
    }
}

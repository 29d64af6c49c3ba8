package dev.rubric.tests.evolution;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Draws a set of schemas, and others that it might become. */
final class RandomSchemas {

    /** A type with its constraints, a default that fits, and values as JSON. */
    record Kind(String type, String options, String start, List<String> values) {}

    private static Kind kind(String type, String options, String... values) {
        return new Kind(type, options, values[0], List.of(values));
    }

    private static final List<Kind> KINDS = List.of(
            kind("int", "", "1", "0", "-7", "9007199254740993"),
            kind("int", "min: 0, max: 100", "1", "0", "100"),
            kind("int", "oneOf: [0, 1]", "1", "0"),
            kind("float", "", "1.0", "0.1", "-2.5", "1e300"),
            kind("decimal", "", "1", "0.123456789", "-7.50"),
            kind("decimal", "precision: 5, scale: 1", "1.0", "0.5", "9999.9"),
            kind("money", "min: 0", "1", "0.25", "1234567.8912"),
            kind("bool", "", "true", "false"),
            kind("text", "", "\"1\"", "\"0\"", "\"12\""),
            kind("text", "", "\"a\"", "\"it's ${x}\"", "\"2024-02-29\"", "\"007\"", "\"ab \""),
            kind("string", "max: 2", "\"a\"", "\"1\"", "\"ab\""),
            kind("string", "min: 1, max: 40", "\"a\"", "\"true\"", "\"b\""),
            kind("enum(\"a\", \"b\")", "", "\"a\"", "\"b\""),
            kind("enum(\"a\", \"b\", \"c\")", "", "\"a\"", "\"c\""),
            kind("date", "", "\"2024-02-29\"", "\"1999-12-31\""),
            kind("datetime", "", "\"2024-02-29T00:00:00Z\"", "\"2024-02-29T23:59:59.999999Z\""),
            kind("time", "", "\"09:30:00\""),
            kind("uuid", "", "\"00000000-0000-0000-0000-00000000000a\""));

    /** Its identity outlasts a rename. One that is nested lies in the column {@code inner}. */
    record Field(int identity, String name, String was, Kind kind, boolean nested, Set<String> flags) {
        String text() {
            Stream<String> flagged = flags.stream()
                    .sorted()
                    .filter(flag -> !flag.equals("index") && !(nested && flag.equals("unique")))
                    .map(flag -> flag.equals("default") ? "default: " + kind.start : flag);
            String options = Stream.concat(Stream.of(kind.options, was.isEmpty() ? "" : "was: \"" + was + '"'), flagged)
                    .filter(option -> !option.isEmpty())
                    .collect(Collectors.joining(", "));
            return name + ": " + kind.type + (options.isEmpty() ? "" : "(" + options + ")")
                    + (flags.contains("index") && !nested ? ", @index(" + name + ")" : "");
        }
    }

    /** Its field {@code link} may refer to the table whose identity is {@code target}. */
    record Table(int identity, String name, String was, List<Field> fields, int target, Set<String> flags) {}

    private static final List<String> FIELD_FLAGS = List.of("required", "unique", "default", "index");
    private static final List<String> TABLE_FLAGS = List.of("@timestamps", "@softDelete", "@version", "cascade");

    private final Random random;
    private int made;

    RandomSchemas(Random random) {
        this.random = random;
    }

    <T> T any(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private boolean oneIn(int chances) {
        return random.nextInt(chances) == 0;
    }

    private Set<String> toggled(Set<String> flags, List<String> among, int chances) {
        return among.stream()
                .filter(flag -> flags.contains(flag) != oneIn(chances))
                .collect(Collectors.toSet());
    }

    private Field field() {
        return new Field(++made, "f" + made, "", any(KINDS), oneIn(4), toggled(Set.of(), FIELD_FLAGS, 5));
    }

    private Table table(int identity) {
        List<Field> fields =
                Stream.generate(this::field).limit(1 + random.nextInt(4)).toList();
        return new Table(identity, "t" + identity, "", fields, random.nextInt(5), toggled(Set.of(), TABLE_FLAGS, 4));
    }

    List<Table> first() {
        return IntStream.range(0, 1 + random.nextInt(3)).mapToObj(this::table).toList();
    }

    List<Table> changed(List<Table> tables) {
        List<Table> next = new ArrayList<>();
        tables.stream().filter(table -> !oneIn(8)).map(this::changed).forEach(next::add);
        if (next.isEmpty() || oneIn(4)) {
            next.add(table(3));
        }
        return next;
    }

    private Table changed(Table table) {
        List<Field> fields = new ArrayList<>();
        table.fields.stream().filter(field -> !oneIn(8)).map(this::changed).forEach(fields::add);
        if (oneIn(3)) {
            fields.add(field());
        }
        boolean renamed = oneIn(5);
        return new Table(
                table.identity,
                renamed ? table.name + "_new" : table.name,
                renamed ? table.name : "",
                fields,
                oneIn(5) ? random.nextInt(5) : table.target,
                toggled(table.flags, TABLE_FLAGS, 6));
    }

    private Field changed(Field field) {
        boolean renamed = oneIn(4);
        return new Field(
                field.identity,
                renamed ? field.name + "_new" : field.name,
                renamed ? field.name : "",
                oneIn(4) ? any(KINDS) : field.kind,
                field.nested,
                toggled(field.flags, FIELD_FLAGS, 10));
    }

    static String text(List<Table> tables) {
        return tables.stream().map(table -> text(table, tables)).collect(Collectors.joining());
    }

    private static String text(Table table, List<Table> all) {
        String link = all.stream()
                .filter(other -> other.identity == table.target)
                .map(other -> "(references: S" + other.name
                        + (table.flags.contains("cascade") ? ", onDelete: cascade)" : ")"))
                .collect(Collectors.joining());
        return """
                @shape Inner%1$s { fixed: int
                %2$s}
                @schema S%1$s { id: int, link: int%3$s, inner: Inner%1$s, @table("%1$s"%4$s)
                %5$s%6$s}
                """.formatted(
                table.name,
                lines(table.fields.stream().filter(Field::nested).map(Field::text)),
                link,
                table.was.isEmpty() ? "" : ", was: \"" + table.was + '"',
                lines(table.fields.stream().filter(field -> !field.nested).map(Field::text)),
                lines(table.flags.stream().filter(flag -> flag.startsWith("@")).sorted()));
    }

    private static String lines(Stream<String> lines) {
        return lines.map(line -> "    " + line + "\n").collect(Collectors.joining());
    }
}

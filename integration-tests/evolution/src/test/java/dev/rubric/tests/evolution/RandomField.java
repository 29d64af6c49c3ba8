package dev.rubric.tests.evolution;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A drawn field. Its identity outlasts a rename. One that is nested lies in the column {@code inner}. A flag that does
 * not fit its kind, or its other flags, says nothing.
 */
record RandomField(int identity, String name, String was, Kind kind, boolean nested, Set<String> flags) {
    /** A type with its constraints, and values as JSON, of which the first is also its default. */
    record Kind(String type, String options, List<String> values) {
        String start() {
            return values.get(0);
        }

        boolean isList() {
            return type.startsWith("list");
        }

        boolean isText() {
            return type.matches("text|string") && !options.contains("sqlType");
        }
    }

    private static Kind kind(String type, String options, String... values) {
        return new Kind(type, options, List.of(values));
    }

    static final List<Kind> KINDS = List.of(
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

    /** Those that only a column can have. A {@code #} is the field's identity, so such an enum type is its own. */
    static final List<Kind> COLUMN_KINDS = List.of(
            kind("enum(\"a\", \"b\")", "sqlType: \"e#\"", "\"a\"", "\"b\""),
            kind("enum(\"a\", \"b\", \"c\")", "sqlType: \"e#\"", "\"a\"", "\"c\""),
            kind("enum(\"c\", \"a\", \"bee\"(was: \"b\"))", "sqlType: \"e#\"", "\"a\"", "\"bee\""),
            kind("enum(\"a\", \"b\")", "sqlType: \"shared\"", "\"b\"", "\"a\""),
            kind("list(enum(\"a\", \"b\"))", "sqlType: \"shared[]\"", "[\"a\"]", "[\"b\", \"a\"]", "[]"),
            kind("list(text)", "sqlType: \"text[]\"", "[\"a\"]", "[\"1\", \"0\"]", "[]"),
            kind("list(int)", "sqlType: \"bigint[]\", max: 2", "[1]", "[0, -7]", "[]"),
            kind("string", "sqlType: \"inet\"", "\"10.0.0.1\"", "\"10.0.0.0/8\""),
            kind("string", "sqlType: \"interval\"", "\"1 day\"", "\"09:30:00\""));

    static final List<String> FLAGS = List.of("required", "unique", "default", "index");
    static final List<String> COLUMN_FLAGS = List.of(
            "sqlDefault",
            "generated",
            "identity",
            "collation",
            "ignoreCase",
            "nullsEqual",
            "partialKey",
            "deferrable",
            "sqlIndex",
            "method",
            "partialIndex");

    private boolean has(String flag) {
        return flags.contains(flag) && (!nested || flag.matches("required|default"));
    }

    private boolean isPlain(String types) {
        return kind.type.matches(types) && kind.options.isEmpty();
    }

    boolean isGenerated() {
        return has("generated") && isPlain("int|float|decimal|bool|text");
    }

    private boolean isIdentity() {
        return has("identity") && isPlain("int") && !isGenerated();
    }

    private boolean ignoresCase() {
        return has("ignoreCase") && kind.isText();
    }

    boolean isRequired() {
        return has("required") || isIdentity();
    }

    /** A generated one is computed from the column {@code source}. */
    String text(String source, boolean mayDefer) {
        List<String> options = new ArrayList<>(List.of(kind.options.replace("#", String.valueOf(identity))));
        options.add(was.isEmpty() ? "" : "was: \"" + was + '"');
        options.add(isRequired() ? "required" : "");
        options.add(ignoresCase() ? "unique, ignoreCase" : has("unique") ? "unique" : "");
        options.add(has("collation") && kind.isText() ? "collation: \"POSIX\"" : "");
        options.add(filling(source));
        options.removeIf(String::isEmpty);
        String type = kind.isList() ? kind.type.replaceFirst("\\)$", ", ") : kind.type + "(";
        return name + ": " + (options.isEmpty() ? kind.type : type + String.join(", ", options) + ")")
                + String.join("", directives(mayDefer));
    }

    private String filling(String source) {
        String start = "'" + kind.start().replace("\"", "").replace('[', '{').replace(']', '}') + "'";
        if (isGenerated()) {
            String isNull = "(" + source + " IS NULL)";
            return "sqlGenerated: \"" + isNull + (isPlain("bool") ? "" : isPlain("text") ? "::text" : "::int") + '"';
        } else if (isIdentity()) {
            return "auto";
        }
        return has("default") ? "default: " + kind.start() : has("sqlDefault") ? "sqlDefault: \"" + start + '"' : "";
    }

    private List<String> directives(boolean mayDefer) {
        String rows = kind.isList() || kind.type.equals("string") ? " is not null" : " != " + kind.start();
        return Stream.of(
                        has("index") ? "@index(%s)" : "",
                        has("nullsEqual") ? "@unique(%s, code, nulls: equal)" : "",
                        has("partialKey") ? "@unique(link, %s, where: %1$s" + rows + ")" : "",
                        has("deferrable") && mayDefer && !ignoresCase() ? "@unique(%s, id, deferrable)" : "",
                        has("sqlIndex")
                                ? "@index(sql: \"" + (kind.isText() ? "lower(%s)" : "(%s IS NULL)") + ", id DESC\")"
                                : "",
                        has("method") ? "@index(%s, using: \"" + (kind.isList() ? "gin" : "hash") + "\")" : "",
                        has("partialIndex") ? "@index(id, where: %s" + rows + ")" : "")
                .filter(directive -> !directive.isEmpty())
                .map(directive -> ", " + directive.formatted(name))
                .toList();
    }
}

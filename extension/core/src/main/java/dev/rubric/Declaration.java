package dev.rubric;

import dev.rubric.internal.syntax.Literals;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A declaration made in Java, for {@link Schemas.Builder#declare}. Each method is the directive of the same name in a
 * schema file, and returns a new value. It is checked as its text would be.
 *
 * <pre>{@code
 * Declaration.schema("Customer")
 *         .field("id", FieldType.of("int"))
 *         .field("email", FieldType.of("email").required().unique())
 *         .timestamps()
 * }</pre>
 */
public final class Declaration {
    private final String name;
    private final String head;
    private final String body;
    private final boolean braced;

    private Declaration(String name, String head, String body, boolean braced) {
        this.name = name;
        this.head = head;
        this.body = body;
        this.braced = braced;
    }

    private static Declaration block(String keyword, String name) {
        return new Declaration(name, keyword + " " + Literals.name(name), "", true);
    }

    public static Declaration schema(String name) {
        return block("@schema", name);
    }

    public static Declaration shape(String name) {
        return block("@shape", name);
    }

    public static Declaration mixin(String name) {
        return block("@mixin", name);
    }

    public static Declaration enumeration(String name, String... values) {
        return block("@enum", name).member(Stream.of(values).map(Literals::quote));
    }

    /** An enum whose members' values differ from their names, in the map's order. */
    public static Declaration enumeration(String name, Map<String, ?> members) {
        return block("@enum", name)
                .member(members.entrySet().stream()
                        .map(member -> Literals.key(member.getKey()) + ": " + Literals.of(member.getValue())));
    }

    public static Declaration union(String name, String tagField, String... variants) {
        String head = "@union " + Literals.name(name) + "(on: " + Literals.name(tagField) + ")";
        return new Declaration(name, head, "", true).member(names(variants));
    }

    /** {@code let name = source}, to be followed by {@link #pick}, {@link #omit} and their kin. */
    public static Declaration derived(String name, String source) {
        return new Declaration(name, "let " + Literals.name(name) + " = " + Literals.name(source), "", false);
    }

    public String name() {
        return name;
    }

    public Declaration field(String field, FieldType type) {
        return member(Stream.of(Literals.name(field) + ": " + type));
    }

    public Declaration include(String mixin) {
        return directive("include", names(mixin));
    }

    public Declaration table(String table) {
        return table(table, null, null);
    }

    public Declaration table(String table, @Nullable String was, @Nullable String databaseSchema) {
        return directive(
                "table",
                Stream.of(
                                Literals.quote(table),
                                was == null ? "" : "was: " + Literals.quote(was),
                                databaseSchema == null ? "" : "schema: " + Literals.quote(databaseSchema))
                        .filter(argument -> !argument.isEmpty()));
    }

    public Declaration primary(String... fields) {
        return directive("primary", names(fields));
    }

    public Declaration unique(String... fields) {
        return directive("unique", names(fields));
    }

    public Declaration index(String... fields) {
        return directive("index", Stream.of(fields).map(Literals::path));
    }

    /** The options are written as in a schema file: {@code "nulls: equal, where: active"}. They are code, not user input. */
    public Declaration unique(List<String> fields, String options) {
        return directive("unique", Stream.concat(fields.stream().map(Literals::name), Stream.of(options)));
    }

    /** As {@link #unique(List, String)}. An index with {@code sql} lists no fields. */
    public Declaration index(List<String> fields, String options) {
        return directive("index", Stream.concat(fields.stream().map(Literals::path), Stream.of(options)));
    }

    public Declaration view(String view, @Nullable String databaseSchema) {
        return directive(
                "view",
                Stream.concat(
                        Stream.of(Literals.quote(view)),
                        Stream.ofNullable(databaseSchema).map(name -> "schema: " + Literals.quote(name))));
    }

    public Declaration external(String entityClassName) {
        return directive("external", Stream.of(Literals.quote(entityClassName)));
    }

    public Declaration unit(String persistenceUnit) {
        return directive("unit", Stream.of(Literals.quote(persistenceUnit)));
    }

    public Declaration tenant(String field, boolean rowSecurity) {
        return directive("tenant", rowSecurity ? names(field, "rowSecurity") : names(field));
    }

    public Declaration idStart(long first) {
        return directive("idStart", Stream.of(Long.toString(first)));
    }

    public Declaration timestamps() {
        return directive("timestamps", Stream.of());
    }

    public Declaration softDelete() {
        return directive("softDelete", Stream.of());
    }

    public Declaration version() {
        return directive("version", Stream.of());
    }

    public Declaration authors() {
        return directive("authors", Stream.of());
    }

    public Declaration history() {
        return directive("history", Stream.of());
    }

    public Declaration strict() {
        return directive("strict", Stream.of());
    }

    /** The predicate is written as in a schema file: {@code "shipsOn >= placedOn"}. It is code, not user input. */
    public Declaration check(String message, String predicate) {
        return directive("check", Stream.of(Literals.quote(message), predicate));
    }

    public Declaration check(String message, String field, String predicate) {
        return directive("check", Stream.of(Literals.quote(message), Literals.path(field), predicate));
    }

    public Declaration scope(String scope, String predicate) {
        return directive("scope", Stream.of(Literals.name(scope), predicate));
    }

    public Declaration defaultScope(String predicate) {
        return directive("defaultScope", Stream.of(predicate));
    }

    public Declaration pick(String... fields) {
        return step("pick", fields);
    }

    public Declaration omit(String... fields) {
        return step("omit", fields);
    }

    public Declaration partial() {
        return step("partial");
    }

    public Declaration required(String... fields) {
        return step("required", fields);
    }

    public Declaration extend(String other) {
        return step("extend", other);
    }

    private static Stream<String> names(String... names) {
        return Stream.of(names).map(Literals::name);
    }

    private Declaration directive(String directive, Stream<String> arguments) {
        return member(Stream.of("@" + directive + Literals.arguments(arguments)));
    }

    private Declaration member(Stream<String> parts) {
        if (!braced) {
            throw new IllegalStateException(name + " is derived; declare a shape for its own fields and extend that");
        }
        return new Declaration(name, head, body + parts.collect(Collectors.joining(", ", "    ", "\n")), true);
    }

    private Declaration step(String step, String... arguments) {
        if (braced) {
            throw new IllegalStateException(step + " needs a declaration begun with Declaration.derived");
        }
        return new Declaration(
                name, head, body + names(arguments).collect(Collectors.joining(", ", "." + step + "(", ")")), false);
    }

    /** As {@code .schema} text. */
    @Override
    public String toString() {
        return braced ? head + " {\n" + body + "}\n" : head + body + "\n";
    }
}

package dev.rubric;

import dev.rubric.internal.syntax.Literals;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A field's type, constraints and metadata, for a {@link Declaration}. Each method is the constraint of the same name in
 * a schema file, and returns a new value.
 *
 * <pre>{@code
 * FieldType.of("string").required().max(100).meta("title", "Full name")
 * }</pre>
 */
public final class FieldType {
    private final String name;
    private final List<String> arguments;
    private final List<String> metadata;

    private FieldType(String name, List<String> arguments, List<String> metadata) {
        this.name = name;
        this.arguments = arguments;
        this.metadata = metadata;
    }

    /** A built-in type such as {@code "email"}, or a declared schema, shape, enum or union. */
    public static FieldType of(String type) {
        return new FieldType(Literals.name(type), List.of(), List.of());
    }

    public static FieldType enumOf(String... values) {
        return new FieldType("enum" + Literals.arguments(Stream.of(values).map(Literals::quote)), List.of(), List.of());
    }

    public static FieldType listOf(FieldType item) {
        return of("list").and(item.toString());
    }

    public static FieldType belongsTo(String schema) {
        return of("belongsTo").and(Literals.name(schema));
    }

    public static FieldType hasOne(String schema) {
        return of("hasOne").and(Literals.name(schema));
    }

    public static FieldType hasMany(String schema) {
        return of("hasMany").and(Literals.name(schema));
    }

    public FieldType required() {
        return and("required");
    }

    public FieldType min(Object bound) {
        return with("min", bound);
    }

    public FieldType max(Object bound) {
        return with("max", bound);
    }

    public FieldType exclusiveMin(Object bound) {
        return with("exclusiveMin", bound);
    }

    public FieldType exclusiveMax(Object bound) {
        return with("exclusiveMax", bound);
    }

    public FieldType defaultValue(Object value) {
        return with("default", value);
    }

    public FieldType defaultNow() {
        return and("default: now");
    }

    public FieldType pattern(String regex) {
        return with("pattern", regex);
    }

    public FieldType format(String format) {
        return with("format", format);
    }

    public FieldType oneOf(Object... values) {
        return with("oneOf", List.of(values));
    }

    /** {@code const}. */
    public FieldType constant(Object value) {
        return with("const", value);
    }

    public FieldType precision(int precision, int scale) {
        return with("precision", precision).scale(scale);
    }

    public FieldType scale(int scale) {
        return with("scale", scale);
    }

    public FieldType distinct() {
        return and("distinct");
    }

    public FieldType nullableItems() {
        return and("nullableItems");
    }

    public FieldType coerce(String... coercers) {
        return with("coerce", List.of(coercers));
    }

    public FieldType strict(boolean strict) {
        return with("strict", strict);
    }

    /** A {@code date} or a {@code datetime} also takes the other of the two, and epoch milliseconds. */
    public FieldType lenient() {
        return and("lenient");
    }

    public FieldType readOnly() {
        return and("readOnly");
    }

    /** Unique within these fields, or globally if none is named. */
    public FieldType unique(String... within) {
        return and(
                within.length == 0
                        ? "unique"
                        : "unique: " + Stream.of(within).map(Literals::name).toList());
    }

    public FieldType acrossTenants() {
        return and("acrossTenants");
    }

    public FieldType primary() {
        return and("primary");
    }

    public FieldType auto(boolean generated) {
        return with("auto", generated);
    }

    public FieldType references(String schema) {
        return and("references: " + Literals.name(schema));
    }

    public FieldType column(String column) {
        return with("column", column);
    }

    public FieldType sqlType(String sqlType) {
        return with("sqlType", sqlType);
    }

    /** The expression is SQL, and so is code, not user input. So too for {@link #sqlGenerated}. */
    public FieldType sqlDefault(String expression) {
        return with("sqlDefault", expression);
    }

    public FieldType sqlGenerated(String expression) {
        return with("sqlGenerated", expression);
    }

    public FieldType collation(String collation) {
        return with("collation", collation);
    }

    public FieldType ignoreCase() {
        return and("ignoreCase");
    }

    public FieldType was(String formerName) {
        return with("was", formerName);
    }

    public FieldType by(String field) {
        return and("by: " + Literals.name(field));
    }

    /** For a key of several fields. */
    public FieldType by(List<String> fields) {
        return and("by: " + fields.stream().map(Literals::name).toList());
    }

    public FieldType to(String... fields) {
        return and("to: " + Stream.of(fields).map(Literals::name).toList());
    }

    public FieldType owned() {
        return and("owned");
    }

    /** Terms such as {@code "position"} and {@code "price desc"}. */
    public FieldType orderBy(String... terms) {
        return with("orderBy", List.of(terms));
    }

    public FieldType through(String joinSchema) {
        return and("through: " + Literals.name(joinSchema));
    }

    /** One of {@code cascade}, {@code setNull} and {@code restrict}. */
    public FieldType onDelete(String action) {
        return and("onDelete: " + Literals.name(action));
    }

    /** One of {@code cascade}, {@code setNull} and {@code restrict}. */
    public FieldType onUpdate(String action) {
        return and("onUpdate: " + Literals.name(action));
    }

    /** {@code deferrable}, or {@code deferrable: deferred} for a foreign key that is always checked at the commit. */
    public FieldType deferrable(boolean deferred) {
        return and(deferred ? "deferrable: deferred" : "deferrable");
    }

    public FieldType index(boolean indexed) {
        return with("index", indexed);
    }

    public FieldType meta(String key, @Nullable Object value) {
        return new FieldType(name, arguments, append(metadata, Literals.key(key) + ": " + Literals.of(value)));
    }

    private FieldType with(String constraint, Object value) {
        return and(constraint + ": " + Literals.of(value));
    }

    private FieldType and(String argument) {
        return new FieldType(name, append(arguments, argument), metadata);
    }

    private static List<String> append(List<String> list, String item) {
        return Stream.concat(list.stream(), Stream.of(item)).toList();
    }

    /** As {@code .schema} text. */
    @Override
    public String toString() {
        return name
                + Literals.arguments(arguments.stream())
                + (metadata.isEmpty() ? "" : " | {" + String.join(", ", metadata) + "}");
    }
}

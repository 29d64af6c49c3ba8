package dev.rubric.internal.model;

import dev.rubric.internal.syntax.Spelling;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * One step of a path into a nested value.
 *
 * @param owner the shape that declares the field; in a union, the first variant that does
 * @param defaulted whether a stored value that lacks the field reads as its default
 */
public record NestedField(String owner, FieldModel field, boolean defaulted) {

    /**
     * The field of this name within a value.
     *
     * @param place the path to the value, for messages
     * @throws IllegalArgumentException with a problem and its fix, separated by a semicolon
     */
    public static NestedField find(String place, ValueModel value, String name, Function<String, SchemaModel> lookUp) {
        if (!(value.type() instanceof Type.Nested nested)) {
            throw new IllegalArgumentException("`" + place + "` is of type " + value.typeName()
                    + ", so no path leads into it; "
                    + (value.type() instanceof Type.ListOf
                            ? "a query tests a list's items with Filter.contains"
                            : "only a shape, a schema or a union has fields"));
        }
        SchemaModel held = lookUp.apply(nested.schema());
        SchemaModel.Union union = held.union();
        List<SchemaModel> shapes = union == null
                ? List.of(held)
                : union.variants().values().stream().map(lookUp).toList();
        List<SchemaModel> owners = shapes.stream()
                .filter(shape -> shape.findField(name).isPresent())
                .toList();
        if (owners.isEmpty()) {
            List<String> known = shapes.stream()
                    .flatMap(shape -> shape.fieldNames().stream())
                    .distinct()
                    .toList();
            throw new IllegalArgumentException(
                    held.name() + " has no field `" + name + "`; " + Spelling.suggest(name, known));
        }
        FieldModel first = owners.get(0).field(name);
        if (!owners.stream().allMatch(owner -> alike(first, owner.field(name)))) {
            throw new IllegalArgumentException("the variants of " + held.name() + " give `" + name
                    + "` different types; give it one type, or a name of its own in each");
        }
        Object start = first.defaultValue();
        boolean defaulted = start != null
                && start != FieldModel.Default.NOW
                && owners.size() == shapes.size()
                && owners.stream()
                        .allMatch(owner -> start.equals(owner.field(name).defaultValue()));
        return new NestedField(owners.get(0).name(), first, defaulted);
    }

    private static boolean alike(FieldModel one, FieldModel other) {
        return one.name().equals(other.name()) && alike(one.value(), other.value());
    }

    /** Whether they take the same input for the same values, whatever their rules. */
    private static boolean alike(ValueModel one, ValueModel other) {
        if (one.type() instanceof Type.ListOf these && other.type() instanceof Type.ListOf those) {
            return alike(these.item(), those.item());
        }
        boolean texts = Stream.of(one, other).allMatch(value -> value.type() instanceof Scalar type && type.isText());
        return (texts || one.type().equals(other.type()))
                && Objects.equals(one.precision(), other.precision())
                && Objects.equals(one.scale(), other.scale());
    }
}

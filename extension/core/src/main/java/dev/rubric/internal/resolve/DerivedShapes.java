package dev.rubric.internal.resolve;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.model.Names;
import dev.rubric.internal.model.SchemaModel;
import dev.rubric.internal.syntax.Position;
import dev.rubric.internal.syntax.Syntax;
import dev.rubric.internal.syntax.Syntax.Call;
import dev.rubric.internal.syntax.Syntax.Name;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Derives shapes from schemas. Fields keep their rules; checks and all that concerns a table are dropped. */
public final class DerivedShapes {
    static final List<String> STEPS = List.of("pick", "omit", "partial", "required", "extend");

    private DerivedShapes() {}

    /**
     * One step taken in Java. The shape is named after its source and the step, as {@code CustomerPick}.
     *
     * @throws IllegalArgumentException if the step does not fit the schema
     */
    public static ResolvedSchema derive(
            ResolvedSchema from, String step, List<String> arguments, @Nullable SchemaModel other) {
        String name = from.model().name() + Names.titleCase(step);
        SchemaModel shape = apply(name, from.model(), step, arguments, other);
        List<Call> steps = new ArrayList<>();
        Name source = built(from.model().name());
        if (from.syntax() instanceof Syntax.Derivation earlier
                && earlier.name().at().equals(Position.NOWHERE)) {
            source = earlier.source();
            steps.addAll(earlier.steps());
        }
        steps.add(new Call(
                built(step),
                arguments.stream()
                        .map(each -> new Syntax.Argument(null, new Call(built(each), List.of())))
                        .toList()));
        return ResolvedSchema.of(shape, new Syntax.Derivation(built(name), source, List.copyOf(steps)));
    }

    private static Name built(String text) {
        return new Name(text, Position.NOWHERE);
    }

    static SchemaModel apply(
            String name, SchemaModel from, String step, List<String> arguments, @Nullable SchemaModel other) {
        List<FieldModel> fields = fieldsOf(from);
        List<FieldModel> named = other != null
                ? List.of()
                : arguments.stream()
                        .flatMap(each -> fields(from, each))
                        .distinct()
                        .toList();
        Stream<FieldModel> kept = switch (step) {
            case "pick" -> named.stream();
            case "omit" -> fields.stream().filter(field -> !named.contains(field));
            case "partial" -> fields.stream().map(FieldModel::asPartial);
            case "required" ->
                fields.stream().map(field -> named.isEmpty() || named.contains(field) ? field.asRequired() : field);
            default -> Stream.concat(fields.stream(), added(from, requireNonNull(other)));
        };
        return ResolvedSchema.shape(name, kept.toList(), requireNonNullElse(from.source(), from.name()));
    }

    /** A {@code belongsTo} stands for its key. */
    private static Stream<FieldModel> fields(SchemaModel schema, String name) {
        return Optional.ofNullable(schema.entity())
                .flatMap(entity -> entity.findRelation(name))
                .filter(relation -> relation.kind() == EntityModel.Relation.Kind.BELONGS_TO)
                .map(EntityModel.Relation::fields)
                .orElse(List.of(name))
                .stream()
                .map(schema::field);
    }

    private static Stream<FieldModel> added(SchemaModel base, SchemaModel other) {
        Set<String> taken = Set.copyOf(base.fieldNames());
        for (FieldModel field : fieldsOf(other)) {
            if (taken.contains(field.name())) {
                throw new IllegalArgumentException("duplicate field `" + field.name() + "`, which " + other.name()
                        + " also has; omit it from one of them");
            }
        }
        return other.fields().stream();
    }

    private static List<FieldModel> fieldsOf(SchemaModel schema) {
        if (schema.union() != null || schema.enumeration() != null) {
            throw new IllegalArgumentException(
                    schema.name() + " has no fields of its own; derive from a schema, a shape or one variant");
        }
        return schema.fields();
    }
}

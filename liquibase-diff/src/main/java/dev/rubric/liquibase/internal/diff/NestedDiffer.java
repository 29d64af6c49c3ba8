package dev.rubric.liquibase.internal.diff;

import dev.rubric.internal.column.SqlText;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.engine.CompiledSchemas;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.model.SchemaModel;
import dev.rubric.internal.model.Type;
import dev.rubric.internal.model.ValueModel;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.internal.value.Json;
import dev.rubric.liquibase.internal.diff.StepDraft.Grade;
import dev.rubric.liquibase.internal.sql.Ddl;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Compares two declarations of a JSON column, to any depth. */
final class NestedDiffer {

    private static final ValueModel ANY = ValueModel.of(Scalar.ANY);

    /**
     * One difference.
     *
     * @param test holds for a stored {@code value} that is in its way or, if it is destructive, that loses something
     */
    record Difference(
            Grade grade,
            String description,
            NestedValue value,
            @Nullable UnaryOperator<String> test,
            String problem,
            List<String> notes) {}

    final List<Difference> differences = new ArrayList<>();
    final NestedValue root;

    private final CompiledSchemas before;
    private final CompiledSchemas after;
    private final boolean undoing;
    private final Map<List<Type>, NestedValue> compared = new HashMap<>();
    private int count;

    /** When undoing, {@code from} is the newer declaration. */
    NestedDiffer(
            TableSpec.Column from,
            CompiledSchemas before,
            TableSpec.Column to,
            CompiledSchemas after,
            String place,
            boolean undoing) {
        this.before = before;
        this.after = after;
        this.undoing = undoing;
        // The column's own bounds are checks of the table.
        this.root = compare(
                ValueModel.of(from.field().model().value().type()),
                ValueModel.of(to.field().model().value().type()),
                place);
    }

    private static boolean isAny(Type type) {
        return type instanceof Scalar scalar && scalar.isJson();
    }

    private static boolean isStructured(Type type) {
        return type instanceof Type.ListOf || type instanceof Type.Nested;
    }

    private NestedValue compare(ValueModel old, ValueModel wanted, String path) {
        Type from = old.type();
        Type to = wanted.type();
        NestedValue known = compared.get(List.of(from, to));
        if (known != null) {
            return known;
        }
        NestedValue value = new NestedValue(count++, path);
        String change = "change " + path + " from " + old.typeName() + " to " + wanted.typeName();
        if (isAny(to)) {
            if (!isAny(from)) {
                safe(change, value);
            }
        } else if (to instanceof Type.Nested nested && (isAny(from) || from instanceof Type.Nested)) {
            compared.put(List.of(from, to), value);
            requireKind(from, "object", change, value);
            compareShapes(old, after.get(nested.schema()), value);
        } else if (to instanceof Type.ListOf list && (isAny(from) || from instanceof Type.ListOf)) {
            requireKind(from, "array", change, value);
            compareLists(from, list, value);
            differences.addAll(new NestedScalars(old, wanted, value, after, undoing).rules());
        } else if (isStructured(from) || isStructured(to)) {
            differences.add(NestedScalars.blocked(change, value));
        } else {
            differences.addAll(new NestedScalars(old, wanted, value, after, undoing).all());
        }
        return value;
    }

    private void safe(String description, NestedValue value) {
        differences.add(new Difference(Grade.SAFE, description, value, null, "", List.of()));
    }

    private void lossy(String description, NestedValue value, UnaryOperator<String> test, String problem) {
        differences.add(new Difference(Grade.LOSSY, description, value, test, problem, List.of()));
    }

    private void requireKind(Type from, String kind, String change, NestedValue value) {
        if (isAny(from)) {
            lossy(change, value, json -> "jsonb_typeof(" + json + ") <> '" + kind + "'", "would not hold an " + kind);
        }
    }

    private void compareLists(Type from, Type.ListOf list, NestedValue value) {
        boolean hadNulls = !(from instanceof Type.ListOf old) || old.nullableItems();
        if (hadNulls && !list.nullableItems()) {
            lossy("refuse null items in " + value.path, value, json -> json + " @> '[null]'", "would have a null item");
        } else if (!hadNulls && list.nullableItems()) {
            safe("allow null items in " + value.path, value);
        }
        ValueModel item = from instanceof Type.ListOf old ? old.item() : ANY;
        value.parts.add(new NestedValue.Item(compare(item, list.item(), value.path + "[]")));
    }

    private static ValueModel shape(String name) {
        return ValueModel.of(new Type.Nested(name));
    }

    private static String json(Object constant) {
        return SqlText.quoted(Json.write(constant)) + "::jsonb";
    }

    private void compareShapes(ValueModel old, CompiledSchema wanted, NestedValue value) {
        CompiledSchema held = old.type() instanceof Type.Nested nested ? before.get(nested.schema()) : null;
        SchemaModel.Union was = held == null ? null : held.model().union();
        SchemaModel.Union union = wanted.model().union();
        if (was != null) {
            compareVariants(was, wanted, value);
        } else if (union != null) {
            union.variants().forEach((tag, variant) -> addVariant(value, union.tag(), tag, old, variant));
            String tags =
                    union.variants().keySet().stream().map(NestedDiffer::json).collect(Collectors.joining(", "));
            lossy(
                    "make " + value.path + " one of " + wanted.name(),
                    value,
                    json -> "(" + NestedValue.field(json, union.tag()) + " IN (" + tags + ")) IS NOT TRUE",
                    "would be of no variant");
        } else if (held != null) {
            compareFields(held, wanted, value);
        } else {
            declareFields(wanted, value);
        }
    }

    private void compareVariants(SchemaModel.Union was, CompiledSchema wanted, NestedValue value) {
        SchemaModel.Union union = wanted.model().union();
        was.variants().forEach((tag, variant) -> {
            String successor = union == null ? wanted.name() : union.variants().get(tag);
            if (successor == null) {
                lossy(
                        "remove the variant " + variant + " from " + value.path,
                        value,
                        json -> NestedValue.field(json, was.tag()) + " = " + json(tag),
                        "would be of no variant");
            } else {
                addVariant(value, was.tag(), tag, shape(variant), successor);
            }
        });
        if (union != null) {
            union.variants().forEach((tag, variant) -> {
                if (!was.variants().containsKey(tag)) {
                    safe("add the variant " + variant + " to " + value.path, value);
                }
            });
        }
    }

    private void addVariant(NestedValue value, String tagField, Object tag, ValueModel old, String variant) {
        NestedValue inner = compare(old, shape(variant), value.path + "(" + variant + ")");
        value.parts.add(new NestedValue.Variant(tagField, json(tag), inner));
    }

    /** Over JSON that had no declaration. A key that the shape lacks would be lost at the next write. */
    private void declareFields(CompiledSchema wanted, NestedValue value) {
        for (FieldModel field : wanted.model().fields()) {
            String name = field.name();
            value.parts.add(new NestedValue.Field(name, name, compare(ANY, field.value(), value.path + "." + name)));
            if (field.required()) {
                require("make " + value.path + "." + name + " required", value, name);
            }
        }
        String declared = Ddl.texts(wanted.model().fieldNames()) + "::text[]";
        lossy(
                "limit " + value.path + " to the fields of " + wanted.name(),
                value,
                json -> "CASE jsonb_typeof(" + json + ") WHEN 'object' THEN " + json + " - " + declared
                        + " <> '{}' END",
                "would have an undeclared field");
    }

    private void require(String description, NestedValue value, String name) {
        lossy(
                description,
                value,
                json -> "coalesce(" + NestedValue.field(json, name) + ", 'null') = 'null'",
                "would have no " + name);
    }

    private static Renames<String> renames(SchemaModel older, SchemaModel newer) {
        Set<String> existing = Set.copyOf(older.fieldNames());
        return Renames.of(
                newer.fields().stream().map(field -> claim(field, older)).toList(), existing, existing);
    }

    private static Renames.Claim<String> claim(FieldModel field, SchemaModel older) {
        return new Renames.Claim<>(
                field.name(),
                Stream.ofNullable(field.was())
                        .flatMap(was -> older.findField(was).stream())
                        .map(FieldModel::name)
                        .toList(),
                older.findField(field.name())
                        .filter(namesake -> Objects.equals(namesake.was(), field.was()))
                        .isPresent());
    }

    /** The old name of each wanted field that has one. */
    private Map<String, String> sources(SchemaModel held, SchemaModel wanted, NestedValue value) {
        if (undoing) {
            return renames(wanted, held).sources().entrySet().stream()
                    .collect(Collectors.toMap(Map.Entry::getValue, Map.Entry::getKey));
        }
        Renames<String> renames = renames(held, wanted);
        renames.clashes()
                .forEach((name, former) -> differences.add(new Difference(
                        Grade.BLOCKED,
                        renaming(value, former, name),
                        value,
                        null,
                        "",
                        List.of(Renames.clashFix(name)))));
        return renames.sources();
    }

    private static String renaming(NestedValue value, String from, String to) {
        return "rename " + value.path + "." + from + " to " + to;
    }

    private void compareFields(CompiledSchema held, CompiledSchema wanted, NestedValue value) {
        Map<String, String> sources = sources(held.model(), wanted.model(), value);
        List<FieldModel> added = new ArrayList<>();
        for (CompiledField field : wanted.compiledFields()) {
            String source = sources.get(field.name());
            if (source != null) {
                keep(held.model(), held.model().field(source), field.model(), value);
            } else if (!undoing) {
                added.add(field.model());
                add(field, value);
            }
        }
        held.compiledFields().stream()
                .filter(field -> !sources.containsValue(field.name()))
                .forEach(field -> remove(field, added, value));
    }

    private void keep(SchemaModel held, FieldModel old, FieldModel field, NestedValue value) {
        String path = value.path + "." + field.name();
        if (!old.name().equals(field.name())) {
            boolean vacated = held.fieldNames().contains(field.name());
            differences.add(new Difference(
                    Grade.SAFE,
                    renaming(value, old.name(), field.name()),
                    value,
                    vacated ? null : json -> NestedValue.field(json, field.name()) + " <> 'null'",
                    "would lose an undeclared " + field.name(),
                    List.of(StepDraft.BREAKS_OLD_NODES)));
        }
        if (field.required() && !old.required()) {
            require("make " + path + " required", value, old.name());
        } else if (old.required() && !field.required()) {
            safe("make " + path + " optional", value);
        }
        value.parts.add(new NestedValue.Field(old.name(), field.name(), compare(old.value(), field.value(), path)));
    }

    private static Optional<String> fixedDefault(CompiledField field) {
        return field.model().defaultValue() == FieldModel.Default.NOW
                ? Optional.empty()
                : Optional.ofNullable(field.defaultValue()).map(NestedDiffer::json);
    }

    private void add(CompiledField field, NestedValue value) {
        String path = value.path + "." + field.name();
        Optional<String> start = fixedDefault(field);
        start.ifPresent(constant -> value.filledFields.put(field.name(), constant));
        if (field.model().required() && start.isEmpty()) {
            lossy("add required field " + path, value, json -> "true", "would have no " + field.name());
        } else {
            safe("add field " + path, value);
        }
    }

    private void remove(CompiledField field, List<FieldModel> added, NestedValue value) {
        String name = field.name();
        value.removedFields.add(name);
        List<String> notes = new ArrayList<>(List.of(StepDraft.BREAKS_OLD_NODES));
        Renames.likely(
                        name,
                        added,
                        FieldModel::name,
                        one -> one.value().stored() == field.model().value().stored())
                .ifPresent(one -> notes.add(Renames.suggestion(name, one.name())));
        // Adding the field again would bring back its default.
        String worthless = "'null'"
                + fixedDefault(field).filter(start -> undoing).map(", "::concat).orElse("");
        differences.add(new Difference(
                Grade.DESTRUCTIVE,
                "remove field " + value.path + "." + name,
                value,
                json -> NestedValue.field(json, name) + " NOT IN (" + worthless + ")",
                "would lose its " + name,
                notes));
    }
}

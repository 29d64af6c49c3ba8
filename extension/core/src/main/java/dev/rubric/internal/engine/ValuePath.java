package dev.rubric.internal.engine;

import dev.rubric.internal.column.ColumnType;
import dev.rubric.internal.column.NestedForm;
import dev.rubric.internal.model.NestedField;
import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.model.ValueModel;
import dev.rubric.internal.value.Json;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A field, or a way from one into its nested value, such as {@code home.geo.lat}. */
public final class ValuePath {
    private final CompiledField root;
    private final List<Step> steps;
    private final ColumnType columnType;
    private final ZoneId zone;

    private record Step(CompiledField field, boolean defaulted) {}

    /** Writes one of the forms in some language. */
    public interface Notation {
        String apply(NestedForm form, String object, List<String> texts);
    }

    private ValuePath(CompiledField root, List<Step> steps, ZoneId zone) {
        this.root = root;
        this.steps = steps;
        this.zone = zone;
        if (steps.isEmpty()) {
            this.columnType = root.columnType();
        } else {
            Scalar type = steps.get(steps.size() - 1).field.model().value().stored();
            this.columnType = ColumnType.of(ValueModel.of(type == Scalar.INT ? Scalar.DECIMAL : type), zone);
        }
    }

    public static ValuePath of(CompiledField field) {
        return new ValuePath(field, List.of(), ZoneOffset.UTC);
    }

    /** A path that leads nowhere is an {@link IllegalArgumentException} that says why. */
    public static ValuePath of(CompiledSchema schema, String path) {
        if (path.indexOf('.') < 0) {
            return of(schema.field(path));
        }
        String[] names = path.split("\\.", -1);
        CompiledField root = schema.field(names[0]);
        CompiledSchemas schemas = schema.schemas();
        List<Step> steps = new ArrayList<>();
        CompiledField field = root;
        for (int i = 1; i < names.length; i++) {
            NestedField found = NestedField.find(
                    String.join(".", List.of(names).subList(0, i)),
                    field.model().value(),
                    names[i],
                    name -> schemas.get(name).model());
            field = schemas.get(found.owner()).field(names[i]);
            steps.add(new Step(field, found.defaulted()));
        }
        return new ValuePath(root, List.copyOf(steps), schemas.settings().zone());
    }

    /** The field that it starts from, which has a column. */
    public CompiledField root() {
        return root;
    }

    /** The field that it ends at. */
    public CompiledField field() {
        return isNested() ? steps.get(steps.size() - 1).field : root;
    }

    public boolean isNested() {
        return !steps.isEmpty();
    }

    /** With each field under its declared name. */
    public String name() {
        return isNested()
                ? steps.stream().map(step -> step.field.name()).collect(Collectors.joining(".", root.name() + ".", ""))
                : root.name();
    }

    /** The type of its {@link #expression}. */
    public ColumnType columnType() {
        return columnType;
    }

    /** Its value in SQL or JPQL, given that of its column. */
    public String expression(String column, Notation notation) {
        String value = column;
        for (int i = 0; i < steps.size(); i++) {
            CompiledField field = steps.get(i).field;
            Object start = steps.get(i).defaulted ? field.defaultValue() : null;
            if (start != null) {
                value = notation.apply(NestedForm.FILLED, value, List.of(Json.write(Map.of(field.name(), start))));
            }
            NestedForm form = i < steps.size() - 1
                    ? NestedForm.OBJECT
                    : NestedForm.of(field.model().value().stored());
            value = notation.apply(
                    form,
                    value,
                    form == NestedForm.INSTANT ? List.of(field.name(), zoneName()) : List.of(field.name()));
        }
        return value;
    }

    /** PostgreSQL reads the sign of an offset in a zone's name backwards. */
    private String zoneName() {
        return zone.normalized() instanceof ZoneOffset offset
                ? "UTC" + (offset.getTotalSeconds() == 0 ? "" : ZoneOffset.ofTotalSeconds(-offset.getTotalSeconds()))
                : zone.getId();
    }

    /** What a record holds there; null where a value on the way is missing. */
    public @Nullable Object slotIn(ArrayRecord record) {
        return within(record.slot(root.index()));
    }

    /** What the root field's value, a record or a plain map, holds there. */
    public @Nullable Object within(@Nullable Object rootValue) {
        Object value = rootValue;
        for (Step step : steps) {
            if (value instanceof ArrayRecord nested) {
                // The variant may be one that lacks the field.
                CompiledField own = nested.schema().findField(step.field.name());
                value = own == null ? null : nested.slot(own.index());
            } else {
                value = value instanceof Map<?, ?> map ? RecordMaker.lookUp(map, step.field.name()) : null;
            }
        }
        return value;
    }
}

package dev.rubric.internal.engine;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.column.ColumnType;
import dev.rubric.internal.message.FieldError;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.model.Nesting;
import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.model.Type;
import dev.rubric.internal.syntax.Limits;
import dev.rubric.internal.value.BrokenRule;
import dev.rubric.internal.value.Json;
import dev.rubric.internal.value.Settings;
import dev.rubric.internal.value.SpecialValue;
import dev.rubric.internal.value.UncastValue;
import dev.rubric.internal.value.ValueBudget;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The plan for one field of a schema. */
public final class CompiledField {
    private static final Limits UNLIMITED = new Limits(256, Integer.MAX_VALUE, 1);

    private final FieldModel model;
    private final int index;
    private final Settings settings;
    private final CompiledValue value;
    private final FieldError.Subject subject;
    private final FieldRule[] rules;
    private final @Nullable Function<Map<String, @Nullable Object>, @Nullable Object> transform;
    private final boolean required;
    private final ColumnType columnType;

    CompiledField(String schema, FieldModel model, int index, AttachedBehaviour attached, CompiledSchemas schemas) {
        this.model = model;
        this.index = index;
        this.settings = schemas.settings();
        List<String> keys = Stream.concat(Stream.of(model.name()), Stream.ofNullable(model.relation()))
                .map(name -> schema + "." + name)
                .toList();
        this.subject = new FieldError.Subject(keys, model.title(), model.hidden(), schemas.messages());
        this.value = new CompiledValue(model.value(), schemas, subject);
        this.rules = attached.rules.getOrDefault(model.name(), List.of()).toArray(FieldRule[]::new);
        this.transform = attached.transforms.get(model.name());
        this.required = model.required();
        this.columnType = ColumnType.of(model.value(), settings.zone());
    }

    public FieldModel model() {
        return model;
    }

    public String name() {
        return model.name();
    }

    /** Its place in the schema's fields, a record's slots and a table spec's columns. */
    public int index() {
        return index;
    }

    public FieldError.Subject subject() {
        return subject;
    }

    public ColumnType columnType() {
        return columnType;
    }

    /** A slot's value, from the text that the server printed for its column. */
    public Object fromColumnText(String text) {
        Object parsed = columnType.parse(text);
        boolean nests = Nesting.nestedIn(model.value()).isPresent()
                || (model.value().type() instanceof Type.ListOf
                        && !model.value().isArray());
        return nests
                ? requireNonNull(take(parsed, new RecordIntake(RecordIntake.Mode.STORED, new ValueBudget(UNLIMITED))))
                : parsed;
    }

    boolean hasApplicationType() {
        return value.hasApplicationType();
    }

    /** Whether {@link #shown} gives a value of the field's Java type. */
    boolean hasJavaForm(@Nullable Object slot) {
        return slot instanceof SpecialValue special
                ? special.isJsonNull() || (special.hasJavaForm() && !hasApplicationType())
                : value.converts(slot);
    }

    /** A slot's value as users see it. One that has no Java form is shown as it was given or stored. */
    public @Nullable Object shown(@Nullable Object slot) {
        if (slot instanceof SpecialValue special) {
            return hasJavaForm(slot) ? special.standIn() : special.text();
        }
        return value.shown(slot);
    }

    /** A slot's value as JSON and files have it: of the base type, or a special value's text. */
    public static @Nullable Object canonical(@Nullable Object slot) {
        if (slot instanceof SpecialValue special) {
            return special.isJsonNull() ? null : special.text();
        }
        return UncastValue.unwrap(slot);
    }

    /** Casts a value for a filter or a key, with no coercer, default or rule: the value, null or a {@link UncastValue}. */
    public @Nullable Object cast(@Nullable Object given) {
        return take(given, new RecordIntake(RecordIntake.Mode.COPY, new ValueBudget(settings.limits())));
    }

    /** The value of a JSON column: a list, a nested record or plain JSON. */
    public @Nullable Object fromStoredJson(String json) {
        return take(Json.readStored(json), new RecordIntake(RecordIntake.Mode.STORED, new ValueBudget(UNLIMITED)));
    }

    /** Input from a cell or a form control: JSON text is parsed for the types stored as JSON, and other text is kept. */
    public @Nullable Object fromText(String text) {
        if (text.isEmpty() && model.value().type() instanceof Scalar scalar && scalar.isJson()) {
            return null;
        } else if (!model.value().stored().isJson() || !model.value().coercers().isEmpty()) {
            return text;
        }
        Object parsed = Json.read(text, settings.limits());
        return parsed instanceof UncastValue && model.value().type() == Scalar.ANY ? text : parsed;
    }

    /** The default as a value, which for {@code now} is the present. */
    public @Nullable Object defaultValue() {
        return defaultValue(new RecordIntake(RecordIntake.Mode.COPY, new ValueBudget(settings.limits())));
    }

    @Nullable
    Object defaultValue(RecordIntake intake) {
        Object declared = model.defaultValue();
        if (declared != FieldModel.Default.NOW) {
            return declared == null ? null : take(declared, new RecordIntake(RecordIntake.Mode.COPY, intake.budget()));
        }
        ZonedDateTime now = settings.now().atZone(settings.zone());
        Scalar type = model.value().stored();
        return take(type == Scalar.DATE ? now.toLocalDate() : type == Scalar.TIME ? now.toLocalTime() : now, intake);
    }

    /** The rules of the field that its own default breaks. */
    public List<FieldError> defaultErrors() {
        List<FieldError> errors = new ArrayList<>();
        check(defaultValue(), errors);
        return errors;
    }

    /** Whether its value comes from the whole input, so that no key of its own name is needed. */
    public boolean hasTransform() {
        return transform != null;
    }

    /** An error on this field. The value is for {@code explain()} alone. */
    public FieldError fieldError(BrokenRule brokenRule, @Nullable Object refused) {
        return subject.fieldError(brokenRule, refused).under(model.name());
    }

    @Nullable
    Function<Map<String, @Nullable Object>, @Nullable Object> transform() {
        return transform;
    }

    @Nullable
    Object transformed(
            Function<Map<String, @Nullable Object>, @Nullable Object> function, Map<String, @Nullable Object> input) {
        try {
            return function.apply(input);
        } catch (RuntimeException thrown) {
            return value.reject(
                    input.get(model.name()), BrokenRule.type(model.value().typeName()));
        }
    }

    /** A value past a limit is refused as a whole, on the outermost field. */
    @Nullable
    Object take(@Nullable Object given, RecordIntake intake) {
        ValueBudget budget = intake.budget();
        if (given instanceof SpecialValue || (intake.mode() == RecordIntake.Mode.AS_STORED && given != null)) {
            SpecialValue special = budget.isNested() ? null : special(given);
            if (special != null) {
                return special;
            } else if (given instanceof SpecialValue) {
                return take(canonical(given), intake);
            }
        }
        if (budget.isNested()) {
            if (given != null) {
                budget.item(given);
            }
            return value.take(given, intake);
        }
        try {
            return value.take(given, intake);
        } catch (ValueBudget.Exceeded exceeded) {
            return value.reject(given, exceeded.brokenRule());
        } finally {
            budget.reset();
        }
    }

    private @Nullable SpecialValue special(Object given) {
        if (SpecialValue.JSON_NULL.equals(given)) {
            return model.value().stored().isJson() && !model.value().isArray() ? SpecialValue.JSON_NULL : null;
        }
        return canonical(given) instanceof String text ? columnType.special(text) : null;
    }

    /** Adds the field's errors. Returns the value with its nested records validated. */
    @Nullable
    Object check(@Nullable Object slot, List<FieldError> errors) {
        int mark = errors.size();
        if (slot instanceof SpecialValue) {
            return slot;
        }
        Object checked = slot == null ? null : value.check(slot, errors);
        if (slot == null && required) {
            errors.add(subject.fieldError(BrokenRule.REQUIRED, null));
        }
        for (int i = 0; i < rules.length && errors.size() == mark; i++) {
            BrokenRule brokenRule = rules[i].check(checked);
            if (brokenRule != null) {
                errors.add(subject.fieldError(brokenRule, checked));
            }
        }
        if (errors.size() > mark) {
            CompiledValue.place(errors, mark, model.name());
        }
        return checked;
    }
}

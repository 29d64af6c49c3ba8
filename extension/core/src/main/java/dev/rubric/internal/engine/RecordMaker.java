package dev.rubric.internal.engine;

import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.model.Names;
import dev.rubric.internal.value.SpecialValue;
import dev.rubric.internal.value.UncastValue;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Fills a record's slots from input: transform or coerce, default, cast. */
final class RecordMaker {
    /** Stands for a key that the input lacks, which is not the same as null. */
    private static final Object MISSING = new Object();

    private final CompiledSchema schema;
    private final CompiledField[] fields;
    private final String[] names;
    private final @Nullable String[] snakeNames;
    private final boolean transforms;

    RecordMaker(CompiledSchema schema, List<CompiledField> fields) {
        this.schema = schema;
        this.fields = fields.toArray(CompiledField[]::new);
        this.names = fields.stream().map(field -> field.name().intern()).toArray(String[]::new);
        Set<String> declared = Set.of(names);
        this.snakeNames = Stream.of(names)
                .map(Names::snakeCase)
                .map(snake -> declared.contains(snake) ? null : snake)
                .toArray(String[]::new);
        this.transforms = fields.stream().anyMatch(field -> field.transform() != null);
    }

    ArrayRecord fromMap(Map<?, ?> input, RecordIntake intake) {
        return fromMap(input, Map.of(), intake);
    }

    /** A transform that asks for a key which the input lacks gets it from the unchanged values. */
    ArrayRecord fromMap(Map<?, ?> input, Map<String, ?> unchanged, RecordIntake intake) {
        if (intake.budget().isNested()) {
            intake.budget().spend(2L * fields.length);
        }
        ArrayRecord source = input instanceof ArrayRecord record ? record : null;
        Map<String, @Nullable Object> whole = transforms && intake.normalises() ? viewOf(input, intake) : null;
        FieldSlots slots = FieldSlots.empty(fields.length);
        for (CompiledField field : fields) {
            Function<Map<String, @Nullable Object>, @Nullable Object> transform = field.transform();
            CompiledField twin = source == null ? null : twinOf(field, source);
            if (intake.mode() == RecordIntake.Mode.REQUEST && field.model().readOnly()) {
                fill(slots, field, MISSING, intake);
            } else if (source != null && twin != null) {
                copy(slots, field, source, twin.index(), intake.copying());
            } else if (whole != null && transform != null) {
                TransformInput seen = new TransformInput(whole, unchanged);
                Object result = field.transformed(transform, seen);
                fill(slots, field, result == null && find(input, field.index()) == MISSING ? MISSING : result, intake);
                if (seen.missedEveryKey()) {
                    // Like a default, it serves a new row and leaves a stored one alone.
                    demote(slots, field);
                }
            } else {
                fill(slots, field, find(input, field.index()), intake);
            }
            if (intake.mode() == RecordIntake.Mode.REQUEST
                    && field.model().role() == FieldModel.Role.VERSION
                    && slots.presence()[field.index()] == FieldSlots.SUPPLIED) {
                slots.presence()[field.index()] = FieldSlots.REQUESTED;
            }
        }
        return intake.mode() == RecordIntake.Mode.STORED
                ? new ArrayRecord(schema, slots, false, RecordVerdict.PENDING, null, null).trusted()
                : new ArrayRecord(schema, slots, false, RecordVerdict.PENDING, null, null);
    }

    /** From values in the order of the fields. */
    ArrayRecord fromRow(@Nullable Object[] row, boolean[] given, RecordIntake intake) {
        if (transforms && intake.normalises()) {
            Map<String, @Nullable Object> input = new HashMap<>();
            IntStream.range(0, fields.length).filter(i -> given[i]).forEach(i -> input.put(names[i], row[i]));
            return fromMap(input, intake);
        }
        FieldSlots slots = FieldSlots.empty(fields.length);
        for (int i = 0; i < fields.length; i++) {
            fill(slots, fields[i], given[i] ? row[i] : MISSING, intake);
        }
        return new ArrayRecord(schema, slots, false, RecordVerdict.PENDING, null, null);
    }

    FieldSlots merge(FieldSlots old, Map<?, ?> changes, RecordIntake intake) {
        FieldSlots slots = old.copy();
        ArrayRecord source = changes instanceof ArrayRecord record ? record : null;
        for (CompiledField field : fields) {
            CompiledField twin = source == null ? null : twinOf(field, source);
            if (source != null && twin != null) {
                if (source.isSupplied(twin.index())) {
                    copy(slots, field, source, twin.index(), intake.copying());
                }
            } else {
                Object given = find(changes, field.index());
                if (given != MISSING) {
                    // What a getter gave for a special value still means it: LocalTime.MAX alone is not 24:00.
                    Object held = old.values()[field.index()];
                    boolean repeated = held instanceof SpecialValue && given != null && given.equals(field.shown(held));
                    fill(slots, field, repeated ? held : given, intake);
                }
            }
        }
        return slots;
    }

    /** The field of another record that has had this one's coercers and transform, which must not run twice. */
    private static @Nullable CompiledField twinOf(CompiledField field, ArrayRecord source) {
        CompiledField other = source.schema().findField(field.name());
        boolean twin = other != null
                && other.model().value().coercers().equals(field.model().value().coercers())
                && (field.transform() == null || Objects.equals(other.transform(), field.transform()));
        return twin ? other : null;
    }

    private static void copy(
            FieldSlots slots, CompiledField field, ArrayRecord source, int index, RecordIntake intake) {
        fill(
                slots,
                field,
                source.isPresent(index) ? source.slot(index) : MISSING,
                source.isAsStored(index) ? new RecordIntake(RecordIntake.Mode.AS_STORED, intake.budget()) : intake);
        if (source.isPresent(index) && !source.isSupplied(index)) {
            demote(slots, field);
        } else if (source.isRequested(index)) {
            slots.presence()[field.index()] = FieldSlots.REQUESTED;
        } else if (source.isReset(index)) {
            slots.presence()[field.index()] = FieldSlots.RESET;
        }
    }

    private static void demote(FieldSlots slots, CompiledField field) {
        slots.presence()[field.index()] =
                slots.values()[field.index()] == null ? FieldSlots.ABSENT : FieldSlots.DEFAULTED;
    }

    private static void fill(FieldSlots slots, CompiledField field, @Nullable Object given, RecordIntake intake) {
        boolean missing = given == MISSING;
        Object value = missing ? null : field.take(given, intake);
        Object declared = field.model().defaultValue();
        // A stored value gets only the fixed default of a field that was added after it was written.
        boolean stored = intake.mode() == RecordIntake.Mode.STORED;
        if (intake.mode() == RecordIntake.Mode.AS_STORED && !missing) {
            slots.set(field.index(), value, FieldSlots.AS_STORED);
        } else if (intake.mode() != RecordIntake.Mode.AS_STORED
                && value == null
                && declared != null
                && (!stored || (missing && declared != FieldModel.Default.NOW))) {
            slots.set(field.index(), field.defaultValue(intake), missing ? FieldSlots.DEFAULTED : FieldSlots.RESET);
        } else {
            slots.set(field.index(), value, missing ? FieldSlots.ABSENT : FieldSlots.SUPPLIED);
        }
    }

    private @Nullable Object find(Map<?, ?> input, int index) {
        return find(input, names[index], snakeNames[index]);
    }

    /** The input's value for a field of this name, in either spelling. */
    static @Nullable Object lookUp(Map<?, ?> input, String name) {
        Object value = find(input, name, Names.snakeCase(name));
        return value == MISSING ? null : value;
    }

    static boolean has(Map<?, ?> input, String name) {
        return find(input, name, Names.snakeCase(name)) != MISSING;
    }

    private static @Nullable Object find(Map<?, ?> input, String name, @Nullable String snakeName) {
        if (RecordMap.leadsAway(input, name)) {
            return MISSING;
        }
        try {
            Object value = input.get(name);
            if (value != null || input.containsKey(name)) {
                return value;
            }
            return snakeName != null && input.containsKey(snakeName) && !RecordMap.leadsAway(input, snakeName)
                    ? input.get(snakeName)
                    : MISSING;
        } catch (ClassCastException keysAreNotText) {
            return MISSING;
        }
    }

    /** The input as a transform sees it. */
    private Map<String, @Nullable Object> viewOf(Map<?, ?> input, RecordIntake intake) {
        Map<String, @Nullable Object> view = new LinkedHashMap<>();
        input.forEach((key, value) -> view.put(String.valueOf(key), UncastValue.unwrap(value)));
        for (CompiledField field : fields) {
            if (intake.mode() == RecordIntake.Mode.REQUEST && field.model().readOnly()) {
                view.remove(field.name());
                view.remove(snakeNames[field.index()]);
            }
        }
        return Collections.unmodifiableMap(view);
    }
}

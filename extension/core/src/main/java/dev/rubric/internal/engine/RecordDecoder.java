package dev.rubric.internal.engine;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.engine.KnownRelations.Known;
import dev.rubric.internal.engine.SerialForm.Mismatch;
import dev.rubric.internal.message.FieldError;
import dev.rubric.internal.model.EntityModel.Relation;
import dev.rubric.internal.value.BrokenRule;
import dev.rubric.internal.value.ValueInput;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads what {@link RecordEncoder} wrote. Fields are matched by name, and {@link CopyCheck} judges their values. */
final class RecordDecoder extends ValueInput {
    /** Each derived shape is compiled, so a few bytes could otherwise cost much. */
    private static final int MOST_SCHEMAS = 2000;

    private final @Nullable CompiledSchemas chosen;
    private final Map<LoadedSchemas.Mark, CompiledSchemas> found = new HashMap<>();
    private final List<Layout> layouts = new ArrayList<>();
    private final List<ArrayRecord> shared = new ArrayList<>();

    /**
     * A schema as it is now, and its fields as they were written.
     *
     * @param added the fields that it has gained since
     */
    private record Layout(CompiledSchema schema, List<String> fields, List<CompiledField> added) {}

    RecordDecoder(byte[] bytes, @Nullable CompiledSchemas chosen) {
        super(bytes);
        this.chosen = chosen;
    }

    Object decode() {
        if (number() != SerialForm.VERSION) {
            throw new Mismatch("record", "it is damaged, or a later release of Rubric wrote it");
        }
        Object result = flag() ? table() : record(false);
        require(isAtEnd());
        return result;
    }

    private ListTable table() {
        CompiledSchema schema = schema().schema;
        List<ArrayRecord> rows = each(() -> record(false));
        require(rows.stream().allMatch(row -> CopyCheck.isOf(row, schema)));
        return new ListTable(schema, rows);
    }

    @Override
    protected Object nested() {
        return record(true);
    }

    private Layout schema() {
        int earlier = number();
        if (earlier != 0) {
            return layouts.get(earlier - 1);
        }
        require(layouts.size() < MOST_SCHEMAS);
        String name = text();
        CompiledSchema schema = flag() ? deeper(() -> derived(name)) : declared(name);
        List<String> fields = each(this::text);
        Set<String> written = new HashSet<>(fields);
        Layout layout = new Layout(
                schema,
                fields,
                schema.compiledFields().stream()
                        .filter(field -> !written.contains(field.name()))
                        .toList());
        layouts.add(layout);
        return layout;
    }

    private CompiledSchema declared(String name) {
        LoadedSchemas.Mark mark = new LoadedSchemas.Mark(text(), text());
        CompiledSchemas schemas =
                chosen != null ? chosen : found.computeIfAbsent(mark, unseen -> LoadedSchemas.find(mark, name));
        if (schemas.find(name).isEmpty()) {
            throw new Mismatch(name, "the schemas have none of that name");
        }
        return schemas.get(name);
    }

    private CompiledSchema derived(String name) {
        CompiledSchema from = schema().schema;
        String step = text();
        List<String> arguments = each(this::text);
        CompiledSchema other = flag() ? schema().schema : null;
        try {
            return new ShapeDerivation(from, step, arguments, other).compile();
        } catch (IllegalArgumentException changed) {
            throw new Mismatch(name, "its shape can no longer be derived: " + changed.getMessage());
        }
    }

    private ArrayRecord related() {
        int earlier = number();
        if (earlier != 0) {
            return shared.get(earlier - 1);
        }
        ArrayRecord record = record(false);
        shared.add(record);
        return record;
    }

    private ArrayRecord record(boolean nested) {
        return deeper(() -> {
            Layout layout = schema();
            CompiledSchema schema = layout.schema;
            RecordVerdict verdict = verdict(schema);
            boolean hadDerived = flag();
            if (flag()) {
                return unreadable(schema, verdict);
            } else if (!schema.hasRecords()) {
                throw new Mismatch(schema.name(), "that schema no longer has records of its own");
            }
            ArrayRecord record = data(layout, verdict);
            List<String> excused = each(this::text);
            if (nested) {
                return CopyCheck.derived(record, hadDerived);
            }
            List<Children> children = each(() -> children(schema));
            record = record.with(record.slots().with(children), verdict);
            return CopyCheck.derived(CopyCheck.judged(record.withOrigin(origin(record)), excused), hadDerived);
        });
    }

    private ArrayRecord unreadable(CompiledSchema schema, RecordVerdict verdict) {
        require(!verdict.errors().isEmpty());
        Map<String, @Nullable Object> given = new LinkedHashMap<>();
        ((Map<?, ?>) requireNonNull(value())).forEach((key, value) -> given.put((String) key, value));
        RecordVerdict shown = new RecordVerdict(
                verdict.validated(), false, verdict.errors(), verdict.warnings(), given, verdict.added());
        return schema.unreadable(shown);
    }

    private ArrayRecord data(Layout layout, RecordVerdict verdict) {
        CompiledSchema schema = layout.schema;
        boolean partial = flag();
        boolean isStored = flag();
        boolean outdated = flag();
        FieldSlots slots = FieldSlots.empty(schema.compiledFields().size());
        FieldSlots stored = FieldSlots.empty(isStored ? slots.values().length : 0);
        for (String name : layout.fields) {
            int presence = number() + FieldSlots.INHERITED;
            Object value = value();
            boolean wasRead = isStored && flag();
            boolean differs = isStored && flag();
            Object before = differs ? value() : value;
            require(presence >= FieldSlots.INHERITED && presence <= FieldSlots.AS_STORED);
            require(value == null || presence > FieldSlots.ABSENT);
            CompiledField field = schema.findField(name);
            if (field == null || !field.name().equals(name)) {
                if (value != null || differs) {
                    throw new Mismatch(schema.name(), "it has a value for `" + name + "`, which is no longer a field");
                }
                continue;
            }
            Object held = CopyCheck.value(schema, field, value, isStored && !differs);
            slots.set(field.index(), held, (byte) presence);
            if (isStored) {
                stored.set(
                        field.index(),
                        differs ? CopyCheck.value(schema, field, before, true) : held,
                        wasRead ? FieldSlots.SUPPLIED : FieldSlots.ABSENT);
            }
        }
        layout.added.forEach(field -> fillAdded(schema, field, slots, isStored, partial));
        FieldSlots read = outdated
                ? new FieldSlots(stored.values(), schema.noSlots().presence())
                : (Arrays.equals(stored.values(), slots.values()) && Arrays.equals(stored.presence(), slots.presence()))
                        ? slots
                        : stored;
        boolean incomplete = partial || (isStored && !layout.added.isEmpty());
        return new ArrayRecord(schema, slots, incomplete, verdict, isStored ? read : null, null);
    }

    /** New input gets the default. What a stored row holds is unknown, and is taken for null only if it could be. */
    private static void fillAdded(
            CompiledSchema schema, CompiledField field, FieldSlots slots, boolean isStored, boolean partial) {
        Object value = partial ? null : field.defaultValue();
        if (isStored && !partial && (value != null || CopyCheck.isAlwaysFilled(field))) {
            throw new Mismatch(
                    schema.name(), "it was read before the field `" + field.name() + "` was added; read it again");
        } else if (value != null) {
            slots.set(field.index(), value, FieldSlots.DEFAULTED);
        }
    }

    private RecordVerdict verdict(CompiledSchema schema) {
        return new RecordVerdict(flag(), flag(), errors(schema), errors(schema), Map.of(), errors(schema));
    }

    private List<FieldError> errors(CompiledSchema schema) {
        return each(() -> new FieldError(
                text(),
                number() - 1,
                rule(),
                new FieldError.Subject(
                        each(this::text), text(), flag(), schema.schemas().messages()),
                (String) value()));
    }

    private Children children(CompiledSchema parent) {
        String name = text();
        Relation relation = parent.findRelation(name);
        List<ArrayRecord> records = each(() -> record(false));
        BrokenRule refusal = flag() ? rule() : null;
        List<ArrayRecord> seen = flag() ? each(this::related) : null;
        if (relation == null
                || !relation.owned()
                || !fits(relation, records, relation.holder())
                || !fits(relation, Objects.requireNonNullElse(seen, List.of()), relation.target())) {
            throw new Mismatch(parent.name(), "it has children for `" + name + "`, which no longer takes them");
        }
        return new Children(relation, records, refusal, seen);
    }

    private static boolean fits(Relation relation, List<ArrayRecord> records, String schema) {
        return (relation.kind() == Relation.Kind.HAS_MANY || records.size() <= 1)
                && records.stream().allMatch(record -> record.schema().name().equals(schema));
    }

    private @Nullable Origin origin(ArrayRecord record) {
        Origin.Place place = flag() ? new Origin.Place((String) value(), value()) : null;
        Map<String, Known> known = new LinkedHashMap<>();
        for (int left = count(); left > 0; left--) {
            Relation relation = record.schema().findRelation(text());
            List<ArrayRecord> records = each(this::related);
            boolean included = flag();
            boolean read = flag();
            // A relation that has changed is left out, so that following it says why it cannot.
            if (relation != null && fits(relation, records, relation.target())) {
                known.put(relation.name(), Known.of(record, relation, records, included, read));
            }
        }
        return (place == null && known.isEmpty()) ? null : new KnownRelations(known, null, place);
    }
}

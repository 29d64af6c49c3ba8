package dev.rubric.internal.engine;

import dev.rubric.Behaviour;
import dev.rubric.InvalidRecordException;
import dev.rubric.RecordTable;
import dev.rubric.Schema;
import dev.rubric.SchemaRecord;
import dev.rubric.internal.document.DocumentedSchema;
import dev.rubric.internal.message.FieldError;
import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.SchemaModel;
import dev.rubric.internal.model.Type;
import dev.rubric.internal.model.ValueModel;
import dev.rubric.internal.resolve.ResolvedSchema;
import dev.rubric.internal.value.BrokenRule;
import dev.rubric.internal.value.Json;
import dev.rubric.internal.value.UncastValue;
import dev.rubric.internal.value.ValueBudget;
import dev.rubric.internal.value.ValueFreezer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A schema's plan, compiled once: its model, its fields and the behaviour attached to it. */
public final class CompiledSchema extends DescribedSchema {
    private final AttachedBehaviour attached;
    private final RecordMaker maker;
    private final FieldSlots noSlots;
    private final byte[] allSupplied;
    private final boolean hasRecordRules;
    private final boolean hasRecords;
    private final List<EntityModel.Relation> owned;
    private final @Nullable ShapeDerivation derivation;
    private volatile @Nullable Boolean async;

    CompiledSchema(
            CompiledSchemas schemas,
            ResolvedSchema resolved,
            AttachedBehaviour attached,
            @Nullable ShapeDerivation derivation) {
        super(schemas, resolved, attached);
        this.derivation = derivation;
        SchemaModel model = resolved.model();
        this.attached = attached;
        this.maker = new RecordMaker(this, compiledFields());
        this.noSlots = FieldSlots.empty(model.fields().size());
        this.allSupplied = new byte[model.fields().size()];
        Arrays.fill(allSupplied, FieldSlots.SUPPLIED);
        this.hasRecords = model.kind() == SchemaModel.Kind.ENTITY || model.kind() == SchemaModel.Kind.SHAPE;
        this.owned = model.entity() == null ? List.of() : model.entity().ownedRelations();
        this.hasRecordRules = !model.checks().isEmpty() || hasJavaRecordRules();
    }

    public static CompiledSchema of(Schema schema) {
        return (CompiledSchema) schema;
    }

    public List<EntityModel.Relation> ownedRelations() {
        return owned;
    }

    /** This schema, and those whose rows it owns at any depth. */
    public List<CompiledSchema> tree() {
        List<CompiledSchema> tree = new ArrayList<>(List.of(this));
        for (int next = 0; next < tree.size(); next++) {
            for (EntityModel.Relation relation : tree.get(next).owned) {
                CompiledSchema child = schemas().get(relation.holder());
                if (!tree.contains(child)) {
                    tree.add(child);
                }
            }
        }
        return tree;
    }

    AttachedBehaviour attached() {
        return attached;
    }

    @Nullable
    ShapeDerivation derivation() {
        return derivation;
    }

    RecordMaker maker() {
        return maker;
    }

    FieldSlots noSlots() {
        return noSlots;
    }

    boolean hasRecords() {
        return hasRecords;
    }

    boolean hasRecordRules() {
        return hasRecordRules;
    }

    RecordIntake intake(RecordIntake.Mode mode) {
        return new RecordIntake(mode, new ValueBudget(schemas().settings().limits()));
    }

    /** Whether it, or a schema nested in it or owned by it, has an asynchronous rule. */
    public boolean isAsync() {
        Boolean known = async;
        if (known == null) {
            known = tree().stream()
                    .flatMap(CompiledSchema::withNested)
                    .anyMatch(schema -> !schema.attached.asyncEnsures.isEmpty());
            async = known;
        }
        return known;
    }

    /** Whether making, validating or writing a record runs code of the application's, here or in a nested schema. */
    public boolean hasBehaviour() {
        return withNested().anyMatch(schema -> schema.attached.runsCode());
    }

    private Stream<CompiledSchema> withNested() {
        return Stream.concat(Stream.of(this), nestedSchemas());
    }

    /** A union asks before it picks a variant, so that the input does not decide whether a call throws. */
    void requireSync() {
        if (isAsync()) {
            throw new IllegalStateException(name() + " has an asynchronous rule; use validateAsync or parseAsync");
        }
    }

    public boolean hasHooks(Hook when) {
        return attached.hooks.containsKey(when);
    }

    /** Whether writes of many rows run every hook. */
    public boolean hooksInBulk() {
        return attached.hooksInBulk;
    }

    /** Whether a rule in Java needs the whole record: an {@code ensure}, or a derived field, which may throw. */
    public boolean hasJavaRecordRules() {
        return !attached.ensures.isEmpty() || !attached.asyncEnsures.isEmpty() || !attached.derived.isEmpty();
    }

    /** Runs the hooks of one point, and returns the record to go on with. No hook undoes an error added before it. */
    public ArrayRecord run(Hook when, ArrayRecord record) {
        ArrayRecord current = record;
        for (UnaryOperator<SchemaRecord> hook : attached.hooks.getOrDefault(when, List.of())) {
            SchemaRecord next = hook.apply(current);
            if (next == null || !next.schema().name().equals(name())) {
                throw new IllegalStateException(
                        "A " + when + " hook of " + name() + " must return a " + name() + " record");
            }
            current = adopt(next).withAddedErrorsOf(current);
        }
        return current;
    }

    /** What other modules attached through {@link Behaviour#add}. */
    public <T extends Behaviour.Extension> List<T> extensions(Class<T> type) {
        return attached.extensions.stream()
                .filter(type::isInstance)
                .map(type::cast)
                .toList();
    }

    /** A record as read, from values of their Java types in the order of the fields. It takes the array over. */
    public ArrayRecord stored(@Nullable Object[] values, @Nullable Origin origin) {
        FieldSlots slots = new FieldSlots(values, allSupplied);
        ArrayRecord record = new ArrayRecord(this, slots, false, RecordVerdict.VALID, slots, origin);
        return hasRecordRules ? RecordValidator.derive(record) : record;
    }

    /** As {@link #stored}, for a projection of the fields marked as read. */
    public ArrayRecord storedPart(@Nullable Object[] values, boolean[] read, @Nullable Origin origin) {
        FieldSlots slots = new FieldSlots(values, new byte[read.length]);
        for (int i = 0; i < read.length; i++) {
            slots.presence()[i] = read[i] ? FieldSlots.SUPPLIED : FieldSlots.ABSENT;
        }
        return new ArrayRecord(this, slots, true, RecordVerdict.VALID, slots, origin);
    }

    /** As {@link #record}, from input in the order of the fields, with no map between. Neither array is kept. */
    public ArrayRecord recordFromRow(@Nullable Object[] row, boolean[] given) {
        return maker.fromRow(row, given, intake(RecordIntake.Mode.INPUT));
    }

    /** As {@link #recordFromRow}, for the values of an export: they are cast, and no more. */
    public ArrayRecord recordAsStored(@Nullable Object[] row, boolean[] given) {
        return maker.fromRow(row, given, intake(RecordIntake.Mode.AS_STORED));
    }

    /** A record of this schema as it is, one of a like schema under this plan, and any other input as a new record. */
    public ArrayRecord adopt(@Nullable Object input) {
        Object source = ArrayRecord.unwrap(input);
        if (source instanceof ArrayRecord record) {
            if (record.schema() == this
                    || (record.unreadable() && record.schema().name().equals(name()))) {
                return record;
            } else if (record.schema().model().equals(model())) {
                return record.rebind(this);
            }
        }
        return take(source, intake(RecordIntake.Mode.INPUT));
    }

    /** As {@link #recordFromRequest}, from any parsed body. */
    public ArrayRecord request(@Nullable Object input) {
        return take(input, intake(RecordIntake.Mode.REQUEST));
    }

    /** As {@link #request}, for what a client changed of a record. Transforms see the rest as the record has it. */
    public ArrayRecord request(Map<String, ?> changes, ArrayRecord edited) {
        RecordIntake intake = intake(RecordIntake.Mode.REQUEST);
        return withChildren(maker.fromMap(changes, edited, intake), changes, intake);
    }

    /** A value nested in JSON has no rows of its own to be the parent of. */
    ArrayRecord withChildren(ArrayRecord record, Map<?, ?> input, RecordIntake intake) {
        return owned.isEmpty() || intake.budget().isNested() ? record : new OwnedInput(intake, 0).addTo(record, input);
    }

    ArrayRecord take(@Nullable Object input, RecordIntake intake) {
        SchemaModel.Union union = model().union();
        if (!hasRecords && union == null) {
            throw new IllegalStateException(name()
                    + (model().enumeration() == null
                            ? " is a mixin and has no records; @include it in a schema"
                            : " is an enum and has no records; use parseValue"));
        } else if (input instanceof UncastValue uncast) {
            return unreadable(fieldError("", uncast.brokenRule(), null));
        } else if (!(input instanceof Map<?, ?> map)) {
            return unreadable(fieldError("", BrokenRule.type("record"), input instanceof String ? input : null));
        } else {
            return union == null
                    ? withChildren(maker.fromMap(map, intake), map, intake)
                    : new UnionInput(this, union).take(map, intake);
        }
    }

    private ArrayRecord unreadable(FieldError why) {
        return unreadable(RecordVerdict.failed(List.of(why), false));
    }

    /** A record that stands for input which gave it no fields. */
    ArrayRecord unreadable(RecordVerdict why) {
        return new ArrayRecord(this, noSlots, false, why, null, null);
    }

    DocumentedSchema documented() {
        return attached.documented(name -> field(name).defaultValue());
    }

    @Override
    public String jsonSchema() {
        return Json.writeIndented(schemas().jsonSchemas().document(documented()));
    }

    @Override
    public ArrayRecord record(Map<String, ?> input) {
        return take(input, intake(RecordIntake.Mode.INPUT));
    }

    @Override
    public ArrayRecord recordFromRequest(Map<String, ?> input) {
        return request(input);
    }

    @Override
    public ArrayRecord recordFromJson(String json) {
        return take(Json.readRow(json, schemas().settings().limits()), intake(RecordIntake.Mode.INPUT));
    }

    @Override
    public RecordTable table(Iterable<?> rows) {
        List<ArrayRecord> records = new ArrayList<>();
        rows.forEach(row -> records.add(adopt(row)));
        return new ListTable(this, records);
    }

    @Override
    public ArrayRecord parse(Map<String, ?> input) {
        requireSync();
        return record(input).validate().orThrow();
    }

    @Override
    public CompletableFuture<SchemaRecord> parseAsync(Map<String, ?> input) {
        return TreeValidator.WITH_ASYNC_RULES.validate(record(input), false).thenApply(ArrayRecord::orThrow);
    }

    @Override
    public RecordTable parseList(@Nullable Object rows) {
        requireSync();
        Collection<?> items = ValueFreezer.items(rows);
        if (items == null) {
            throw new InvalidRecordException(name(), List.of(fieldError("", BrokenRule.type("list"), rows)));
        }
        RecordTable table = table(items).validate();
        if (!table.isValid()) {
            throw new InvalidRecordException(name(), table.errors());
        }
        return table;
    }

    @Override
    public Object parseValue(@Nullable Object input) {
        Object value = judge(input);
        if (value instanceof FieldError fieldError) {
            throw new InvalidRecordException(name(), List.of(fieldError));
        }
        return value instanceof ArrayRecord record ? record.orThrow() : value;
    }

    @Override
    public boolean ok(@Nullable Object input) {
        Object value = judge(input);
        return value instanceof ArrayRecord record ? record.isValid() : !(value instanceof FieldError);
    }

    /** A validated record; or for an enum, its value or an error. */
    private Object judge(@Nullable Object input) {
        Type.Enumeration enumeration = model().enumeration();
        if (enumeration == null) {
            requireSync();
            return adopt(input).validate();
        } else if (input == null) {
            return fieldError("", BrokenRule.REQUIRED, null);
        }
        Object value = schemas().settings().cast(ValueModel.of(enumeration)).apply(input);
        return value instanceof UncastValue uncast ? fieldError("", uncast.brokenRule(), uncast) : value;
    }

    @Override
    public Schema pick(String... fields) {
        return new ShapeDerivation(this, "pick", List.of(fields), null).compile();
    }

    @Override
    public Schema omit(String... fields) {
        return new ShapeDerivation(this, "omit", List.of(fields), null).compile();
    }

    @Override
    public Schema partial() {
        return new ShapeDerivation(this, "partial", List.of(), null).compile();
    }

    @Override
    public Schema required(String... fields) {
        return new ShapeDerivation(this, "required", List.of(fields), null).compile();
    }

    @Override
    public Schema extend(Schema other) {
        return new ShapeDerivation(this, "extend", List.of(other.name()), of(other)).compile();
    }
}

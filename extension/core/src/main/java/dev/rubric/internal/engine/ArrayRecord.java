package dev.rubric.internal.engine;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonRootName;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.rubric.ErrorCodes;
import dev.rubric.InvalidRecordException;
import dev.rubric.RecordTable;
import dev.rubric.SchemaRecord;
import dev.rubric.TypedRecord;
import dev.rubric.ValidationError;
import dev.rubric.internal.constraint.SchemaRules;
import dev.rubric.internal.message.FieldError;
import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.model.Names;
import dev.rubric.internal.value.BrokenRule;
import dev.rubric.internal.value.Json;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.ObjectStreamException;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A record: an array of values behind its schema's index. Its superclasses read it, and it makes the changed copies. */
@SchemaRules
@JsonRootName("record")
public final class ArrayRecord extends RecordErrors implements SchemaRecord, Json.Viewed {
    private static final long serialVersionUID = 1;

    private final boolean partial;
    private final @Nullable FieldSlots stored;
    private final @Nullable Origin origin;

    ArrayRecord(
            CompiledSchema schema,
            FieldSlots slots,
            boolean partial,
            RecordVerdict verdict,
            @Nullable FieldSlots stored,
            @Nullable Origin origin) {
        super(schema, slots, verdict);
        this.partial = partial;
        this.stored = stored;
        this.origin = origin;
    }

    public static ArrayRecord of(SchemaRecord record) {
        if (record instanceof ArrayRecord own) {
            return own;
        }
        throw new IllegalArgumentException(
                "Records are made by a Schema; " + record.getClass() + " is not one of them");
    }

    /** The record of a typed class; any other input as it is. */
    static @Nullable Object unwrap(@Nullable Object input) {
        return input instanceof TypedRecord<?> typed ? typed.record() : input;
    }

    ArrayRecord with(FieldSlots changed, RecordVerdict found) {
        return new ArrayRecord(schema(), changed, partial, found, stored, origin);
    }

    /** Valid without being validated, as what is read is. */
    ArrayRecord trusted() {
        ArrayRecord valid = with(slots(), RecordVerdict.VALID);
        return partial ? valid : RecordValidator.derive(valid);
    }

    /** Whether it came from a projection, so that its absent fields are unknown, not missing. */
    public boolean isPartial() {
        return partial;
    }

    /** Whether it was read from the database, perhaps with changes since. */
    public boolean isStored() {
        return stored != null;
    }

    @Nullable
    FieldSlots storedSlots() {
        return stored;
    }

    /** The field's value when the record was read. */
    public @Nullable Object storedValue(int index) {
        return stored == null ? null : stored.values()[index];
    }

    /** Whether a write should set this field: it was supplied, and is not what was read. */
    public boolean isChanged(int index) {
        return isSupplied(index)
                && (stored == null
                        || stored.presence()[index] == FieldSlots.ABSENT
                        || !Objects.equals(stored.values()[index], slot(index)));
    }

    /** Whether it was read, and asks nothing of its own row. Naming the tenant that it has anyway asks nothing. */
    public boolean isAsRead() {
        if (stored == null || !addedErrors().isEmpty()) {
            return false;
        } else if (stored.values() == slots().values() && stored.presence() == slots().presence()) {
            return true;
        }
        return schema().compiledFields().stream()
                .noneMatch(field -> isChanged(field.index()) && field.model().role() != FieldModel.Role.TENANT);
    }

    /** This record as one that shows what its row once held, so that a write sets every field that it has. */
    public ArrayRecord outdated() {
        FieldSlots unknown = new FieldSlots(slots().values(), schema().noSlots().presence());
        return new ArrayRecord(schema(), slots(), partial, verdict(), unknown, origin);
    }

    boolean isOutdated() {
        return stored != null && stored.presence() == schema().noSlots().presence();
    }

    /** The same data as if it had been given and not read, so that a write sets every field that it has. */
    public ArrayRecord asInput() {
        return new ArrayRecord(schema(), slots(), partial, unreadable() ? verdict() : pending(), null, null);
    }

    /** This record with one field supplied as a value of its Java type, and not validated. */
    public ArrayRecord withValue(int index, @Nullable Object value) {
        FieldSlots changed = slots().copy();
        changed.set(index, value, FieldSlots.SUPPLIED);
        return with(changed, pending());
    }

    /** This record with no values for these fields, which its parent is to give. */
    public ArrayRecord inheriting(List<CompiledField> fields) {
        boolean done = true;
        for (CompiledField field : fields) {
            done &= isInherited(field.index());
        }
        if (done || unreadable()) {
            return this;
        }
        FieldSlots changed = slots().copy();
        fields.forEach(field -> changed.set(field.index(), null, FieldSlots.INHERITED));
        return with(changed, pending());
    }

    /** This record with the children in the input, taken as its fields were: as stored, or not. */
    public ArrayRecord withChildren(Map<String, ?> input, boolean asStored) {
        RecordIntake intake = schema().intake(asStored ? RecordIntake.Mode.AS_STORED : RecordIntake.Mode.INPUT);
        return unreadable() ? this : schema().withChildren(with(slots(), pending()), input, intake);
    }

    /** This record with these in the place of what it was given for their relation, not validated. */
    public ArrayRecord withChildren(Children given) {
        return with(slots().with(List.of(given)), pending());
    }

    /** Whether it has a value for a key field that it could have left to be generated. */
    public boolean hasGeneratedKey() {
        for (String name : schema().model().requireEntity().key()) {
            CompiledField field = schema().field(name);
            if (field.model().mayBeGenerated() && slot(field.index()) != null) {
                return true;
            }
        }
        return false;
    }

    private RecordVerdict pending() {
        return RecordVerdict.PENDING.adding(verdict().added());
    }

    /** This record with the errors that the application added to another. */
    public ArrayRecord withAddedErrorsOf(ArrayRecord other) {
        List<FieldError> added = other.verdict().added();
        return added.isEmpty() ? this : with(slots(), verdict().adding(added));
    }

    /** The supplied fields of a patch laid over this record, with no cast and no coercer, and not validated. */
    public ArrayRecord patched(ArrayRecord patch) {
        FieldSlots merged = slots().copy();
        for (int i = 0; i < merged.values().length; i++) {
            if (patch.isChanged(i)) {
                merged.set(i, patch.slot(i), FieldSlots.SUPPLIED);
            }
        }
        return with(merged.with(patch.children()), patch.pending());
    }

    /** Where it came from, whatever relations it has been given since. */
    public @Nullable Origin origin() {
        return origin instanceof KnownRelations known && known.behind() != null ? known.behind() : origin;
    }

    @Override
    @Nullable
    Origin relations() {
        return origin;
    }

    public ArrayRecord withOrigin(@Nullable Origin other) {
        return new ArrayRecord(schema(), slots(), partial, verdict(), stored, other);
    }

    /** The same data under another plan of the same fields, as when behaviour was attached after it was made. */
    ArrayRecord rebind(CompiledSchema other) {
        FieldSlots data = other.take(this, other.intake(RecordIntake.Mode.COPY)).slots();
        if (stored != null || partial) {
            // What was read, or left unread, gets no defaults.
            IntStream.range(0, data.values().length)
                    .filter(i -> slot(i) == null)
                    .forEach(i -> data.set(i, null, slots().presence()[i]));
        }
        return new ArrayRecord(other, data, partial, pending(), stored, origin);
    }

    /**
     * Validates for a write, waiting for any asynchronous rule. Errors that the application added stay.
     *
     * @param suppliedOnly for a patch: fields that were not supplied, and rules that need them, are left out
     */
    public ArrayRecord validateNow(boolean suppliedOnly) {
        ArrayRecord checked = schema().isAsync()
                ? RecordValidator.validateAsync(this, suppliedOnly || partial).join()
                : RecordValidator.validate(this, suppliedOnly || partial);
        return checked.withAddedErrorsOf(this);
    }

    /** As {@link #validateNow}, with the children too. A write judges those itself, beside their stored rows. */
    public ArrayRecord validateTreeNow(boolean suppliedOnly) {
        ArrayRecord checked = validateNow(suppliedOnly);
        TreeValidator validator = schema().isAsync() ? TreeValidator.WITH_ASYNC_RULES : TreeValidator.NOW;
        return children().isEmpty() ? checked : validator.withChildren(checked).join();
    }

    /** As {@link #validateNow}, for a patched row: a stored value that breaks a rule of its own is accepted. */
    public ArrayRecord validateChanges() {
        ArrayRecord checked = RecordValidator.validate(this, partial, isStored());
        return (schema().isAsync() ? RecordValidator.withAsyncRules(checked).join() : checked).withAddedErrorsOf(this);
    }

    /** This record if it has no error. */
    public ArrayRecord orThrow() {
        if (!verdict().errors().isEmpty()) {
            throw new InvalidRecordException(schema().name(), verdict().errors());
        }
        return this;
    }

    @Override
    public ArrayRecord validate() {
        schema().requireSync();
        return withChildrenValidated(RecordValidator.validate(this, partial));
    }

    private static ArrayRecord withChildrenValidated(ArrayRecord checked) {
        return checked.children().isEmpty()
                ? checked
                : TreeValidator.NOW.withChildren(checked).join();
    }

    @Override
    public CompletableFuture<SchemaRecord> validateAsync() {
        return TreeValidator.WITH_ASYNC_RULES.validate(this, partial).thenApply(record -> record);
    }

    @Override
    public SchemaRecord validateLoosely() {
        schema().requireSync();
        return withChildrenValidated(RecordValidator.validateLoosely(this));
    }

    @Override
    public ArrayRecord update(Map<String, ?> changes) {
        ArrayRecord merged = merge(changes);
        // An asynchronous rule cannot be awaited here, so the record is left for validateAsync or a write.
        return schema().isAsync() ? merged : merged.validate();
    }

    /** As {@link #update}, not validated. */
    public ArrayRecord merge(Map<String, ?> changes) {
        CompiledSchema schema = schema();
        RecordIntake intake = schema.intake(RecordIntake.Mode.INPUT);
        return schema.hasRecords()
                ? schema.withChildren(
                        with(schema.maker().merge(slots(), changes, intake), RecordVerdict.PENDING), changes, intake)
                : schema.record(changes);
    }

    @Override
    public ArrayRecord set(String field, @Nullable Object value) {
        String name = Names.find(field, schema().ownedRelations(), EntityModel.Relation::name)
                .map(EntityModel.Relation::name)
                .orElseGet(() -> schema().field(field).name());
        return update(Collections.singletonMap(name, value));
    }

    @Override
    public SchemaRecord withError(String path, String message) {
        return withError(path, ErrorCodes.CUSTOM, message);
    }

    @Override
    public SchemaRecord withError(String path, String code, String message) {
        return withErrors(List.of(schema().fieldError(path, BrokenRule.worded(code, message), null)));
    }

    @Override
    public ArrayRecord withErrors(Collection<? extends ValidationError> added) {
        return with(slots(), verdict().adding(ownErrors(added)));
    }

    /** As {@link #withErrors}, for what a write found. The record can be given to another write as it is. */
    public ArrayRecord showing(Collection<? extends ValidationError> found) {
        return with(slots(), verdict().showing(ownErrors(found)));
    }

    private List<FieldError> ownErrors(Collection<? extends ValidationError> errors) {
        return errors.stream()
                .map(error ->
                        FieldError.of(error, schema().schemas().messages()).atRow(ValidationError.NO_ROW))
                .toList();
    }

    @Override
    public String format(String field) {
        return format(field, schema().schemas().settings().locale());
    }

    @Override
    public String format(String field, Locale locale) {
        return DisplayText.of(this, field, locale);
    }

    @Override
    public String toJson() {
        return Json.write(this);
    }

    @JsonValue
    @Override
    public Map<String, @Nullable Object> jsonView() {
        Map<String, @Nullable Object> json = entries((field, slot) -> CompiledField.canonical(slot));
        if (origin != null) {
            origin.included(this).forEach((name, related) -> {
                if (children(name) == null) {
                    json.put(name, related);
                }
            });
        }
        return json;
    }

    @Override
    public @Nullable SchemaRecord one(String relation) {
        return (SchemaRecord) PathReader.related(this, relation, false);
    }

    @Override
    public RecordTable many(String relation) {
        return (RecordTable) requireNonNull(PathReader.related(this, relation, true));
    }

    @Override
    public ArrayRecord withRelation(String relation, @Nullable Object related) {
        return KnownRelations.give(this, relation, related, false);
    }

    /** Throws if a write would silently drop what {@link #withRelation} was given. */
    public void requireRelationsStorable() {
        if (origin instanceof KnownRelations || !children().isEmpty()) {
            KnownRelations.requireNothingLost(this);
        }
    }

    @Override
    public Map<String, Change> savedChanges() {
        return origin == null ? Map.of() : origin.savedChanges(this);
    }

    private Object writeReplace() throws ObjectStreamException {
        return new SerialForm(this);
    }

    private void readObject(ObjectInputStream in) throws InvalidObjectException {
        throw SerialForm.bypassed();
    }
}

package dev.rubric.internal.engine;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonRootName;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.rubric.ErrorCodes;
import dev.rubric.InvalidRecordException;
import dev.rubric.RecordTable;
import dev.rubric.SchemaRecord;
import dev.rubric.ValidationError;
import dev.rubric.internal.constraint.SchemaRules;
import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.model.Names;
import dev.rubric.internal.value.BrokenRule;
import dev.rubric.internal.value.Json;
import dev.rubric.internal.value.SpecialValue;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.ObjectStreamException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A record: an array of values behind its schema's index. */
@SchemaRules
@JsonRootName("record")
public final class ArrayRecord extends RecordMap implements SchemaRecord, Json.Viewed {
    private static final long serialVersionUID = 1;

    private final boolean partial;
    private final @Nullable Slots stored;
    private final @Nullable Origin origin;

    ArrayRecord(
            CompiledSchema schema,
            Slots slots,
            boolean partial,
            Verdict verdict,
            @Nullable Slots stored,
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

    ArrayRecord with(Slots changed, Verdict found) {
        return new ArrayRecord(schema(), changed, partial, found, stored, origin);
    }

    /** Valid without being validated, as what is read is. */
    ArrayRecord trusted() {
        ArrayRecord valid = with(slots(), Verdict.VALID);
        return partial ? valid : Validator.derive(valid);
    }

    /** Whether it stands for input that was not a map, and so has nothing to validate. */
    public boolean unreadable() {
        return slots().values() == schema().noSlots().values();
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
    Slots storedSlots() {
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
                        || stored.presence()[index] == Slots.ABSENT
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
        Slots unknown = new Slots(slots().values(), schema().noSlots().presence());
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
        Slots changed = slots().copy();
        changed.set(index, value, Slots.SUPPLIED);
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
        Slots changed = slots().copy();
        fields.forEach(field -> changed.set(field.index(), null, Slots.INHERITED));
        return with(changed, pending());
    }

    /** Whether the field waits for the value that the record's parent is to give. */
    public boolean isInherited(int index) {
        return slots().presence()[index] == Slots.INHERITED;
    }

    /** This record with the children in the input, taken as its fields were: as stored, or not. */
    public ArrayRecord withChildren(Map<String, ?> input, boolean asStored) {
        Intake intake = schema().intake(asStored ? Intake.Mode.AS_STORED : Intake.Mode.INPUT);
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
            boolean generated = field.model().role() == FieldModel.Role.GENERATED_KEY
                    || field.model().isFilledByDatabase();
            if (generated && slot(field.index()) != null) {
                return true;
            }
        }
        return false;
    }

    private Verdict pending() {
        return Verdict.PENDING.adding(verdict().added());
    }

    /** The errors that the application added, which refuse a write. */
    public List<FieldError> addedErrors() {
        return verdict().added();
    }

    /** This record with the errors that the application added to another. */
    public ArrayRecord withAddedErrorsOf(ArrayRecord other) {
        List<FieldError> added = other.verdict().added();
        return added.isEmpty() ? this : with(slots(), verdict().adding(added));
    }

    /** Whether the field's value is a version that a client sent. */
    public boolean isRequested(int index) {
        return slots().presence()[index] == Slots.REQUESTED;
    }

    /** Whether the field has its default because it was supplied as null or blank. */
    public boolean isReset(int index) {
        return slots().presence()[index] == Slots.RESET;
    }

    /** Whether the field was supplied by an import as stored. */
    public boolean isAsStored(int index) {
        return slots().presence()[index] == Slots.AS_STORED;
    }

    /** The supplied fields of a patch laid over this record, with no cast and no coercer, and not validated. */
    public ArrayRecord patched(ArrayRecord patch) {
        Slots merged = slots().copy();
        for (int i = 0; i < merged.values().length; i++) {
            if (patch.isChanged(i)) {
                merged.set(i, patch.slot(i), Slots.SUPPLIED);
            }
        }
        return with(merged.with(patch.children()), patch.pending());
    }

    /** The errors of the supplied fields by their own rules, with no rule of the whole record run. */
    public List<FieldError> suppliedFieldErrors() {
        if (unreadable()) {
            return fieldErrors();
        }
        List<FieldError> errors = new ArrayList<>();
        schema().compiledFields().stream()
                .filter(field -> isSupplied(field.index()))
                .forEach(field -> field.check(slot(field.index()), errors));
        return Verdict.failed(errors, false).adding(verdict().added()).errors();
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
        Slots data = other.take(this, other.intake(Intake.Mode.COPY)).slots();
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
                ? Validator.validateAsync(this, suppliedOnly || partial).join()
                : Validator.validate(this, suppliedOnly || partial);
        return checked.withAddedErrorsOf(this);
    }

    /** As {@link #validateNow}, with the children too. A write judges those itself, beside their stored rows. */
    public ArrayRecord validateTreeNow(boolean suppliedOnly) {
        ArrayRecord checked = validateNow(suppliedOnly);
        TreeValidator validator = schema().isAsync() ? TreeValidator.WITH_ASYNC_RULES : TreeValidator.NOW;
        return children().isEmpty() ? checked : validator.withChildren(checked).join();
    }

    /** As {@link #validateNow}, for a patched row: a stored value that breaks a rule of its own is let be. */
    public ArrayRecord validateChanges() {
        ArrayRecord checked = Validator.validate(this, partial, isStored());
        return (schema().isAsync() ? Validator.withAsyncRules(checked).join() : checked).withAddedErrorsOf(this);
    }

    /** This record if it has no error. */
    public ArrayRecord orThrow() {
        if (!verdict().errors().isEmpty()) {
            throw new InvalidRecordException(schema().name(), verdict().errors());
        }
        return this;
    }

    public List<FieldError> fieldErrors() {
        return verdict().errors();
    }

    @Override
    public ArrayRecord validate() {
        schema().requireSync();
        return withChildrenValidated(Validator.validate(this, partial));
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
        return withChildrenValidated(Validator.validateLoosely(this));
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
        Intake intake = schema.intake(Intake.Mode.INPUT);
        return schema.hasRecords()
                ? schema.withChildren(
                        with(schema.maker().merge(slots(), changes, intake), Verdict.PENDING), changes, intake)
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
    public boolean isSupplied(String field) {
        CompiledField found = schema().findField(field);
        return found == null ? children(field) != null : isSupplied(found.index());
    }

    @Override
    public boolean isValid() {
        return verdict().validated() && verdict().errors().isEmpty();
    }

    @Override
    public Map<String, ValidationError> errors() {
        Map<String, ValidationError> errors = new LinkedHashMap<>();
        verdict().errors().forEach(error -> errors.putIfAbsent(error.field(), error));
        return Collections.unmodifiableMap(errors);
    }

    @Override
    public List<ValidationError> errorList() {
        return List.copyOf(verdict().errors());
    }

    @Override
    public List<ValidationError> warnings() {
        return List.copyOf(verdict().warnings());
    }

    private Optional<FieldError> errorAt(String path) {
        String place = schema().canonicalPath(path);
        return verdict().errors().stream()
                .filter(error -> error.field().equals(place))
                .findFirst();
    }

    @Override
    public boolean hasError(String path) {
        return errorAt(path).isPresent();
    }

    @Override
    public @Nullable String error(String path) {
        return errorAt(path).map(FieldError::message).orElse(null);
    }

    @Override
    public @Nullable String errorCode(String path) {
        return errorAt(path).map(FieldError::code).orElse(null);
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
        int dot = field.lastIndexOf('.');
        if (dot > 0
                && get(field.substring(0, dot)) instanceof ArrayRecord holder
                && holder.schema().findField(field.substring(dot + 1)) != null) {
            return holder.format(field.substring(dot + 1), locale);
        }
        CompiledField own = schema().findField(field);
        if (own != null && slot(own.index()) instanceof SpecialValue special && !special.isJsonNull()) {
            return special.text();
        }
        return Display.format(
                get(field),
                schema().fieldAt(field).model(),
                locale,
                schema().schemas().settings().zone());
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
        return (SchemaRecord) related(relation, false);
    }

    @Override
    public RecordTable many(String relation) {
        return (RecordTable) requireNonNull(related(relation, true));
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

    private @Nullable Object related(String name, boolean many) {
        EntityModel.Relation relation = schema().relation(name);
        if (many != (relation.kind() == EntityModel.Relation.Kind.HAS_MANY)) {
            throw new IllegalArgumentException(
                    "Read " + schema().name() + "." + name + " with " + (many ? "one" : "many") + "(\"" + name + "\")");
        }
        Children given = children(relation.name());
        if (given != null && relation.through() != null) {
            throw new IllegalStateException(schema().name() + "." + name + " has been set and not yet saved; get(\""
                    + name + "\") gives its keys");
        } else if (given != null) {
            return many ? new ListTable(schema().schemas().get(relation.target()), given.records()) : given.shown();
        } else if (origin == null) {
            throw KnownRelations.notRead(this, relation);
        }
        return origin.related(this, relation);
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

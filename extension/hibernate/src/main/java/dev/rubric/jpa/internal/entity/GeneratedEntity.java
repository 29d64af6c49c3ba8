package dev.rubric.jpa.internal.entity;

import dev.rubric.InvalidRecordException;
import dev.rubric.internal.constraint.SchemaRules;
import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.value.Rejected;
import dev.rubric.jpa.RecordEntity;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The base of the generated entity classes. Its methods avoid bean names, which the schema's fields may take. */
@SchemaRules
public abstract class GeneratedEntity implements RecordEntity {
    private @Nullable Object @Nullable [] approved;
    private @Nullable Object @Nullable [] awaitingFlush;
    private @Nullable Object givenKey;
    private boolean removalApproved;

    public abstract EntityMapping mapping();

    /** A new array of the fields' values, in the schema's order. */
    public abstract @Nullable Object[] values();

    public abstract void assign(@Nullable Object[] values);

    /** A new array of the relations' values, in the schema's order. */
    public abstract @Nullable Object[] relations();

    public abstract void assignRelations(@Nullable Object[] relations);

    /** Notes that the present values have passed the schema's rules, so that a flush does not check them again. */
    public void approve() {
        approved = values();
    }

    public boolean isApproved() {
        return Arrays.equals(approved, values());
    }

    /** Notes that the next remove of this entity is Rubric's own, with its hooks run. */
    public void approveRemoval() {
        removalApproved = true;
    }

    public boolean takeRemovalApproval() {
        boolean approval = removalApproved;
        removalApproved = false;
        return approval;
    }

    /** The values before a direct change whose after-hooks have yet to run. */
    public @Nullable Object @Nullable [] awaitingFlush() {
        return awaitingFlush;
    }

    public void awaitFlush(@Nullable Object @Nullable [] before) {
        awaitingFlush = before;
    }

    /** The key for {@link KeyGenerators} to hand out. Set in the key's own field, it would mark the entity detached. */
    public @Nullable Object givenKey() {
        return givenKey;
    }

    public void giveKey(@Nullable Object key) {
        givenKey = key;
    }

    @Override
    public @Nullable Object get(String name) {
        CompiledSchema schema = mapping().schema();
        if (mapping().entity().findRelation(name).isPresent()) {
            return relations()[mapping().entity().relations().indexOf(schema.relation(name))];
        }
        return values()[schema.field(name).index()];
    }

    @Override
    public void set(String name, @Nullable Object value) {
        CompiledSchema schema = mapping().schema();
        CompiledField field = schema.field(name);
        @Nullable Object[] values = values();
        Object cast =
                toRecord().merge(Collections.singletonMap(field.name(), value)).slot(field.index());
        if (cast instanceof Rejected rejected) {
            throw new InvalidRecordException(schema.name(), List.of(field.violation(rejected.breach(), rejected)));
        }
        values[field.index()] = cast;
        assign(values);
    }

    /** The record is not validated, since the fields may have been changed. */
    @Override
    public ArrayRecord toRecord() {
        return mapping().schema().stored(values(), null).asInput();
    }

    @Override
    public String toString() {
        return mapping().schema().name() + mapping().keyOf(values());
    }
}

package dev.rubric.jpa.internal.entity;

import dev.rubric.InvalidRecordException;
import dev.rubric.internal.constraint.SchemaRules;
import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.value.UncastValue;
import dev.rubric.jpa.RecordEntity;
import dev.rubric.jpa.internal.jdbc.ColumnCodec;
import dev.rubric.jpa.internal.jdbc.StandIns;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The base of the generated entity classes. Its methods avoid bean names, which the schema's fields may take. */
@SchemaRules
public abstract class GeneratedEntity implements RecordEntity {
    private final WriteNotes notes = new WriteNotes(this);

    public abstract EntityMapping mapping();

    /** A new array of the attributes, in the order of the schema's fields. */
    protected abstract @Nullable Object[] attributes();

    protected abstract void assignAttributes(@Nullable Object[] attributes);

    /** A new array of the fields' values, as a record's slots hold them. */
    public @Nullable Object[] values() {
        return StandIns.toSlots(mapping().layout().codecs(), attributes());
    }

    public void assign(@Nullable Object[] values) {
        List<ColumnCodec> codecs = mapping().layout().codecs();
        assignAttributes(mapping().values(field -> codecs.get(field).toAttribute(values[field])));
    }

    /** A new array of the relations' values, in the schema's order. */
    public abstract @Nullable Object[] relations();

    public abstract void assignRelations(@Nullable Object[] relations);

    public WriteNotes notes() {
        return notes;
    }

    @Override
    public @Nullable Object get(String name) {
        CompiledSchema schema = mapping().schema();
        if (mapping().entity().findRelation(name).isPresent()) {
            RelationEnds ends = mapping().ends(schema.relation(name));
            if (!ends.isAssociation() && !mapping().table().isExternal()) {
                throw new IllegalStateException(
                        ends + " is not an association of the entity; read it from a record of the store");
            }
            return relations()[mapping().entity().relations().indexOf(ends.relation())];
        }
        return schema.stored(values(), null).get(schema.field(name).name());
    }

    @Override
    public void set(String name, @Nullable Object value) {
        mapping().requireOwnTable();
        CompiledSchema schema = mapping().schema();
        CompiledField field = schema.field(name);
        @Nullable Object[] values = values();
        Object cast =
                toRecord().merge(Collections.singletonMap(field.name(), value)).slot(field.index());
        if (cast instanceof UncastValue uncast) {
            throw new InvalidRecordException(schema.name(), List.of(field.fieldError(uncast.brokenRule(), uncast)));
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

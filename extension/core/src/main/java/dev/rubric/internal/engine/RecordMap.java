package dev.rubric.internal.engine;

import dev.rubric.SchemaRecord;
import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.EntityModel.Relation;
import dev.rubric.internal.model.Names;
import dev.rubric.internal.model.PathSteps;
import dev.rubric.internal.value.SpecialValue;
import dev.rubric.internal.value.UncastValue;
import java.util.AbstractMap;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The side of a record that is a map. */
abstract sealed class RecordMap extends AbstractMap<String, @Nullable Object> implements SchemaRecord
        permits RecordErrors {
    private final CompiledSchema schema;
    private final FieldSlots slots;
    private final RecordVerdict verdict;

    RecordMap(CompiledSchema schema, FieldSlots slots, RecordVerdict verdict) {
        this.schema = schema;
        this.slots = slots;
        this.verdict = verdict;
    }

    @Override
    public CompiledSchema schema() {
        return schema;
    }

    FieldSlots slots() {
        return slots;
    }

    RecordVerdict verdict() {
        return verdict;
    }

    /** The value of the field at this index: of its Java type in a valid record, else perhaps a {@link UncastValue}. */
    public @Nullable Object slot(int index) {
        return slots.values()[index];
    }

    /** What it was given for its owned relations. */
    public List<Children> children() {
        return slots.children();
    }

    /** What it was given for the relation of this name; null if nothing. */
    public @Nullable Children children(String relation) {
        return children().isEmpty()
                ? null
                : Names.find(relation, children(), Children::name).orElse(null);
    }

    /** Whether the field was supplied or defaulted. */
    public boolean isPresent(int index) {
        return slots.presence()[index] > FieldSlots.ABSENT;
    }

    public boolean isSupplied(int index) {
        return slots.presence()[index] >= FieldSlots.SUPPLIED;
    }

    /** Whether the field waits for the value that the record's parent is to give. */
    public boolean isInherited(int index) {
        return slots.presence()[index] == FieldSlots.INHERITED;
    }

    /** Whether the field's value is a version that a client sent. */
    public boolean isRequested(int index) {
        return slots.presence()[index] == FieldSlots.REQUESTED;
    }

    /** Whether the field has its default because it was supplied as null or blank. */
    public boolean isReset(int index) {
        return slots.presence()[index] == FieldSlots.RESET;
    }

    /** Whether the field was supplied by an import as stored. */
    public boolean isAsStored(int index) {
        return slots.presence()[index] == FieldSlots.AS_STORED;
    }

    @Override
    public boolean isSupplied(String field) {
        CompiledField found = schema.findField(field);
        return found == null ? children(field) != null : isSupplied(found.index());
    }

    /** Whether it stands for input that was not a map, and so has nothing to validate. */
    public boolean unreadable() {
        return slots.values() == schema.noSlots().values();
    }

    @Override
    public @Nullable Object get(@Nullable Object key) {
        if (!(key instanceof String path)) {
            return null;
        }
        CompiledField field = schema.findField(path);
        if (field != null) {
            Object slot = slot(field.index());
            return slot instanceof SpecialValue || field.hasApplicationType()
                    ? converted(field, slot)
                    : UncastValue.unwrap(slot);
        }
        Children given = children(path);
        if (given != null) {
            return given.shown();
        }
        Function<SchemaRecord, @Nullable Object> computed =
                schema.attached().computed.get(path);
        if (computed != null) {
            return computed.apply(this);
        }
        if (PathSteps.isPath(path)) {
            return PathReader.read(this, path);
        }
        Relation relation = storedRelation(path);
        return relation == null ? verdict.derived().get(path) : follow(relation);
    }

    /** What answers for its relations. */
    abstract @Nullable Origin relations();

    public boolean canFollow(Relation relation) {
        Origin origin = relations();
        return origin != null && origin.answersFor(relation);
    }

    /** The relation of this name, if the record can follow it and has not been given other children for it. */
    private @Nullable Relation storedRelation(String name) {
        Relation relation = relations() == null || schema.findField(name) != null || children(name) != null
                ? null
                : schema.findRelation(name);
        return relation != null && canFollow(relation) ? relation : null;
    }

    @Nullable
    Object follow(Relation relation) {
        return relation.kind() == Relation.Kind.HAS_MANY ? many(relation.name()) : one(relation.name());
    }

    /** Whether asking this input for the key would follow a relation, which is no part of its data. */
    static boolean leadsAway(Map<?, ?> input, @Nullable Object key) {
        return input instanceof RecordMap record && key instanceof String name && record.storedRelation(name) != null;
    }

    /** A valid record never answers with a value that is not of the field's Java type. */
    private @Nullable Object converted(CompiledField field, @Nullable Object slot) {
        if (field.hasJavaForm(slot) || !(slot instanceof SpecialValue || isValid())) {
            return field.shown(slot);
        }
        EntityModel entity = schema.model().entity();
        String place = entity == null
                ? ""
                : " in column " + field.model().column() + " of table " + entity.table()
                        + entity.key().stream()
                                .map(key -> key + " = " + slot(schema.field(key).index()))
                                .collect(Collectors.joining(", ", entity.key().isEmpty() ? "" : " where ", ""));
        boolean brief = slot instanceof SpecialValue special
                && !field.model().hidden()
                && !field.model().value().isArray()
                && !special.isJsonNull();
        throw new IllegalStateException("The value" + (brief ? " " + slot : "") + place + " has no Java form as "
                + schema.name() + "." + field.name() + ". toJson() gives its text, and set(...) replaces it.");
    }

    @Override
    public <T> @Nullable T get(String path, Class<T> type) {
        Object value = get(path);
        if (value != null && !type.isInstance(value)) {
            throw new IllegalArgumentException(
                    schema.name() + "." + path + " holds a " + value.getClass().getSimpleName() + ", not a "
                            + type.getSimpleName() + (isValid() ? "" : "; validate the record first"));
        }
        return type.cast(value);
    }

    @Override
    public boolean containsKey(@Nullable Object key) {
        if (!(key instanceof String name)) {
            return false;
        }
        CompiledField field = schema.findField(name);
        // Spring's expressions read only the keys that a map says it has.
        return field == null
                ? verdict.derived().containsKey(name) || children(name) != null || storedRelation(name) != null
                : isPresent(field.index());
    }

    /** A new map of the entries. */
    Map<String, @Nullable Object> entries() {
        return entries(CompiledField::shown);
    }

    Map<String, @Nullable Object> entries(BiFunction<CompiledField, @Nullable Object, @Nullable Object> view) {
        Map<String, @Nullable Object> entries = new LinkedHashMap<>();
        for (CompiledField field : schema.compiledFields()) {
            if (isPresent(field.index())) {
                entries.put(field.name(), view.apply(field, slot(field.index())));
            }
        }
        entries.putAll(verdict.derived());
        children().forEach(given -> entries.put(given.name(), given.shown()));
        return entries;
    }

    @Override
    public Map<String, @Nullable Object> data() {
        return Collections.unmodifiableMap(entries());
    }

    @Override
    public List<String> keys() {
        return List.copyOf(entries().keySet());
    }

    @Override
    public Set<Entry<String, @Nullable Object>> entrySet() {
        return data().entrySet();
    }

    @Override
    public Set<String> keySet() {
        return data().keySet();
    }

    @Override
    public Collection<@Nullable Object> values() {
        return data().values();
    }

    @Override
    public @Nullable Object remove(@Nullable Object key) {
        throw immutable();
    }

    @Override
    public @Nullable Object put(String key, @Nullable Object value) {
        throw immutable();
    }

    private static UnsupportedOperationException immutable() {
        return new UnsupportedOperationException("A record is immutable; set(field, value) returns a changed one");
    }

    /** Hidden fields are masked, since this text ends up in logs. */
    @Override
    public String toString() {
        Map<String, @Nullable Object> shown = entries();
        schema.compiledFields().stream()
                .filter(field -> field.model().hidden())
                .forEach(field -> shown.computeIfPresent(field.name(), (name, value) -> "***"));
        return shown.toString();
    }
}

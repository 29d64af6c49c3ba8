package dev.rubric.jpa.internal.store;

import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.engine.Hook;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.internal.value.UncastValue;
import dev.rubric.jpa.internal.bulk.Operation;
import dev.rubric.jpa.internal.bulk.TableWriter;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.query.StaleEntities;
import dev.rubric.jpa.internal.session.ManagedEntities;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Saves one record on a unique key: atomically on PostgreSQL, and by a read and a write elsewhere. */
final class Upserts {
    private final RecordWriter writer;
    private final EntityMapping mapping;
    private final List<CompiledField> on;

    Upserts(RecordWriter writer, List<CompiledField> on) {
        this.writer = writer;
        this.mapping = writer.lifecycle().mapping();
        this.on = on;
    }

    /** The fields of the primary or unique key that these names make up; with no name, the primary key. */
    static List<CompiledField> key(EntityMapping mapping, String... names) {
        Set<CompiledField> fields =
                Arrays.stream(names).map(mapping.schema()::field).collect(Collectors.toSet());
        List<List<CompiledField>> keys = Stream.concat(
                        Stream.of(mapping.table().primaryKey()), mapping.table().uniqueKeys().stream())
                .map(key -> key.columns().stream().map(TableSpec.Column::field).toList())
                .toList();
        return keys.stream()
                .filter(key -> fields.isEmpty() || fields.equals(Set.copyOf(key)))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(List.of(names) + " is not a unique key of "
                        + mapping.schema().name() + ", whose keys are "
                        + keys.stream().map(Upserts::names).toList() + "; declare it with unique or @unique"));
    }

    static Operation operation(EntityMapping mapping, List<CompiledField> on) {
        return on.equals(mapping.key()) ? Operation.save() : Operation.upsert(names(on));
    }

    private static List<String> names(List<CompiledField> fields) {
        return fields.stream().map(CompiledField::name).toList();
    }

    ArrayRecord save(ArrayRecord record) {
        boolean byPrimaryKey = on.equals(mapping.key());
        if (byPrimaryKey && mapping.keyOf(record).contains(null)) {
            return writer.insert(record);
        } else if (byPrimaryKey
                && (record.isStored() || !writer.managed().unit().isPostgres())) {
            return writer.merge(record);
        } else if (writer.managed().unit().isPostgres()) {
            return atomically(record);
        }
        return stored(record).map(row -> writer.merge(keyedAs(row, record))).orElseGet(() -> writer.insert(record));
    }

    /** The live row that the record's values of the unique key lead to. Nulls never collide. */
    Optional<ArrayRecord> stored(ArrayRecord record) {
        Map<String, Object> values = new LinkedHashMap<>();
        for (CompiledField field : on) {
            Object value = record.slot(field.index());
            if (value == null || value instanceof UncastValue) {
                return Optional.empty();
            }
            values.put(field.name(), value);
        }
        return writer.table().where(values).first().map(ArrayRecord::of);
    }

    private ArrayRecord keyedAs(ArrayRecord row, ArrayRecord record) {
        return mapping.withKey(record.asInput(), mapping.keyOf(row));
    }

    private ArrayRecord atomically(ArrayRecord record) {
        Lifecycle lifecycle = writer.lifecycle();
        ManagedEntities managed = writer.managed();
        lifecycle.inFlight().requireIdle(mapping, record);
        lifecycle.screen(record);
        managed.flush();
        boolean hooked = Stream.of(Hook.BEFORE_VALIDATION, Hook.AFTER_VALIDATION, Hook.BEFORE_SAVE)
                .anyMatch(lifecycle::has);
        ArrayRecord ready = hooked ? afterHooks(record) : record;
        var saved = BulkWrites.onConnection(
                managed,
                connection -> new TableWriter(mapping.table()).saveOne(connection, operation(mapping, on), ready));
        StaleEntities.settle(managed, mapping, false);
        return writer.finish(saved.before(), saved.values());
    }

    /** Hooks see the whole row, but only what they change joins the fields that the caller supplied. */
    private ArrayRecord afterHooks(ArrayRecord record) {
        Optional<ArrayRecord> row = stored(record);
        ArrayRecord whole = row.map(stored -> stored.patched(record)).orElse(record);
        ArrayRecord hooked = row.isEmpty()
                ? writer.lifecycle().before(whole, true)
                : writer.lifecycle().beforePatch(whole);
        ArrayRecord ready = record;
        for (int i = 0; i < mapping.schema().compiledFields().size(); i++) {
            if (!Objects.equals(whole.slot(i), hooked.slot(i))) {
                ready = ready.withValue(i, hooked.slot(i));
            }
        }
        return ready;
    }
}

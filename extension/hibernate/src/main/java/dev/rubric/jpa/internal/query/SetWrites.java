package dev.rubric.jpa.internal.query;

import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.model.FieldModel.Role;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.session.ManagedEntities;
import dev.rubric.jpa.internal.session.Refusals;
import dev.rubric.jpa.internal.session.Sessions;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Updates or deletes all the rows of a selection in one statement. */
final class SetWrites {
    private final Sessions sessions;
    private final Selection selection;
    private final EntityMapping mapping;

    SetWrites(Sessions sessions, Selection selection) {
        this.sessions = sessions;
        this.selection = selection.copy();
        this.mapping = selection.mapping;
        mapping.requireOwnTable();
        if (selection.limit >= 0 || selection.offset > 0) {
            throw new IllegalStateException("updateAll and deleteAll take every row that matches, so the query may have"
                    + " no limit or offset; to write one page, pass all() to the store");
        }
    }

    long update(Map<String, ?> changes) {
        CompiledSchema schema = mapping.schema();
        List<CompiledField> fields =
                changes.keySet().stream().map(schema::field).toList();
        for (CompiledField field : fields) {
            if (field.model().role() == Role.VERSION
                    || field.model().role() == Role.DELETED_AT
                    || mapping.key().contains(field)) {
                throw new IllegalArgumentException("updateAll cannot set " + schema.name() + "." + field.name()
                        + ": a key never changes, and the version and deletedAt are kept by the store");
            }
        }
        ArrayRecord checked = schema.record(changes).validateNow(true).orThrow();
        Map<CompiledField, @Nullable Object> values = new LinkedHashMap<>();
        fields.stream()
                .sorted(Comparator.comparing(CompiledField::index))
                .forEach(field -> values.put(field, checked.slot(field.index())));
        return values.isEmpty() ? 0 : set(values, checked);
    }

    long delete() {
        CompiledField deletedAt = mapping.field(Role.DELETED_AT);
        if (deletedAt == null) {
            return hardDelete();
        }
        return set(new LinkedHashMap<>(Map.of(deletedAt, mapping.now())), Map.of());
    }

    long hardDelete() {
        return run(new Refusals.Attempt(mapping, true, Map.of()), Statements::delete);
    }

    private long set(Map<CompiledField, @Nullable Object> values, Map<String, ?> shown) {
        if (selection.rows == Selection.Rows.DELETED) {
            return 0;
        }
        selection.rows = Selection.Rows.LIVE;
        CompiledField updatedAt = mapping.field(Role.UPDATED_AT);
        if (updatedAt != null) {
            values.putIfAbsent(updatedAt, mapping.now());
        }
        return run(new Refusals.Attempt(mapping, false, shown), statements -> statements.update(values));
    }

    private long run(Refusals.Attempt attempt, ToLongFunction<Statements> statement) {
        return sessions.write(session -> {
            ManagedEntities managed = new ManagedEntities(sessions.unit(), session);
            managed.flush();
            long rows = managed.attempt(
                    attempt, () -> statement.applyAsLong(new Statements(sessions.unit(), session, selection)));
            StaleEntities.settle(managed, mapping, attempt.deleting());
            return rows;
        });
    }
}

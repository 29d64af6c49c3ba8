package dev.rubric.jpa.internal.query;

import static java.util.Objects.requireNonNull;

import dev.rubric.jpa.internal.jdbc.StandIns;
import dev.rubric.RecordTable;
import dev.rubric.SchemaRecord;
import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.engine.ListTable;
import dev.rubric.internal.engine.Origin;
import dev.rubric.internal.model.EntityModel.Relation;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.value.UncastValue;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.session.SessionSource;
import dev.rubric.jpa.internal.session.TransactionOutcome;
import jakarta.persistence.EntityNotFoundException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hibernate.LazyInitializationException;
import org.hibernate.engine.spi.SessionImplementor;
import org.jspecify.annotations.Nullable;

/** The records that were read together. A relation is loaded for all of them at once, and then remembered. */
public final class RecordGroup implements Origin {
    private final SessionSource sessions;
    private final EntityMapping mapping;
    private final List<ArrayRecord> rows = new ArrayList<>();
    private final Map<Relation, Map<Object, List<ArrayRecord>>> loaded = new HashMap<>(0);
    private final Set<Relation> included = new LinkedHashSet<>(0);
    /** The relations and keys whose targets exist, and are kept from view by their entity's restrictions. */
    private final Set<List<Object>> hidden = new HashSet<>(0);

    private final @Nullable Written written;

    /** The write that gave a record: its row as it was, which is null for a new one, and its transaction. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Written(@Nullable Object @Nullable [] before, TransactionOutcome outcome) {
        public boolean inserted() {
            return before == null;
        }
    }

    public RecordGroup(SessionSource sessions, EntityMapping mapping, @Nullable Written written) {
        this.sessions = sessions;
        this.mapping = mapping;
        this.written = written;
    }

    /** Adds a record of all the fields. It takes the array over. */
    public ArrayRecord add(@Nullable Object[] values) {
        ArrayRecord record = mapping.schema().stored(StandIns.toSlots(mapping.layout().codecs(), values), this);
        rows.add(record);
        return record;
    }

    /** Adds a record of these fields, which is partial unless they are all. */
    ArrayRecord add(@Nullable Object[] row, List<CompiledField> fields) {
        List<CompiledField> all = mapping.schema().compiledFields();
        if (fields == all) {
            return add(row);
        }
        @Nullable Object[] values = new Object[all.size()];
        boolean[] read = new boolean[all.size()];
        for (int i = 0; i < fields.size(); i++) {
            values[fields.get(i).index()] = mapping.codec(fields.get(i)).toSlot(row[i]);
            read[fields.get(i).index()] = true;
        }
        ArrayRecord record = fields.size() == all.size()
                ? mapping.schema().stored(values, this)
                : mapping.schema().storedPart(values, read, this);
        rows.add(record);
        return record;
    }

    RecordTable table() {
        return new ListTable(mapping.schema(), rows);
    }

    /** Whether its records show what this unit and tenant's database held: they came from it, and were not rolled back. */
    public boolean reflects(EntityMapping store, @Nullable Object tenant) {
        return mapping == store
                && Objects.equals(tenant, sessions.tenant())
                && (written == null || !written.outcome.isRolledBack());
    }

    /** What the write did, if this very record is the one that it returned. */
    public static Optional<Written> writeOf(SchemaRecord record) {
        return ArrayRecord.of(record).origin() instanceof RecordGroup result
                        && !result.rows.isEmpty()
                        && result.rows.get(0) == record
                ? Optional.ofNullable(result.written)
                : Optional.empty();
    }

    @Override
    public Map<String, SchemaRecord.Change> savedChanges(ArrayRecord record) {
        return writeOf(record)
                .map(write -> mapping.layout().changes(write.before, mapping.values(record::slot)))
                .orElse(Map.of());
    }

    /** Loads the relations on these paths, level by level. */
    synchronized void include(List<String> paths, SessionImplementor open) {
        Map<Relation, List<String>> tree = new LinkedHashMap<>();
        for (String path : paths) {
            String[] steps = path.split("\\.", 2);
            List<String> deeper =
                    tree.computeIfAbsent(mapping.schema().relation(steps[0]), relation -> new ArrayList<>());
            deeper.addAll(Arrays.asList(steps).subList(1, steps.length));
        }
        tree.forEach((relation, deeper) -> {
            included.add(relation);
            load(relation, rows, open).include(deeper, open);
        });
    }

    @Override
    public synchronized Map<String, @Nullable Object> included(ArrayRecord record) {
        Map<String, @Nullable Object> relations = new LinkedHashMap<>();
        for (Relation relation : included) {
            // After its key was changed, a record has no included target, and printing it should not query.
            Object key = keyOf(record, relation);
            if (key == null || targets(relation).containsKey(comparable(key, relation))) {
                relations.put(relation.name(), related(record, relation));
            }
        }
        return relations;
    }

    @Override
    public synchronized @Nullable Object related(ArrayRecord record, Relation relation) {
        CompiledField own = RelationJoins.ownField(mapping, relation);
        String name = mapping.schema().name() + "." + relation.name();
        if (!record.isPresent(own.index())) {
            throw new IllegalStateException(name + " starts from `" + own.name() + "`, which was not selected");
        }
        Object key = keyOf(record, relation);
        if (key != null && !targets(relation).containsKey(comparable(key, relation))) {
            if (sessions.isClosed()) {
                throw new LazyInitializationException(name + " was not loaded, and its EntityManager has closed;"
                        + " add includes(\"" + relation.name() + "\") to the query");
            }
            List<ArrayRecord> owners =
                    Stream.concat(rows.stream(), Stream.of(record)).toList();
            sessions.read(session -> load(relation, owners, session));
        }
        List<ArrayRecord> found =
                key == null ? List.of() : requireNonNull(targets(relation).get(comparable(key, relation)));
        EntityMapping target = mapping.other(relation.target());
        if (relation.kind() == Relation.Kind.HAS_MANY) {
            return new ListTable(target.schema(), found);
        } else if (!found.isEmpty()) {
            CompiledField deletedAt = target.field(FieldModel.Role.DELETED_AT);
            return deletedAt == null || found.get(0).slot(deletedAt.index()) == null ? found.get(0) : null;
        } else if (key != null
                && relation.kind() == Relation.Kind.BELONGS_TO
                && !hidden.contains(List.of(relation, comparable(key, relation)))) {
            String row = mapping.key().stream()
                    .map(field -> field.name() + " " + record.slot(field.index()))
                    .collect(Collectors.joining(", "));
            throw new EntityNotFoundException(
                    "The `" + own.name() + "` of the " + mapping.schema().name() + " with " + row + " dangles: no "
                            + relation.target() + " has the key " + key);
        }
        return null;
    }

    private RecordGroup load(Relation relation, List<ArrayRecord> owners, SessionImplementor open) {
        Map<Object, List<ArrayRecord>> found = new HashMap<>();
        List<Object> keys = new ArrayList<>();
        Map<Object, List<ArrayRecord>> known = targets(relation);
        for (ArrayRecord owner : owners) {
            Object key = keyOf(owner, relation);
            if (key != null
                    && !known.containsKey(comparable(key, relation))
                    && found.putIfAbsent(comparable(key, relation), new ArrayList<>()) == null) {
                keys.add(key);
            }
        }
        RecordGroup result = new RecordGroup(sessions, mapping.other(relation.target()), null);
        if (!keys.isEmpty()) {
            RelationJoins.Targets read = RelationJoins.read(sessions.unit(), open, mapping, relation, keys);
            int width = result.mapping.schema().compiledFields().size();
            for (Object[] row : read.rows()) {
                List<ArrayRecord> siblings = requireNonNull(found.get(comparable(row[read.link()], relation)));
                if (read.isHidden(row)) {
                    hidden.add(List.of(relation, comparable(row[read.link()], relation)));
                    continue;
                }
                ArrayRecord target = result.add(row.length == width ? row : Arrays.copyOf(row, width));
                // A join schema may link the same two rows twice, and the order by key puts them side by side.
                if (relation.through() == null
                        || siblings.isEmpty()
                        || !siblings.get(siblings.size() - 1).equals(target)) {
                    siblings.add(target);
                }
            }
        }
        known.putAll(found);
        return result;
    }

    private Map<Object, List<ArrayRecord>> targets(Relation relation) {
        return loaded.computeIfAbsent(relation, unloaded -> new HashMap<>());
    }

    private @Nullable Object keyOf(ArrayRecord record, Relation relation) {
        Object key = record.slot(RelationJoins.ownField(mapping, relation).index());
        return key instanceof UncastValue ? null : key;
    }

    /** A value that equals another exactly when the database takes the two for the same key. */
    private Object comparable(Object key, Relation relation) {
        return key instanceof Long
                ? key
                : mapping.codec(RelationJoins.ownField(mapping, relation)).identity(key);
    }
}

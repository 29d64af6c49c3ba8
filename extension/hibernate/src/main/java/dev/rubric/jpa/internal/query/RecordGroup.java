package dev.rubric.jpa.internal.query;

import dev.rubric.RecordTable;
import dev.rubric.SchemaRecord;
import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.engine.ListTable;
import dev.rubric.internal.engine.Origin;
import dev.rubric.internal.model.EntityModel.Relation;
import dev.rubric.jpa.internal.change.TenantScope;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.entity.RelationEnds;
import dev.rubric.jpa.internal.history.PastRows;
import dev.rubric.jpa.internal.jdbc.StandIns;
import dev.rubric.jpa.internal.session.SessionSource;
import dev.rubric.jpa.internal.session.TransactionOutcome;
import jakarta.persistence.EntityNotFoundException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hibernate.LazyInitializationException;
import org.hibernate.engine.jdbc.env.spi.JdbcEnvironment;
import org.hibernate.engine.spi.SessionImplementor;
import org.jspecify.annotations.Nullable;

/** The records that were read together. A relation is loaded for all of them at once, and then remembered. */
public final class RecordGroup implements Origin {
    private final SessionSource sessions;
    private final EntityMapping mapping;
    private final List<ArrayRecord> rows = new ArrayList<>();
    private final Map<String, RelatedRows> loaded = new HashMap<>(0);
    private final Set<Relation> included = new LinkedHashSet<>(0);
    private final @Nullable Written written;
    /** Where one write gave many records, what it did to each. */
    private @Nullable Map<SchemaRecord, Written> writes;
    /** The relations that led here from the query, each followed by a dot. */
    private final String way;
    /** Null for records of the present. */
    private final @Nullable PastRows past;

    /** The write that gave a record: its row as it was, which is null for a new one, and its transaction. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Written(@Nullable Object @Nullable [] before, TransactionOutcome outcome) {
        public boolean inserted() {
            return before == null;
        }
    }

    public RecordGroup(SessionSource sessions, EntityMapping mapping, @Nullable Written written) {
        this(sessions, mapping, written, "", null);
    }

    /** For the records of a query, which with no past are of the present. */
    static RecordGroup reading(SessionSource sessions, EntityMapping mapping, @Nullable PastRows past) {
        return new RecordGroup(sessions, mapping, null, "", past);
    }

    private RecordGroup(
            SessionSource sessions,
            EntityMapping mapping,
            @Nullable Written written,
            String way,
            @Nullable PastRows past) {
        this.past = past;
        this.way = way;
        this.sessions = sessions;
        this.mapping = mapping;
        this.written = written;
    }

    /** Adds a record of all the fields. It takes the array over. */
    public ArrayRecord add(@Nullable Object[] values) {
        return keep(mapping.schema().stored(StandIns.toSlots(mapping.layout().codecs(), values), this));
    }

    private ArrayRecord keep(ArrayRecord record) {
        rows.add(record);
        return record;
    }

    /** As {@link #add}, for one of the many records that the group's write returns. */
    public void addWritten(@Nullable Object[] values, Written write) {
        writes = writes == null ? new IdentityHashMap<>() : writes;
        writes.put(add(values), write);
    }

    /** Adds a record of these fields' {@link SlotRows slots}, which is partial unless they are all. */
    ArrayRecord add(@Nullable Object[] row, List<CompiledField> fields) {
        List<CompiledField> all = mapping.schema().compiledFields();
        if (fields == all && past == null) {
            return keep(mapping.schema().stored(row, this));
        }
        @Nullable Object[] values = new Object[all.size()];
        boolean[] read = new boolean[all.size()];
        for (int i = 0; i < fields.size(); i++) {
            values[fields.get(i).index()] = row[i];
            read[fields.get(i).index()] = true;
        }
        ArrayRecord record = fields.size() == all.size()
                ? mapping.schema().stored(values, this)
                : mapping.schema().storedPart(values, read, this);
        return keep(past == null ? record : record.outdated());
    }

    public RecordTable table() {
        return new ListTable(mapping.schema(), rows);
    }

    /** Whether a record shows what this unit and tenant's database held: it came from it, and was not rolled back. */
    public static boolean reflects(ArrayRecord record, EntityMapping store, @Nullable SessionSource writer) {
        Origin origin = record.origin();
        if (origin instanceof RecordGroup group) {
            return group.mapping == store
                    && group.showsPresent()
                    && Objects.equals(writer == null ? null : writer.tenant(), group.sessions.tenant());
        }
        Place place = origin == null ? null : origin.place();
        return place != null && writer != null && databaseOf(writer).equals(place.database());
    }

    private boolean showsPresent() {
        return past == null && (written == null || !written.outcome.isRolledBack());
    }

    /** Names that every node of an application agrees on, as it does not on a host. */
    private static String databaseOf(SessionSource sessions) {
        JdbcEnvironment jdbc = sessions.unit().factory().getJdbcServices().getJdbcEnvironment();
        return jdbc.getCurrentCatalog() + "/" + Objects.toString(sessions.tenant(), "");
    }

    @Override
    public Place place() {
        TenantScope scope = mapping.tenant() == null ? TenantScope.NONE : sessions.scope();
        return new Place(
                showsPresent() ? databaseOf(sessions) : null,
                scope.equals(TenantScope.NONE) ? null : scope.valueFor(mapping.table()));
    }

    @Override
    public synchronized boolean includes(Relation relation) {
        return included.contains(relation);
    }

    /** What the write did, if this very record is the one that it returned. */
    public static Optional<Written> writeOf(SchemaRecord record) {
        if (!(ArrayRecord.of(record).origin() instanceof RecordGroup result)) {
            return Optional.empty();
        } else if (result.writes != null) {
            return Optional.ofNullable(result.writes.get(record));
        }
        return !result.rows.isEmpty() && result.rows.get(0) == record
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
    public void include(List<String> paths, SessionImplementor open) {
        RowSelection selection = new RowSelection(mapping);
        paths.forEach(path -> selection.include(path, targets -> targets));
        include(selection.includes, open);
    }

    synchronized void include(Map<Relation, RowSelection> includes, SessionImplementor open) {
        includes.forEach((asked, selection) -> {
            Relation relation = mapping.schema().relation(asked.name());
            RelatedRows targets = relatedRows(relation, selection);
            load(targets, rows, selection.includes, open);
            loaded.put(relation.name(), targets);
            included.add(relation);
        });
    }

    @Override
    public synchronized @Nullable List<ArrayRecord> loaded(ArrayRecord record, Relation relation) {
        RelatedRows targets = loaded.get(relation.name());
        if (targets == null) {
            return null;
        }
        Object key = targets.keyOf(record);
        return targets.isLoaded(key) ? targets.shown(key) : null;
    }

    @Override
    public synchronized Map<String, @Nullable Object> included(ArrayRecord record) {
        Map<String, @Nullable Object> relations = new LinkedHashMap<>();
        for (Relation relation : included) {
            // After its key was changed, a record has no included target, and printing it should not query.
            RelatedRows targets = relatedRows(relation);
            if (targets.isLoaded(targets.keyOf(record))) {
                relations.put(relation.name(), related(record, relation));
            }
        }
        return relations;
    }

    @Override
    public synchronized @Nullable Object related(ArrayRecord record, Relation relation) {
        RelatedRows targets = relatedRows(relation);
        RelationEnds ends = targets.ends();
        for (CompiledField own : ends.first().own()) {
            if (!record.isPresent(own.index())) {
                throw new IllegalStateException(ends + " starts from `" + own.name() + "`, which was not selected");
            }
        }
        Object key = targets.keyOf(record);
        if (!targets.isLoaded(key)) {
            if (sessions.isClosed()) {
                throw new LazyInitializationException(ends + " was not loaded, and its EntityManager has closed;"
                        + " add includes(\"" + way + relation.name() + "\") to the query");
            }
            List<ArrayRecord> owners =
                    Stream.concat(rows.stream(), Stream.of(record)).toList();
            sessions.unit()
                    .calls()
                    .observe(
                            relation.target(),
                            "load",
                            () -> load(targets, owners, Map.of(), null),
                            group -> group.rows.size());
        }
        List<ArrayRecord> found = targets.shown(key);
        if (relation.kind() == Relation.Kind.HAS_MANY) {
            return new ListTable(ends.target().schema(), found);
        } else if (targets.dangles(key)) {
            throw dangling(record, ends);
        }
        return found.isEmpty() ? null : found.get(0);
    }

    private EntityNotFoundException dangling(ArrayRecord record, RelationEnds ends) {
        List<CompiledField> own = ends.first().own();
        Function<CompiledField, String> value = field -> String.valueOf(record.slot(field.index()));
        String row =
                listed(mapping.key().isEmpty() ? own : mapping.key(), field -> field.name() + " " + value.apply(field));
        return new EntityNotFoundException("The " + listed(own, field -> "`" + field.name() + "`") + " of the "
                + mapping.schema().name() + " with " + row + " dangles: no "
                + ends.relation().target() + " has the key "
                + listed(own, value));
    }

    private static String listed(List<CompiledField> fields, Function<CompiledField, String> text) {
        return fields.stream().map(text).collect(Collectors.joining(", "));
    }

    /** @param open a session of this group's unit, if the caller has one */
    private RecordGroup load(
            RelatedRows targets,
            List<ArrayRecord> owners,
            Map<Relation, RowSelection> deeper,
            @Nullable SessionImplementor open) {
        RelationEnds ends = targets.ends();
        SessionSource source = ends.crossesUnits() ? sessions.unit().links().towards(ends, sessions) : sessions;
        RecordGroup result = new RecordGroup(
                source,
                source.unit().mapping(ends.relation().target()),
                ends.relation().owned() ? written : null,
                way + ends.relation().name() + ".",
                past);
        // Owned children are rolled back with their parent's write, but it did not return them.
        result.writes = Map.of();
        Function<SessionImplementor, RecordGroup> work = session -> {
            targets.load(
                    owners,
                    wanted -> source.inScope(session, () -> targets.query().read(source.unit(), session, wanted)),
                    result);
            result.include(deeper, session);
            return result;
        };
        return open == null || ends.crossesUnits() ? source.read(work) : work.apply(open);
    }

    private RelatedRows relatedRows(Relation relation) {
        return loaded.computeIfAbsent(
                relation.name(), unloaded -> relatedRows(relation, new RowSelection(mapping.other(relation.target()))));
    }

    private RelatedRows relatedRows(Relation relation, RowSelection targets) {
        boolean across = sessions.isAcross();
        return new RelatedRows(new TargetQuery(RowSelection.ends(mapping, relation, across), targets, across, past));
    }
}

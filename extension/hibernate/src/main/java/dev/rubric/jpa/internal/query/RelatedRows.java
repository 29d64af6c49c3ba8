package dev.rubric.jpa.internal.query;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.model.EntityModel.Relation;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.value.UncastValue;
import dev.rubric.jpa.internal.entity.RelationEnds;
import dev.rubric.jpa.internal.jdbc.ColumnCodec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** What has been loaded of one relation, by the values of the fields that it starts from. */
final class RelatedRows {
    private final TargetQuery query;
    private final RelationEnds ends;
    private final List<CompiledField> own;
    private final List<ColumnCodec> codecs;
    private final Map<Object, List<ArrayRecord>> targets = new HashMap<>();
    /** The keys whose targets exist, and are kept from view by their entity's restrictions. */
    private final Set<Object> hidden = new HashSet<>(0);

    /** Reads the targets of these owners. It may give more rows than theirs. */
    interface Reader extends Function<List<ArrayRecord>, TargetQuery.Targets> {}

    RelatedRows(TargetQuery query) {
        this.query = query;
        this.ends = query.ends();
        this.own = ends.first().own();
        this.codecs = own.stream().map(ends.owner()::codec).toList();
    }

    TargetQuery query() {
        return query;
    }

    RelationEnds ends() {
        return ends;
    }

    /** Equal for owners that have the same targets. Null where a part is null, which refers to nothing. */
    @Nullable
    Object keyOf(ArrayRecord owner) {
        return key(part -> owner.slot(own.get(part).index()));
    }

    private @Nullable Object key(IntFunction<@Nullable Object> values) {
        if (own.size() == 1) {
            return identity(0, values.apply(0));
        }
        @Nullable Object[] parts = new Object[own.size()];
        Arrays.setAll(parts, part -> identity(part, values.apply(part)));
        List<@Nullable Object> key = Arrays.asList(parts);
        return key.contains(null) ? null : key;
    }

    private @Nullable Object identity(int part, @Nullable Object value) {
        if (value == null || value instanceof UncastValue) {
            return null;
        }
        return value instanceof Long ? value : codecs.get(part).identity(value);
    }

    boolean isLoaded(@Nullable Object key) {
        return key == null || targets.containsKey(key);
    }

    List<ArrayRecord> of(@Nullable Object key) {
        return key == null ? List.of() : requireNonNull(targets.get(key));
    }

    /** What a record shows: for a to-one relation, the first that is not deleted. */
    List<ArrayRecord> shown(@Nullable Object key) {
        if (ends.relation().kind() == Relation.Kind.HAS_MANY) {
            return of(key);
        }
        CompiledField deletedAt = query.showsDeleted() ? null : ends.target().field(FieldModel.Role.DELETED_AT);
        for (ArrayRecord row : of(key)) {
            if (deletedAt == null || row.slot(deletedAt.index()) == null) {
                return List.of(row);
            }
        }
        return List.of();
    }

    /** Whether the key has no target, though a foreign key should see to it that it has. */
    boolean dangles(@Nullable Object key) {
        return key != null
                && ends.isBelongsTo()
                && of(key).isEmpty()
                && !hidden.contains(key)
                && !query.isNarrowed()
                && !ends.crossesUnits()
                && !ends.target().table().isView();
    }

    /** Loads into the group the targets of those owners that have none yet. */
    void load(List<ArrayRecord> owners, Reader reader, RecordGroup group) {
        Map<Object, ArrayRecord> wanted = new LinkedHashMap<>();
        for (ArrayRecord owner : owners) {
            Object key = keyOf(owner);
            if (key != null && !targets.containsKey(key)) {
                wanted.putIfAbsent(key, owner);
            }
        }
        if (wanted.isEmpty()) {
            return;
        }
        TargetQuery.Targets read = reader.apply(List.copyOf(wanted.values()));
        Map<Object, List<Object[]>> found = new HashMap<>();
        for (Object[] row : read.rows()) {
            Object key = wanted.size() == 1 ? wanted.keySet().iterator().next() : key(part -> read.link(row, part));
            found.computeIfAbsent(requireNonNull(key), none -> new ArrayList<>(1))
                    .add(row);
        }
        boolean respelled = isRespelled(wanted.keySet(), found.keySet());
        wanted.forEach((key, owner) -> {
            List<Object[]> rows = found.getOrDefault(key, List.of());
            boolean inDoubt = respelled || (rows.isEmpty() && wanted.size() > 1 && mayBeRespelled());
            keep(key, inDoubt ? reader.apply(List.of(owner)).rows() : rows, read, group);
        });
    }

    /**
     * Whether the database found a value that Java takes for none of those asked for, as with a type or a collation
     * that ignores case. Only the database can then say whose each row is.
     */
    private boolean isRespelled(Set<Object> asked, Set<Object> found) {
        if (asked.containsAll(found)) {
            return false;
        }
        for (int part = 0; part < own.size(); part++) {
            if (!partsOf(asked, part).containsAll(partsOf(found, part))) {
                return true;
            }
        }
        return false;
    }

    private Set<Object> partsOf(Set<Object> keys, int part) {
        Set<Object> parts = new HashSet<>();
        keys.forEach(key -> parts.add(own.size() == 1 ? key : ((List<?>) key).get(part)));
        return parts;
    }

    /** Two owners may spell one target differently. */
    private boolean mayBeRespelled() {
        return ends.isBelongsTo()
                && ends.first().link().stream()
                        .anyMatch(field -> field.columnType().isJudgedByDatabase()
                                || field.model().traits().collation() != null);
    }

    private void keep(Object key, List<Object[]> rows, TargetQuery.Targets read, RecordGroup group) {
        int width = query.fields().size();
        List<ArrayRecord> records = new ArrayList<>(rows.size());
        Object[] previous = null;
        int place = 0;
        for (Object[] row : rows) {
            Object[] values = row.length == width ? row : Arrays.copyOf(row, width);
            if (read.isHidden(row)) {
                hidden.add(key);
            } else if (ends.isDirect() || previous == null || !Arrays.deepEquals(previous, row)) {
                // A join schema may link the same two rows twice, and the order by key puts them side by side.
                if (place++ >= read.offset() && records.size() < read.limit()) {
                    records.add(group.add(values, query.fields()));
                }
            }
            previous = row;
        }
        targets.put(key, records);
    }
}

package dev.rubric.jpa.internal.query;

import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.model.EntityModel.Relation;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.jpa.Filter;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.entity.RelationEnds;
import dev.rubric.jpa.internal.history.PastRows;
import dev.rubric.jpa.internal.session.SessionSource;
import jakarta.persistence.LockModeType;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a query asks for. A step of a query changes a copy, so one that a query holds never changes. */
final class RowSelection {
    /** Which rows of a soft-deleting table are seen. */
    enum Rows {
        LIVE,
        ALL,
        DELETED
    }

    final EntityMapping mapping;
    final List<Filter> filters = new ArrayList<>();
    final List<SortTerm> order = new ArrayList<>();
    /** What is asked of each included relation's targets. */
    final Map<Relation, RowSelection> includes = new LinkedHashMap<>();

    List<CompiledField> fields;
    Rows rows = Rows.LIVE;
    boolean scoped = true;

    /** Whether it sees the rows of every tenant, among which a key may repeat. */
    boolean across;

    /** Null for the present. */
    @Nullable
    PastRows past;

    int limit = -1;
    int offset;

    @Nullable
    Map<String, ?> after;

    LockModeType lock = LockModeType.NONE;
    boolean skipLocked;

    RowSelection(EntityMapping mapping) {
        this.mapping = mapping;
        this.fields = mapping.schema().compiledFields();
    }

    RowSelection copy() {
        RowSelection copy = new RowSelection(mapping);
        copy.filters.addAll(filters);
        copy.order.addAll(order);
        copy.includes.putAll(includes);
        copy.fields = fields;
        copy.rows = rows;
        copy.scoped = scoped;
        copy.across = across;
        copy.past = past;
        copy.limit = limit;
        copy.offset = offset;
        copy.after = after;
        copy.lock = lock;
        copy.skipLocked = skipLocked;
        return copy;
    }

    /** Reads the past, and so only the fields that history keeps. */
    void lookBack(PastRows to) {
        past = to;
        if (fields == mapping.schema().compiledFields()) {
            fields = fields.stream().filter(PastRows::keeps).toList();
        }
    }

    /** Any field of the past but the key may have been erased, or not have existed yet. */
    boolean mayBeNull(CompiledField field) {
        return mapping.codec(field).column().nullable()
                || (past != null && mapping.identity().stream().noneMatch(part -> part.index() == field.index()));
    }

    /** Includes the relations on a path, and changes what is asked of the last. */
    void include(String path, UnaryOperator<RowSelection> change) {
        String[] steps = HqlBuilder.steps(path);
        Relation relation = mapping.schema().relation(steps[0]);
        RowSelection earlier = includes.get(relation);
        RowSelection targets = earlier == null ? new RowSelection(mapping.other(relation.target())) : earlier.copy();
        if (steps.length > 1) {
            targets.include(path.substring(steps[0].length() + 1), change);
        }
        includes.put(relation, steps.length > 1 ? targets : change.apply(targets));
    }

    /** The order asked for and then the key, so that no two rows tie and no page repeats or misses one. */
    List<SortTerm> totalOrder() {
        List<SortTerm> total = new ArrayList<>(order);
        for (CompiledField field : across ? mapping.identity() : mapping.key()) {
            if (order.stream().noneMatch(sort -> sort.isBy(field))) {
                total.add(SortTerm.by(mapping, field, false));
            }
        }
        return total;
    }

    /** Called before a session is opened, and also where the answer would need no statement. */
    void requireTenant(SessionSource sessions) {
        if (mapping.tenant() != null) {
            sessions.scope().valueFor(mapping.table());
        }
    }

    static RelationEnds ends(EntityMapping owner, Relation relation, boolean across) {
        return across ? owner.ends(relation) : owner.ends(relation).withinTenant();
    }

    /** The fields selected, and those that the included relations start from. */
    List<CompiledField> columns() {
        if (includes.isEmpty() || fields == mapping.schema().compiledFields()) {
            return fields;
        }
        Stream<CompiledField> needed =
                includes.keySet().stream().flatMap(relation -> ends(mapping, relation, across).first().own().stream());
        return Stream.concat(fields.stream(), needed).distinct().toList();
    }

    /** The filters, with those of the default scope, soft delete and keyset paging. */
    Filter condition() {
        List<Filter> all = new ArrayList<>(filters);
        CompiledField deletedAt = mapping.field(FieldModel.Role.DELETED_AT);
        if (rows == Rows.DELETED && deletedAt != null) {
            all.add(Filter.isNotNull(deletedAt.name()));
        }
        if (scoped) {
            ScopeFilters.byDefault(mapping).ifPresent(all::add);
        }
        if (after != null) {
            all.add(KeysetFilter.after(after, this));
        }
        return Filter.allOf(all.toArray(Filter[]::new));
    }
}

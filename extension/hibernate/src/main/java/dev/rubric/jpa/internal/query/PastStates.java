package dev.rubric.jpa.internal.query;

import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.entity.PastEntity;
import dev.rubric.jpa.internal.entity.RelationEnds;
import dev.rubric.jpa.internal.history.EntrySql;
import java.time.Instant;

/** Picks, in JPQL, the state that each row had at an instant. */
final class PastStates {
    private PastStates() {}

    /** Its last state by then, unless that removed it. As an anti-join, it serves one key and a whole table alike. */
    static String at(Instant instant, HqlBuilder hql, EntityMapping mapping, boolean withDeleted, String alias) {
        String then = hql.parameter(EntrySql.comparable(instant));
        String later = hql.alias();
        CompiledField deletedAt = withDeleted ? null : mapping.field(FieldModel.Role.DELETED_AT);
        return "%s <= %s and %s = false%s and not exists (select 1 from %s where %s and %s > %s and %s <= %2$s)"
                .formatted(
                        path(alias, PastEntity.AT),
                        then,
                        path(alias, PastEntity.REMOVAL),
                        deletedAt == null ? "" : " and " + HqlBuilder.path(alias, deletedAt) + " is null",
                        hql.entity(mapping, true, later),
                        RelationEnds.equal(
                                RelationJoins.paths(later, mapping.identity()),
                                RelationJoins.paths(alias, mapping.identity())),
                        path(later, PastEntity.ENTRY),
                        path(alias, PastEntity.ENTRY),
                        path(later, PastEntity.AT));
    }

    private static String path(String alias, String attribute) {
        return alias + ".`" + attribute + "`";
    }
}

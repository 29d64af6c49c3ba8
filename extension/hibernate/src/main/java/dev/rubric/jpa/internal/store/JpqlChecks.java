package dev.rubric.jpa.internal.store;

import dev.rubric.jpa.Records;
import dev.rubric.jpa.internal.session.RubricUnit;
import java.util.ArrayList;
import java.util.List;
import org.hibernate.metamodel.model.domain.EntityDomainType;
import org.hibernate.query.sqm.tree.domain.SqmSingularJoin;
import org.hibernate.query.sqm.tree.from.SqmFrom;
import org.hibernate.query.sqm.tree.select.SqmQueryGroup;
import org.hibernate.query.sqm.tree.select.SqmQueryPart;
import org.hibernate.query.sqm.tree.select.SqmSelectStatement;

/** What a repository needs to know of its JPQL at start-up. Nothing here opens a session. */
public final class JpqlChecks {
    private JpqlChecks() {}

    /** Throws if Hibernate rejects the select, and otherwise gives the class of its first column. */
    public static Class<?> parse(Records records, String jpql) {
        Class<?> type = translate(records, jpql)
                .getQueryPart()
                .getFirstQuerySpec()
                .getSelectClause()
                .getSelections()
                .get(0)
                .getSelectableNode()
                .getJavaType();
        return type == null ? Object.class : type;
    }

    /** The entities that a select lists or joins. A to-one join is left out, since no default scope applies to one. */
    public static List<String> sources(Records records, String jpql) {
        List<String> names = new ArrayList<>();
        addSources(translate(records, jpql).getQueryPart(), names);
        return names;
    }

    private static void addSources(SqmQueryPart<?> part, List<String> names) {
        if (part instanceof SqmQueryGroup<?> union) {
            union.getQueryParts().forEach(each -> addSources(each, names));
        } else {
            part.getFirstQuerySpec().getRoots().forEach(root -> addSources((SqmFrom<?, ?>) root, names));
        }
    }

    private static void addSources(SqmFrom<?, ?> from, List<String> names) {
        if (!(from instanceof SqmSingularJoin)
                && from.getReferencedPathSource().getPathType() instanceof EntityDomainType<?> entity) {
            names.add(entity.getName());
        }
        from.getSqmJoins().forEach(join -> addSources(join, names));
    }

    private static SqmSelectStatement<?> translate(Records records, String jpql) {
        return (SqmSelectStatement<?>)
                unit(records).factory().getQueryEngine().getHqlTranslator().translate(jpql, Object.class);
    }

    /** As {@link #parse}, for a predicate on the alias {@code it}. */
    public static void parseCondition(Records records, String schema, String predicate) {
        parse(records, "select it from `" + unit(records).mapping(schema).jpqlName(false) + "` it where " + predicate);
    }

    /** False for a name that is not a schema's, such as that of an ordinary entity. */
    public static boolean hasDefaultScope(Records records, String name) {
        return unit(records).mappings().stream()
                .anyMatch(mapping ->
                        mapping.schema().name().equals(name) && mapping.entity().defaultScope() != null);
    }

    private static RubricUnit unit(Records records) {
        if (records instanceof UnitRecords own) {
            return own.sessions().unit();
        }
        throw new IllegalArgumentException(
                "A @Query needs a Records bean that Records.of gave, not a " + records.getClass());
    }
}

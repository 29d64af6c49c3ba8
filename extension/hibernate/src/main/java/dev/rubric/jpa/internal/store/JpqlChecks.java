package dev.rubric.jpa.internal.store;

import dev.rubric.jpa.Records;
import dev.rubric.jpa.internal.session.RubricUnit;
import org.hibernate.query.sqm.tree.select.SqmSelectStatement;

/** What a repository needs to know of its JPQL at start-up. Nothing here opens a session. */
public final class JpqlChecks {
    private JpqlChecks() {}

    /** Throws if Hibernate rejects the select, and otherwise gives the class of its first column. */
    public static Class<?> parse(Records records, String jpql) {
        SqmSelectStatement<?> select = (SqmSelectStatement<?>)
                unit(records).factory().getQueryEngine().getHqlTranslator().translate(jpql, Object.class);
        Class<?> type = select.getQueryPart()
                .getFirstQuerySpec()
                .getSelectClause()
                .getSelections()
                .get(0)
                .getSelectableNode()
                .getJavaType();
        return type == null ? Object.class : type;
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
        throw new IllegalArgumentException("A @Query needs a Records bean that Records.of gave, not a " + records.getClass());
    }
}

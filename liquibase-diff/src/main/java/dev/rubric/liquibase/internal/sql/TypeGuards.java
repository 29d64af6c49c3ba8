package dev.rubric.liquibase.internal.sql;

import dev.rubric.internal.column.SqlText;
import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.table.Sql;

/** Guards for the types and collations that a column needs, and that Rubric does not make. */
public final class TypeGuards {
    /** What to do about anything that a new column needs and the database lacks. */
    public static final String CREATE_FIRST =
            "create it, or its extension, in an earlier file (`rubric make NAME --empty`)."
                    + " The scratch database has only what the changelog makes; for an adopted database, make the first file"
                    + " from its dump (`rubric make NAME --from FILE.sql`)";

    private TypeGuards() {}

    public static StepGuard hasType(SqlType type) {
        return has("type", type.element().name(), "to_regtype");
    }

    public static StepGuard hasCollation(String name) {
        return has("collation", Sql.name(name), "to_regcollation");
    }

    private static StepGuard has(String kind, String name, String lookUp) {
        return new StepGuard(
                StepGuard.Kind.SESSION,
                "(SELECT " + SqlText.quoted("the database has no " + kind + " " + name) + " WHERE " + lookUp + "("
                        + SqlText.quoted(name) + ") IS NULL)",
                "check its name, or " + CREATE_FIRST);
    }
}

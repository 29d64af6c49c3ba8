package dev.rubric.liquibase.internal.sql;

import dev.rubric.internal.table.TableSpec;
import java.util.List;

/** Guards against a session that would see another table than the one meant, or only some of its rows. */
public final class SessionGuards {
    private static final String ELSEWHERE = """
            (SELECT format('the database schema %s has no table %s, and the one in %s is not to be touched', current_schema(), relname, nspname)
             FROM pg_class JOIN pg_namespace n ON n.oid = relnamespace WHERE pg_class.oid = to_regclass({name}) AND nspname <> current_schema())""";

    private static final String HIDDEN = """
            (SELECT 'row security hides rows of ' || {place} || ' from ' || current_user WHERE row_security_active(to_regclass({name}))
                 AND NOT EXISTS (SELECT FROM pg_class c WHERE c.oid = to_regclass({name}) AND {liftable}))""";

    private SessionGuards() {}

    /** A name with no schema must not be found further along the search path. */
    public static List<StepGuard> inOwnSchema(TableSpec.Name table) {
        return table.schema() != null
                ? List.of()
                : List.of(new StepGuard(
                        StepGuard.Kind.SESSION,
                        SqlTemplate.on(table, ELSEWHERE)
                                .withText("name", table.sql())
                                .sql(),
                        "put the right schema first in the search path"));
    }

    public static StepGuard seesEveryRow(TableSpec.Name table) {
        return new StepGuard(
                StepGuard.Kind.SESSION,
                SqlTemplate.on(table, HIDDEN)
                        .withText("name", table.sql())
                        .with("liftable", ForceLift.LIFTABLE)
                        .sql(),
                "use a role with BYPASSRLS, or for `rowSecurity` the table's owner, since this step must see every row");
    }
}

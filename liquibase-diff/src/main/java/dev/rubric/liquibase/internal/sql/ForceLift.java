package dev.rubric.liquibase.internal.sql;

import dev.rubric.internal.column.SqlText;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.RowSecurity;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Lets the owner of a tenant table see every row, though the tenant policy is forced on it. FORCE is lifted and put back
 * in one transaction, under an exclusive lock, so no other session ever finds it lifted. For a role that bypasses row
 * security, nothing is changed or locked.
 *
 * @param tenantTables by each name that a tenant table has before or after a migration, all of its names
 */
public record ForceLift(Map<TableSpec.Name, Set<TableSpec.Name>> tenantTables) {
    /** Holds for a {@code pg_class c} that hides rows from this role, and can be made not to. */
    public static final String LIFTABLE = "row_security_active(c.oid) AND pg_has_role(c.relowner, 'USAGE')"
            + " AND EXISTS (SELECT FROM pg_policy WHERE polrelid = c.oid AND polname = "
            + SqlText.quoted(RowSecurity.TENANT_POLICY) + ")";

    private static final String LIFT = """
            DO $lift$
            DECLARE
                forced regclass;
            BEGIN
                FOR forced IN SELECT c.oid FROM pg_class c WHERE {which}
                        AND {liftable} ORDER BY c.oid LOOP
                    SET LOCAL {timeout};
                    EXECUTE format('ALTER TABLE %s NO FORCE ROW LEVEL SECURITY', forced);
                    PERFORM set_config('rubric.lifted', concat(current_setting('rubric.lifted', true), ' ', forced::oid), true);
                END LOOP;
            END $lift$""";

    /** Deferred checks that are still pending would stop the ALTER TABLE. */
    public static final String RESTORE = """
            DO $force$
            DECLARE
                lifted regclass;
            BEGIN
                FOR lifted IN SELECT oid FROM pg_class WHERE relrowsecurity
                        AND oid::text = ANY (string_to_array(current_setting('rubric.lifted', true), ' ')) LOOP
                    SET CONSTRAINTS ALL IMMEDIATE;
                    EXECUTE format('ALTER TABLE %s FORCE ROW LEVEL SECURITY', lifted);
                END LOOP;
                PERFORM set_config('rubric.lifted', '', true);
            END $force$""";

    /** Lifts it from the tables for which a condition on {@code pg_class c} holds. */
    public static String where(String condition) {
        return new SqlTemplate(LIFT, Map.of("which", condition, "liftable", LIFTABLE, "timeout", Ddl.LOCK_TIMEOUT))
                .sql();
    }

    /** Lifts it from these tables; empty if none of them is a tenant's. */
    public Optional<String> from(Collection<TableSpec.Name> read) {
        List<String> oids = read.stream()
                .flatMap(table -> tenantTables.getOrDefault(table, Set.of()).stream())
                .map(table -> "to_regclass("
                        + (table.schema() == null ? "quote_ident(current_schema()) || '.' || " : "")
                        + SqlText.quoted(table.sql()) + ")")
                .distinct()
                .sorted()
                .toList();
        return oids.isEmpty() ? Optional.empty() : Optional.of(where("c.oid IN (" + String.join(", ", oids) + ")"));
    }

    /** Passages of one transaction, which read these tables. */
    List<ChangeScript.Passage> around(List<ChangeScript.Passage> passages, Collection<TableSpec.Name> read) {
        List<ChangeScript.Passage> all = new ArrayList<>(passages);
        from(read).filter(lift -> !passages.isEmpty()).ifPresent(lift -> {
            all.add(
                    0,
                    new ChangeScript.Passage(
                            "Let the tables' owner see every tenant's rows, in this transaction alone", List.of(lift)));
            all.add(new ChangeScript.Passage("Force row security on the owner again", List.of(RESTORE)));
        });
        return all;
    }
}

package dev.rubric.liquibase.internal.sql;

import dev.rubric.internal.table.Sql;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import dev.rubric.liquibase.internal.catalog.RowSecurity;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The statements and the guards of one table's row security. */
public record PolicyDdl(TableSpec.Name table) {
    private static final String OTHERS = """
            (SELECT {place} || ' has the policy ' || string_agg(polname, ', ' ORDER BY polname) || {harm}
             FROM pg_policy WHERE polrelid = {oid} AND polname <> {ours}{which})""";

    /** What creates the declared policy and enforces it; nothing where there is none. */
    static List<String> of(TableSpec table) {
        PolicyDdl ddl = new PolicyDdl(table.name());
        return declared(table).stream()
                .flatMap(policy -> Stream.of(ddl.create(policy), ddl.enforce(true, true)))
                .toList();
    }

    /** Likewise for the one that a live table has. */
    static List<String> of(LiveTable table) {
        PolicyDdl ddl = new PolicyDdl(table.name());
        RowSecurity held = table.security();
        return held.tenantPolicy().stream()
                .flatMap(policy -> Stream.of(ddl.create(policy), ddl.enforce(held.enabled(), held.forced())))
                .toList();
    }

    public static Optional<RowSecurity.Policy> declared(TableSpec table) {
        return table.rowPolicy()
                .map(policy -> new RowSecurity.Policy(
                        RowSecurity.TENANT_POLICY, RowSecurity.EVERYONE, policy.sql(), policy.sql()));
    }

    public String create(RowSecurity.Policy policy) {
        return "CREATE POLICY " + Sql.name(policy.name()) + " ON " + table.sql()
                + (policy.scope().equals(RowSecurity.EVERYONE) ? "" : " " + policy.scope())
                + (policy.using() == null ? "" : "\n    USING (" + policy.using() + ")")
                + (policy.check() == null ? "" : "\n    WITH CHECK (" + policy.check() + ")");
    }

    public String drop() {
        return "DROP POLICY IF EXISTS " + Sql.name(RowSecurity.TENANT_POLICY) + " ON " + table.sql();
    }

    public String enforce(boolean enabled, boolean forced) {
        return Ddl.alter(table, (enabled ? "ENABLE" : "DISABLE") + " ROW LEVEL SECURITY") + ", "
                + (forced ? "FORCE" : "NO FORCE") + " ROW LEVEL SECURITY";
    }

    public StepGuard widening() {
        return StepGuard.of(
                others(" AND polpermissive", ", which is permissive and so lets other tenants' rows through"),
                "drop it or create it AS RESTRICTIVE, and give BYPASSRLS to a role that must see every tenant; "
                        + StepGuard.BY_HAND);
    }

    /** For turning row security off. */
    public StepGuard otherPolicies() {
        return StepGuard.of(others("", ", which would cease to apply"), "drop that first; " + StepGuard.BY_HAND);
    }

    private SqlTemplate others(String which, String harm) {
        return SqlTemplate.on(table, OTHERS)
                .withText("ours", RowSecurity.TENANT_POLICY)
                .with("which", which)
                .withText("harm", harm);
    }
}

package dev.rubric.tests.evolution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.Schemas;
import dev.rubric.liquibase.Migrations;
import dev.rubric.liquibase.Plan;
import dev.rubric.liquibase.Risk;
import dev.rubric.liquibase.Step;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.postgresql.ds.PGSimpleDataSource;

/** Tenant tables, migrated by their owner, whom the forced policy binds. */
class TenantTablesTest extends InProject {
    private static final String SHOP = """
            @schema Customer { id: int, email: email(required, unique), name: string, @index(name), %1$s }
            @schema Order { id: int, customer: belongsTo(Customer, onDelete: setNull), %1$s }
            """;
    private static final String SECURED = "org: int, @tenant(org, rowSecurity)";
    private static final String ROWS = """
            INSERT INTO customers (org, id, email) VALUES (1, 1, 'a@example.com'), (2, 2, 'b@example.com');
            INSERT INTO orders (org, id, customer_id) VALUES (1, 1, 1), (2, 2, 2), (2, 3, NULL)""";
    private static final String FORCED =
            "SELECT relname FROM pg_class WHERE relrowsecurity AND relforcerowsecurity ORDER BY 1";

    private final PGSimpleDataSource owner = new PGSimpleDataSource();

    @BeforeEach
    void migrateAsOwner() {
        project.database.createOrdinaryRole();
        String role = project.database.ordinaryRole();
        project.sql("GRANT CREATE ON SCHEMA public TO " + role);
        owner.setUrl(project.database.url());
        owner.setOptions("-c role=" + role);
    }

    private static String shop(String members) {
        return SHOP.formatted(members);
    }

    private Plan plan(String schemas) {
        return project.migrations.plan(Schemas.parse(schemas), owner);
    }

    private void migrate(String schemas) {
        project.migrations.migrate(owner);
        assertThat(plan(schemas).steps()).isEmpty();
    }

    private void deploy(String schemas) {
        project.makeAnyway(schemas);
        migrate(schemas);
    }

    private List<String> seenBy(String tenant) throws SQLException {
        List<String> ids = new ArrayList<>();
        try (Connection connection = owner.getConnection();
                Statement statement = connection.createStatement()) {
            statement.execute("SET rubric.tenant = '" + tenant + "'");
            try (ResultSet rows = statement.executeQuery("SELECT id FROM orders ORDER BY id")) {
                while (rows.next()) {
                    ids.add(rows.getString(1));
                }
            }
        }
        return ids;
    }

    @Test
    void theKeysAndThePolicyHoldTheTenantAndDriftIsSeen() throws SQLException {
        String schemas = shop(SECURED);
        deploy(schemas);
        project.sql(ROWS);

        assertThat(seenBy("2")).containsExactly("2", "3");
        assertThat(seenBy("")).isEmpty();
        assertThatThrownBy(() -> project.sql("UPDATE orders SET customer_id = 2 WHERE id = 1"))
                .hasStackTraceContaining("fkey");
        assertThat(project.sql("DELETE FROM customers WHERE id = 1")
                        .rows("SELECT org, customer_id FROM orders WHERE id = 1"))
                .containsExactly("(1,)");

        project.sql("CREATE POLICY narrow ON orders AS RESTRICTIVE USING (id > 0)");
        assertThat(plan(schemas).steps()).isEmpty();
        project.sql("ALTER TABLE orders NO FORCE ROW LEVEL SECURITY");
        assertThat(plan(schemas).toString()).contains("restore the row security of orders", "not forced");
        project.sql("ALTER POLICY rubric_tenant ON orders WITH CHECK (true)");
        assertThat(plan(schemas).toString()).contains("not the declared one");
        project.sql("DROP POLICY rubric_tenant ON orders");
        assertThat(project.status(schemas).toString()).contains("its policy is missing");
        project.sql(plan(schemas).sql());
        assertThat(plan(schemas).steps()).isEmpty();
        project.sql("CREATE POLICY everyone ON orders USING (true)");
        assertThat(plan(schemas).toString()).contains("blocked", "everyone, which is permissive");
    }

    @Test
    void tablesWithRowsBecomeATenantsAndSharedAgain() throws Exception {
        deploy(shop("org: int"));
        project.sql(ROWS + "; UPDATE orders SET org = 1 WHERE id = 2; COMMENT ON INDEX "
                + project.database.value(
                        "SELECT indexrelid::regclass::text FROM pg_index WHERE indrelid = 'orders'::regclass AND indisprimary")
                + " IS 'noted'");
        List<String> shared = project.structure();
        String secured = shop(SECURED) + "@schema Note { id: int, order: belongsTo(Order), " + SECURED + " }";

        project.make(secured, Risk.LOSSY);
        assertThat(refusal(() -> project.migrations.migrate(owner)))
                .hasMessageContaining("orders (org, customer_id): 1 row would refer to another tenant's row");
        assertThat(project.structure()).isEqualTo(shared);

        project.sql("UPDATE orders SET org = 2 WHERE id = 2");
        migrate(secured);
        assertThat(seenBy("2")).containsExactly("2", "3");
        assertThat(project.rows("SELECT FROM pg_description WHERE description = 'noted'"))
                .hasSize(1);
        try (Project fresh = new Project(project.folder)) {
            assertThat(fresh.sql(Migrations.sql(Schemas.parse(secured))).structure())
                    .isEqualTo(project.structure());
        }

        project.sql("INSERT INTO customers (org, id, email) VALUES (3, 1, 'c@example.com')");
        assertThat(refusal(() -> project.migrations.rollback(owner)))
                .hasMessageContaining("2 rows would not be unique");
        project.sql("DELETE FROM customers WHERE org = 3").migrations.rollback(owner);
        assertThat(project.structure()).isEqualTo(shared);
        assertThat(project.rows(FORCED)).isEmpty();

        migrate(secured);
        deploy(shop("org: int"));
        assertThat(project.structure()).isEqualTo(shared);
        assertThat(seenBy("")).containsExactly("1", "2", "3");
        project.migrations.rollback(owner);
        assertThat(project.rows(FORCED)).containsExactly("(customers)", "(notes)", "(orders)");
    }

    @Test
    void anyOtherChangeOfTheKeyIsBlockedAndLosingThePolicyNeedsAFlag() {
        deploy(shop(SECURED));

        assertThat(Project.worst(plan(shop("org: int, @tenant(org)")))).isEqualTo(Risk.LOSSY);
        assertThat(plan(shop("part: int(default: 1), @primary(id, part), " + SECURED)
                                .replaceFirst("customer: .*?\\), ", ""))
                        .toString())
                .contains("blocked", "change it by hand");
    }

    @Test
    void checksBackfillsAndValidationSeeEveryRow() throws Exception {
        deploy(shop("code: int, " + SECURED));
        project.sql(ROWS);
        String required = shop("code: int(required, references: Customer), " + SECURED);
        assertThat(plan(required).steps()).extracting(Step::rowsInTheWay).contains(2L, 3L);

        project.write("fill", "UPDATE customers SET code = id; UPDATE orders SET code = org");
        deploy(required);
        assertThat(project.rows("SELECT code FROM orders ORDER BY id")).containsExactly("(1)", "(2)", "(2)");

        project.makeAnyway(shop("code: int(required, references: Customer, max: 1), " + SECURED));
        assertThat(refusal(() -> project.migrations.migrate(owner))).hasMessageContaining("orders.code: 2 rows");
        project.migrations.rollback(owner);
        assertThat(project.rows(FORCED)).containsExactly("(customers)", "(orders)");
    }

    @Test
    void aHandWrittenFileMayChooseATenantAndNeverMissesRowsInSilence() throws Exception {
        deploy(shop(SECURED));
        project.sql(ROWS).write("one", "SET LOCAL rubric.tenant = '2'; DELETE FROM orders");
        project.write("commits", "COMMIT; DELETE FROM orders");

        assertThatThrownBy(() -> project.migrations.migrate(owner)).hasMessageContaining("cannot see every row");
        assertThat(project.rows("SELECT id FROM orders")).containsExactly("(1)");
        assertThat(project.rows(FORCED)).containsExactly("(customers)", "(orders)");
    }

    @Test
    void aReferenceCannotClearItsTenantOnUpdate() {
        assertThatThrownBy(() -> Schemas.parse(shop(SECURED).replace("onDelete", "onUpdate")))
                .hasMessageContaining("would clear the tenant field too");
    }

    @Test
    void theTenantColumnIsRenamedAndWidenedUnderItsPolicy() throws SQLException {
        deploy(shop("org: int(sqlType: \"integer\"), @tenant(org, rowSecurity)"));
        project.sql(ROWS);
        List<String> before = project.structure();

        deploy(shop("team: int(was: \"org\"), @tenant(team, rowSecurity)"));
        assertThat(seenBy("2")).containsExactly("2", "3");
        assertThat(seenBy("9000000000")).isEmpty();

        project.migrations.rollback(owner);
        assertThat(project.structure()).isEqualTo(before);
        assertThat(seenBy("1")).containsExactly("1");
    }

    @Test
    void branchesMergeAndSquash() throws Exception {
        String plain = "org: int, @tenant(org)";
        deploy(shop("code: int, " + plain));
        project.sql(ROWS + "; UPDATE customers SET code = 1; UPDATE orders SET code = 1");
        GitBranches git = new GitBranches(project.folder);
        git.branch("left", shop("code: int, " + SECURED));
        project.migrations.migrate(owner);
        git.branch("right", shop("code: int(required), " + plain));
        git.merge("left", "right");

        String merged = shop("code: int(required), " + SECURED);
        migrate(merged);
        assertThat(project.migrations.squash("all", Schemas.parse(merged), Project.SCRATCH.dataSource()))
                .isPresent();
        try (Project fresh = new Project(project.folder)) {
            fresh.migrate();
            assertThat(fresh.status(merged).isInStep()).isTrue();
        }
    }

    @Test
    void introspectionPrintsTheTenantWhereThePolicyShowsIt() {
        String schemas = shop("code: string(unique, acrossTenants), " + SECURED)
                + "@schema Note { id: int, order: belongsTo(Order, onDelete: setNull), org: int, @tenant(org) }";
        project.sql(Migrations.sql(Schemas.parse(schemas)));

        String printed = Migrations.introspect(project.source);
        assertThat(printed)
                .contains("@tenant(org, rowSecurity)", "@unique(code, acrossTenants)", "@index(name)")
                .contains("belongsTo(Customer, by: customerId, index: false, onDelete: setNull)")
                .doesNotContain("rubric_tenant", "ROW LEVEL");
        assertThat(project.plan(printed).steps()).as(printed).isEmpty();
    }
}

package dev.rubric.tests.persistence;

import static dev.rubric.tests.persistence.Shop.column;
import static dev.rubric.tests.persistence.Shop.map;
import static dev.rubric.tests.persistence.Shop.refused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.jpa.RecordEntity;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.testing.TestDatabase;
import jakarta.persistence.EntityManager;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** What a tenant that is alone cannot try: other tenants' values and objects, and work across tenants. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class IsolationEdgesTest {
    private static final String A = "acme";
    private static final String B = "O'Brien & Sons";

    private final Schemas schemas = Schemas.parse("""
            @schema Firm { code: string(primary), teams: hasMany(Team) }
            @schema Team {
                id: int, firm: belongsTo(Firm), name: string(unique), domain: string(unique, acrossTenants)
                tasks: hasMany(Task)
                @tenant(firm)
            }
            @schema Plan { id: int, features: hasMany(Feature, through: Choice), note: hasOne(Remark) }
            @schema Feature { id: int }
            @schema Choice { id: int, org: string, plan: belongsTo(Plan), feature: belongsTo(Feature), @tenant(org) }
            @schema Remark { id: int, org: string, plan: belongsTo(Plan, unique), @tenant(org) }
            @schema Task { id: int, org: string, name: string, team: belongsTo(Team), @tenant(org) }""");
    private final IsolationUnit.Resolver resolver = new IsolationUnit.Resolver();
    private final TestDatabase postgres = Database.migrated(schemas);
    private final Database database = open();
    private final Records records = database.records;
    private final RecordStore ours = records.forTenant(A).store("Team");
    private final RecordStore theirs = records.forTenant(B).store("Team");

    private Database open() {
        postgres.execute("""
                create table ledgers (id bigint primary key, title varchar(255), tenant varchar(255), closed boolean);
                insert into ledgers values (1, 'ours', 'acme', false), (2, 'theirs', 'O''Brien & Sons', false);
                insert into firms values ('acme'), ('O''Brien & Sons')""");
        resolver.tenant = A;
        return new Database(
                postgres.url(), null, schemas, Map.of("hibernate.tenant_identifier_resolver", resolver), Ledger.class);
    }

    @BeforeEach
    void fill() {
        resolver.tenant = A;
        database.sql("delete from tasks; delete from teams");
        ours.insert(map("id", 1, "name", "red", "domain", "a.example"));
        theirs.insert(List.of(map("id", 1, "name", "blue", "domain", "b.example"), map("id", 2, "name", "red")));
        records.forTenant(A).store("Task").insert(map("id", 1, "name", "ours", "teamId", 1));
        records.forTenant(B).store("Task").insert(map("id", 1, "name", "theirs", "teamId", 1));
    }

    @AfterAll
    void close() {
        database.close();
        postgres.close();
    }

    private Object stored() {
        return database.sql(
                "select array(select t::text from teams t union all select t::text from tasks t order by 1)::text");
    }

    @Test
    void aContraryTenantIsAnErrorOnItsField() {
        Object before = stored();
        Map<String, Object> contrary = map("id", 1, "firmId", B, "name", "green");
        SchemaRecord read = theirs.find(1).orElseThrow();
        List<Consumer<Map<String, Object>>> writes = List.of(
                ours::insert,
                ours::update,
                ours::save,
                row -> ours.upsert(row, "name"),
                row -> ours.save(List.of(row)),
                row -> ours.upsertMany(List.of(row), "name"),
                row -> ours.updateAll(Map.of("firmId", B)),
                row -> database.inTransaction(em -> em.merge(ours.schema().record(row))));
        for (Consumer<Map<String, Object>> write : writes) {
            for (Map<String, Object> row : List.of(contrary, read, read.set("name", "green"))) {
                assertThatThrownBy(() -> write.accept(row), "write %d of %s", writes.indexOf(write), row)
                        .hasMessageContaining("firmId CHECK");
            }
        }
        // These name a row that is not the tenant's, whether they refuse it or miss it.
        List<Runnable> deletes = List.of(() -> ours.delete(read), () -> ours.delete(List.of(read)));
        database.sql("update tasks set team_id = null");
        deletes.forEach(delete -> assertThat(catchThrowable(delete::run) != null || ours.count() == 1)
                .isTrue());
        database.sql("update tasks set team_id = 1");
        assertThat(ours.reload(read)).isEmpty();
        assertThat(stored()).isEqualTo(before);
    }

    @Test
    void anEntityStaysWithItsTenant() {
        Object before = stored();
        resolver.tenant = B;
        RecordEntity detached = database.factory.callInTransaction(IsolationEdgesTest::task);
        detached.set("name", "taken");
        resolver.tenant = A;
        List<BiConsumer<EntityManager, RecordEntity>> writes = List.of(
                (em, own) -> em.merge(detached),
                (em, own) -> em.remove(detached),
                (em, own) -> em.persist(IsolationOperation.newEntity(detached.getClass(), map("org", B))),
                (em, own) -> own.set("org", B),
                (em, own) -> em.createQuery("update Task set org = :org, id = 9, teamId = null")
                        .setParameter("org", B)
                        .executeUpdate(),
                (em, own) -> em.createQuery("insert into Task (id, org, name) values (9, :org, 'planted')")
                        .setParameter("org", B)
                        .executeUpdate());
        for (int i = 0; i < writes.size(); i++) {
            BiConsumer<EntityManager, RecordEntity> write = writes.get(i);
            assertThat(catchThrowable(() -> database.inTransaction(em -> write.accept(em, task(em)))))
                    .as("the refusal of write %d", i)
                    .isNotNull();
            assertThat(stored()).isEqualTo(before);
        }
    }

    private static RecordEntity task(EntityManager em) {
        return em.createQuery("from Task", RecordEntity.class).getSingleResult();
    }

    @Test
    void aKeyOfAllTenantsRefusesButNeverReachesTheOthersRow() {
        Object before = stored();
        Map<String, Object> row = map("name", "green", "domain", "b.example");
        refused("domain", "UNIQUE", () -> ours.insert(row));
        refused("domain", "UNIQUE", () -> ours.upsert(row, "domain"));
        refused("domain", "UNIQUE", () -> ours.upsert(List.of(row), "domain"));
        assertThat(stored()).isEqualTo(before);
    }

    @Test
    void acrossTenantsSeesAllAndKeepsEachRelationWithinItsTenant() {
        RecordStore teams = records.acrossTenants().store("Team");
        RecordStore tasks = records.acrossTenants().store("Task");
        assertThat(teams.count()).isEqualTo(3);
        assertThat(teams.groupBy("firmId").count()).isEqualTo(Map.of(A, 1L, B, 2L));
        assertThat(column(tasks.where("team.name", "blue").all(), "name")).containsExactly("theirs");
        for (List<SchemaRecord> all :
                List.of(tasks.all(), tasks.includes("team").all())) {
            assertThat(all.stream().map(task -> task.get("name") + " " + task.get("team.name")))
                    .containsExactlyInAnyOrder("ours red", "theirs blue");
        }
        assertThat(teams.includes("tasks").all().stream().map(team -> column(team.many("tasks"), "name")))
                .containsExactlyInAnyOrder(List.of("ours"), List.of("theirs"), List.of());

        teams.update(theirs.find(1).orElseThrow().set("name", "navy"));
        refused("firmId", "REQUIRED", () -> teams.insert(map("name", "nobody's")));
        assertThat(tasks.where("team.name", "navy").deleteAll()).isOne();
        assertThat(column(ours.all(), "name")).containsExactly("red");
        assertThat(column(tasks.all(), "name")).containsExactly("ours");
    }

    @Test
    void aSharedSchemaIsSeenByAllAndLeadsOnlyToTheTenantsRows() {
        assertThat(ours.find(1).orElseThrow().one("firm")).containsEntry("code", A);
        assertThat(records.store("Firm").all().stream()
                        .map(firm -> firm.get("code") + " " + firm.many("teams").size()))
                .containsExactlyInAnyOrder(A + " 1", B + " 0");
        refused(
                "firmId",
                "REFERENCE",
                () -> records.forTenant("unknown").store("Team").insert(map("name", "red")));
    }

    @Test
    void linksBetweenSharedRowsAreTheTenantsOwn() {
        database.sql("""
                insert into plans values (1), (2); insert into features values (1), (2);
                insert into choices (org, plan_id, feature_id) values ('acme', 1, 1), ('other', 1, 2), ('other', 2, 2);
                insert into remarks (org, id, plan_id) values ('acme', 1, 1), ('other', 2, 1), ('other', 1, 2)""");
        RecordStore plans = records.store("Plan");
        assertThat(column(plans.find(1).orElseThrow().many("features"), "id")).containsExactly(1L);
        assertThat(plans.where("features.id", 2).count()).isZero();
        assertThat(plans.all().stream().map(plan -> plan.get("note.id"))).containsExactly(1L, null);
        database.sql("delete from remarks");
        assertThatThrownBy(() -> database.inTransaction(
                        em -> em.createQuery("delete from Plan").executeUpdate()))
                .hasMessageContaining("foreign key");
        assertThat(database.sql("select count(*) from choices")).isEqualTo(3L);
    }

    @Test
    void anEntityWithTenantIdHasTheSameTenant() {
        String both = "select l.title as ledger, t.name as task from Ledger l, Task t";
        assertThat(records.query(both)).containsExactly(map("ledger", "ours", "task", "ours"));
        assertThat(records.forTenant(B).query(both)).containsExactly(map("ledger", "theirs", "task", "theirs"));
        database.inTransaction(em -> assertThat(Records.of(em).forTenant(B).query(both))
                .containsExactly(map("ledger", "theirs", "task", "theirs")));
    }

    @Test
    void plainSqlCannotLinkTwoTenants() {
        assertThatThrownBy(() -> database.sql("update tasks set team_id = 2 where org = 'acme'"))
                .hasMessageContaining("foreign key");
        refused("teamId", "REFERENCE", () -> records.store("Task").update(map("id", 1, "teamId", 2)));
    }

    @Test
    void aUuidIsATenantAsTextToo() {
        Schemas notes = Schemas.parse("@schema Note { id: int, org: uuid, title: string(unique), @tenant(org) }");
        UUID one = new UUID(1, 1);
        UUID two = new UUID(2, 2);
        try (TestDatabase empty = Database.migrated(notes);
                Database unit = new Database(empty.url(), notes, Map.of())) {
            SchemaRecord note = unit.records.forTenant(one).store("Note").insert(map("title", "same"));
            RecordStore others = unit.records.forTenant(two.toString()).store("Note");
            assertThat(others.find(note.get("id"))).isEmpty();
            assertThat(others.upsert(List.of(map("title", "same")), "title").inserted())
                    .isOne();
            assertThat(column(others.all(), "org")).containsExactly(two);
            assertThatThrownBy(
                            () -> unit.records.forTenant("seven").store("Note").count())
                    .hasMessageContaining("tenant");
        }
    }
}

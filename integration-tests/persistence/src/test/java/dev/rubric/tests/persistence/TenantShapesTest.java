package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.rubric.InvalidRecordException;
import dev.rubric.Schemas;
import dev.rubric.jpa.MissingTenantException;
import dev.rubric.jpa.RecordEntity;
import dev.rubric.jpa.Records;
import dev.rubric.testing.TestDatabase;
import jakarta.persistence.EntityManager;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import org.hibernate.jpa.HibernateHints;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** The less usual tenant schemas, in a unit that has no resolver. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class TenantShapesTest {
    private final List<Object> seen = new CopyOnWriteArrayList<>();
    private final Schemas schemas = Schemas.parse("""
            @schema Org { id: uuid, shelves: hasMany(Shelf), setting: hasOne(Setting) }
            @schema Setting { org: belongsTo(Org, required), theme: string, @primary(orgId), @tenant(org) }
            @schema Shelf {
                org: belongsTo(Org), room: int(required), place: int(required), code: string(unique)
                books: hasMany(Book)
                @primary(room, place)
                @tenant(org)
            }
            @schema Book {
                id: int, org: belongsTo(Org), title: string, shelfCode: string
                shelf: belongsTo(Shelf, by: shelfCode, to: code)
                @tenant(org)
                @version
            }
            @schema Title { orgId: uuid, title: string, @view("titles"), @tenant(orgId) }
            """)
            .with("Book", book -> book.afterSave(saved -> look()).afterCommit(saved -> look()));
    private final TestDatabase postgres = Database.migrated(schemas);
    private final UUID first = UUID.randomUUID();
    private final UUID second = UUID.randomUUID();
    private Database database;

    private void look() {
        seen.add(database.records.store("Setting").first().orElseThrow().get("theme"));
    }

    @BeforeAll
    void open() {
        postgres.execute("create view titles as select org_id, title from books");
        database = new Database(postgres.url(), schemas, Map.of());
        Map.of(first, "first", second, "second").forEach((org, name) -> {
            database.records.store("Org").insert(Map.of("id", org));
            Records own = database.records.forTenant(org);
            own.store("Setting").insert(Map.of("theme", name));
            own.store("Shelf").insert(Map.of("room", 1, "place", name.length(), "code", "x"));
            own.store("Book").insert(Map.of("id", 1, "title", name, "shelfCode", "x"));
        });
    }

    @AfterAll
    void close() {
        database.close();
        postgres.close();
    }

    private Class<?> entity(String name) {
        return database.factory.getMetamodel().entity(name).getJavaType();
    }

    @Test
    void aSessionWithNoTenantReadsOnlySharedRows() {
        try (EntityManager em = database.factory.createEntityManager()) {
            assertThat(em.find(entity("Org"), first)).isNotNull();
            assertThatThrownBy(() -> em.find(entity("Book"), 1L)).isInstanceOf(MissingTenantException.class);
            assertThatThrownBy(em.createQuery("from Title", Object.class)::getResultList)
                    .isInstanceOf(MissingTenantException.class);
            assertThat(Records.of(em).forTenant(second.toString()).query("select title from Title"))
                    .extracting(row -> row.get("title"))
                    .containsExactly("second");
        }
    }

    @Test
    void entitiesFollowUniqueKeysWithinTheTenantAndAFlushNamesIt() {
        try (EntityManager em = database.factory.createEntityManager(Map.of(HibernateHints.HINT_TENANT_ID, second))) {
            em.getTransaction().begin();
            RecordEntity book = (RecordEntity) em.find(entity("Book"), 1L);
            RecordEntity shelf = (RecordEntity) book.get("shelf");
            assertThat(shelf.get("place")).isEqualTo(6L);
            assertThat(List.<Object>copyOf((List<?>) shelf.get("books"))).containsExactly(book);
            assertThat(em.find(entity("Setting"), first)).isNull();
            book.set("title", "changed");
            em.flush();
            assertThat(Records.of(em).acrossTenants().store("Title").all())
                    .extracting(row -> row.get("title"))
                    .containsExactlyInAnyOrder("first", "changed");
            book.set("orgId", first);
            assertThatThrownBy(em::flush)
                    .isInstanceOf(InvalidRecordException.class)
                    .hasMessageContaining("orgId");
            em.getTransaction().rollback();
        }
    }

    @Test
    void hooksWorkForTheTenantOfTheirWrite() {
        seen.clear();
        Records theirs = database.records.forTenant(second);
        database.records.forTenant(first).transaction(() -> {
            theirs.store("Book").delete(theirs.store("Book").insert(Map.of("id", 9)));
            look();
        });
        assertThat(seen).containsExactly("second", "first", "second");
    }

    @Test
    void aRecordReadAcrossTenantsFollowsItsOwn() {
        assertThat(database.records
                        .acrossTenants()
                        .store("Book")
                        .orderBy("title")
                        .all())
                .extracting(
                        book -> book.one("shelf").get("place"),
                        book -> book.one("org").one("setting").get("theme"))
                .containsExactly(tuple(5L, "first"), tuple(6L, "second"));
    }
}

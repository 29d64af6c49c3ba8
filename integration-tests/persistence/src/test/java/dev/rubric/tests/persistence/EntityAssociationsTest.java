package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.Schemas;
import dev.rubric.jpa.RecordEntity;
import dev.rubric.jpa.Records;
import dev.rubric.testing.TestDatabase;
import jakarta.persistence.EntityManager;
import jakarta.persistence.LockModeType;
import jakarta.persistence.Query;
import jakarta.persistence.criteria.CriteriaQuery;
import jakarta.persistence.criteria.Root;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.hibernate.Hibernate;
import org.hibernate.SessionFactory;
import org.hibernate.boot.MetadataSources;
import org.hibernate.boot.registry.StandardServiceRegistry;
import org.hibernate.boot.registry.StandardServiceRegistryBuilder;
import org.hibernate.bytecode.internal.bytebuddy.BytecodeProviderImpl;
import org.hibernate.bytecode.spi.BytecodeProvider;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** To-one associations of the generated entities: their proxies, and JPQL on a target with soft delete. */
class EntityAssociationsTest {
    private static final Schemas SCHEMAS = Schemas.parse("""
            @schema Buyer { id: int, name: string, card: hasOne(Card), @softDelete }
            @schema Card { id: int, buyer: belongsTo(Buyer, unique), @softDelete }
            @schema Bin { row: int, place: int, @primary(row, place), @softDelete }
            @schema Desk { id: int, sales: hasMany(Sale) }
            @schema Sale {
                id: int, note: string, row: int, place: int
                buyer: belongsTo(Buyer), desk: belongsTo(Desk), bin: belongsTo(Bin, by: [row, place])
                parts: hasMany(Part)
            }
            @schema Part { id: int, sale: belongsTo(Sale) }""");

    private static TestDatabase server;
    private static Database database;

    /** Sales 1 and 4 have live targets, sale 2 has deleted ones, and sale 3 has none. */
    @BeforeAll
    static void start() {
        server = Database.migrated(SCHEMAS);
        server.execute("""
                insert into buyers (id, name, deleted_at) values (1, 'Ada', null), (2, 'Bo', now()), (4, 'Cy', null);
                insert into cards (id, buyer_id) values (1, 1);
                insert into bins ("row", place, deleted_at) values (1, 1, null), (1, 2, now());
                insert into desks (id) values (1);
                insert into sales (id, buyer_id, desk_id, "row", place)
                    values (1, 1, 1, 1, 1), (2, 2, 1, 1, 2), (3, null, 1, 1, null), (4, 4, 1, 1, 1);
                insert into parts (id, sale_id) values (1, 1), (2, 2), (3, 3), (4, 4)""");
        database = new Database(server.url(), SCHEMAS, Map.of());
    }

    @AfterAll
    static void stop() {
        database.close();
        server.close();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            select s.id from Sale s where s.buyer is null | 2 3
            select s.id from Sale s where s.buyer is not null | 1 4
            select s.id from Sale s where s.buyer is not null or s.id = 3 | 1 3 4
            select s.id from Sale s where s.bin is null | 2 3
            select s.id from Sale s where s.buyer is null and s.buyerId is null | 3
            select b.id from Buyer b where b.card is null | 4
            select p.id from Part p where p.sale.buyer is null | 2 3
            select s.id from Sale s, Buyer b where b.id = 1 and (s.buyer = b or s.buyer is null) | 1 2 3
            select s.id from Sale s, Buyer b where b.id = 1 and (s.buyer is null or s.buyer = b) | 1 2 3
            select s.id from Sale s, Buyer b where b.id = 1 and s.buyer <> b | 4
            select s.id from Sale s, Buyer b where b.id = 1 and s.buyer is distinct from b | 2 3 4
            select s.id from Sale s where not (s.buyer is not null and s.id > 0) | 2 3
            select s.id from Sale s where s.buyer.name is null | ""
            select s.id from Sale s where s.buyer is null or s.buyer.name = 'Ada' | 1
            select s.id from Sale s join s.buyer b where s.buyer is not null or s.id = 3 | 1 4
            select s.id from Sale s left join s.buyer b where s.buyer is null | 2 3
            select s.id from Sale s left join s.buyer b where b is null | 2 3
            select s.id from Desk d join d.sales s where s.buyer is null | 2 3
            select s.id from Desk d join d.sales s on s.buyer is null | 2 3
            select s.id from Desk d left join d.sales s on s.buyer is null | 2 3
            select p.id from Sale s join s.parts p on s.buyer is null | 2 3
            select p.id from Part p where p.sale in (select s from Sale s where s.buyer is null) | 2 3
            select s.id from Sale s where exists (select 1 from Desk d where s.buyer is null) | 2 3
            select s.id from Sale s where exists (select 1 from Desk d where s.buyer is not null) | 1 4
            select s.id from Sale s where exists (select 1 from s.parts p where s.buyer is null) | 2 3
            select s.id from Sale s where s.buyer is null and exists (select 1 from Desk d where s.buyer is null) | 2 3
            select case when s.buyer is null then 0 else s.id end from Sale s | 0 0 1 4
            select count(*) - count(s.buyer) from Sale s | 2
            select count(*) from Sale s group by s.buyer order by s.buyer | 1 1 2
            select s.id from Sale s order by s.buyer | 1 2 3 4
            """)
    void aPathThatEndsAtASoftDeletingTargetKeepsTheRowsThatHaveNone(String jpql, String expected) {
        // Hibernate joins differently when it selects the entity.
        for (String query : List.of(jpql, jpql.replaceFirst("^(select \\w)\\.id", "$1"))) {
            database.inTransaction(em -> assertThat(em.createQuery(query, Object.class).getResultList().stream()
                            .map(row -> String.valueOf(row instanceof RecordEntity entity ? entity.get("id") : row))
                            .sorted())
                    .as(query)
                    .containsExactly(expected.isEmpty() ? new String[0] : expected.split(" ", -1)));
        }
    }

    @Test
    void soDoCriteriaUpdatesAndDeletes() {
        try (EntityManager em = database.factory.createEntityManager()) {
            em.getTransaction().begin();
            CriteriaQuery<Object> query = em.getCriteriaBuilder().createQuery();
            Root<?> sale = query.from(em.getMetamodel().entity("Sale"));
            query.select(sale.get("id")).where(sale.get("buyer").isNull());
            assertThat(em.createQuery(query).getResultList()).containsExactlyInAnyOrder(2L, 3L);

            assertThat(em.createQuery("update Sale s set s.note = 'x' where s.buyer is null")
                            .executeUpdate())
                    .isEqualTo(2);
            assertThat(em.createQuery("delete from Part p where p.sale.buyer is null")
                            .executeUpdate())
                    .isEqualTo(2);
            em.getTransaction().rollback();
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"s.buyer = :ada and s.buyer is not null", "s.id > 0 and (s.buyer = :ada)", "s.buyer in (:ada)"})
    void aQueryThatNeedsTheTargetStillLocksAsItReads(String condition) {
        database.inTransaction(em -> {
            Query query = em.createQuery("from Sale s where " + condition).setLockMode(LockModeType.PESSIMISTIC_WRITE);
            Object ada = em.getReference(em.getMetamodel().entity("Buyer").getJavaType(), 1L);
            query.setParameter("ada", ada);
            assertThat(database.statementsOf(query::getResultList))
                    .singleElement()
                    .asString()
                    .contains(" update");
        });
    }

    @Test
    void aProxyClassIsGeneratedWhenTheFirstProxyIsNeeded() {
        Class<?> part = database.factory.getMetamodel().entity("Part").getJavaType();
        assertThatThrownBy(() -> part.getClassLoader().loadClass(part.getName() + "$HibernateProxy"))
                .isInstanceOf(ClassNotFoundException.class);

        IntStream.rangeClosed(1, 4)
                .parallel()
                .forEach(id -> database.inTransaction(em -> {
                    RecordEntity proxy = (RecordEntity) em.getReference(part, (long) id);
                    assertThat(proxy.getClass().getName()).isEqualTo(part.getName() + "$HibernateProxy");
                    assertThat(Hibernate.isInitialized(proxy)).isFalse();
                    assertThat(proxy.get("saleId")).isEqualTo((long) id);
                }));
    }

    @Test
    void anApplicationsOwnBytecodeProviderIsAskedAtBoot() throws ClassNotFoundException {
        try (StandardServiceRegistry services = new StandardServiceRegistryBuilder()
                        .addService(BytecodeProvider.class, new BytecodeProviderImpl() {})
                        .applySetting("jakarta.persistence.nonJtaDataSource", database.pool)
                        .applySetting(Records.SCHEMAS, SCHEMAS)
                        .applySetting("hibernate.cache.use_second_level_cache", false)
                        .build();
                SessionFactory factory =
                        new MetadataSources(services).buildMetadata().buildSessionFactory()) {
            Class<?> part = factory.getMetamodel().entity("Part").getJavaType();
            assertThat(part).isAssignableFrom(part.getClassLoader().loadClass(part.getName() + "$HibernateProxy"));
        }
    }
}

package dev.rubric.ledger;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.Schemas;
import dev.rubric.jpa.Records;
import dev.rubric.liquibase.Migrations;
import dev.rubric.testing.TestDatabase;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Id;
import java.security.Principal;
import java.sql.Statement;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.hibernate.Session;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.data.domain.AuditorAware;
import org.springframework.orm.jpa.EntityManagerHolder;
import org.springframework.orm.jpa.SharedEntityManagerCreator;
import org.springframework.orm.jpa.persistenceunit.PersistenceManagedTypes;
import org.springframework.security.authentication.AnonymousAuthenticationToken;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.userdetails.User;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.web.context.request.RequestContextHolder;

class ActorTest {
    private static final AtomicReference<Supplier<Object>> AUDITOR = new AtomicReference<>();
    private static TestDatabase database;

    @BeforeAll
    static void create() {
        database = TestDatabase.create();
        database.execute(Migrations.sql(Ledger.SCHEMAS));
    }

    @AfterEach
    void signOut() {
        SecurityContextHolder.clearContext();
    }

    @AfterAll
    static void drop() {
        database.close();
    }

    @Entity(name = "Clerk")
    static class Clerk {
        @Id
        long id = 42;
    }

    static class Auditing {
        @Bean
        static PersistenceManagedTypes entities() {
            return PersistenceManagedTypes.of(Clerk.class.getName());
        }

        /** It needs the unit that asks it, as one with a repository does. */
        @Bean
        AuditorAware<Object> auditor(Records records) {
            records.store("Invoice").count();
            return () -> Optional.ofNullable(AUDITOR.get().get());
        }
    }

    private static ApplicationContextRunner application() {
        return Ledger.on(database.url(), Ledger.SCHEMAS);
    }

    private static void signIn(Authentication user) {
        SecurityContextHolder.getContext().setAuthentication(user);
    }

    private static void signIn(String name) {
        signIn(UsernamePasswordAuthenticationToken.authenticated(name, "", AuthorityUtils.NO_AUTHORITIES));
    }

    private static Object author(Records records) {
        return records.store("Invoice").insert(Map.of("total", 1)).get("createdBy");
    }

    private static Object author(ApplicationContext context, Supplier<Object> auditor) {
        AUDITOR.set(auditor);
        return author(context.getBean(Records.class));
    }

    @Test
    void theUserOfSpringSecurityActsUnlessAnonymous() {
        application().run(context -> {
            Records records = context.getBean(Records.class);
            assertThat(author(records)).isNull();
            signIn(new AnonymousAuthenticationToken("key", "anonymousUser", AuthorityUtils.createAuthorityList("ANY")));
            assertThat(author(records)).isNull();
            signIn(UsernamePasswordAuthenticationToken.unauthenticated("claimed", ""));
            assertThat(author(records)).isNull();
            signIn("ada");
            assertThat(author(records)).isEqualTo("ada");
            assertThat(author(records.as("job"))).isEqualTo("job");

            signIn("bob");
            new TransactionTemplate(context.getBean(PlatformTransactionManager.class))
                    .executeWithoutResult(status -> SharedEntityManagerCreator.createSharedEntityManager(
                                    context.getBean(EntityManagerFactory.class))
                            .createNativeQuery("update invoices set total = 2 where created_by = 'ada'")
                            .executeUpdate());
            assertThat(database.rows(
                            "select rubric_actor from invoices_history where created_by = 'ada' order by rubric_entry"))
                    .extracting(row -> row.get(0))
                    .containsExactly("ada", "bob");
        });
    }

    @Test
    void anAuditorMayUseATransactionOnTheEntityManagerOfARequest() {
        AUDITOR.set(() -> null);
        application().withUserConfiguration(Auditing.class).run(context -> {
            EntityManagerFactory factory = context.getBean(EntityManagerFactory.class);
            PlatformTransactionManager manager = context.getBean(PlatformTransactionManager.class);
            TransactionTemplate reading = new TransactionTemplate(manager);
            reading.setReadOnly(true);
            EntityManager shared = SharedEntityManagerCreator.createSharedEntityManager(factory);
            AUDITOR.set(() -> reading.execute(
                    status -> shared.createNativeQuery("select 'found'").getSingleResult()));
            try (EntityManager request = factory.createEntityManager()) {
                TransactionSynchronizationManager.bindResource(factory, new EntityManagerHolder(request));
                new TransactionTemplate(manager)
                        .executeWithoutResult(status -> request.unwrap(Session.class)
                                .doWork(jdbc -> {
                                    try (Statement statement = jdbc.createStatement()) {
                                        statement.execute("insert into invoices (id, total) values (-77, 1)");
                                    }
                                }));
            } finally {
                TransactionSynchronizationManager.unbindResource(factory);
            }
            assertThat(database.value("select rubric_actor from invoices_history where id = -77"))
                    .isEqualTo("found");
        });
    }

    @Test
    void anAuditorComesBeforeSpringSecurity() {
        signIn("ignored");
        AUDITOR.set(() -> null);
        application().withUserConfiguration(Auditing.class).run(context -> {
            Principal principal = () -> "dee";
            assertThat(author(context, () -> "cy")).isEqualTo("cy");
            assertThat(author(context, () -> 7L)).isEqualTo("7");
            assertThat(author(context, () -> principal)).isEqualTo("dee");
            assertThat(author(
                            context,
                            () -> User.withUsername("eve").password("secret").build()))
                    .isEqualTo("eve");
            assertThat(author(context, Clerk::new)).isEqualTo("42");
            assertThat(author(context, () -> null)).isNull();
            assertThat(author(context, RequestContextHolder::currentRequestAttributes))
                    .isNull();
            assertThatThrownBy(() -> author(context, Object::new)).hasStackTraceContaining("does not name an actor");
        });
    }

    @Test
    void severalAuditorsMatterOnlyWhereAnActorIsKept() {
        database.execute("create table memos (id bigint primary key)");
        AuditorAware<String> auditor = () -> Optional.of("cy");
        Ledger.on(database.url(), Schemas.parse("@schema Memo { id: int }"))
                .withBean("one", AuditorAware.class, () -> auditor)
                .withBean("two", AuditorAware.class, () -> auditor)
                .run(context -> assertThat(context.getBean(Records.class)
                                .store("Memo")
                                .insert(Map.of("id", 1))
                                .get("id"))
                        .isEqualTo(1L));
        application()
                .withBean("one", AuditorAware.class, () -> auditor)
                .withBean("two", AuditorAware.class, () -> auditor)
                .run(context -> assertThatThrownBy(() -> author(context.getBean(Records.class)))
                        .hasStackTraceContaining("@Primary"));
    }

    @Test
    void itStartsWithNeitherLibrary() {
        signIn("unseen");
        application()
                .withClassLoader(new FilteredClassLoader("org.springframework.security", "org.springframework.data"))
                .run(context -> {
                    assertThat(author(context.getBean(Records.class))).isNull();
                    assertThat(author(context.getBean(Records.class).as("job"))).isEqualTo("job");
                });
    }
}

package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.jpa.RecordEntity;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.testing.TestDatabase;
import jakarta.persistence.PersistenceException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.hibernate.Interceptor;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.event.service.spi.EventListenerRegistry;
import org.hibernate.event.spi.EventType;
import org.hibernate.event.spi.PostCommitInsertEventListener;
import org.hibernate.event.spi.PostInsertEvent;
import org.hibernate.type.Type;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** The application's Hibernate listeners see the write of one record as that of an entity. */
class ListenersTest {
    private static final Schemas SCHEMAS =
            Schemas.parse("@schema Memo { id: int, title: string(unique), author: string(max: 5), @version }");

    @AutoClose
    private static final TestDatabase POSTGRES = Database.migrated(SCHEMAS);

    private final List<String> heard = new ArrayList<>();

    @AutoClose
    private Database database;

    private RecordStore memos(Map<String, ?> properties) {
        database = new Database(POSTGRES.url(), SCHEMAS, properties);
        database.sql("truncate memos restart identity");
        return database.records.store("Memo");
    }

    private EventListenerRegistry listeners() {
        return database.factory.unwrap(SessionFactoryImplementor.class).getEventListenerRegistry();
    }

    @Test
    void theyHearEachWriteWithItsState() {
        RecordStore memos = memos(Map.of());
        listeners()
                .appendListeners(
                        EventType.POST_INSERT,
                        event -> heard.add(
                                "inserted " + event.getId() + " " + ((RecordEntity) event.getEntity()).get("title")));
        listeners().appendListeners(EventType.POST_UPDATE, event -> {
            int title = List.of(event.getPersister().getPropertyNames()).indexOf("title");
            heard.add("updated " + event.getOldState()[title] + " to " + event.getState()[title]);
        });
        listeners().appendListeners(EventType.POST_DELETE, event -> heard.add("deleted " + event.getId()));

        SchemaRecord memo = memos.insert(Map.of("title", "a"));
        memos.update(memo.set("title", "b"));
        memos.upsert(Map.of("title", "b"), "title");
        memos.deleteByKey(1);
        assertThat(heard).containsExactly("inserted 1 a", "updated a to b", "deleted 1");
    }

    @Test
    void aListenerForCommitsWaitsForTheOutcome() {
        RecordStore memos = memos(Map.of());
        listeners().appendListeners(EventType.POST_COMMIT_INSERT, new PostCommitInsertEventListener() {
            @Override
            public void onPostInsert(PostInsertEvent event) {
                heard.add("kept " + event.getId());
            }

            @Override
            public void onPostInsertCommitFailed(PostInsertEvent event) {
                heard.add("lost " + event.getId());
            }
        });
        assertThatThrownBy(() -> database.records.transaction(() -> {
                    memos.insert(Map.of("title", "a"));
                    throw new IllegalStateException("stop");
                }))
                .hasMessage("stop");
        database.records.transaction(() -> {
            memos.insert(Map.of("title", "b"));
            heard.add("committing");
        });
        assertThat(heard).containsExactly("lost 1", "committing", "kept 2");
    }

    @Test
    void whatAnInterceptorSetsIsValidatedAndWritten() {
        AtomicReference<String> author = new AtomicReference<>("ada");
        RecordStore memos = memos(Map.of("hibernate.session_factory.interceptor", new Interceptor() {
            @Override
            public boolean onPersist(Object entity, Object id, Object[] state, String[] names, Type[] types) {
                state[List.of(names).indexOf("author")] = author.get();
                return true;
            }

            @Override
            public boolean onFlushDirty(
                    Object entity, Object id, Object[] state, Object[] old, String[] names, Type[] types) {
                return onPersist(entity, id, state, names, types);
            }
        }));
        assertThat(memos.insert(Map.of("title", "a"))).containsEntry("author", "ada");
        author.set("bob");
        assertThat(memos.save(Map.of("id", 1, "title", "b")))
                .containsEntry("author", "bob")
                .isEqualTo(memos.first().orElseThrow());
        author.set("too long");
        Shop.refused("author", "MAX_LENGTH", () -> memos.insert(Map.of("title", "c")));
    }

    @Test
    void aVetoIsNeverTakenForAWrite() {
        RecordStore memos = memos(Map.of());
        SchemaRecord memo = memos.insert(Map.of("title", "a"));
        listeners().appendListeners(EventType.PRE_UPDATE, event -> true);
        listeners().appendListeners(EventType.PRE_DELETE, event -> true);

        assertThatThrownBy(() -> memos.update(memo.set("title", "b")))
                .isInstanceOf(PersistenceException.class)
                .hasMessageContaining("listener");
        assertThat(memos.delete(memo)).isZero();
        assertThat(memos.all()).containsExactly(memo);
    }

    @Test
    void aPersistThatAListenerMustSeeIsNotDeferred() {
        RecordStore memos = memos(Map.of(Records.PERSIST, "deferred"));
        listeners().appendListeners(EventType.POST_INSERT, event -> heard.add("inserted " + event.getId()));
        database.factory.runInTransaction(em -> em.persist(memos.schema().record(Map.of("title", "a"))));
        assertThat(heard).containsExactly("inserted 1");
    }
}

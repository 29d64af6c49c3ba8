package dev.rubric.packaging;

import static dev.rubric.packaging.model.Ticket.SEATS;
import static dev.rubric.packaging.model.Ticket.TITLE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import dev.rubric.SchemaRecord;
import dev.rubric.TypedRecord;
import dev.rubric.jpa.Filter;
import dev.rubric.jpa.RecordGroups;
import dev.rubric.jpa.Records;
import dev.rubric.jpa.ViewFilter;
import dev.rubric.jpa.ViewQuery;
import dev.rubric.jpa.ViewStore;
import dev.rubric.packaging.model.Event;
import dev.rubric.packaging.model.Ticket;
import java.util.List;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Each typed filter, query step and write does what its namesake on records does. */
class TypedQueriesTest extends ShopDatabase {
    private final ViewStore<Ticket, Long> tickets = Ticket.store(records);

    /** The default scope hides the fifth ticket, and the sixth is deleted. */
    @BeforeEach
    void fill() {
        database.execute("""
                truncate events, tickets;
                insert into events (id) values (1);
                insert into tickets (id, event_id, title, seats, listed, deleted_at) values
                    (1, 1, 'Stalls', 1, true, null), (2, 1, '50% off', 2, true, null), (3, 1, 'Balls', 3, true, null),
                    (4, 1, null, null, true, null), (5, 1, 'Box', 5, false, null), (6, 1, 'Gone', 6, true, now())""");
    }

    private static List<Long> ids(ViewQuery<Ticket, Long> query) {
        return query.all().stream().map(Ticket::id).toList();
    }

    private List<Long> ids(ViewFilter<Ticket> filter) {
        return ids(tickets.where(filter));
    }

    @Test
    void aFieldCompares() {
        assertThat(ids(SEATS.ne(2L))).containsExactly(1L, 3L);
        assertThat(ids(SEATS.ne(null))).containsExactly(1L, 2L, 3L);
        assertThat(ids(SEATS.isNotNull())).containsExactly(1L, 2L, 3L);
        assertThat(ids(SEATS.isNull())).containsExactly(4L);
        assertThat(ids(SEATS.lte(2L))).containsExactly(1L, 2L);
        assertThat(ids(SEATS.between(2L, 3L))).containsExactly(2L, 3L);
    }

    @Test
    void aTextFieldMatches() {
        assertThat(ids(TITLE.contains("%"))).containsExactly(2L);
        assertThat(ids(TITLE.contains("ALL"))).isEmpty();
        assertThat(ids(TITLE.containsIgnoreCase("ALL"))).containsExactly(1L, 3L);
        assertThat(ids(TITLE.endsWith("lls"))).containsExactly(1L, 3L);
        assertThat(ids(TITLE.endsWith("all"))).isEmpty();
        assertThat(ids(TITLE.like("_all%"))).containsExactly(3L);
    }

    @Test
    void aConstantGivesWhatAnUntypedQueryTakes() {
        assertThat(SEATS.name()).isEqualTo("seats");
        assertThat(SEATS.desc().term()).isEqualTo("seats desc");
        assertThat(SEATS.lte(2L).filter()).isEqualTo(Filter.lte("seats", 2L));
        assertThat(SEATS.isNotNull().filter()).isEqualTo(Filter.isNotNull("seats"));
        assertThat(Event.TICKETS.then(Ticket.EVENT).path()).isEqualTo("tickets.event");
    }

    @Test
    void aQueryIsScoped() {
        assertThat(ids(tickets.scope("group"))).containsExactly(2L, 3L);
        assertThat(ids(tickets.unscoped())).containsExactly(1L, 2L, 3L, 4L, 5L);
        assertThat(ids(tickets.withDeleted())).containsExactly(1L, 2L, 3L, 4L, 6L);
        assertThat(Event.store(records)
                        .includes(Event.TICKETS, related -> related.scope("group"))
                        .all()
                        .get(0)
                        .tickets())
                .map(Ticket::id)
                .containsExactly(2L, 3L);
    }

    @Test
    void aQueryIsReadInParts() {
        ViewQuery<Ticket, Long> largestFirst = tickets.where(SEATS.isNotNull()).orderBy(SEATS.desc());

        assertThat(ids(largestFirst.offset(1))).containsExactly(2L, 1L);
        assertThat(ids(largestFirst.after(tickets.find(2L).orElseThrow()))).containsExactly(1L);
        assertThat(largestFirst.findMany(List.of(1L, 3L, 9L))).map(Ticket::id).containsExactly(3L, 1L);
        assertThat(largestFirst.exists()).isTrue();
        assertThat(largestFirst.where(SEATS.gt(3L)).exists()).isFalse();
        try (Stream<Ticket> stream = largestFirst.stream()) {
            assertThat(stream.map(Ticket::id)).containsExactly(3L, 2L, 1L);
        }
    }

    @Test
    void groupsHaveALeastAndAGreatestValue() {
        RecordGroups byListing = tickets.untyped().unscoped().groupBy("listed");

        assertThat(byListing.min("seats")).containsExactly(entry(false, 5L), entry(true, 1L));
        assertThat(byListing.max("title")).containsExactly(entry(false, "Box"), entry(true, "Stalls"));
    }

    @Test
    void aLockedRowIsSkipped() {
        Records.Provider provider =
                ServiceLoader.load(Records.Provider.class).findFirst().orElseThrow();

        factory.runInTransaction(em -> {
            assertThat(ids(Ticket.store(provider.on(em, null)).skipLocked().limit(1)))
                    .containsExactly(1L);
            Records other = provider.on(factory);
            assertThat(other.transaction(
                            () -> ids(Ticket.store(other).skipLocked().limit(2))))
                    .containsExactly(2L, 3L);
        });
    }

    @Test
    void aRowIsDeletedRestoredAndReloaded() {
        Ticket first = tickets.find(1L).orElseThrow();

        assertThat(tickets.deleteByKey(1L)).isOne();
        assertThat(tickets.where(SEATS.gte(3L)).deleteAll()).isOne();
        assertThat(ids(tickets.onlyDeleted())).containsExactly(1L, 3L, 6L);
        assertThat(tickets.restore(first)).contains(first);

        SchemaRecord saved = tickets.save(first.withSeats(8L)).record();
        assertThat(saved.savedChanges().get("seats").before()).isEqualTo(1L);
        TypedRecord<Ticket> view = first;
        assertThat(tickets.reload(first)).contains(view.withRecord(saved));

        assertThat(tickets.hardDelete(first)).isOne();
        assertThat(tickets.restore(first)).isEmpty();
        assertThat(tickets.reload(first)).isEmpty();
    }
}

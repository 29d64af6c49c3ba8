package dev.rubric.tests.persistence;

import static dev.rubric.tests.persistence.OrderTrees.part;
import static dev.rubric.tests.persistence.OrderTrees.rows;
import static dev.rubric.tests.persistence.Shop.column;
import static dev.rubric.tests.persistence.Shop.map;
import static dev.rubric.tests.persistence.Shop.refused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.Behaviour;
import dev.rubric.InvalidRecordException;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.jpa.BulkOptions;
import dev.rubric.jpa.RecordStore;
import dev.rubric.testing.TestDatabase;
import jakarta.persistence.OptimisticLockException;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Deleting and restoring a parent with what it owns. The clock stands still, so a time cannot tell two deletions apart. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class TreeDeletesTest {
    private static final String TREE = """
            @schema %1$sBook {
                id:       int
                name:     string
                chapters: hasMany(%1$sChapter, owned)
                cover:    hasOne(%1$sCover, owned)
                topics:   hasMany(Topic, through: %1$sLink, owned)
                @version
                %2$s
            }
            @schema %1$sChapter {
                id: int, book: belongsTo(%1$sBook, required), name: string(unique: bookId), pages: hasMany(%1$sPage, owned)
                %2$s
            }
            @schema %1$sPage { id: int, chapter: belongsTo(%1$sChapter, required), name: string
                %2$s
            }
            @schema %1$sCover { id: int, book: belongsTo(%1$sBook, required, unique), name: string
                %2$s
            }
            @schema %1$sLink { book: belongsTo(%1$sBook, required), topic: belongsTo(Topic, required), @primary(bookId, topicId)
                %2$s
            }
            """;
    private static final String WHOLE = "[a, b] [a1, a2, b1] [front] 1";

    private final List<String> destroyed = new ArrayList<>();
    private final Schemas schemas = Schemas.builder()
            .text("books.schema", TREE.formatted("Hard", "") + TREE.formatted("Soft", "@softDelete") + """
                    @schema Topic { id: int(auto: false) }
                    @schema Album { id: int, photos: hasMany(Photo, owned), @softDelete }
                    @schema Photo { id: int, album: belongsTo(Album, required) }""")
            .clock(Clock.fixed(Instant.parse("2024-01-01T00:00:00Z"), ZoneOffset.UTC))
            .behaviour("HardPage", this::noteDestroyed)
            .behaviour("SoftPage", this::noteDestroyed)
            .build();
    private final TestDatabase postgres = Database.migrated(schemas);
    private final Database database = new Database(postgres.url(), schemas, Map.of());

    private void noteDestroyed(Behaviour page) {
        page.beforeDestroy(record -> "keep".equals(record.get("name")) ? record.withError("name", "It stays") : record)
                .afterDestroy(record -> destroyed.add(record.get("name", String.class)))
                .hooksInBulk();
    }

    @BeforeEach
    void reset() {
        for (String table : List.of("pages", "chapters", "covers", "links", "books")) {
            database.sql("delete from hard_%1$s; delete from soft_%1$s".formatted(table));
        }
        database.sql("insert into topics values (1), (2) on conflict do nothing");
        destroyed.clear();
    }

    @AfterAll
    void close() {
        database.close();
        postgres.close();
    }

    private RecordStore store(String schema) {
        return database.records.store(schema);
    }

    private static Map<String, Object> chapter(String name, String... pages) {
        return map("name", name, "pages", Stream.of(pages).map(OrderTrees::part).toList());
    }

    private SchemaRecord insertBook(String kind) {
        List<Object> chapters = List.of(chapter("a", "a1", "a2"), chapter("b", "b1"));
        return store(kind + "Book").insert(map("chapters", chapters, "cover", part("front"), "topics", List.of(1)));
    }

    private String live(String kind) {
        return Stream.of("Chapter", "Page", "Cover")
                        .map(name -> column(store(kind + name).orderBy("name").all(), "name")
                                .toString())
                        .collect(Collectors.joining(" "))
                + " " + store(kind + "Link").count();
    }

    private void delete(String call, RecordStore books, SchemaRecord book) {
        switch (call) {
            case "delete" -> assertThat(books.delete(book)).isOne();
            case "deleteByKey" -> assertThat(books.deleteByKey(book.get("id"))).isOne();
            case "list" -> assertThat(books.delete(List.of(book)).deleted()).isOne();
            case "stream" ->
                assertThat(books.delete(Stream.of(book), BulkOptions.defaults()).deleted())
                        .isOne();
            case "remove" -> database.inTransaction(em -> em.remove(book));
            case "removeEntity" ->
                database.inTransaction(em -> em.remove(em.find(
                        database.factory
                                .getMetamodel()
                                .entity(books.schema().name())
                                .getJavaType(),
                        book.get("id"))));
            case "deleteAll" ->
                assertThat(books.where("id", book.get("id")).deleteAll()).isOne();
            default -> throw new IllegalArgumentException(call);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"delete", "deleteByKey", "list", "stream", "remove", "removeEntity", "deleteAll"})
    void deletingAParentDeletesWhatItOwns(String call) {
        for (String kind : List.of("Hard", "Soft")) {
            insertBook(kind);
            SchemaRecord book = insertBook(kind);
            destroyed.clear();

            delete(call, store(kind + "Book"), book);

            assertThat(live(kind)).isEqualTo(WHOLE);
            assertThat(destroyed)
                    .containsExactlyInAnyOrderElementsOf(
                            call.equals("deleteAll") ? List.of() : List.of("a1", "a2", "b1"));
        }
        assertThat(rows(database, "SELECT COUNT(*) FROM soft_pages")).isEqualTo("6");
        assertThat(store("Topic").count()).isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"delete", "list", "remove", "deleteAll"})
    void restoreBringsBackJustThoseThatWentWithTheParent(String call) {
        RecordStore books = store("SoftBook");
        SchemaRecord book = insertBook("Soft");
        store("SoftPage").where("name", "a2").deleteAll();
        book = books.save(map("id", book.get("id"), "chapters", List.of(part("a")), "topics", List.of(2)));
        String before = "[a] [a1] [front] 1";
        assertThat(live("Soft")).isEqualTo(before);

        for (int round = 0; round < 2; round++) {
            delete(call, books, book);
            assertThat(live("Soft")).isEqualTo("[] [] [] 0");
            book = books.restore(map("id", book.get("id"))).orElseThrow();
            assertThat(live("Soft")).isEqualTo(before);
        }
        books.restore(map("id", book.get("id")));
        assertThat(live("Soft")).isEqualTo(before);

        store("SoftChapter").restore(store("SoftChapter").onlyDeleted().first().orElseThrow());
        assertThat(live("Soft")).isEqualTo("[a, b] [a1, b1] [front] 1");
    }

    @Test
    void aChildThatWasRemovedSoftlyIsGoneForLaterWrites() {
        RecordStore books = store("SoftBook");
        SchemaRecord book = insertBook("Soft");
        Object id = book.get("id");
        Object removed = book.many("chapters").get(1).get("id");
        books.save(map("id", id, "chapters", List.of(part("a")), "cover", null, "topics", List.of()));
        assertThat(destroyed).containsExactly("b1");

        refused(
                "chapters[0].id",
                "NOT_FOUND",
                () -> books.save(map("id", id, "chapters", List.of(map("id", removed)))));
        SchemaRecord saved =
                books.save(map("id", id, "chapters", List.of(part("b")), "cover", part("new"), "topics", List.of(1)));

        assertThat(saved.many("chapters").get(0).get("id")).isNotEqualTo(removed);
        assertThat(live("Soft")).isEqualTo("[b] [] [new] 1");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aHardDeleteTakesSoftDeletedChildrenToo(boolean byQuery) {
        RecordStore books = store("SoftBook");
        insertBook("Soft");
        Object live = insertBook("Soft").get("id");
        Object deleted = insertBook("Soft").get("id");
        books.save(map("id", live, "chapters", List.of(part("a"))));
        books.deleteByKey(deleted);

        if (byQuery) {
            assertThat(books.withDeleted().where("id", List.of(live, deleted)).hardDeleteAll())
                    .isEqualTo(2);
        } else {
            assertThat(books.hardDelete(map("id", live)) + books.hardDelete(map("id", deleted)))
                    .isEqualTo(2);
        }

        assertThat(live("Soft")).isEqualTo(WHOLE);
        assertThat(rows(database, "SELECT COUNT(*) FROM soft_pages")).isEqualTo("3");
    }

    @Test
    void aSoftDeleteLosesNoChildThatCannotBeRestored() {
        SchemaRecord album = store("Album").insert(map("photos", List.of(map(), map())));
        store("Album").delete(album);
        store("Album").restore(map("id", album.get("id")));
        assertThat(store("Photo").count()).isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"Hard", "Soft"})
    void aDeleteThatIsRefusedKeepsTheWholeTree(String kind) {
        RecordStore books = store(kind + "Book");
        SchemaRecord stale = insertBook(kind);
        SchemaRecord book = books.save(map("id", stale.get("id"), "chapters", List.of(chapter("a", "a1", "keep"))));
        destroyed.clear();

        assertThatThrownBy(() -> books.delete(book)).isInstanceOf(InvalidRecordException.class);
        assertThatThrownBy(() -> books.update(book.set("chapters", List.of())))
                .isInstanceOf(InvalidRecordException.class);
        store(kind + "Page").where("name", "keep").updateAll(map("name", "a3"));
        assertThatThrownBy(() -> books.delete(stale)).isInstanceOf(OptimisticLockException.class);
        assertThat(books.delete(Stream.of(book), BulkOptions.defaults().dryRun())
                        .deleted())
                .isOne();

        assertThat(live(kind)).isEqualTo("[a] [a1, a3] [front] 1");
        assertThat(books.count()).isOne();
        assertThat(destroyed).isEmpty();
    }
}

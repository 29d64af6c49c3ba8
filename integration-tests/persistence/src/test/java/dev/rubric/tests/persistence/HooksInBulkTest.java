package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.rubric.Behaviour;
import dev.rubric.InvalidRecordException;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.ValidationError;
import dev.rubric.jpa.BulkOptions;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.WriteResult;
import dev.rubric.testing.TestDatabase;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.logging.Level;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** A write that skips a before-hook says so once, and {@code hooksInBulk()} makes it run. */
class HooksInBulkTest {
    private static final Schemas PLAIN =
            Schemas.parse("@schema Login { id: int, code: string(required, unique), secret: string }");

    @AutoClose
    private static final TestDatabase POSTGRES = Database.migrated(PLAIN);

    @AutoClose
    private final CapturedLog log = new CapturedLog("dev.rubric.jpa", Level.WARNING);

    @AutoClose
    private Database database;

    private RecordStore logins(Consumer<Behaviour> behaviour) {
        database = new Database(POSTGRES.url(), PLAIN.with("Login", behaviour), Map.of());
        database.sql("delete from logins");
        return database.records.store("Login");
    }

    /** Stands for a real hash. */
    private static final class Passwords {
        static SchemaRecord hash(SchemaRecord login) {
            return login.set("secret", "#" + login.get("secret"));
        }
    }

    private static Map<String, Object> login(String code) {
        return Map.of("code", code, "secret", "open " + code);
    }

    @Test
    void theFirstListThatSkipsBeforeSaveWarns() {
        RecordStore logins = logins(login -> login.beforeSave(Passwords::hash));
        logins.insert(login("a"));
        logins.upsert(login("b"), "code");
        assertThat(log.messages).isEmpty();

        logins.insert(List.of(login("c")));
        logins.insert(List.of(login("d")));
        assertThat(log.messages)
                .singleElement()
                .asString()
                .contains("Login", "beforeSave", "hooksInBulk()")
                .doesNotContain("open c");
        assertThat(Shop.column(logins.all(), "secret")).containsExactly("#open a", "#open b", "open c", "open d");
    }

    @Test
    void soDoesAnUpsertThatSkipsBeforeCreate() {
        logins(login -> login.beforeCreate(Passwords::hash)).upsert(login("a"), "code");
        assertThat(log.messages).singleElement().asString().contains("Login", "beforeCreate", "hooksInBulk()");
    }

    @Test
    void aHookThatIsNotSkippedOrCannotChangeTheRowGivesNoWarning() {
        logins(login -> login.beforeValidation(Passwords::hash)
                        .beforeDestroy(Passwords::hash)
                        .afterSave(saved -> {}))
                .insert(List.of(login("a")));
        assertThat(log.messages).isEmpty();
    }

    @Test
    void withTheCallEachRowRunsItsOwnHooks() {
        List<String> saved = new ArrayList<>();
        RecordStore logins = logins(login -> login.beforeSave(Passwords::hash)
                .afterCreate(row -> saved.add("created " + row.get("code") + " " + (row.get("id") != null)))
                .afterUpdate(row -> saved.add(
                        "updated " + row.get("code") + " " + row.savedChanges().keySet()))
                .hooksInBulk());
        database.sql("insert into logins (code, secret) values ('b', 'old')");

        assertThat(logins.upsert(List.of(login("a"), login("b"), login("c")), "code"))
                .isEqualTo(new WriteResult(2, 1, 0, 0, 0));
        assertThat(Shop.column(logins.orderBy("code").all(), "secret"))
                .containsExactly("#open a", "#open b", "#open c");
        assertThat(saved).containsExactlyInAnyOrder("created a true", "updated b [secret]", "created c true");
        assertThat(log.messages).isEmpty();
    }

    @Test
    void withTheCallARefusedListStillNamesEveryRowAndWritesNothing() {
        RecordStore logins = logins(login -> login.beforeSave(
                        row -> row.get("code").equals("ok") ? row : row.withError("code", "BANNED", "Not this one"))
                .hooksInBulk());
        List<Map<String, Object>> rows = List.of(login("root"), login("ok"), login("admin"));
        assertThat(catchThrowableOfType(InvalidRecordException.class, () -> logins.insert(rows)))
                .isNotNull()
                .satisfies(refusal -> assertThat(refusal.errors())
                        .extracting(ValidationError::row)
                        .containsExactly(0, 2));
        assertThat(logins.count()).isZero();
    }

    @Test
    void theManualsExampleGuardsAnUpsertOfMany() {
        Schemas schemas = PLAIN;
        Schemas guarded =
                schemas.with("Login", login -> login.beforeSave(Passwords::hash).hooksInBulk());
        database = new Database(POSTGRES.url(), guarded, Map.of());
        database.records.store("Login").upsert(List.of(login("manual")), "code");
        assertThat(database.sql("select secret from logins where code = 'manual'"))
                .isEqualTo("#open manual");
    }

    @Test
    void aRowThatTurnsOutNewGetsTheCreateHooks() {
        RecordStore logins = logins(login -> login.beforeCreate(Passwords::hash).hooksInBulk());
        database.sql("insert into logins (id, code) values (-1, 'taken')");
        List<BulkOptions.Reject> rejects = new ArrayList<>();

        // The first is refused for its id, so the second is no update of it.
        WriteResult result = logins.upsert(
                Stream.of(Map.of("id", -1, "code", "a"), login("a")),
                BulkOptions.defaults().rejectsTo(rejects::add),
                "code");
        assertThat(result).isEqualTo(new WriteResult(1, 0, 0, 0, 1));
        assertThat(rejects).extracting(BulkOptions.Reject::row).containsExactly(0);
        assertThat(database.sql("select secret from logins where code = 'a'")).isEqualTo("#open a");
    }

    @Test
    void rivalsForTheSameNewRowsAllSucceedAndOneCreatesEach() {
        AtomicInteger created = new AtomicInteger();
        RecordStore logins = logins(
                login -> login.afterCreate(row -> created.incrementAndGet()).hooksInBulk());
        Stream.generate(() -> CompletableFuture.runAsync(
                        () -> IntStream.range(0, 25).forEach(n -> logins.upsert(List.of(login("c" + n)), "code")),
                        work -> new Thread(work).start()))
                .limit(4)
                .toList()
                .forEach(CompletableFuture::join);
        assertThat(created).hasValue(25);
    }

    @Test
    void aDryRunUndoesWhatItsHooksWroteAndReportsNoCommit() {
        List<Object> committed = new ArrayList<>();
        RecordStore logins = logins(login -> login.beforeSave(row -> {
                    if (row.get("code").equals("a")) {
                        database.records.store("Login").insert(login("by hook"));
                    }
                    return row;
                })
                .afterCommit(row -> committed.add(row.get("code")))
                .hooksInBulk());

        assertThat(logins.insert(Stream.of(login("a")), BulkOptions.defaults().dryRun())
                        .inserted())
                .isOne();
        assertThat(logins.count()).isZero();
        assertThat(committed).isEmpty();
    }
}

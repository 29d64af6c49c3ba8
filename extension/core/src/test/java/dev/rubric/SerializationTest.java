package dev.rubric;

import static dev.rubric.Samples.faults;
import static dev.rubric.Samples.map;
import static dev.rubric.Streams.assertSame;
import static dev.rubric.Streams.copy;
import static dev.rubric.Streams.read;
import static dev.rubric.Streams.write;
import static dev.rubric.Streams.writeElsewhere;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.rubric.FixtureTest.Pet;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SerializationTest {
    private final AtomicInteger runs = new AtomicInteger();
    private final Schemas schemas = accounts(runs);
    private final Schema account = schemas.get("Account");

    /** Neither the coercer nor the transform gives the same a second time. */
    static Schemas accounts(AtomicInteger runs) {
        return Schemas.builder()
                .text("accounts.schema", """
                        @schema Account {
                            id: int
                            name: string(required, min: 3, coerce: "mark")
                            code: string
                            email: email
                            site: link
                            plan: enum("free", "paid")(default: "free")
                            staff: bool(readOnly)
                            extra: json
                            entries: hasMany(Entry, owned)
                        }
                        @schema Entry { id: int, account: belongsTo(Account, required), text: string(required, coerce: "mark") }
                        """)
                .type("link", "string", URI.class, URI::create, URI::toString)
                .coercer("mark", text -> {
                    runs.incrementAndGet();
                    return text + "!";
                })
                .behaviour(
                        "Account",
                        account -> account.transform("code", input -> "#" + input.get("code"))
                                .derived("label", record -> "<" + record.get("name") + ">")
                                .computed("size", record -> record.size()))
                .build();
    }

    @Property(tries = 300, seed = "19")
    void anyRecordReadsBackTheSame(@ForAll long seed) throws Exception {
        RandomSchemas.Drawn drawn = new RandomSchemas(seed).draw();
        Schema schema = Schemas.parse(drawn.text()).get("T");
        for (int i = 0; i < 4; i++) {
            SchemaRecord given =
                    (i == 0 ? schema.partial() : schema).record(drawn.inputs().get());
            for (SchemaRecord record : List.of(given, given.validate(), given.validateLoosely())) {
                SchemaRecord copy = copy(record);

                assertSame(copy, record);
                assertSame(copy.validate(), record.validate());
            }
        }
    }

    @Test
    void noCoercerOrTransformRunsAgain() throws Exception {
        SchemaRecord ada = account.parse(map(
                "name", "Ada",
                "code", "7",
                "email", null,
                "site", "https://example.com",
                "entries", List.of(Map.of("text", "a"))));
        int before = runs.get();

        SchemaRecord copy = copy(ada);

        assertSame(copy, ada);
        assertThat(runs).hasValue(before);
        assertThat(copy.schema()).isSameAs(account);
        assertThat(copy.get("site")).isEqualTo(URI.create("https://example.com"));
        assertThat(copy.get("label")).isEqualTo("<Ada!>");
        assertThat(copy.isSupplied("entries")).isTrue();
        assertThat(copy.set("name", "Bo").get("name")).isEqualTo("Bo!");
        assertThat(new String(write(ada), StandardCharsets.ISO_8859_1)).doesNotContain("Lambda", "required");
    }

    @Test
    void whatIsWrongTravelsToo() throws Exception {
        SchemaRecord bad = account.record(map(
                        "id",
                        LocalDateTime.of(2024, 1, 1, 0, 0),
                        "name",
                        "\ud800",
                        "plan",
                        7,
                        "entries",
                        List.of(Map.of(), "no")))
                .validate();
        SchemaRecord taken = account.parse(Map.of("name", "Ada")).withError("name", "Taken");
        InvalidRecordException refusal =
                catchThrowableOfType(InvalidRecordException.class, () -> account.parse(Map.of("plan", "x")));

        assertSame(copy(bad), bad);
        assertSame(copy(taken), taken);
        assertSame(copy(account.recordFromJson("{")), account.recordFromJson("{"));
        assertThat(copy(refusal).explain()).isEqualTo(refusal.explain());
        assertThat(copy(bad.errors()).toString()).isEqualTo(bad.errors().toString());
    }

    @Test
    void tablesShapesUnionsAndPartsAreSerializable() throws Exception {
        Schemas shop = Schemas.parse(Samples.SHOP);
        RecordTable rows = account.table(List.of(Map.of("name", "Ada"), "no")).validate();
        SchemaRecord shaped = account.pick("name", "code")
                .extend(shop.get("Client").pick("home", "tags"))
                .partial()
                .parse(Map.of("name", "Ada", "home", Map.of("street", "Elm"), "tags", List.of("a")));
        SchemaRecord coins = shop.get("Means").parse(Map.of("kind", "coins", "count", 2));
        SchemaRecord unknown = shop.get("Means").record(Map.of("kind", "gold"));
        Object json = account.parse(Map.of("name", "Ada", "extra", Map.of("a", List.of(1))))
                .get("extra");

        assertThat(copy(rows)).isEqualTo(rows);
        assertThat(copy(rows).errors()).isEqualTo(rows.errors());
        for (SchemaRecord record : List.of(shaped, coins, unknown)) {
            assertSame(copy(record), record);
        }
        List<Object> parts = List.of(
                shaped.data(), shaped.get("tags"), json, Bytes.of(new byte[] {1}), new SchemaRecord.Change(1L, json));
        assertThat(copy(parts)).isEqualTo(parts);
    }

    @Test
    void aTypedFixtureKeepsItsRelations() throws Exception {
        Schemas clinic = Schemas.parse(FixtureTest.CLINIC);
        Pet leo = Pet.of(clinic.get("Pet").parse(Map.of("name", "Leo")))
                .withRelation("kind", clinic.get("Kind").parse(Map.of("name", "cat")));

        assertThat(copy(leo)).isEqualTo(leo);
        assertThat(copy(leo).record().get("kind.name")).isEqualTo("cat");
    }

    @Test
    void aFilterNeedAllowOnlyRubric() throws Exception {
        SchemaRecord bad =
                account.record(Map.of("id", "x", "extra", List.of(1))).validate();
        ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(write(bad)));
        in.setObjectInputFilter(ObjectInputFilter.Config.createFilter("dev.rubric.**;!*"));

        assertSame((SchemaRecord) in.readObject(), bad);
    }

    /** The other JVM. */
    public static void main(String[] file) throws Exception {
        Schemas schemas = accounts(new AtomicInteger());
        SchemaRecord copy = (SchemaRecord) read(Files.readAllBytes(Path.of(file[0])));
        assertThat(copy.schema()).isSameAs(schemas.get("Account"));
        System.out.print(copy.isValid() + " " + copy.get("label")
                + copy.set("name", "Bo").get("label"));
    }

    @Test
    void anotherJvmAttachesItsOwnBehaviour(@TempDir Path folder) throws Exception {
        Path file = Files.write(folder.resolve("ada"), write(account.parse(Map.of("name", "Ada"))));
        Process other = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        getClass().getName(),
                        file.toString())
                .redirectErrorStream(true)
                .start();

        assertThat(new String(other.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                .endsWith("true <Ada!><Bo!>");
    }

    @Test
    void schemasOfOneNameAreNeverConfused() throws Exception {
        Schemas plain = Schemas.parse("@schema Twin { a: int }");
        Schemas one = plain.with("Twin", twin -> twin.computed("which", record -> 1));
        Schemas two = plain.with("Twin", twin -> twin.computed("which", record -> 2));
        SchemaRecord first = one.get("Twin").parse(Map.of());
        byte[] foreign = writeElsewhere(first);

        assertThat(((SchemaRecord) read(writeElsewhere(plain.get("Twin").parse(Map.of())))).schema())
                .isSameAs(plain.get("Twin"));
        assertThatThrownBy(() -> read(foreign))
                .isInstanceOf(InvalidObjectException.class)
                .hasMessageContaining("2 loaded Schemas could be its own; call useForDeserialization()");
        try (AutoCloseable unused = two.useForDeserialization()) {
            assertThat(((SchemaRecord) read(foreign)).get("which")).isEqualTo(2);
            assertThat(copy(first).get("which")).isEqualTo(1);
        }
        assertThat(((SchemaRecord) read(foreign)).get("which")).isEqualTo(1);
        assertThat(((SchemaRecord) read(foreign)).schema()).isSameAs(one.get("Twin"));
    }

    private static Schemas watch(Schemas schemas, List<Reference<Schemas>> watched) {
        watched.add(new WeakReference<>(schemas));
        return schemas;
    }

    /** Serializes a record of schemas that are then gone. */
    private static byte[] leftBy(String fields, Map<String, ?> input) throws Exception {
        List<Reference<Schemas>> all = new ArrayList<>();
        byte[] bytes = write(watch(Schemas.parse("@schema Gone { " + fields + " }"), all)
                .get("Gone")
                .parse(input));
        Reference<Schemas> watched = all.get(0);
        for (int i = 0; i < 20 && watched.get() != null; i++) {
            System.gc();
        }
        assertThat(watched.get()).as("schemas that nobody holds").isNull();
        return bytes;
    }

    private static SchemaRecord readAs(String fields, byte[] bytes) throws Exception {
        Schemas schemas = Schemas.parse("@schema Gone { " + fields + " }");
        try (AutoCloseable unused = schemas.useForDeserialization()) {
            return (SchemaRecord) read(bytes);
        }
    }

    @Test
    void aChangedSchemaGivesAValidatedRecordOrAnError() throws Exception {
        byte[] bytes = leftBy("a: int, b: enum(\"x\", \"y\"), c: text", Map.of("a", 5, "b", "x"));

        assertThatThrownBy(() -> read(bytes)).hasMessageContaining("no loaded Schemas has a schema of that name");
        Schemas unrelated = Schemas.parse("@schema Gone { a: int, b: text }");
        assertThatThrownBy(() -> read(bytes)).hasMessageContaining("differ from those that it had");
        assertThat(unrelated.find("Gone")).isPresent();

        assertThat(readAs("d: int(default: 1), b: text, a: int", bytes)).isEqualTo(Map.of("a", 5L, "b", "x", "d", 1L));
        assertThat(faults(readAs("a: int(max: 4), b: enum(\"y\"), d: int(required)", bytes)))
                .containsExactly("a MAX_VALUE", "b ENUM", "d REQUIRED");
        assertThat(faults(readAs("a: int, b: text, @check(\"No\", a, a > 5)", bytes)))
                .containsExactly("a CHECK");
        assertThatThrownBy(() -> readAs("a: int", bytes)).hasMessageContaining("`b`, which is no longer a field");
        assertThatThrownBy(() -> readAs("a: date, b: text", bytes))
                .hasMessageContaining("`a` is not of the field's type, date");
    }

    @Test
    void aStreamIsNotTrusted() throws Exception {
        byte[] bytes = write(account.parse(Map.of("name", "Ada", "email", "ada@example.com", "plan", "paid")));
        Schemas clinic = Schemas.parse(FixtureTest.CLINIC + "@schema Vet { id: int }");
        byte[] typed = write(Pet.of(clinic.get("Pet").parse(Map.of())));

        assertThat(faults((SchemaRecord) read(Streams.replace(bytes, "ada@", "ada#"))))
                .containsExactly("email FORMAT");
        assertThat(faults((SchemaRecord) read(Streams.replace(bytes, "paid", "gold"))))
                .containsExactly("plan ENUM");
        assertThatThrownBy(() -> read(Streams.replace(typed, "\3Pet", "\3Vet")))
                .isInstanceOf(InvalidObjectException.class)
                .hasMessageContaining("Expected a record of Pet");
        assertThat(((Pet) read(typed)).record().schema()).isSameAs(clinic.get("Pet"));
    }

    @Test
    void damagedBytesGiveAnIoExceptionOrAUsableRecord() throws IOException {
        byte[] sound = write(account.record(map(
                        "name",
                        "Ada",
                        "plan",
                        7,
                        "extra",
                        Map.of("a", List.of(1.5)),
                        "entries",
                        List.of(Map.of("text", "a"))))
                .validate());
        int start = new String(sound, StandardCharsets.ISO_8859_1).indexOf("Account") - 4;
        Random random = new Random(19);
        for (int i = 0; i < 3000; i++) {
            byte[] bytes = sound.clone();
            bytes[start + random.nextInt(bytes.length - start)] = (byte) random.nextInt(i % 2 == 0 ? 256 : 28);

            assertThat(catchThrowable(
                            () -> ((SchemaRecord) read(bytes)).validate().toJson()))
                    .satisfiesAnyOf(
                            thrown -> assertThat(thrown).isNull(),
                            thrown -> assertThat(thrown).isInstanceOf(InvalidObjectException.class));
        }
    }

    @Test
    void theDeepestValueFits() throws Exception {
        Schema chain = Schemas.builder()
                .text("chain.schema", "@shape Link { next: Link }")
                .maxDepth(256)
                .build()
                .get("Link");
        Map<String, ?> input = Map.of();
        for (int i = 0; i < 256; i++) {
            input = Map.of("next", input);
        }
        SchemaRecord deep = chain.parse(input);

        assertThat(copy(deep).toJson()).isEqualTo(deep.toJson());
    }
}

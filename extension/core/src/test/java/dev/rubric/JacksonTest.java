package dev.rubric;

import static dev.rubric.Samples.faults;
import static dev.rubric.Streams.assertSame;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.FixtureTest.Pet;
import dev.rubric.jackson.RecordModule;
import dev.rubric.jackson.RecordOf;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.DefaultTyping;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.exc.MismatchedInputException;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.jsontype.BasicPolymorphicTypeValidator;
import tools.jackson.dataformat.xml.XmlMapper;

class JacksonTest {
    private static final Schemas ACCOUNTS = SerializationTest.accounts(new AtomicInteger());
    private static final Schemas CLINIC = Schemas.parse(FixtureTest.CLINIC);
    private static final JsonMapper PLAIN = new JsonMapper();

    private final Schema account = ACCOUNTS.get("Account");
    private final SchemaRecord ada = account.parse(Map.of(
            "id",
            1,
            "name",
            "Ada",
            "code",
            "7",
            "staff",
            true,
            "site",
            "https://example.com",
            "entries",
            List.of(Map.of("text", "a"))));
    private final Pet leo = Pet.of(CLINIC.get("Pet").parse(Map.of("id", 2, "name", "Leo")))
            .withRelation("kind", CLINIC.get("Kind").parse(Map.of("name", "cat")));

    record Statement(
            @RecordOf("Account") SchemaRecord account,
            @RecordOf("Account") List<SchemaRecord> others,
            @RecordOf("Account") RecordTable table,
            Bytes seal) {}

    /** As the generator writes a union. */
    sealed interface Means permits Coins {
        static Means of(SchemaRecord record) {
            return Coins.of(record);
        }
    }

    static final class Coins extends TypedRecord<Coins> implements Means {
        private Coins(SchemaRecord record) {
            super(record);
        }

        static Coins of(SchemaRecord record) {
            return new Coins(record);
        }

        @Override
        public Coins withRecord(SchemaRecord record) {
            return new Coins(record);
        }
    }

    @Test
    void aUnionIsReadAsItsVariant() {
        Schemas shop = Schemas.parse(Samples.SHOP);
        for (RecordModule module : List.of(RecordModule.trusting(shop), RecordModule.of(() -> shop, () -> true))) {
            JsonMapper mapper = with(module).build();

            assertThat(mapper.readValue("{\"kind\":\"coins\",\"count\":2}", Means.class))
                    .isEqualTo(Coins.of(shop.get("Coins").parse(Map.of("kind", "coins", "count", 2))));
            assertThatThrownBy(() -> mapper.readValue("{\"kind\":\"gold\"}", Means.class))
                    .hasMessage("Invalid Means: kind ENUM");
        }
    }

    private static JsonMapper.Builder with(RecordModule module) {
        return JsonMapper.builder().addModule(module);
    }

    private static SchemaRecord read(ObjectMapper mapper, Schema schema, String json) {
        return mapper.readerFor(SchemaRecord.class)
                .withAttribute(Schema.class, schema)
                .readValue(json);
    }

    @Property(tries = 100, seed = "19")
    void theJsonOfAnyValidRecordReadsBackEqual(@ForAll long seed) {
        RandomSchemas.Drawn drawn = new RandomSchemas(seed).draw();
        Schemas schemas = Schemas.parse(drawn.text());
        JsonMapper mapper = with(RecordModule.trusting(schemas)).build();
        for (int i = 0; i < 10; i++) {
            SchemaRecord record = schemas.get("T").record(drawn.inputs().get()).validate();
            if (record.isValid()) {
                SchemaRecord copy = read(mapper, record.schema(), mapper.writeValueAsString(record));

                assertThat(copy).isEqualTo(record);
                assertThat(copy.isValid()).isTrue();
            }
        }
    }

    @Test
    void whatARecordWroteIsNotCoercedAgain() {
        JsonMapper mapper = with(RecordModule.trusting(ACCOUNTS)).build();
        Statement statement = new Statement(ada, List.of(ada), account.table(List.of(ada)), Bytes.of(new byte[] {1}));
        String json = mapper.writeValueAsString(statement);

        assertThat(json).isEqualTo(PLAIN.writeValueAsString(statement));
        assertThat(mapper.readValue(json, Statement.class)).isEqualTo(statement);
        assertThat(read(mapper, account, "{\"name\":\"Ada\"}")).containsOnlyKeys("name", "label");
        assertThat(faults(read(mapper, account, "{\"name\":\"A\",\"entries\":[{}]}")))
                .containsExactly("name MIN_LENGTH", "entries[0].text REQUIRED");
    }

    @Test
    void aTypedClassComesWithItsRelations() {
        Schemas schemas = CLINIC;
        JsonMapper mapper =
                JsonMapper.builder().addModule(RecordModule.trusting(schemas)).build();
        String json = mapper.writeValueAsString(List.of(leo));
        List<Pet> pets = mapper.readValue(json, new TypeReference<List<Pet>>() {});

        assertThat(pets).containsExactly(leo);
        assertThat(pets.get(0).record().get("kind.name")).isEqualTo("cat");
        assertThat(mapper.convertValue(Map.of("id", 2, "name", "Leo"), Pet.class))
                .isEqualTo(leo);
        for (String wrong : List.of("[]", "5", "{\"kind\":5}")) {
            assertThatThrownBy(() -> mapper.readValue(wrong, Pet.class)).isInstanceOf(MismatchedInputException.class);
        }
        assertThatThrownBy(() -> mapper.readerForUpdating(leo).readValue("{}")).hasMessageContaining("update(map)");
        assertThatThrownBy(() -> mapper.readValue("{}", SchemaRecord.class)).hasMessageContaining("@RecordOf");
    }

    @Test
    void aRequestIsCoercedValidatedAndKeptFromReadOnlyFields() {
        JsonMapper mapper = with(RecordModule.forRequests(ACCOUNTS)).build();

        assertThat(read(mapper, account, "{\"id\":9,\"name\":\"Ada\",\"code\":\"7\",\"staff\":true}"))
                .isEqualTo(Map.of("name", "Ada!", "code", "#7", "plan", "free", "label", "<Ada!>"));
        assertThatThrownBy(() -> read(mapper, account, "{}")).isInstanceOf(InvalidRecordException.class);
        assertThatThrownBy(() -> mapper.readValue("{\"table\":[{\"name\":\"Ada\"},{}]}", Statement.class))
                .hasRootCauseMessage("Invalid Account: row 1: name REQUIRED");
    }

    private static JsonMapper caching(RecordModule module, DefaultTyping typing) {
        return with(module)
                .activateDefaultTypingAsProperty(
                        BasicPolymorphicTypeValidator.builder()
                                .allowIfSubType("dev.rubric.")
                                .allowIfSubType("java.util.")
                                .build(),
                        typing,
                        "@class")
                .build();
    }

    @ParameterizedTest
    @EnumSource(DefaultTyping.class)
    void defaultTypingKeepsAllThatAStreamDoes(DefaultTyping typing) {
        JsonMapper mapper = caching(RecordModule.trusting(ACCOUNTS), typing);
        SchemaRecord bad = ada.set("id", "x").withError("code", "Taken");
        List<Object> cached = new ArrayList<>(List.of(bad, account.table(List.of(ada))));
        Statement statement =
                new Statement(bad, new ArrayList<>(List.of(ada)), account.table(List.of()), Bytes.of(new byte[0]));

        List<?> copy =
                (List<?>) mapper.readValue(mapper.writerFor(Object.class).writeValueAsString(cached), Object.class);

        assertThat(copy).isEqualTo(cached);
        assertSame((SchemaRecord) copy.get(0), bad);
        assertThat(copy.get(1)).isInstanceOf(RecordTable.class);
        assertThat(mapper.readValue(mapper.writeValueAsString(statement), Statement.class))
                .isEqualTo(statement);

        JsonMapper pets = caching(RecordModule.trusting(CLINIC), typing);
        Pet pet = (Pet) pets.readValue(pets.writerFor(Object.class).writeValueAsString(leo), Object.class);
        assertSame(pet.record(), leo.record());
    }

    @Test
    void aSerializedRecordIsNoRequest() {
        DefaultTyping typing = DefaultTyping.JAVA_LANG_OBJECT;
        String json = caching(RecordModule.trusting(CLINIC), typing).writeValueAsString(leo);

        for (JsonMapper mapper : List.of(
                caching(RecordModule.forRequests(CLINIC), typing),
                with(RecordModule.trusting(CLINIC)).build())) {
            assertThatThrownBy(() -> mapper.readValue(json, Pet.class)).hasMessageContaining("only by a trusting");
        }
    }

    @Test
    void xmlHasAnElementForEachField() {
        XmlMapper xml =
                XmlMapper.builder().addModule(RecordModule.trusting(CLINIC)).build();
        SchemaRecord odd = account.pick("extra").parse(Map.of("extra", Map.of("a><b", List.of(List.of("<", 2)))));

        assertThat(xml.writeValueAsString(leo))
                .isEqualTo("<Pet><id>2</id><name>Leo</name><kind><name>cat</name></kind></Pet>")
                .isEqualTo(new XmlMapper().writeValueAsString(leo));
        assertThat(xml.writeValueAsString(odd.schema().table(List.of(odd))))
                .isEqualTo("<records><item><extra><a_x003E__x003C_b><item>&lt;</item><item>2</item>"
                        + "</a_x003E__x003C_b></extra></item></records>");
        assertThat(xml.writeValueAsString(leo.record())).startsWith("<record><id>2</id>");
        assertThat(xml.readValue("<Pet><id>2</id><name>Leo</name></Pet>", Pet.class))
                .isEqualTo(leo);
    }
}

package dev.rubric;

import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.InputFormat;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.rubric.internal.engine.CompiledSchema;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import tools.jackson.databind.json.JsonMapper;

class LanguagePropertiesTest {
    private static final SchemaRegistry REGISTRY =
            SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12);
    private static final JsonMapper JACKSON = new JsonMapper();
    private static final List<String> PIECES = List.of(Samples.SHOP.split("(?<=\\W)|(?=\\W)"));

    private static void assertSurvivesPrinting(Schemas schemas) {
        Schemas again = Schemas.parse(schemas.print());

        assertThat(again.print()).isEqualTo(schemas.print());
        assertThat(again.openApi()).isEqualTo(schemas.openApi());
        assertThat(again.all())
                .map(schema -> CompiledSchema.of(schema).model())
                .isEqualTo(schemas.all().stream()
                        .map(schema -> CompiledSchema.of(schema).model())
                        .toList());
    }

    @Property(seed = "1", tries = 200, shrinking = ShrinkingMode.OFF)
    void printedSchemasParseToTheSame(@ForAll long seed) {
        assertSurvivesPrinting(
                Schemas.parse(Samples.SHOP + new RandomSchemas(seed).draw().text()));
    }

    @Example
    void printedPredicatesKeepTheirGrouping() {
        assertSurvivesPrinting(
                Schemas.parse(
                        "@shape T { a: int, @check(\"m\", not (a == 1 or (a == 2 or a > 3)) and (a is null or not not a in [4]) and a not in [5]) }"));
    }

    @Property(seed = "2", tries = 4000, shrinking = ShrinkingMode.OFF)
    void mutatedTextLoadsOrGivesMistakes(@ForAll long seed) {
        Random random = new Random(seed);
        List<String> pieces = new ArrayList<>(PIECES);
        List<Integer> marks = IntStream.range(0, pieces.size())
                .filter(i -> !pieces.get(i).isBlank())
                .boxed()
                .toList();
        for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
            String other = PIECES.get(marks.get(random.nextInt(marks.size())));
            pieces.set(marks.get(random.nextInt(marks.size())), random.nextInt(4) == 0 ? "" : other);
        }
        assertLoadsOrGivesMistakes(String.join("", pieces));
    }

    @Property(seed = "3", tries = 500)
    void anyTextLoadsOrGivesMistakes(@ForAll String text, @ForAll boolean inABody) {
        assertLoadsOrGivesMistakes(inABody ? "@schema T { a: int(" + text : text);
    }

    private static void assertLoadsOrGivesMistakes(String text) {
        try {
            assertSurvivesPrinting(Schemas.parse(text));
        } catch (DeclarationException refusal) {
            assertThat(refusal.mistakes())
                    .isNotEmpty()
                    .allMatch(mistake -> mistake.line() > 0
                            && mistake.column() > 0
                            && !mistake.mend().isEmpty());
        }
    }

    @Property(seed = "4", tries = 600, shrinking = ShrinkingMode.OFF)
    void anIndependentValidatorAgreesOnCanonicalJson(@ForAll long seed) {
        RandomSchemas.Drawn drawn = new RandomSchemas(seed).draw();
        Schema schema = Schemas.parse(drawn.text()).get("T");
        com.networknt.schema.Schema independent = REGISTRY.getSchema(schema.jsonSchema());

        for (int i = 0; i < 20; i++) {
            String json = JACKSON.writeValueAsString(drawn.inputs().get());
            SchemaRecord record = schema.recordFromJson(json).validate();

            assertThat(independent.validate(json, InputFormat.JSON).isEmpty())
                    .as("%s%n%s%n%s", drawn.text(), json, record.errorList())
                    .isEqualTo(record.isValid());
            if (record.isValid()) {
                assertThat(independent.validate(record.toJson(), InputFormat.JSON))
                        .isEmpty();
                assertThat(schema.recordFromJson(record.toJson())).isEqualTo(record);
            }
        }
    }

    @Example
    void everyKindOfSchemaGivesAValidJsonSchema() {
        Schemas schemas = Schemas.parse(Samples.SHOP);
        com.networknt.schema.Schema meta =
                REGISTRY.getSchema(SchemaLocation.of("https://json-schema.org/draft/2020-12/schema"));

        assertThat(schemas.all())
                .allSatisfy(schema -> assertThat(meta.validate(schema.jsonSchema(), InputFormat.JSON))
                        .isEmpty());
        assertThat(JACKSON.readTree(schemas.openApi())
                        .at("/components/schemas/Means/discriminator/mapping/coins")
                        .asString())
                .isEqualTo("#/components/schemas/Coins");
        assertThat(schemas.get("Sale").jsonSchema()).contains("Payment cannot precede the sale", "\"readOnly\": true");
    }
}

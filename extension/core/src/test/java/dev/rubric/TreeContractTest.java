package dev.rubric;

import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.InputFormat;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The JSON Schema of owned relations. */
class TreeContractTest {
    private static final Schemas SCHEMAS = Schemas.parse("""
            @schema Order {
                id:    int
                lines: hasMany(Line, owned)
                note:  hasOne(Note, owned)
                tags:  hasMany(Tag, through: OrderTag, owned)
                seats: hasMany(Seat, through: Booking, owned)
                notes: hasMany(Note)
            }
            @schema Line {
                id: int, order: belongsTo(Order, required), price: int(required, min: 0), checked: bool(readOnly)
                parent: belongsTo(Line), lines: hasMany(Line, owned)
            }
            @schema Note { order: belongsTo(Order, required), text: string(required), @primary(orderId) }
            @schema Tag { id: int }
            @schema OrderTag { id: int, order: belongsTo(Order), tag: belongsTo(Tag) }
            @schema Seat { row: string, place: int, @primary(row, place) }
            @schema Booking {
                id: int, order: belongsTo(Order), row: string, place: int, seat: belongsTo(Seat, by: [row, place])
            }
            """);
    private static final com.networknt.schema.Schema INDEPENDENT = SchemaRegistry.withDefaultDialect(
                    SpecificationVersion.DRAFT_2020_12)
            .getSchema(SCHEMAS.get("Order").jsonSchema());

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            true  | {"lines":[{"price":1},{"id":4}],"note":{"text":"a"},"tags":[1,{"id":2}],"seats":[["A",1]]}
            true  | {"lines":[],"note":null}
            true  | {"lines":[{"price":1,"lines":[{"orderId":1,"price":2,"lines":[{"id":3}]}]}]}
            false | {"lines":[{"price":1,"lines":[{"orderId":1,"price":2,"lines":[{"id":3,"price":-1}]}]}]}
            false | {"lines":null}
            false | {"lines":[{}]}
            false | {"lines":[{"id":null}]}
            false | {"lines":[null]}
            false | {"note":{}}
            false | {"note":[]}
            false | {"tags":["x"]}
            false | {"tags":[null]}
            false | {"tags":[{}]}
            false | {"seats":[["A"]]}
            """)
    void anIndependentValidatorAgrees(boolean valid, String json) {
        SchemaRecord record = SCHEMAS.get("Order").recordFromJson(json).validate();

        assertThat(record.isValid()).as("%s", record.errorList()).isEqualTo(valid);
        assertThat(INDEPENDENT.validate(json, InputFormat.JSON).isEmpty()).isEqualTo(valid);
        if (valid) {
            assertThat(INDEPENDENT.validate(record.toJson(), InputFormat.JSON)).isEmpty();
        }
    }

    @Test
    void aChildHasAWritableKeyAndNoReferenceToItsParent() {
        JsonNode components = new JsonMapper().readTree(SCHEMAS.openApi()).at("/components/schemas");

        assertThat(components.at("/Order/properties/lines/items/$ref").asString())
                .isEqualTo("#/components/schemas/Order.lines");
        assertThat(components.at("/Order/properties").has("notes")).isFalse();
        assertThat(components.at("/Order.lines/properties").has("orderId")).isFalse();
        assertThat(components.at("/Order.lines/properties/id").has("readOnly")).isFalse();
        assertThat(components.at("/Order.lines/properties/checked").has("readOnly"))
                .isTrue();
        assertThat(components.at("/Line/properties/id").has("readOnly")).isTrue();
    }
}

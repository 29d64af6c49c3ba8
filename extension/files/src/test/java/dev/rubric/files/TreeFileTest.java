package dev.rubric.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.Schema;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import org.junit.jupiter.api.Test;

class TreeFileTest {
    private final Schema order = Schemas.builder()
            .zone(ZoneId.of("Europe/Berlin"))
            .text("order.schema", """
                    @schema Order { id: int, lines: hasMany(Line, owned), tags: hasMany(Tag, through: OrderTag, owned) }
                    @schema Line {
                        id: int, order: belongsTo(Order, required), unitPrice: int(required)
                        due: datetime, checked: bool(readOnly)
                    }
                    @schema Tag { id: int }
                    @schema OrderTag { id: int, order: belongsTo(Order), tag: belongsTo(Tag) }
                    """)
            .build()
            .get("Order");

    private RecordReader open(String json, ReadOptions options) {
        byte[] bytes = json.replace('\'', '"').getBytes(UTF_8);
        return RecordReader.open(order, new ByteArrayInputStream(bytes), "orders.jsonl", options);
    }

    private SchemaRecord first(String json, ReadOptions options) {
        try (RecordReader reader = open(json, options)) {
            return reader.iterator().next().validate();
        }
    }

    @Test
    void whatIsReadIsWrittenAgainAndAbsenceIsKept() {
        String json = "{'id':1,'lines':[{'id':4,'unitPrice':5}],'tags':[7]}\n{'id':2}\n{'id':3,'lines':[]}\n";
        ByteArrayOutputStream out = new ByteArrayOutputStream();

        try (RecordReader orders = open(json, ReadOptions.defaults())) {
            try (RecordWriter writer = RecordWriter.open(order, FileFormat.JSONL, out, List.of("lines", "tags"))) {
                orders.forEach(writer::write);
            }
        }

        assertThat(out.toString(UTF_8)).isEqualTo(json.replace('\'', '"'));
    }

    @Test
    void aChildsKeysAreFoundAsItsParentsAre() {
        try (RecordReader reader = open(
                "{'Items':[{'Unit Price':5,'deu':1}]}", ReadOptions.defaults().map("items", "lines"))) {
            assertThat(reader.iterator().next().get("lines[0].unitPrice")).isEqualTo(5L);
            assertThat(reader.warnings()).singleElement().asString().contains("`deu` in `lines`", "field of Line");
        }
    }

    @Test
    void aWrongShapeFailsAtItsPath() {
        ReadOptions plain = ReadOptions.defaults();

        assertThat(first("{'lines':[3,null,{'x':1},{}]}", plain).errors())
                .containsOnlyKeys("lines[0]", "lines[1]", "lines[2]", "lines[3].unitPrice");
        for (String json : List.of("{'lines':null}", "{'lines':{'unitPrice':1}}", "{'lines':[],'LINES':[]}")) {
            assertThat(first(json, plain).errorCode("lines")).as(json).isEqualTo("TYPE");
        }
    }

    @Test
    void aChildsRepeatedHourIsNeverGuessed() {
        String json = "{'lines':[{'unitPrice':1,'due':'2024-10-27T02:30'}]}";

        assertThatThrownBy(() -> first(json, ReadOptions.defaults())).hasMessageContaining("`lines.due` happens twice");
        assertThat(first(json, ReadOptions.defaults().repeatedHour(RepeatedHour.LATER))
                        .get("lines[0].due"))
                .isEqualTo(Instant.parse("2024-10-27T01:30:00Z"));
    }

    @Test
    void anUploadNamesAChildAndSetsNothingThatIsReadOnly() {
        SchemaRecord record = first(
                "{'lines':[{'id':4,'checked':true,'orderId':9}]}",
                ReadOptions.defaults().fromRequest());

        assertThat(record.many("lines").get(0).toJson()).isEqualTo("{\"id\":4}");
    }
}

package dev.rubric.forms;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TenantFormTest {
    private static final Schemas SCHEMAS = Schemas.parse("""
            @schema Team { id: int }
            @schema Bill { id: int, team: belongsTo(Team, required), note: string, lines: hasMany(Line, owned), @tenant(team) }
            @schema Line {
                team: int(required), bill: belongsTo(Bill, required), place: int
                @primary(team, billId, place), @tenant(team)
            }""");
    private static final Map<String, String> POST = Map.of(
            "note", "new", "team", "8", "teamId", "8", "team_id", "8", "lines[0].place", "1", "lines[0].team", "8");

    @Test
    void aNewRecordAndItsChildrenHaveNoControlForTheTenantAndTakeNoneFromThePost() {
        Form form = Form.of(SCHEMAS.get("Bill")).submit(POST);

        assertThat(form.isValid()).isTrue();
        assertThat(form.record().isSupplied("teamId")).isFalse();
        assertThat(form.record().many("lines")).map(SchemaRecord::data).containsExactly(Map.of("place", 1L));
        assertThat(form.render("/", "Save").toString())
                .contains("lines[0].place")
                .doesNotContainIgnoringCase("team");
    }

    @Test
    void anEditedRecordKeepsItsTenant() {
        SchemaRecord bill = SCHEMAS.get("Bill").record(Map.of("id", 1, "teamId", 7, "lines", List.of()));

        assertThat(Form.of(bill).submit(POST).record().data())
                .containsEntry("teamId", 7L)
                .containsEntry("note", "new");
    }
}

package dev.rubric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Records that are given their relations, with no database. */
class FixtureTest {
    static final String CLINIC = """
            @schema Owner { id: int, name: string(required), pets: hasMany(Pet), notes: hasMany(Note, owned) }
            @schema Pet { id: int, name: string, owner: belongsTo(Owner), kind: belongsTo(Kind) }
            @schema Kind { id: int, name: string }
            @schema Note { id: int, owner: belongsTo(Owner, required), text: string(required) }
            """;

    private final Schemas schemas = Schemas.parse(CLINIC);
    private final SchemaRecord cat = schemas.get("Kind").parse(Map.of("id", 3, "name", "cat"));
    private final SchemaRecord pet = schemas.get("Pet").parse(Map.of("id", 2, "name", "Leo"));
    private final SchemaRecord owner = schemas.get("Owner").parse(Map.of("id", 1, "name", "Ada"));

    /** As the generator writes it. */
    static final class Pet extends TypedRecord<Pet> {
        private Pet(SchemaRecord record) {
            super(record);
            if (!record.schema().name().equals("Pet")) {
                throw new IllegalArgumentException("Expected a record of Pet");
            }
        }

        public static Pet of(SchemaRecord record) {
            return new Pet(record);
        }

        @Override
        public Pet withRecord(SchemaRecord record) {
            return new Pet(record);
        }
    }

    @Test
    void aFixtureShowsItsRelationsAtAnyDepth() {
        SchemaRecord leo = pet.withRelation("kind", cat);
        SchemaRecord ada = owner.withRelation("pets", List.of(leo));

        assertThat(ada.get("pets[0].kind.name")).isEqualTo("cat");
        assertThat(ada.many("pets").get(0).one("kind")).isSameAs(cat);
        assertThat(ada.containsKey("pets")).isTrue();
        assertThat(ada.isValid()).isTrue();
        assertThat(ada.set("name", "Grace").toJson())
                .isEqualTo("{\"id\":1,\"name\":\"Grace\",\"pets\":"
                        + "[{\"id\":2,\"name\":\"Leo\",\"kind\":{\"id\":3,\"name\":\"cat\"}}]}");
        assertThat(pet.withRelation("kind", null).one("kind")).isNull();
        assertThat(owner.withRelation("pets", List.of()).many("pets")).isEmpty();
    }

    @Test
    void typedClassesTakeAndAreRelations() {
        Pet leo = Pet.of(pet).withRelation("kind", cat);

        assertThat(owner.withRelation("pets", List.of(leo)).get("pets[0].kind.id"))
                .isEqualTo(3L);
    }

    @Test
    void aRelationIsNotInput() {
        SchemaRecord note = schemas.get("Note").record(Map.of("id", 5));
        SchemaRecord ada = owner.withRelation("notes", List.of(note));

        assertThat(ada).isEqualTo(owner);
        assertThat(ada.isSupplied("notes")).isFalse();
        assertThat(ada.validate().isValid()).isTrue();
        assertThat(ada.schema().record(ada).toJson()).doesNotContain("notes");
        assertThat(pet.withRelation("kind", cat).get("kindId")).isNull();
    }

    @Test
    void aRelationEndsWhenItsKeyChanges() {
        SchemaRecord leo = pet.withRelation("kind", cat);

        assertThat(leo.set("kindId", 3).one("kind")).isEqualTo(cat);
        assertThat(pet.set("kindId", null).withRelation("kind", cat).one("kind"))
                .isEqualTo(cat);
        assertThat(pet.set("kindId", 3)
                        .withRelation("kind", cat)
                        .set("kindId", null)
                        .one("kind"))
                .isNull();
        assertThat(leo.set("kindId", 4).toJson()).doesNotContain("cat");
        assertThatThrownBy(() -> leo.set("kindId", 4).one("kind")).hasMessageContaining("withRelation(\"kind\"");
        assertThat(leo.get("owner.name")).isNull();
        assertThatThrownBy(() -> leo.set("ownerId", 1).get("owner.name"))
                .hasMessageContaining("was not read from a database")
                .hasMessageContaining("withRelation(\"owner\"");
    }

    @Test
    void theWrongRecordsAreRejected() {
        assertThatThrownBy(() -> pet.withRelation("kind", owner))
                .hasMessage("Pet.kind takes Kind records, but was given a record of Owner");
        assertThatThrownBy(() -> pet.withRelation("kind", Map.of())).hasMessageContaining("a plain map");
        assertThatThrownBy(() -> pet.withRelation("kind", List.of(cat))).hasMessageContaining("not a list");
        assertThatThrownBy(() -> owner.withRelation("pets", pet)).hasMessageContaining("give a list of Pet records");
        assertThatThrownBy(() -> owner.withRelation("pest", List.of())).hasMessageContaining("pets");
        assertThatThrownBy(() -> owner.set("notes", List.of()).withRelation("notes", List.of()))
                .hasMessageContaining("not both");
    }
}

package dev.rubric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** What schemas and small values tell about themselves. */
class AccessorsTest {
    private final Schemas schemas =
            Schemas.builder().locale(Locale.GERMANY).text("shop.schema", """
                    @shape Address { city: string | {placeholder: "Bonn", width: 20} }
                    @schema Shop { id: int, home: Address, area: decimal | {format: "number"}, sales: hasMany(Sale) }
                    @schema Sale { id: int, shop: belongsTo(Shop) }
                    """).build();
    private final Schema shop = schemas.get("Shop");

    @Test
    void aSchemaIsFoundByItsName() {
        assertThat(schemas.find("Shop")).containsSame(shop);
        assertThat(schemas.find("Shops")).isEmpty();
    }

    @Test
    void aSchemaGivesItsRelationsAndTheMetadataAtAPath() {
        assertThat(shop.descriptor().relations()).map(RelationDescriptor::name).containsExactly("sales");
        assertThat(shop.placeholder("home.city")).isEqualTo("Bonn");
        assertThat(shop.placeholder("area")).isNull();
        assertThat(shop.meta("home.city", "width")).isEqualTo(20L);
        assertThat(shop.meta("area", "width")).isNull();
        assertThatThrownBy(() -> shop.meta("aera", "width")).hasMessageContaining("area");
    }

    @Test
    void theLocaleOfTheSchemasFormatsValues() {
        assertThat(shop.parse(Map.of("area", "1234.5")).format("area")).isEqualTo("1.234,5");
    }

    @Test
    void aMistakeShowsItsPlace() {
        assertThatThrownBy(() -> Schemas.parse("@shape A { b: innt }"))
                .isInstanceOfSatisfying(
                        DeclarationException.class,
                        failure -> assertThat(
                                        failure.mistakes().get(0).excerpt().lines())
                                .containsExactly("    @shape A { b: innt }", "                  ^"));
    }

    @Test
    void bytesAreCopiedOut() {
        Bytes bytes = Bytes.fromBase64("AQID");
        bytes.toByteArray()[0] = 9;

        assertThat(bytes.toByteArray()).containsExactly(1, 2, 3);
        assertThat(bytes.length()).isEqualTo(3);
        assertThatThrownBy(() -> Bytes.fromBase64("A?")).isInstanceOf(IllegalArgumentException.class);
    }

    @Test
    void aViewValueShowsWhatARecordHolds() {
        ViewValue<Thread.State> state = ViewValue.ofEnum("state", Thread.State.class, Enum::name);

        assertThat(state.field()).isEqualTo("state");
        assertThat(state.from("NEW")).isEqualTo(Thread.State.NEW);
        assertThat(state.from(null)).isNull();
    }
}

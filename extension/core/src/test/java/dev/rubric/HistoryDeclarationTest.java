package dev.rubric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HistoryDeclarationTest {
    @Test
    void authorsAreFieldsThatNoClientSets() {
        Schema invoice = Schemas.builder()
                .declare(Declaration.schema("Invoice")
                        .field("id", FieldType.of("int"))
                        .authors()
                        .history())
                .build()
                .get("Invoice");
        assertThat(invoice.fields()).containsExactly("id", "createdBy", "updatedBy");
        assertThat(invoice.recordFromRequest(Map.of("createdBy", "eve", "updatedBy", "eve")))
                .isEmpty();
        assertThat(invoice.descriptor().hasHistory()).isTrue();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '^', quoteCharacter = '~', textBlock = """
            @schema T { id: int | {hidden: true}, @history }                                 ^ keeps no hidden field
            @schema T { id: int, a: list(A), @history } @shape A { a: A, b: B } @shape B { pin: int | {hidden: true} } ^ `a` holds a hidden field
            @schema T { id: int, u: U, @history } @union U(on: k) { A, B } @shape A { k: int(const: 1) } @shape B { k: int(const: 2), pin: int | {hidden: true} } ^ make `u` hidden too
            @schema T { id: int, rubricAt: int, @history }                                   ^ keeps the name `rubric_at`
            @schema T { id: int, @view, @history }                                           ^ does not fit a `@view`
            @schema T { id: int, @history } @schema U { id: int, @table("ts_history") }      ^ is the history table of `T`
            @schema T { id: int, createdBy: int, @authors }                                  ^ which `@authors` adds
            """)
    void aMistakeNamesItsCause(String text, String message) {
        assertThatThrownBy(() -> Schemas.parse(text))
                .isInstanceOf(DeclarationException.class)
                .hasMessageContaining(message);
    }
}

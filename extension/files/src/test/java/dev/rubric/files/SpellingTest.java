package dev.rubric.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpellingTest {
    /** Each value of a column, or its error's code. Cells are separated by {@code ~}. */
    private static String column(String field, String cells, char delimiter, ReadOptions options) {
        String csv = "name" + delimiter + field
                + Stream.of(cells.split("~"))
                        .map(cell -> "\nx" + delimiter + '"' + cell + '"')
                        .collect(Collectors.joining());
        return Sample.read("items.csv", Sample.utf8(csv), options).stream()
                .map(record -> record.isValid() ? String.valueOf(record.get(field)) : record.errorCode(field))
                .collect(Collectors.joining("~"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            unitPrice | , | 1.005~2.500                     | 1.005~2.500
            unitPrice | , | 1.005~2,5                       | 1005~2.5
            unitPrice | ; | 1.005~2.5                       | 1.005~2.5
            unitPrice | , | 1,234~12.50                     | 1234~12.50
            unitPrice | ; | 1,234~0,5                       | 1.234~0.5
            unitPrice | , | 1,234~1,234,567                 | 1234~1234567
            unitPrice | ; | 1.234,56 €~-7 €~EUR 3,10        | 1234.56~-7~3.10
            unitPrice | , | $1,234.56~-$2.00~($3.50)~4.00-  | 1234.56~-2.00~-3.50~-4.00
            unitPrice | ; | 1 234,5~1'000                   | 1234.5~1000
            unitPrice | , | 12,34,567.80                    | 1234567.80
            unitPrice | , | 12%~1,2,3~12abc~ABC 1~--1~1 2   | TYPE~TYPE~TYPE~TYPE~TYPE~TYPE
            stock     | , | 1,250~1,000,000~7               | 1250~1000000~7
            stock     | , | 12.0~12.9                       | 12~TYPE
            addedOn   | , | 03/04/2024~25/03/2024           | 2024-04-03~2024-03-25
            addedOn   | , | 03/04/2024~3/25/2024            | 2024-03-04~2024-03-25
            addedOn   | , | 03/03/2024~2024-01-02           | 2024-03-03~2024-01-02
            addedOn   | ; | 03.04.2024                      | 2024-04-03
            addedOn   | , | 25 Mar 2024~March 5th, 2024     | 2024-03-25~2024-03-05
            addedOn   | , | 2024/3/5~2024-03-25 00:00:00    | 2024-03-05~2024-03-25
            addedOn   | , | 31/02/2024~25/03/24~45376       | TYPE~TYPE~TYPE
            addedOn   | , | 2024-03-25 10:00                | TYPE
            seenAt    | , | 3/25/2024 2:30 PM               | 2024-03-25T14:30:00Z
            seenAt    | , | 25.03.2024 9:05:07 +02:00       | 2024-03-25T07:05:07Z
            opens     | , | 9:05~12:15 am~13 pm             | 09:05~00:15~TYPE
            active    | , | Yes~no~TRUE~0~perhaps           | true~false~true~false~TYPE
            code      | , | 007~NULL~1,5~'tis               | 007~NULL~1,5~'tis
            """)
    void aColumnIsReadInTheSpellingThatItShows(String field, char delimiter, String cells, String values) {
        assertThat(column(field, cells, delimiter, ReadOptions.defaults())).isEqualTo(values);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            unitPrice | , | 7~1,234               | line 3 | --decimal-mark
            unitPrice | ; | 1.234                 | line 2 | --decimal-mark
            stock     | , | 1,250~7               | line 2 | --decimal-mark
            unitPrice | , | 1.005~1,234           | line 3 | --decimal-mark
            unitPrice | , | 1.5~2,5               | line 3 | mixes two spellings
            addedOn   | , | 03/04/2024~05/06/2024 | line 2 | --date-order
            addedOn   | , | 25/03/2024~3/25/2024  | line 3 | mixes two spellings
            """)
    void aColumnThatDoesNotShowItsSpellingStopsTheRead(
            String field, char delimiter, String cells, String line, String cause) {
        assertThatThrownBy(() -> column(field, cells, delimiter, ReadOptions.defaults()))
                .isInstanceOf(UnreadableFileException.class)
                .hasMessageContainingAll(field, line, cause);
    }

    @Test
    void anOptionSettlesItAndACellThatDoesNotFitFailsItsRow() {
        ReadOptions options =
                ReadOptions.defaults().decimalMark(',').dateOrder(DateOrder.MDY).firstYear(1950);

        assertThat(column("unitPrice", "1,234~1.234~1.5", ',', options)).isEqualTo("1.234~1234~TYPE");
        assertThat(column("addedOn", "03/04/2024~25/03/2024~1/2/49~1/2/50", ',', options))
                .isEqualTo("2024-03-04~TYPE~2049-01-02~1950-01-02");
    }

    @Test
    void theLastOfManyRowsCanSettleTheFirst() {
        assertThat(column("addedOn", "03/04/2024~".repeat(20_000) + "12/31/2024", ',', ReadOptions.defaults()))
                .startsWith("2024-03-04~");
    }

    @Test
    void aDecimalPointInAnotherColumnClearsTheDoubtThatSemicolonsRaise() {
        assertThat(Sample.read("name;unitPrice;stock\na;1.005;2.00\n").get(0))
                .containsEntry("unitPrice", new BigDecimal("1.005"));
    }

    @Test
    void aDecimalCommaInAnotherColumnPutsTheCanonicalSpellingInDoubt() {
        assertThatThrownBy(() -> Sample.read("name\tunitPrice\tstock\na\t1.005\t2,00\n"))
                .hasMessageContaining("ambiguous");
    }
}

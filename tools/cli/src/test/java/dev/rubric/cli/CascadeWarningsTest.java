package dev.rubric.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CascadeWarningsTest {
    private static final String SCHEMAS = """
            @schema Order { id: int, lines: hasMany(Line, onDelete: cascade) %s }
            @schema Line { id: int, order: belongsTo(Order), @softDelete }
            @schema Note { id: int, line: belongsTo(Line, onDelete: cascade), parent: belongsTo(Note), @softDelete }
            @schema Tag { id: int, order: belongsTo(Order, onDelete: cascade) }""";

    @Test
    void checkWarnsOfEachCascadeThatAnOrdinaryDeleteSetsOff(@TempDir Path folder) {
        Shell shell = new Shell(folder).write("schemas/all.schema", SCHEMAS.formatted(""));
        Shell.Result result = shell.run("check");
        assertThat(result.status()).isZero();
        assertThat(result.err().lines())
                .satisfiesExactly(
                        first -> assertThat(first)
                                .startsWith("warning: Line.orderId")
                                .contains("permanently"),
                        second -> assertThat(second).startsWith("warning: Note.lineId"));
        assertThat(shell.ok("check", "--json")).contains("\"warnings\":[\"Line.orderId");

        shell.write("schemas/all.schema", SCHEMAS.formatted(", @softDelete"));
        assertThat(shell.run("check").err()).isEmpty();
    }
}

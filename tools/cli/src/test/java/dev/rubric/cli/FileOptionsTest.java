package dev.rubric.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FileOptionsTest {
    private Shell shell;

    @BeforeEach
    void start(@TempDir Path folder) {
        shell = new Shell(folder)
                .write(
                        "schemas/all.schema",
                        "@shape Log { name: string, level: int, at: datetime, tags: list(string) }")
                .write("log.csv", "a=b,level,at,tags\n,mm,,\nweir,NA,2024-10-27 02:00,x|y\nTotal,0,,\n");
    }

    @ParameterizedTest
    @CsvSource({"--map, a=b=name", "--columns, 'name,level,at,tags'"})
    void theOptionsReachTheReader(String naming, String names) {
        String call =
                "validate Log log.csv --json --header-rows 2 --null NA --null - --list-separator | --skip-footer 1"
                        + " --zone Europe/Berlin --repeated-hour later " + naming + " " + names;

        assertThat(shell.ok(call.split(" ")))
                .hasLineCount(1)
                .contains("{\"name\":\"weir\",\"level\":null,\"at\":\"2024-10-27T01:00:00Z\",\"tags\":[\"x\",\"y\"]}");
    }

    @Test
    void aMapWithNoFieldIsAWrongCall() {
        Shell.Result result = shell.run("validate", "Log", "log.csv", "--map", "level");

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains("HEADER=FIELD");
    }
}

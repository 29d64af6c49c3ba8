package dev.rubric.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.testing.TestDatabase;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Exports of more rows than are held between the thread that reads them and the one that writes. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LongExportTest {
    private static TestDatabase database;
    private Path directory;
    private Shell shell;

    @BeforeAll
    static void createTables() {
        database = TestDatabase.create();
        database.execute("""
                create table notes (id bigint primary key, body text);
                insert into notes select n, repeat('x', case when n % 20000 = 0 then 1500000 else 1 end)
                    from generate_series(50000, 1, -1) n;
                create view shares as select 1 / (40000 - generate_series(1, 50000)) as part""");
    }

    @AfterAll
    static void dropTables() {
        database.close();
    }

    @BeforeEach
    void start(@TempDir Path folder) {
        directory = folder;
        shell = new Shell(folder).using(database).write("schemas/all.schema", """
                @schema Note { id: int, body: string }
                @schema Share { part: int, @view }
                """);
    }

    @Test
    void everyRowComesInOrderAmongHugeOnes() {
        StringBuilder expected = new StringBuilder("id,body\n");
        for (int n = 1; n <= 50_000; n++) {
            expected.append(n + "," + "x".repeat(n % 20_000 == 0 ? 1_500_000 : 1) + "\n");
        }
        assertThat(shell.ok("export", "Note")).isEqualTo(expected.toString());
    }

    @Test
    void aLateFailureOfTheServerLeavesNoFile() {
        Shell.Result result = shell.run("export", "Share", "--out", "shares.csv");
        assertThat(result.status()).isEqualTo(3);
        assertThat(result.err()).contains("division by zero");
        assertThat(directory.resolve("shares.csv")).doesNotExist();
    }

    @Test
    void aFailureToWriteEndsTheReading() {
        Shell.Result result = shell.run("export", "Note", "--out", "notes.xlsx");
        assertThat(result.status()).isEqualTo(3);
        assertThat(result.err()).contains("`body` in row 20001 is longer than");
        assertThat(directory.resolve("notes.xlsx")).doesNotExist();
    }
}

package dev.rubric.tests.command;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.testing.Checkout;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ChinookTest {
    private static final List<String> PARENTS_FIRST = List.of(
            "Artist",
            "Album",
            "Genre",
            "MediaType",
            "Track",
            "Playlist",
            "PlaylistTrack",
            "Employee",
            "Customer",
            "Invoice",
            "InvoiceLine");

    /** With no database named, so each command also finds what the last one left in the embedded one. */
    @Test
    void everyFileIsMigratedImportedAndQueried(@TempDir Path directory) throws IOException {
        Path files = Checkout.shared("chinook");
        try (InputStream schema = ChinookTest.class.getResourceAsStream("/chinook.schema")) {
            Files.copy(
                    schema, Files.createDirectory(directory.resolve("schemas")).resolve("chinook.schema"));
        }
        Program rubric = Program.java(directory, "dev.rubric.cli.Main", Map.of());

        rubric.ok("make", "chinook");
        rubric.ok("migrate");
        int inserted = 0;
        for (String table : PARENTS_FIRST) {
            Program.Result result =
                    rubric.run("import", table, files.resolve(table + ".csv").toString(), "--json");
            assertThat(result.status()).as("%s", result).isZero();
            assertThat(result.err()).contains("embedded").doesNotContain("warning");
            inserted += Integer.parseInt(result.out().strip().replaceAll("\\{\"inserted\":(\\d+),.*", "$1"));
        }

        assertThat(inserted).isEqualTo(15_607);
        assertThat(rubric.ok("query", "--json", """
                select t.album.artist.name as artist, count(t) as tracks, (select sum(i.total) from Invoice i) as invoiced
                from Track t group by t.album.artist.name order by tracks desc limit 1
                """))
                .isEqualTo("{\"artist\":\"Iron Maiden\",\"tracks\":213,\"invoiced\":2328.60}\n");
        assertThat(rubric.ok("plan", "--json")).isEqualTo("{\"steps\":[]}\n");
    }
}

package dev.rubric.tests.persistence;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.cli.Main;
import dev.rubric.cli.frame.ProcessContext;
import dev.rubric.tests.persistence.WritePath.Route;
import dev.rubric.tests.persistence.WritePath.Verb;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The ways in which {@code rubric import} writes a row, run in this process. */
final class ImportPaths {
    private final Path folder;
    private final String url;

    ImportPaths(Path folder, String declarations, String url) throws IOException {
        this.folder = folder;
        this.url = url;
        Files.writeString(Files.createDirectory(folder.resolve("schemas")).resolve("all.schema"), declarations);
    }

    List<WritePath> all() {
        return List.of(path(Verb.SAVE), path(Verb.UPSERT, "--on", "code"), path(Verb.UPDATE, "--update"));
    }

    private WritePath path(Verb verb, String... options) {
        return new WritePath(
                ("rubric import " + String.join(" ", options)).strip(),
                verb,
                Route.COMMAND,
                (target, input) -> run(target.schema(), input, List.of(options)));
    }

    private WriteReport run(String schema, Map<String, ?> input, List<String> options) {
        JsonMapper.shared().writeValue(folder.resolve("row.jsonl"), input);
        List<String> arguments = new ArrayList<>(List.of("import", schema, "row.jsonl", "--json", "--db", url));
        arguments.addAll(options);
        if (schema.equals(MemberTable.TENANT.schema)) {
            arguments.addAll(List.of("--tenant", Long.toString(MemberTable.OWN_TENANT)));
        } else if (schema.equals(MemberTable.AUTHORED.schema) && AuthorRules.SUPPLIER.get() != null) {
            arguments.addAll(List.of("--actor", AuthorRules.SUPPLIER.get()));
        }
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int status = Main.run(
                new ProcessContext(folder, Map.of(), InputStream.nullInputStream(), out, err, false),
                arguments.toArray(String[]::new));

        List<JsonNode> lines =
                out.toString(UTF_8).lines().map(JsonMapper.shared()::readTree).toList();
        assertThat(lines).as(err.toString(UTF_8)).hasSize(status + 1);
        JsonNode first = lines.get(0);
        return status == 0
                ? WriteReport.of(
                        first.get("inserted").asLong() + first.get("updated").asLong())
                : WriteReport.rejecting(first.get("errors")
                        .valueStream()
                        .map(error -> error.get("field").asString() + " "
                                + error.get("code").asString())
                        .toList());
    }
}

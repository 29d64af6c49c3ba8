package dev.rubric.tests.evolution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.Schemas;
import dev.rubric.liquibase.Migration;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A first file that is made from the output of pg_dump. */
class DumpTest extends InProject {
    private static final Path DUMP = Path.of("src/test/resources/adopted-dump.sql");
    private static final String PARTS = """
            @schema Part { id: int(sqlType: "serial"), name: text(required, default: "${user.name}")
                stock: int(sqlType: "integer"), seen: bool }""";

    private Migration makeFrom(Path dump, String schemas) {
        return project.migrations.makeFrom("adopt", dump, Schemas.parse(schemas), Project.SCRATCH.dataSource());
    }

    @Test
    void newDatabasesGetWhatTheSchemasCannotSay() throws Exception {
        makeFrom(DUMP, PARTS);
        project.liquibase(project.folder, "update");
        project.sql("INSERT INTO parts (stock) VALUES (2); INSERT INTO readings (day) VALUES ('2024-01-01')");
        assertThat(project.rows("SELECT name, seen, spare FROM parts JOIN stocked USING (id)"))
                .containsExactly("(${user.name},t,1)");
        assertThat(project.rows("SELECT count(*) FROM readings_rest")).containsExactly("(1)");

        project.sql("DROP TABLE databasechangelog");
        assertThat(project.migrations.baseline(Schemas.parse(PARTS), project.source))
                .containsExactly("0001-adopt.xml");
        assertThat(refusal(() -> project.makeAnyway(PARTS.replace("stock: int(sqlType: \"integer\"),", ""))))
                .hasMessageContaining("stocked");
        String later = PARTS.replace("seen: bool", "seen: bool, note: text");
        assertThat(project.deploy(later).status(later).isInStep()).isTrue();
    }

    @Test
    void theFileServesAnyDatabaseSchema() throws IOException {
        String dump = Files.readString(DUMP).replaceAll("(?s)CREATE FUNCTION public.lower.*?\nEND;|public.lower", "");
        makeFrom(Files.writeString(project.folder.resolveSibling("dump.sql"), dump.replace("\n", "\r\n")), PARTS);
        project.migrations.inDatabaseSchema("North").migrate(project.source);
        assertThat(project.rows("SELECT DISTINCT table_schema FROM information_schema.tables"
                        + " WHERE table_schema IN ('public', 'North')"))
                .containsExactly("(North)");
    }

    @Test
    void operatorsAndTypesKeepTheirMeaning() throws IOException {
        Path dump = Files.writeString(project.folder.resolveSibling("dump.sql"), """
                CREATE DOMAIN public.serial AS text;
                CREATE TABLE public.notes (id bigint PRIMARY KEY, code public.serial, body jsonb CHECK (body ? 'why?'));
                """);
        makeFrom(dump, "@schema Note { id: int(auto: false), code: string, body: json }");
        project.migrate();

        project.sql("INSERT INTO notes VALUES (1, 'a', '{\"why?\": 1}')");
        assertThatThrownBy(() -> project.sql("INSERT INTO notes VALUES (2, 'b', '{}')"))
                .hasMessageContaining("check");
    }

    @Test
    void aDumpMustMatchTheSchemas() {
        assertThat(refusal(() -> makeFrom(DUMP, PARTS.replace("seen", "sold")))).hasMessageContaining("parts.sold");
        assertThat(project.folder).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            COPY public.parts (id) FROM stdin;      | holds rows
            DROP TABLE public.parts;                | --clean
            \\i other.sql                           | does not define
            CREATE FUNCTION f() AS $$ SELECT 1;     | truncated
            CREATE TABLE public.parts (id unheard); | unheard""")
    void aBadDumpIsRefusedByItsLine(String statement, String words) throws IOException {
        Path dump = Files.writeString(project.folder.resolveSibling("dump.sql"), "--\n" + statement + "\n");
        assertThatThrownBy(() -> makeFrom(dump, PARTS)).hasMessageContainingAll("dump.sql:2", words);
    }
}

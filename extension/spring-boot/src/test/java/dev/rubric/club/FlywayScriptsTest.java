package dev.rubric.club;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.Schemas;
import dev.rubric.liquibase.FlywayScripts;
import dev.rubric.liquibase.Migrations;
import dev.rubric.liquibase.Plan;
import dev.rubric.liquibase.Risk;
import dev.rubric.testing.TestDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.configuration.FluentConfiguration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.util.FileSystemUtils;

/** Flyway as the only runner, without Spring. */
class FlywayScriptsTest {
    private static final String BOOK = "@schema Book { id: int, name: string }";

    @TempDir
    Path root;

    private final TestDatabase database = TestDatabase.create();

    @AfterEach
    void drop() {
        database.close();
    }

    private static Schemas make(Path root, String name, String text) {
        Schemas schemas = Schemas.parse(text);
        try (TestDatabase scratch = TestDatabase.create()) {
            Migrations.in(root.resolve("db/changelog")).make(name, schemas, scratch.dataSource(), Risk.LOSSY);
        }
        return schemas;
    }

    private Path write(String name, String changeSets) throws IOException {
        Path file = Migrations.in(root.resolve("db/changelog")).makeEmpty(name);
        return Files.writeString(
                file,
                Files.readString(file)
                        .replaceFirst("(?s)<changeSet.*</changeSet>", Matcher.quoteReplacement(changeSets)));
    }

    private static FlywayScripts scripts(Path root) {
        return FlywayScripts.of(root.resolve("db/changelog"), root.resolve("db/migration"));
    }

    private FluentConfiguration flyway(TestDatabase target) {
        return Flyway.configure()
                .dataSource(target.dataSource())
                .locations("filesystem:" + root.resolve("db/migration"))
                .configuration(Map.of("flyway.postgresql.transactional.lock", "false"));
    }

    /** As the manual shows it. */
    private Plan exportAndMigrate(Schemas schemas, DataSource dataSource) {
        Path changelog = root.resolve("db/changelog");
        Path folder = root.resolve("db/migration");

        FlywayScripts.of(changelog, folder).export();
        Flyway.configure()
                .dataSource(dataSource)
                .locations("filesystem:" + folder)
                .configuration(Map.of("flyway.postgresql.transactional.lock", "false"))
                .load()
                .migrate();
        Plan drift = Migrations.in(changelog).plan(schemas, dataSource);
        return drift;
    }

    private void assertInStep(Schemas schemas, TestDatabase target) {
        assertThat(exportAndMigrate(schemas, target.dataSource()).steps()).isEmpty();
    }

    @Test
    void dataChecksHoldAndTheApplicationsScriptsRunInBetween() throws IOException {
        assertInStep(make(root, "init", BOOK), database);
        database.execute("insert into books (name) values (null)");
        Files.writeString(
                root.resolve("db/migration/V2__reviews.sql"), "create table reviews (book bigint references books)");
        Schemas required = make(root, "require", "@schema Book { id: int, name: string(required) }");

        assertThat(scripts(root).missing()).containsExactly("0002-require.xml");
        assertThatThrownBy(() -> exportAndMigrate(required, database.dataSource()))
                .hasMessageContaining("books.name: 1 row");
        database.execute("update books set name = 'Emma'");
        assertInStep(required, database);
        assertThat(scripts(root).export()).isEmpty();
        try (TestDatabase empty = TestDatabase.create()) {
            assertInStep(required, empty);
            assertThat(empty.rows(
                            "select description from flyway_schema_history group by 1 order by min(installed_rank)"))
                    .containsExactly(List.of("rubric 0001 init"), List.of("reviews"), List.of("rubric 0002 require"));
            empty.execute("alter table books alter name drop not null");
            assertThat(exportAndMigrate(required, empty.dataSource()).steps()).hasSize(1);
        }
    }

    @Test
    @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void aConcurrentBuildStopsUnderFlywaysTransactionalLockAndRunsWithoutIt() {
        make(root, "init", BOOK);
        Schemas unique = make(root, "unique", "@schema Book { id: int, name: string(unique), pages: int }");
        scripts(root).export();

        assertThatThrownBy(() -> flyway(database)
                        .configuration(Map.of("flyway.postgresql.transactional.lock", "true"))
                        .load()
                        .migrate())
                .hasMessageContaining("Set flyway.postgresql.transactional.lock=false");
        assertInStep(unique, database);
    }

    @Test
    void textAndOtherChangesArriveAsLiquibaseWouldSendThem() throws IOException {
        Schemas schemas =
                make(root, "init", "@schema Book { id: int, name: string(default: \"${a}; it's \\\\ $$ é\") }");
        write("own", """
                <changeSet id="1" author="a">
                    <createTable tableName="order"><column name="note" type="varchar(40)"/></createTable>
                    <insert tableName="order"><column name="note" value="${unset} ü"/></insert>
                    <sql splitStatements="false">insert into books default values -- one book</sql>
                    <sql dbms="mysql">wrong</sql>
                    <sql>insert into "order" values ('last')</sql>
                </changeSet>""");

        assertInStep(schemas, database);
        assertThat(database.value("select name from books")).isEqualTo("${a}; it's \\ $$ é");
        assertThat(database.rows("select note from \"order\"")).containsExactly(List.of("${unset} ü"), List.of("last"));
    }

    @Test
    void scriptsOfTwoBranchesMergeWithNoNewNumber(@TempDir Path other) throws IOException {
        make(root, "init", BOOK);
        scripts(root).export();
        FileSystemUtils.copyRecursively(root, other);
        assertInStep(make(root, "pages", "@schema Book { id: int, name: string, pages: int }"), database);
        make(other, "shelves", BOOK + "\n@schema Shelf { id: int }");
        scripts(other).export();

        Path master = root.resolve("db/changelog/db.changelog-master.xml");
        String ours = Files.readString(master);
        FileSystemUtils.copyRecursively(other, root);
        Files.writeString(
                master,
                ours.replace("</data", "<include file=\"0002-shelves.xml\" relativeToChangelogFile=\"true\"/></data"));

        assertThat(scripts(root).export()).isEmpty();
        flyway(database).outOfOrder(true).load().migrate();
        Schemas joint = Schemas.parse("@schema Book { id: int, name: string, pages: int }\n@schema Shelf { id: int }");
        assertInStep(joint, database);
        try (TestDatabase empty = TestDatabase.create()) {
            assertInStep(joint, empty);
        }
    }

    @Test
    void aSquashChangesNoScript() {
        make(root, "init", BOOK);
        assertInStep(Schemas.parse(BOOK), database);
        Schemas paged = make(root, "pages", "@schema Book { id: int, name: string, pages: int }");
        try (TestDatabase scratch = TestDatabase.create()) {
            assertThat(Migrations.in(root.resolve("db/changelog")).squash("all", paged, scratch.dataSource()))
                    .isPresent();
        }
        assertThat(scripts(root).missing()).containsExactly("0002-pages.xml");

        Schemas later = make(root, "year", "@schema Book { id: int, name: string, pages: int, year: int }");
        assertInStep(later, database);
        try (TestDatabase empty = TestDatabase.create()) {
            assertInStep(later, empty);
        }
    }

    @Test
    void aChangesetWithAContextIsExportedOnlyByChoice() throws IOException {
        write("seed", "<changeSet id='1' author='a' context='test'><sql>select 1</sql></changeSet>");

        assertThatThrownBy(scripts(root)::export).hasMessageContaining("--contexts");
        assertThat(scripts(root).contexts("prod").export()).isEmpty();
        assertThat(scripts(root).contexts("test").export()).hasSize(1);
    }

    @Test
    void aLabelFilterChoosesTheChangesetsToExport() throws IOException {
        write("seed", "<changeSet id='1' author='a' labels='demo'><sql>select 1</sql></changeSet>");

        assertThat(scripts(root).labels("!demo").export()).isEmpty();
        assertThat(scripts(root).labels("demo").export()).hasSize(1);
    }

    @Test
    void aScriptThatNoLongerStandsForItsChangesetIsRefused() throws IOException {
        Path file = write("own", "<changeSet id='1' author='a'><sql>select 1</sql></changeSet>");
        Path script = scripts(root).export().get(0);

        Path copy = Files.copy(script, script.resolveSibling("V9__copy.sql"));
        assertThatThrownBy(scripts(root)::export).hasMessageContaining("would run twice");
        Files.delete(copy);
        Files.writeString(file, Files.readString(file).replace("select 1", "select 2"));
        assertThatThrownBy(scripts(root)::export).hasMessageContaining("was edited after");
        Files.writeString(file, Files.readString(file).replace("id='1'", "id='2'"));
        assertThatThrownBy(scripts(root)::export).hasMessageContaining("which the changelog lacks");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "><preConditions onFail='MARK_RAN'><tableExists tableName='t'/></preConditions><sql>select 1</sql>",
                "runAlways='true'><sql>select 1</sql>",
                "failOnError='false'><sql>select 1</sql>",
                "><dropAllForeignKeyConstraints baseTableName='t'/>"
            })
    void whatNoFixedSqlCanDoIsLeftToAScriptOfOnesOwn(String changeSet) throws IOException {
        write("own", "<changeSet id='1' author='a' " + changeSet + "</changeSet>");

        assertThatThrownBy(scripts(root)::export)
                .hasMessageContaining("0001-own.xml::1::a cannot be exported")
                .satisfies(refusal -> Files.writeString(
                        Files.createDirectories(root.resolve("db/migration")).resolve("V1__own.sql"),
                        refusal.getMessage().substring(refusal.getMessage().indexOf("-- rubric"))));
        assertThat(scripts(root).missing()).isEmpty();
    }
}

package dev.rubric.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.testing.TestDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Imports and exports of rows with their children. */
class TreeFilesTest {
    private static final String SCHEMAS = """
            @schema Order {
                id:     int
                code:   string(required, unique)
                lines:  hasMany(Line, owned, orderBy: "position desc")
                note:   hasOne(Note, owned)
                tags:   hasMany(Tag, through: OrderTag, owned)
                visits: hasMany(Visit)
                @version
            }
            @schema Line {
                id:       int
                order:    belongsTo(Order, required)
                position: int(required)
                price:    int(required, min: 0)
                unit:     string(default: "each")
                extra:    json
                parts:    hasMany(Part, owned)
                @unique(orderId, position)
                @softDelete
                @timestamps
            }
            @schema Part { line: belongsTo(Line, required), name: string, @primary(lineId, name) }
            @schema Note { id: int, order: belongsTo(Order, required, unique), text: string }
            @schema Tag { id: int, @softDelete }
            @schema OrderTag { order: belongsTo(Order, required), tag: belongsTo(Tag, required), @primary(orderId, tagId) }
            @schema Visit { id: int, order: belongsTo(Order) }
            @schema Folder { id: int, name: string, parent: belongsTo(Folder), folders: hasMany(Folder, owned) }
            """;
    private static final String ORDERS = """
            {"code":"a","tags":[1,2],"note":{"text":"Ring"},"lines":[{"position":1,"price":5,"parts":[{"name":"x"},{"name":"y"}]},{"position":2,"price":6,"parts":[{"name":"z"}]}]}
            {"code":"b"}
            {"code":"c","tags":[2],"lines":[{"position":1,"price":7}]}
            """;
    private static final String ALL = "lines.parts,note,tags";

    private static TestDatabase database;

    private Path directory;
    private Shell shell;

    @BeforeAll
    static void createTables(@TempDir Path folder) {
        database = TestDatabase.create();
        database.execute(new Shell(folder).write("schemas/all.schema", SCHEMAS).ok("sql"));
    }

    @AfterAll
    static void dropTables() {
        database.close();
    }

    @BeforeEach
    void start(@TempDir Path folder) {
        database.execute(
                "truncate orders, tags, folders restart identity cascade; insert into tags (id) values (1), (2)");
        directory = folder;
        shell = new Shell(folder)
                .using(database)
                .write("schemas/all.schema", SCHEMAS)
                .write("in.jsonl", ORDERS);
    }

    private static Object prices() {
        return database.value("select coalesce(string_agg(code || price, ' ' order by code, position), '')"
                + " from lines join orders o on o.id = order_id where deleted_at is null");
    }

    @Test
    void treesAreCountedByTheirRootsAndMatchedByTheirKeys() {
        assertThat(shell.ok("import", "Order", "in.jsonl", "--dry-run")).contains("3 inserted");
        assertThat(prices()).isEqualTo("");
        assertThat(shell.ok("import", "Order", "in.jsonl")).contains("3 inserted");
        assertThat(shell.ok("import", "Order", "in.jsonl", "--on", "code")).contains("3 unchanged");

        shell.write("less.json", "[{\"code\":\"c\"}, {\"code\":\"a\",\"lines\":[{\"position\":2,\"price\":9}]}]");
        assertThat(shell.ok("import", "Order", "less.json", "--on", "code"))
                .contains("1 updated, 1 unchanged", "1 in lines");
        assertThat(prices()).isEqualTo("a9 c7");

        shell.write("patch.jsonl", "{\"code\":\"c\",\"lines\":[{\"id\":3,\"price\":8}]}");
        assertThat(shell.ok("import", "Order", "patch.jsonl", "--on", "code", "--update"))
                .contains("1 updated");
        assertThat(prices()).isEqualTo("a9 c8");
    }

    @ParameterizedTest
    @ValueSource(strings = {"out.json", "out.jsonl"})
    void anExportImportsUnchangedAndRestores(String file) throws IOException {
        shell.ok("import", "Order", "in.jsonl");
        database.execute("update lines set extra = 'null' where price = 5;"
                + " update lines set deleted_at = now() where price = 7");

        assertThat(shell.run("export", "Order", "--include", ALL, "--out", file).err())
                .doesNotContain("warning");
        assertThat(Files.readString(directory.resolve(file)))
                .containsSubsequence("\"price\":6", "{\"name\":\"z\"}]", "\"price\":5", "{\"name\":\"y\"}]", "[1,2]")
                .contains("\"lines\":[],\"note\":null,\"tags\":[2]", "$jsonNull")
                .doesNotContain("orderId", "lineId");
        Shell.Result again = shell.run("import", "Order", file);
        assertThat(again.out()).contains("3 unchanged");
        assertThat(again.err()).doesNotContain("warning");

        database.execute("update lines set unit = null, price = price * 10");
        assertThat(shell.run("export", "Order", "--include", ALL, "--out", file).err())
                .contains("--as-stored", "`lines.unit` in the row 1");
        assertThat(shell.ok("import", "Order", file, "--as-stored")).contains("3 unchanged");
        database.execute("truncate orders cascade");
        assertThat(shell.ok("import", "Order", file, "--as-stored")).contains("3 inserted");
        assertThat(prices()).isEqualTo("a50 a60");
        assertThat(database.value("select count(*) from lines where unit is null"))
                .isEqualTo(2L);
    }

    @Test
    void aLinkToADeletedTargetOutlastsAnExportAndItsImport() {
        shell.ok("import", "Order", "in.jsonl");
        database.execute("update tags set deleted_at = now() where id = 2");
        shell.ok("export", "Order", "--include", "tags", "--out", "out.jsonl");

        assertThat(shell.ok("import", "Order", "out.jsonl")).contains("3 unchanged");
        assertThat(database.value("select count(*) from order_tags")).isEqualTo(3L);
    }

    @Test
    void childrenStayWithTheirParentsAcrossManyFetches() {
        database.execute("insert into folders (id, name, parent_id)"
                + " select n, 'f' || n, nullif(n / 3, 0) from generate_series(1, 300) n");

        String out = shell.ok("export", "Folder", "--include", "folders.folders");

        assertThat(out.lines()).hasSize(300);
        assertThat(out.lines().toList().get(32))
                .endsWith("\"folders\":[{\"id\":99,\"name\":\"f99\",\"folders\":[{\"id\":297,\"name\":\"f297\"},"
                        + "{\"id\":298,\"name\":\"f298\"},{\"id\":299,\"name\":\"f299\"}]},"
                        + "{\"id\":100,\"name\":\"f100\",\"folders\":[{\"id\":300,\"name\":\"f300\"}]},"
                        + "{\"id\":101,\"name\":\"f101\",\"folders\":[]}]}");
        assertThat(shell.write("f.jsonl", out).ok("import", "Folder", "f.jsonl"))
                .contains("300 unchanged");
    }

    @Test
    void aRejectedTreeKeepsItsChildrenAndCanBeFixed() throws IOException {
        shell.write("bad.jsonl", ORDERS.replace("\"price\":6", "\"price\":-6").replace("[2]", "[9]"));

        assertThat(shell.run("validate", "Order", "bad.jsonl").out()).contains("line 1 (lines[1].price)", "1 invalid");
        assertThat(shell.run("import", "Order", "bad.jsonl").out())
                .contains("line 1 (lines[1].price)", "line 3 (tags[0])", "nothing was imported");
        assertThat(shell.run("import", "Order", "bad.jsonl", "--rejects", "r.csv")
                        .err())
                .contains(".jsonl");
        assertThat(shell.run("import", "Order", "bad.jsonl", "--rejects", "r.jsonl")
                        .out())
                .contains("1 inserted", "2 rejected");

        String rejects = Files.readString(directory.resolve("r.jsonl"));
        shell.write("r.jsonl", rejects.replace("-6", "6").replace("[9]", "[2]"));
        assertThat(shell.ok("import", "Order", "r.jsonl")).contains("2 inserted");
        assertThat(prices()).isEqualTo("a5 a6 c7");
        assertThat(database.value("select count(*) from parts")).isEqualTo(3L);
    }

    @Test
    void childrenThatCouldNotBeReadKeepTheirRejectRefused() {
        shell.ok("import", "Order", "in.jsonl");
        shell.write("twice.jsonl", "{\"id\":1,\"note\":{\"text\":\"a\",\"text\":\"b\"}}");

        assertThat(shell.run("import", "Order", "twice.jsonl", "--rejects", "r").out())
                .contains("note TYPE");
        assertThat(shell.run("import", "Order", "r").out()).contains("could not be read before");
        assertThat(database.value("select text from notes")).isEqualTo("Ring");
    }

    @Test
    void whatCannotHoldOrOwnChildrenSaysSo() {
        for (String format : new String[] {"csv", "xlsx"}) {
            Shell.Result refused = shell.run("export", "Order", "--include", "lines", "--format", format);
            assertThat(refused.status()).isEqualTo(2);
            assertThat(refused.err()).contains("one flat row", "JSON");
            assertThat(refused.out()).isEmpty();
        }
        assertThat(shell.run("export", "Order", "--include", "lnes").err()).contains("did you mean `lines`");
        assertThat(shell.run("export", "Order", "--include", "visits").err()).contains("not `owned`");
        shell.write("v.jsonl", "{\"code\":\"v\",\"visits\":[{}]}").write("l.csv", "code,lines\nw,[]\n");
        assertThat(shell.run("import", "Order", "v.jsonl").err()).contains("Order.visits", "add `owned`");
        assertThat(shell.run("import", "Order", "l.csv").err()).contains("only JSON and JSON Lines hold children");
    }
}

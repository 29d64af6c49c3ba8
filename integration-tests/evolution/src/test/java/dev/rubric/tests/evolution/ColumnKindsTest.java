package dev.rubric.tests.evolution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.Schemas;
import dev.rubric.liquibase.Migrations;
import dev.rubric.liquibase.Plan;
import dev.rubric.liquibase.Risk;
import dev.rubric.liquibase.Step;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Arrays, domains, types held as text, collations, columns that the database fills, and views. */
class ColumnKindsTest extends InProject {
    /** From, to, class, a value, what it becomes, and a value that stops the change. */
    private static final String CHANGES = """
            enum("a", "b")                         | enum("a", "b")(sqlType: "e1")                | LOSSY | a          | a          |
            text(default: "a")                     | enum("a")(default: "a", sqlType: "e2")       | LOSSY | a          | a          | z
            enum("a", "b")(sqlType: "e3")          | enum("a")                                    | LOSSY | a          | a          | b
            enum("a")(unique, sqlType: "e4")       | enum("b"(was: "a"))(unique, sqlType: "e5")   | SAFE  | a          | b          |
            enum("a", "b")(default: "a")           | enum("c"(was: "a"), "b")(default: "c")       | SAFE  | a          | c          |
            list(enum("a", "b"))                   | list(enum("c"(was: "a"), "b"))               | SAFE  | ["a"]      | ["c"]      |
            list(enum("a"), sqlType: "text[]")     | list(enum("c"(was: "a")), sqlType: "text[]") | SAFE  | {a,NULL}   | {c,NULL}   |
            list(enum("a", "b"), sqlType: "text[]") | list(enum("a"), sqlType: "text[]")          | LOSSY | {a}        | {a}        | {b}
            list(enum("a"))                        | list(enum("c"(was: "a")), sqlType: "e6[]")   | SAFE  | ["a"]      | {c}        | ["z"]
            list(text, max: 2)                     | list(text, max: 2, sqlType: "text[]")        | LOSSY | ["x y", null] | {"x y",NULL} | [1]
            list(int, sqlType: "int8[]")           | list(int)                                    | LOSSY | {2,1}      | [2, 1]     | {{1},{2}}
            list(int, sqlType: "int4[]")           | list(int, sqlType: "int8[]")                 | SAFE  | {{1},{2}}  | {{1},{2}}  |
            list(int, sqlType: "int8[]")           | list(int, sqlType: "int2[]")                 | LOSSY | {}         | {}         | {1,32768}
            list(text, sqlType: "text[]")          | list(string, sqlType: "varchar(2)[]")        | LOSSY | {ab}       | {ab}       | {"ab "}
            list(text, sqlType: "text[]")          | list(date, sqlType: "date[]")                | LOSSY | {2024-02-29} | {2024-02-29} | {today}
            list(text, sqlType: "text[]")          | list(string, sqlType: "inet[]")              | LOSSY | {::1}      | {::1}      | {::1,x}
            text(unique)                           | string(unique, sqlType: "inet")              | LOSSY | 10.0.0.1   | 10.0.0.1   | nowhere
            string(sqlType: "inet")                | text                                         | LOSSY | 10.0.0.1   | 10.0.0.1   |
            text                                   | string(sqlType: "tsvector")                  | LOSSY | 'a'        | 'a'        | b a
            string(sqlType: "varbit(5)")           | string(sqlType: "bit varying(3)")            | LOSSY | 101        | 101        | 1011
            int(min: 0)                            | int(min: 0, sqlType: "year")                 | LOSSY | 2000       | 2000       | 12
            int(sqlType: "year")                   | int                                          | SAFE  | 2000       | 2000       |
            text(max: 9)                           | string(max: 9, sqlType: "code")              | LOSSY | ab         | ab         | abcd
            text(unique)                           | text(unique, collation: "C")                 | SAFE  | a          | a          |
            text(collation: "C")                   | int                                          | LOSSY | 1          | 1          | x
            int(required)                          | int(auto)                                    | SAFE  | 7          | 7          |
            int(auto)                              | int(required, sqlDefault: "1 + 1")           | SAFE  | 7          | 7          |
            """;

    private static final String DOMAINS =
            "CREATE DOMAIN year AS int4 DEFAULT 1999 CHECK (VALUE > 1900);" + " CREATE DOMAIN code AS varchar(3)";

    private record Change(String table, List<String> cells) {
        String schema(int side) {
            return "@schema " + table.toUpperCase(Locale.ROOT) + " { id: int, x: " + cells.get(side) + ", @table(\""
                    + table + "\") }\n";
        }

        String insert(int id, int cell) {
            return cells.get(cell).isEmpty()
                    ? ""
                    : "INSERT INTO " + table + " VALUES (" + id + ", $$" + cells.get(cell) + "$$);";
        }
    }

    /** Each change has a table, and all share two files. */
    @Test
    void eachChangeKeepsItsValueAndStopsAtOneThatDoesNotFit() throws IOException {
        List<String> lines = CHANGES.lines().toList();
        List<Change> changes = lines.stream()
                .map(line -> new Change("t" + lines.indexOf(line), List.of(line.split(" *\\| *", -1))))
                .toList();
        Function<Function<Change, String>, String> each =
                part -> changes.stream().map(part).collect(Collectors.joining());
        project.write("domains", DOMAINS);
        project.deploy(each.apply(change -> change.schema(0)))
                .sql(each.apply(change -> change.insert(1, 3) + change.insert(2, 5)));
        String changed = each.apply(change -> change.schema(1));

        Plan plan = project.plan(changed);
        project.makeAnyway(changed);
        String refusal = refusal(project::migrate).getMessage();
        for (Change change : changes) {
            List<Step> steps = plan.steps().stream()
                    .filter(step -> step.table().equals(change.table))
                    .toList();
            boolean stops = !change.cells.get(5).isEmpty();
            assertThat(steps.stream().map(Step::risk).max(Risk::compareTo))
                    .as("%s %s", change, steps)
                    .contains(Risk.valueOf(change.cells.get(2)));
            assertThat(steps.stream()
                            .flatMap(step -> step.sampleKeys().stream())
                            .distinct())
                    .as("%s %s", change, steps)
                    .isEqualTo(stops ? List.of("2") : List.of());
            assertThat(refusal.contains(" " + change.table + ".x"))
                    .as("%s %s", change, refusal)
                    .isEqualTo(stops);
        }

        project.sql(each.apply(change -> "DELETE FROM " + change.table + " WHERE id = 2;"))
                .migrate();
        assertThat(project.plan(changed).steps()).isEmpty();
        changes.forEach(change -> assertValue(change, 4));
        project.migrations.rollback(project.source);
        changes.forEach(change -> assertValue(change, 3));
    }

    private void assertValue(Change change, int cell) {
        assertThat(project.database.rows("SELECT concat(x) FROM " + change.table))
                .as("%s", change)
                .containsExactly(List.of(change.cells.get(cell)));
    }

    @Test
    void aMissingTypeCollationOrFunctionSaysWhatToDo() {
        String schemas = "@schema Item { id: int, a: int(sqlType: \"year\"), b: text(collation: \"klingon\") }";
        assertThat(refusal(() -> project.make(schemas)))
                .hasMessageContainingAll("no type year", "no collation \"klingon\"", "--from");

        project.deploy("@schema Item { id: int, a: int(unique) }");
        assertThat(project.plan(schemas).toString()).contains("no type year", "no collation \"klingon\"");
        assertThatThrownBy(() -> project.make("@schema Item { id: int, a: int(unique, sqlDefault: \"pick()\") }"))
                .hasMessageContainingAll("pick() does not exist", "--empty");
    }

    @Test
    void defaultsAreComparedAsPostgresReadsThem() {
        project.sql(DOMAINS + """
                ; CREATE SEQUENCE numbers;
                CREATE TABLE items (id bigserial PRIMARY KEY, a int8 DEFAULT nextval('numbers'), b year, c year,
                    d varchar(5) DEFAULT NULL, e numeric(5, 2) DEFAULT 0.00, f timestamp DEFAULT (now() AT TIME ZONE 'utc'),
                    g text[] DEFAULT ARRAY[]::text[], h interval DEFAULT '60 minutes', i jsonb DEFAULT '{"a":1}')""");
        String schemas = """
                @schema Item {
                    id: int
                    a: int(sqlDefault: "NEXTVAL('public.numbers')")
                    b: int(sqlType: "int4", sqlDefault: "1999")
                    c: int(sqlType: "public.year", sqlDefault: "%s")
                    d: string(max: 5, sqlDefault: "NULL")
                    e: decimal(precision: 5, scale: 2, sqlDefault: "0")
                    f: datetime(sqlType: "timestamp", sqlDefault: "now() at time zone 'utc'")
                    g: list(text, sqlType: "text[]", default: [])
                    h: string(sqlType: "interval", sqlDefault: "'1 hour'")
                    i: json(sqlDefault: "'{\\"a\\": 1}'")
                }""";
        assertThat(project.plan(schemas.formatted("1998 + 1")).steps()).isEmpty();

        Plan plan = project.plan(schemas.formatted("NULL"));
        assertThat(plan.steps()).hasToString("[safe: drop the default of items.c]");
        project.sql(plan.sql());
        assertThat(project.plan(schemas.formatted("NULL")).steps()).isEmpty();
    }

    @Test
    void theDatabaseFillsNewRequiredColumns() throws IOException {
        project.write("sequence", "CREATE SEQUENCE numbers");
        project.deploy("@schema Item { id: int, doc: json }")
                .sql("INSERT INTO items (doc) VALUES ('{\"a\": 1}'), ('{}')");
        String schemas = """
                @schema Item {
                    id: int
                    doc: json
                    marked: bool(required, sqlGenerated: "doc ? mark")
                    mark: text(required, sqlDefault: "lower('A')")
                    number: int(required, min: 1, sqlDefault: "nextval('numbers')")
                    place: int(auto)
                    rank: int(sqlType: "serial")
                }""";
        assertThat(Project.worst(project.plan(schemas))).isEqualTo(Risk.SAFE);
        project.deploy(schemas);
        assertThat(project.rows("SELECT marked, number, place, rank FROM items ORDER BY id"))
                .containsExactly("(t,1,1,1)", "(f,2,2,2)");
    }

    @Test
    void aGeneratedColumnKeepsItsPartsThroughEveryChange() {
        String schemas = "@schema Item { id: int, %s, code: text(required, unique, min: 1%s) }";
        project.deploy(schemas.formatted("name: string(max: 5)", ""))
                .sql("INSERT INTO items (name, code) VALUES ('Ab', 'ab'), ('Cd', 'mine');"
                        + " CREATE INDEX by_hand ON items (length(code)); COMMENT ON COLUMN items.code IS 'kept';"
                        + " GRANT SELECT (code) ON items TO PUBLIC");
        String computed = schemas.formatted("name: string(max: 5)", ", sqlGenerated: \"LOWER(name)\"");
        assertThat(project.plan(computed).steps())
                .extracting(Step::risk, Step::sampleKeys)
                .hasToString("[(destructive, [\"2\"])]");
        project.deploy(computed);

        String renamed = schemas.formatted("title: string(max: 5, was: \"name\")", ", sqlGenerated: \"lower(title)\"");
        assertThat(project.plan(renamed).steps()).hasToString("[safe: rename column items.name to title]");
        project.deploy(renamed).deploy(renamed.replace("max: 5", "max: 9"));
        assertThat(project.plan(schemas.formatted("title: string(max: 9)", ", sqlGenerated: \"left(title, 0)\""))
                        .steps())
                .extracting(Step::risk, Step::rowsInTheWay)
                .hasToString("[(lossy, 2L)]");
        project.deploy(schemas.formatted("title: string(max: 9)", ", sqlGenerated: \"upper(title)\""))
                .deploy(schemas.formatted("other: int", ""));

        assertThat(project.rows("SELECT code FROM items ORDER BY id")).containsExactly("(AB)", "(CD)");
        assertThat(project.rows("SELECT col_description(attrelid, attnum), attacl IS NULL, to_regclass('by_hand')"
                        + " FROM pg_attribute WHERE attrelid = 'items'::regclass AND attname = 'code'"))
                .containsExactly("(kept,f,by_hand)");
    }

    @Test
    void viewsAreOnlyNoted() {
        String table = "@schema Item { id: int, name: text }";
        String views = "@schema Item { id: int, name: text, size: int, @view(\"items\") }"
                + " @schema Total { sum: int, @view(\"totals\") }";
        project.deploy(table).sql("INSERT INTO items (name) VALUES ('a')").deploy(views);

        assertThat(project.plan(views).notes())
                .satisfiesExactly(
                        note -> assertThat(note).contains("items", "no column size"),
                        note -> assertThat(note).contains("no view totals"));
        assertThat(Migrations.sql(Schemas.parse(views))).isEmpty();
        project.sql("CREATE VIEW totals AS SELECT 1 AS sum").deploy(table);
        assertThat(project.rows("SELECT name, sum FROM items, totals")).containsExactly("(a,1)");
        assertThat(Project.worst(project.plan(table + " @schema Total { id: int }")))
                .isEqualTo(Risk.BLOCKED);
    }
}

package dev.rubric.tests.persistence;

import dev.rubric.Schemas;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A table with a column of each kind of type that is not built in, and random values for them. */
final class Gadgets {
    /** An application's own type. */
    record Serial(String code) {}

    /** Its values are drawn as the server spells them. */
    record Kind(String field, String type, String sqlType, Function<Random, Object> draw) {}

    private static final String[] TEXTS = {"", "NULL", "a,b", "{x}", "q\"uo\\te", " pad ", "tab\there\n", "😀;", "it's"
    };
    private static final String[] STATES = {"open", "on hold", "done"};

    static final List<Kind> KINDS = List.of(
            new Kind("state", "enum(\"open\", \"on hold\", \"done\")(", "\"Other\".\"Task State\"", of(STATES)),
            new Kind(
                    "states",
                    "list(enum(\"open\", \"on hold\", \"done\"), ",
                    "\"Other\".\"Task State\"[]",
                    many(of(STATES))),
            new Kind("tags", "list(string, ", "text[]", many(of(TEXTS))),
            new Kind("codes", "list(string, ", "varchar(12)[]", many(of(TEXTS))),
            new Kind("counts", "list(int, ", "int4[]", many(random -> (long) random.nextInt())),
            new Kind("ratios", "list(float, ", "float8[]", many(random -> random.nextGaussian() * 1e20)),
            new Kind("ids", "list(uuid, ", "uuid[]", many(random -> new UUID(random.nextLong(), random.nextLong()))),
            new Kind("times", "list(datetime, ", "timestamptz[]", many(Gadgets::instant)),
            new Kind("days", "list(date, ", "date[]", many(random -> LocalDate.ofEpochDay(random.nextInt(40_000)))),
            new Kind(
                    "docs",
                    "list(json, ",
                    "jsonb[]",
                    many(random -> Map.of("k", of(TEXTS).apply(random)))),
            new Kind("hosts", "list(string, ", "inet[]", many(of("10.0.0.1", "::1", "10.1.0.0/16"))),
            new Kind("boxes", "list(string, ", "box[]", many(of("(1,1),(0,0)", "(3,2.5),(1,2)"))),
            new Kind("origin", "string(", "inet", of("10.0.0.1", "::1", "10.1.0.0/16")),
            new Kind("lasts", "string(", "interval", of("1 day", "-1 days +02:03:04", "3 mons")),
            new Kind("markup", "string(", "xml", of("<a b=\"c\"/>", "<p>x &amp; y</p>")),
            new Kind("span", "string(", "int4range", of("[1,5)", "empty", "[3,)")),
            new Kind("spot", "string(", "point", of("(1,2)", "(0.1,-1e+30)", "(1e-05,100)")),
            new Kind("frame", "string(", "box", of("(1,1),(0,0)", "(2,2),(1,1)")),
            new Kind("bell", "string(", "timetz", of("09:30:00+05:45", "24:00:00-03", "01:02:03.5+00")),
            new Kind("bits", "string(", "bit(3)", of("101", "000")),
            new Kind("words", "string(", "tsvector", of("'a' 'b':2", "'it''s'")),
            new Kind("duo", "string(", "pair", of("(1,\"a b\")", "(2,c)")),
            new Kind("config", "string(", "regconfig", of("english", "simple")),
            new Kind("phase", "string(", "phase", of(STATES)),
            new Kind("label", "string(", "short_text", of("abc", "x y")),
            new Kind("built", "int(", "year", random -> 1901L + random.nextInt(200)),
            new Kind("weight", "float(", "light", of(0.1, 2.5)),
            new Kind("seen", "datetime(", "moment", Gadgets::instant),
            new Kind("serial", "serialNo(", "text", random -> new Serial("S" + random.nextInt(99))));

    static final Schemas SCHEMAS = Schemas.builder()
            .type("serialNo", "string", Serial.class, Serial::new, Serial::code)
            .zone(ZoneOffset.ofHours(2))
            .text(
                    "gadgets.schema",
                    KINDS.stream()
                                    .map(kind -> kind.field + ": " + kind.type + "sqlType: \""
                                            + kind.sqlType.replace("\"", "\\\"") + "\")")
                                    .collect(Collectors.joining(
                                            "\n", "@schema Gadget {\nid: int\nnote: string\n", "\n}\n"))
                            + """
                    @schema Step {
                        task: int
                        @primary(task, state)
                        state: enum("open", "on hold", "done")(sqlType: "\\"Other\\".\\"Task State\\"")
                        note: string
                    }
                    @schema Chore {
                        id: int, nick: string, said: string(column: "a \\"b\\" c")
                        state: enum("open", "on hold", "done")(sqlType: "\\"Task State\\"")
                        past: list(enum("open", "on hold", "done"), sqlType: "\\"Task State\\"[]")
                        @table("chores", schema: "Other")
                    }
                    @schema Person { id: int, years: int(sqlType: "int4"), service: int(sqlType: "int4"), nick: string }
                    @schema Oddity {
                        id: int, note: string, until: datetime, local: datetime(sqlType: "timestamp"), day: date, ends: time
                        amount: decimal, rate: float, doc: json(required), grid: list(int, sqlType: "int4[]")
                    }""")
            .build();

    static final String TABLES = Database.ACCOUNTS
            + """
            create schema "Other";
            create type "Other"."Task State" as enum ('open', 'on hold', 'done');
            create domain short_text as varchar(3) check (value <> 'bad');
            create type pair as (a int, b text);
            create domain phase as "Other"."Task State";
            create domain year as int check (value > 1900);
            create domain light as real;
            create domain moment as timestamp;
            create domain age as int check (value >= 0);
            create domain nick as text not null;
            create table steps (task bigint, state "Other"."Task State", note text, primary key (task, state));
            create table "Other".chores (id bigint primary key, nick nick, "a ""b"" c" text,
                state "Other"."Task State", past "Other"."Task State"[]);
            create table persons (id bigserial primary key, years age, service age, nick nick);
            create table oddities (id bigserial primary key, note text, until timestamptz, local timestamp, day date,
                ends time, amount numeric, rate float8, doc jsonb not null, grid int4[]);
            """
            + KINDS.stream()
                    .map(kind -> kind.field + " " + kind.sqlType)
                    .collect(Collectors.joining(
                            ", ", "create table gadgets (id bigserial primary key, note text, ", ")"));

    private Gadgets() {}

    /** A value for each kind, some of them null. */
    static Map<String, Object> draw(Random random) {
        Map<String, Object> row = new HashMap<>();
        KINDS.forEach(kind -> row.put(kind.field, random.nextInt(6) == 0 ? null : kind.draw.apply(random)));
        return row;
    }

    private static Object instant(Random random) {
        return Instant.ofEpochSecond(random.nextInt(), 1000L * random.nextInt(1_000_000));
    }

    @SafeVarargs
    private static <T> Function<Random, Object> of(T... values) {
        List<T> choices = Arrays.asList(values);
        return random -> choices.get(random.nextInt(choices.size()));
    }

    private static Function<Random, Object> many(Function<Random, Object> item) {
        return random -> Stream.generate(() -> item.apply(random))
                .limit(random.nextInt(4))
                .toList();
    }
}

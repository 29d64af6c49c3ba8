package dev.rubric.tests.persistence;

import static dev.rubric.tests.persistence.Shop.map;
import static dev.rubric.tests.persistence.Shop.refused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import dev.rubric.RecordTable;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.TypedRecord;
import dev.rubric.ViewValue;
import dev.rubric.jpa.Filter;
import dev.rubric.jpa.RecordQuery;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.ViewField;
import dev.rubric.jpa.ViewStore;
import dev.rubric.testing.TestDatabase;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Filters, sorts, checks and indexes that lead into nested values and lists. */
class NestedQueriesTest {
    private static final Schemas SCHEMAS = Schemas.parse("""
            @schema Site {
                id: int, name: string, cap: int, opens: date
                home: Address, parts: list(Part), tags: list(string), pay: Payment, brief: Brief
                codes: list(int, sqlType: "int4[]"), visits: hasMany(Visit)
                @check("Too high", home.floor, home.floor <= cap)
                @check("Too early", home.since >= "2000-01-01T00:00:00.5Z" and home.built <= opens)
                @scope(high, home.floor > 9 and home.city >= "A")
                @scope(full, home.floor == cap)
                @index(home.floor)
                @index(home.since)
                @index(home.country)
                @index(sql: "(home ->> 'city')")
                @index(tags, using: "gin")
                @index(parts, using: "gin")
                @index(codes, using: "gin")
                @index(home.keys, using: "gin")
            }
            @schema Visit { id: int, site: belongsTo(Site) }
            @shape Geo { lat: float }
            @shape Address {
                city: string, floor: int, since: datetime, built: date, at: time, lift: bool, token: uuid
                country: string(default: "it's \\\\ NO"), geo: Geo, keys: list(int), rent: money, seal: bytes
            }
            @shape Part { sku: string(required), count: int(default: 1), geo: Geo }
            @shape Card { kind: string(required, const: "card"), last4: string, code: int }
            @shape Cash { kind: string(required, const: "cash"), code: string }
            @union Payment(on: kind) { Card, Cash }
            let Brief = Address.pick(floor)
            """);
    private static final UUID TOKEN = UUID.randomUUID();

    private static TestDatabase postgres;
    private static Database database;
    private static RecordStore sites;

    @BeforeAll
    static void open() {
        postgres = Database.migrated(SCHEMAS);
        database = new Database(postgres.url(), SCHEMAS, Map.of());
        sites = database.records.store("Site");
        SchemaRecord a = sites.insert(map(
                "name",
                "a",
                "cap",
                9,
                "tags",
                List.of("red", "50%"),
                "codes",
                List.of(1, 2),
                "brief",
                Map.of("floor", 1),
                "pay",
                Map.of("kind", "card", "last4", "1234"),
                "parts",
                List.of(Map.of("sku", "x", "count", 2), Map.of("sku", "y", "geo", Map.of("lat", 1.5))),
                "home",
                map(
                        "city",
                        "Oslo",
                        "floor",
                        9,
                        "since",
                        "2024-01-01T10:00:00Z",
                        "built",
                        "1999-12-31",
                        "at",
                        "09:30:00.5",
                        "lift",
                        true,
                        "token",
                        TOKEN,
                        "geo",
                        Map.of("lat", 59.9),
                        "keys",
                        List.of(7),
                        "rent",
                        "10.5",
                        "seal",
                        "AAEC")));
        sites.insert(map(
                "name",
                "b",
                "tags",
                List.of("redder"),
                "pay",
                Map.of("kind", "cash"),
                "parts",
                List.of(Map.of("sku", "x")),
                "home",
                map(
                        "city",
                        "Bergen",
                        "floor",
                        10,
                        "since",
                        "2024-01-01T10:00:00.500Z",
                        "country",
                        "SE",
                        "at",
                        "09:30",
                        "rent",
                        2)));
        // As another program may write it: with an offset, and without the field that has a default.
        database.sql("insert into sites (name, home) values ('c', '{\"since\": \"2024-01-01T11:30+02:00\"}')");
        sites.insert(Map.of("name", "d"));
        database.records.store("Visit").insert(Map.of("siteId", a.get("id")));
    }

    @AfterAll
    static void close() {
        database.close();
        postgres.close();
    }

    private static String names(RecordQuery query) {
        return query.all().stream().map(site -> (String) site.get("name")).collect(Collectors.joining());
    }

    private static String names(Filter filter) {
        return names(sites.where(filter));
    }

    @Test
    void aNestedFieldComparesAsItsType() {
        assertThat(names(sites.where("home.city", "Oslo"))).isEqualTo("a");
        assertThat(names(sites.where("home.floor", List.of("10", 11)))).isEqualTo("b");
        assertThat(names(sites.where("home.keys", List.of(7)))).isEqualTo("a");
        assertThat(names(Filter.gt("home.floor", 9))).isEqualTo("b");
        assertThat(names(Filter.lt("home.floor", 9.5))).isEqualTo("a");
        assertThat(names(Filter.gt("home.since", Instant.parse("2024-01-01T10:00:00Z"))))
                .isEqualTo("b");
        assertThat(names(Filter.eq("home.since", "2024-01-01T09:30:00Z"))).isEqualTo("c");
        assertThat(names(Filter.lt("home.built", LocalDate.of(2000, 1, 1)))).isEqualTo("a");
        assertThat(names(Filter.gt("home.at", LocalTime.of(9, 30)))).isEqualTo("a");
        assertThat(names(Filter.eq("home.lift", true).and(Filter.eq("home.token", TOKEN))))
                .isEqualTo("a");
        assertThat(names(Filter.eq("home.geo.lat", 59.9).and(Filter.eq("home.seal", "AAEC"))))
                .isEqualTo("a");
        assertThat(names(Filter.eq("home.rent", "10.50"))).isEqualTo("a");
        assertThat(names(Filter.containsIgnoreCase("home.city", "ERG"))).isEqualTo("b");
        assertThat(names(Filter.eq("home.country", "it's \\ NO"))).isEqualTo("ac");
        assertThat(names(Filter.isNull("home.geo"))).isEqualTo("bcd");
        assertThat(names(Filter.ne("home.city", "Oslo"))).isEqualTo("b");
        assertThat(names(Filter.eq("pay.kind", "cash").or(Filter.eq("pay.last4", "1234"))))
                .isEqualTo("ab");
        assertThat(names(Filter.eq("brief.floor", 1))).isEqualTo("a");
        assertThat(names(sites.scope("high"))).isEqualTo("b");
        assertThat(names(sites.scope("full"))).isEqualTo("a");
        RecordStore visits = database.records.store("Visit");
        assertThat(visits.where("site.home.city", "Oslo")
                        .orderBy("site.home.floor")
                        .all())
                .hasSize(1);
    }

    @Test
    void aPathThatLeadsNowhereIsRefused() {
        assertThatThrownBy(() -> names(Filter.eq("home.cty", 1))).hasMessageContaining("`city`");
        assertThatThrownBy(() -> names(Filter.eq("parts.sku", 1))).hasMessageContaining("Filter.contains");
        assertThatThrownBy(() -> names(Filter.eq("pay.code", 1))).hasMessageContaining("different types");
        assertThatThrownBy(() -> names(Filter.contains("parts", Map.of("skew", "x"))))
                .hasMessageContaining("no field `skew`");
        assertThatThrownBy(() -> names(Filter.contains("parts", map("geo", null))))
                .hasMessageContaining("null");
        refused("home.since", "TYPE", () -> names(Filter.gt("home.since", "soon")));
        assertThatThrownBy(() -> Schemas.parse("@shape A { n: int }\n@shape B { a: A, @check(\"m\", a.m > 1) }"))
                .hasMessageContaining("A has no field `m`");
        assertThatThrownBy(() -> Schemas.parse("@shape A { n: int }\n@shape B { a: A, @check(\"m\", a.n > \"x\") }"))
                .hasMessageContaining("not a value of the field's type");
        assertThat(SCHEMAS.get("Site").print()).contains("home.floor <= cap");
    }

    @Test
    void pagesFollowTheOrderOfANestedField() {
        Map<String, String> orders = Map.of(
                "home.floor",
                "abcd",
                "home.since desc",
                "dbac",
                "home.since",
                "cabd",
                "home.geo.lat nulls first",
                "bcda");
        orders.forEach((term, expected) -> {
            RecordQuery query = sites.orderBy(term).limit(1);
            StringBuilder seen = new StringBuilder();
            for (RecordTable page = query.all();
                    !page.isEmpty();
                    page = query.after(page.get(0)).all()) {
                seen.append(page.get(0).get("name"));
            }
            assertThat(seen.toString()).as(term).isEqualTo(expected);
        });
    }

    @Test
    void containsTestsForAnItemOrAPartOfOne() {
        RecordQuery red = sites.where(Filter.contains("tags", "red"));
        RecordQuery twoOfX = sites.where(Filter.contains("parts", Map.of("sku", "x", "count", 2)));

        assertThat(names(twoOfX)).isEqualTo("a");
        assertThat(names(red)).isEqualTo("a");
        assertThat(names(Filter.not(Filter.contains("tags", "50%")))).isEqualTo("b");
        assertThat(names(Filter.contains("tags", "\0"))).isEmpty();
        assertThat(names(Filter.contains("codes", 2).and(Filter.contains("home.keys", "7"))))
                .isEqualTo("a");
        assertThat(names(Filter.contains("home.keys", "seven"))).isEmpty();
        assertThat(names(Filter.contains("parts", Map.of("sku", "x")))).isEqualTo("ab");
        assertThat(names(Filter.contains("parts", Map.of("sku", "x", "count", "1"))))
                .isEqualTo("b");
        assertThat(names(Filter.contains("parts", Map.of("geo", Map.of("lat", 1.5)))))
                .isEqualTo("a");
        assertThat(names(Filter.contains("parts", SCHEMAS.get("Part").record(Map.of("sku", "x")))))
                .isEqualTo("ab");
    }

    @Test
    void nestedFieldsAreAggregatedAndGroupedBy() {
        assertThat(sites.sum("home.floor")).contains(19L);
        assertThat(sites.sum("home.rent")).contains(new BigDecimal("12.5000"));
        assertThat(sites.avg("home.geo.lat")).contains(59.9);
        assertThat(sites.max("home.floor")).contains(10L);
        assertThat(sites.min("home.since")).contains(Instant.parse("2024-01-01T09:30:00Z"));
        assertThat(sites.groupBy("home.floor").count()).containsExactly(entry(9L, 1L), entry(10L, 1L), entry(null, 2L));
        assertThat(sites.groupBy("home.country")
                        .orderBy("max(home.floor) desc nulls last")
                        .count()
                        .keySet())
                .containsExactly("SE", "it's \\ NO", null);
        assertThat(database.records.store("Visit").groupBy("site.home.lift").count())
                .containsExactly(entry(true, 1L));
    }

    @Test
    void aCheckMeansTheSameInJavaAndInTheTable() {
        Map<String, Boolean> homes = Map.of(
                "{\"floor\": 9}", true,
                "{\"floor\": 10}", false,
                "{\"floor\": null}", true,
                "{\"since\": \"2000-01-01T00:00:00.500Z\"}", true,
                "{\"since\": \"2000-01-01T00:00:00Z\"}", false,
                "{\"since\": \"2000-01-01T01:00:00+02:00\"}", false,
                "{\"built\": \"2020-01-01\"}", true,
                "{\"built\": \"2020-01-02\"}", false);
        homes.forEach((home, passes) -> {
            SchemaRecord record = SCHEMAS.get("Site")
                    .recordFromJson("{\"cap\": 9, \"opens\": \"2020-01-01\", \"home\": " + home + "}");
            assertThat(record.validate().isValid()).as(home).isEqualTo(passes);
            String insert = "insert into sites (cap, opens, home) values (9, '2020-01-01', '" + home + "');"
                    + "delete from sites where name is null";
            if (passes) {
                database.sql(insert);
            } else {
                assertThatThrownBy(() -> database.sql(insert)).as(home).hasMessageContaining("check");
            }
        });
        refused("home.floor", "CHECK", () -> sites.insert(Map.of("cap", 1, "home", Map.of("floor", 2))));
        refused("home.floor", "CHECK", () -> sites.where("name", "a").updateAll(Map.of("cap", 1)));
        refused("home.floor", "CHECK", () -> sites.where("name", "a").increment("cap", -1));
    }

    @Test
    void anIndexServesEachFilter() throws SQLException {
        List<Filter> filters = List.of(
                Filter.eq("home.city", "Oslo"),
                Filter.gt("home.floor", 9),
                Filter.in("home.floor", List.of(1, 2)),
                Filter.lt("home.since", Instant.EPOCH),
                Filter.eq("home.country", "SE"),
                Filter.contains("tags", "red"),
                Filter.contains("codes", 1),
                Filter.contains("home.keys", 7),
                Filter.contains("parts", Map.of("sku", "x")));
        for (Filter filter : filters) {
            String sql =
                    database.statementsOf(() -> sites.where(filter).count()).get(0);
            assertThat(planOf(sql)).as(sql).contains("Index Cond");
        }
        String sorted =
                database.statementsOf(() -> sites.orderBy("home.since").all()).get(0);
        assertThat(planOf(sorted)).contains("Presorted Key");
    }

    /** The plan that serves any value of the statement's one parameter. */
    private static String planOf(String sql) throws SQLException {
        try (Connection connection = postgres.dataSource().getConnection();
                Statement statement = connection.createStatement()) {
            statement.execute(
                    "set enable_seqscan = off; set enable_sort = off; set plan_cache_mode = force_generic_plan;"
                            + "prepare query as " + sql.replace("?", "$1"));
            StringBuilder plan = new StringBuilder();
            try (ResultSet lines =
                    statement.executeQuery("explain execute query" + (sql.contains("?") ? "(null)" : ""))) {
                while (lines.next()) {
                    plan.append(lines.getString(1)).append('\n');
                }
            }
            return plan.toString();
        }
    }

    static final class Site extends TypedRecord<Site> {
        static final ViewField<Site, SchemaRecord> HOME = new ViewField<>(ViewValue.of("home", SchemaRecord.class));
        static final ViewField.Items<Site, String> TAGS =
                new ViewField.Items<>(ViewValue.of("tags", String.class).list());

        Site(SchemaRecord record) {
            super(record);
        }

        @Override
        public Site withRecord(SchemaRecord record) {
            return new Site(record);
        }
    }

    @Test
    void typedFieldsLeadIntoNestedValues() {
        ViewStore<Site, Long> typed = new ViewStore<>(sites, Site::new, ViewValue.of("id", Long.class));
        ViewField.Text<SchemaRecord> city = new ViewField.Text<>(ViewValue.of("city", String.class));
        ViewField<SchemaRecord, Long> floor = new ViewField<>(ViewValue.of("floor", Long.class));
        ViewField.Items<SchemaRecord, Long> keys =
                new ViewField.Items<>(ViewValue.of("keys", Long.class).list());

        assertThat(names(typed.where(Site.HOME.then(city).startsWith("B")).untyped()))
                .isEqualTo("b");
        assertThat(names(typed.orderBy(Site.HOME.then(floor).desc()).untyped())).isEqualTo("cdba");
        assertThat(typed.where(Site.TAGS
                                .contains("red")
                                .and(Site.HOME.then(keys).contains(7L)))
                        .sum(Site.HOME.then(floor)))
                .contains(9L);
    }
}

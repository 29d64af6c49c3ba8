package dev.rubric.tests.persistence;

import dev.rubric.Schemas;
import java.time.Instant;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The tables of the write matrix. They have the same fields and rows, and differ in what their schemas add. */
enum MemberTable {
    PLAIN("Plain"),
    /** Has no soft delete, and a badge refers to {@link #RIVAL}. */
    HARD("Hard"),
    /** Has a transform, a field rule and an {@code ensure}. */
    RULED("Ruled"),
    HOOKED("Hooked"),
    HOOKED_IN_BULK("Bulk"),
    /** Has authors and history. */
    AUTHORED("Authored"),
    /** The same, with hooks in bulk. */
    AUTHORED_HOOKED("Signed"),
    /** Has columns that the database fills, one held as text, and a code whose case does not count. Not on H2. */
    FILLED("Filled"),
    /** The same, with hooks in bulk. */
    FILLED_HOOKED("Stuffed"),
    /** Has the rows of two tenants, a card that is unique across them, and a reference to itself. Not on H2. */
    TENANT("Tenant"),
    /** The same, with hooks in bulk and no soft delete. */
    TENANT_HOOKED("Lodger");

    /** The row that rules change and delete. */
    static final long STORED = 1;
    /** A row that holds unique values. */
    static final long RIVAL = 2;
    /** A soft-deleted row. */
    static final long DELETED = 3;

    /** A row that only the other tenant has. Its other rows repeat the keys and unique values of ours. */
    static final long FOREIGN = 9;

    static final long OWN_TENANT = 7;
    static final long OTHER_TENANT = 8;
    static final long STORED_VERSION = 3;
    static final Instant LONG_AGO = Instant.parse("2020-01-01T00:00:00Z");

    private static final String FILLED_FIELDS = """
            mark:   string(required, sqlDefault: "upper('m')")
            rank:   int(sqlDefault: "3 + 4")
            ticket: int(auto)
            shout:  string(sqlGenerated: "upper(name)")
            origin: string(sqlType: "inet")
            prefs:  json

            """;

    private static final String TENANT_FIELDS = """
            org:    int
            card:   string(unique, acrossTenants)
            mentor: belongsTo(%s)
            @tenant(org)
            """;

    final String schema;
    private final String table;

    MemberTable(String prefix) {
        schema = prefix + "Member";
        table = prefix.toLowerCase(Locale.ROOT) + "_members";
    }

    static String declarations(boolean h2) {
        return """
                @schema Team { id: int }
                @schema Badge { id: int, holder: belongsTo(HardMember) }
                """
                + Stream.of(values())
                        .filter(table -> !h2 || table.isOnH2())
                        .map(MemberTable::declaration)
                        .collect(Collectors.joining());
    }

    private String declaration() {
        return """
                @schema %s {
                    id:    int
                    code:  string(required, unique%s)
                    name:  string(required, min: 2, max: 20)
                    email: email(unique, coerce: ["trim", "lower"])
                    tier:  enum("basic", "gold")(default: "basic")
                    note:  text
                    slug:  string
                    tags:  list(slug)
                    fee:   decimal(precision: 6, scale: 2)
                    low:   int(min: 0)
                    high:  int
                    team:  belongsTo(Team)
                    seat:  int(unique: teamId)
                    @check("The range is upside down", high, high >= low)
                    @idStart(100)
                    @timestamps
                    @version
                    %s
                }
                """.formatted(
                        schema,
                        isFilled() ? ", ignoreCase" : "",
                        (softDeletes() ? "@softDelete\n" : "")
                                + (hasAuthors() ? "@authors\n@history\n" : "")
                                + (isFilled() ? FILLED_FIELDS : "")
                                + (hasTenants() ? TENANT_FIELDS.formatted(schema) : ""));
    }

    boolean isOnH2() {
        return !isFilled() && !hasTenants();
    }

    boolean softDeletes() {
        return this != HARD && this != TENANT_HOOKED;
    }

    boolean hasAuthors() {
        return this == AUTHORED || this == AUTHORED_HOOKED;
    }

    boolean hasTenants() {
        return this == TENANT || this == TENANT_HOOKED;
    }

    /** The other tenant's rows, as text. */
    Object othersRows(Database database) {
        return hasTenants()
                ? database.sql("select string_agg(t::text, ' ' order by id) from %s t where org <> %d"
                        .formatted(table, OWN_TENANT))
                : "";
    }

    boolean isFilled() {
        return this == FILLED || this == FILLED_HOOKED;
    }

    static Schemas schemas(RecordedHooks hooks, boolean h2) {
        Schemas schemas = Schemas.parse(declarations(h2))
                .with(
                        RULED.schema,
                        member -> member.transform("slug", input -> input.get("first") + "-" + input.get("last"))
                                .rule("note", "RUDE", "Be polite", note -> !note.equals("rude"))
                                .ensure(
                                        "A gold member has a note",
                                        "note",
                                        r -> !"gold".equals(r.get("tier")) || r.get("note") != null))
                .with(HOOKED.schema, hooks::attachTo)
                .with(AUTHORED_HOOKED.schema, member -> hooks.attachTo(member).hooksInBulk())
                .with(HOOKED_IN_BULK.schema, member -> hooks.attachTo(member).hooksInBulk());
        return h2
                ? schemas
                : schemas.with(
                                FILLED_HOOKED.schema,
                                member -> hooks.attachTo(member).hooksInBulk())
                        .with(
                                TENANT_HOOKED.schema,
                                member -> hooks.attachTo(member).hooksInBulk());
    }

    boolean hasBehaviour() {
        return this != PLAIN && this != HARD && this != FILLED && this != TENANT && this != AUTHORED;
    }

    /** Leaves the table with just its first rows, by plain SQL that PostgreSQL and H2 both take. */
    void reset(Database database) {
        if (hasTenants()) {
            database.sql("""
                    delete from %s;
                    insert into %1$s (org, id, code, name, email, card, team_id, seat, version) values
                        (8, 1, 'ada', 'Their Ada', 'ada@example.com', null, 1, 1, 3),
                        (8, 9, 'zed', 'Zed', 'zed@example.com', 'z-card', 2, 5, 0),
                        (7, 1, 'ada', 'Ada', 'ada@example.com', 'a-card', 1, 1, 3),
                        (7, 2, 'bob', 'Bob', 'bob@example.com', null, 1, 2, 0)""".formatted(table));
            return;
        }
        database.sql("""
                delete from "badges";
                delete from "%1$s";
                insert into "%1$s" ("id", "code", "name", "email", "tier", "note", "slug", "tags", "fee", "low", "high",
                        "team_id", "seat", "version", "created_at", "updated_at") values
                    (1, 'ada', 'Ada', 'ada@example.com', 'gold', 'kept', 'ada-king', '["a"]', 1.50, 5, 9, 1, 1, 3, %2$s, %2$s),
                    (2, 'bob', 'Bob', 'bob@example.com', 'basic', null, null, null, null, null, null, 1, 2, 0, %2$s, %2$s),
                    (3, 'cy', 'Cy', 'cy@example.com', 'basic', null, null, null, null, null, null, null, null, 0, %2$s, %2$s);
                """.concat(
                        this == HARD
                                ? "insert into \"badges\" (\"id\", \"holder_id\") values (1, 2)"
                                : "update \"%1$s\" set \"deleted_at\" = %2$s where \"id\" = 3")
                .formatted(table, "timestamp with time zone '2020-01-01 00:00:00+00'"));
        if (hasAuthors()) {
            database.sql("update \"%s\" set \"created_by\" = 'founder', \"updated_by\" = 'previous'".formatted(table));
        } else if (isFilled()) {
            database.sql(
                    "update " + table + " set mark = 'x', rank = 1, origin = '10.0.0.1', prefs = 'null' where id = 1");
        }
    }
}

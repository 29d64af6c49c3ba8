package dev.rubric.liquibase.internal.sql;

import dev.rubric.internal.column.SqlText;
import dev.rubric.internal.model.Names;
import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.table.Sql;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.TypeCatalog;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The statements and the guards of one PostgreSQL enum type. */
public record EnumDdl(SqlType type) {
    private static final String CREATE = """
            IF {own} IS NULL THEN
                CREATE TYPE {type} AS ENUM ({labels});
                COMMENT ON TYPE {type} IS {ours};
            END IF;""";

    private static final String DROP = """
            IF obj_description({own}, 'pg_type') = {ours} THEN
                DROP TYPE {type};
            END IF;
            EXCEPTION WHEN dependent_objects_still_exist THEN NULL;""";

    // A value that was added by hand, and that the changelog does not know, stays.
    private static final String SUCCEED = """
            DO $enum$ DECLARE former pg_type; named text; labels text; granted record;
            BEGIN
                SELECT * INTO former FROM pg_type WHERE oid = {own};
                named := format('%s.%I', former.typnamespace::regnamespace, former.typname);
                labels := (SELECT string_agg(quote_literal(label), ', ' ORDER BY place) FROM unnest({labels} || ARRAY(
                    SELECT enumlabel::text FROM pg_enum WHERE enumtypid = former.oid AND enumlabel <> ALL ({known})
                    ORDER BY enumsortorder)) WITH ORDINALITY AS listed(label, place));
                EXECUTE format('ALTER TYPE %s RENAME TO %I', named, {interim});
                EXECUTE format('CREATE TYPE %s AS ENUM (%s)', named, labels);
                EXECUTE format('COMMENT ON TYPE %s IS %L', named, obj_description(former.oid, 'pg_type'));
                EXECUTE format('ALTER TYPE %s OWNER TO %s', named, former.typowner::regrole);
                IF former.typacl IS NOT NULL THEN EXECUTE format('REVOKE ALL ON TYPE %s FROM PUBLIC', named); END IF;
                FOR granted IN SELECT * FROM aclexplode(former.typacl) LOOP
                    EXECUTE format('GRANT USAGE ON TYPE %s TO %s %s', named, coalesce(nullif(granted.grantee, 0)::regrole::text, 'PUBLIC'),
                        CASE WHEN granted.is_grantable THEN 'WITH GRANT OPTION' END);
                END LOOP;
            END $enum$""";

    private static final String OTHER_VALUES = """
            (SELECT 'the type ' || {name} || ' exists already, and is not an enum with the declared values' FROM pg_type t
             WHERE oid = {own} AND NOT {labels} <@ ARRAY(SELECT enumlabel::text FROM pg_enum WHERE enumtypid = t.oid))""";

    private static final String ELSEWHERE = """
            (SELECT format('the database schema %s has no type %s, and one in another is not to be touched', current_schema(), {name})
             WHERE {own} IS NULL)""";

    // What hangs on the columns is set aside. Whatever else uses the type, or reads one of them, is in the way.
    private static final String USERS = """
            (WITH held AS (SELECT * FROM pg_attribute WHERE {columns}), kept AS (SELECT * FROM pg_attribute WHERE {kept})
             SELECT 'the type ' || {name} || ' is used by '
                 || string_agg(DISTINCT regexp_replace(pg_describe_object(d.classid, d.objid, d.objsubid),
                     '^(rule _RETURN on|column .* of) (?=(materialized )?view )', ''), ', ')
             FROM pg_depend AS d JOIN pg_type t ON t.oid = {own}
             WHERE d.deptype = 'n' AND (d.refclassid = t.tableoid AND d.refobjid IN (t.oid, t.typarray)
                 OR d.refclassid = 'pg_class'::regclass AND (d.refobjid, d.refobjsubid) IN (SELECT attrelid, attnum FROM kept))
             AND (d.classid, d.objid, d.objsubid) NOT IN (SELECT 'pg_class'::regclass, attrelid, attnum FROM held
                 UNION ALL SELECT k.tableoid, k.oid, 0 FROM pg_constraint k JOIN held ON conrelid = attrelid
                 UNION ALL SELECT 'pg_class'::regclass, indexrelid, 0 FROM pg_index JOIN held ON indrelid = attrelid
                 UNION ALL SELECT f.tableoid, f.oid, 0 FROM pg_attrdef f JOIN held ON (adrelid, adnum) = (attrelid, attnum)
                     WHERE attgenerated = ''))""";

    private static final String NAMED_VALUE = """
            (SELECT 'the value ' || {label} || ' of ' || {name} || ' is named by ' || string_agg(DISTINCT pg_describe_object(d.classid, d.objid, 0), ', ')
                 || ', which the schemas do not declare'
             FROM pg_depend AS d JOIN pg_type t ON t.oid = {own} CROSS JOIN pg_identify_object_as_address(d.classid, d.objid, 0) AS o,
                 concat((SELECT pg_get_constraintdef(oid) FROM pg_constraint k WHERE (k.tableoid, k.oid) = (d.classid, d.objid) AND conislocal),
                     (SELECT pg_get_indexdef(oid) FROM pg_class c WHERE (c.tableoid, c.oid) = (d.classid, d.objid) AND NOT relispartition),
                     (SELECT pg_get_expr(adbin, adrelid) FROM pg_attrdef f WHERE (f.tableoid, f.oid) = (d.classid, d.objid))) AS code
             WHERE d.refclassid = t.tableoid AND d.refobjid IN (t.oid, t.typarray) AND code ~ {pattern}
             AND o.object_names[cardinality(o.object_names)] <> ALL ({ours}::text[]))""";

    /** A column of the type, or of its array. One that is {@code past} is a history's, whose values stop no change. */
    public record Holder(TableSpec.Name table, String column, boolean array, boolean past) {
        /** The rows that hold one of these labels. */
        public RowSelection holding(List<String> labels, String problem) {
            String value = RowSelection.column(column);
            String test = array ? "::text[] && " + Ddl.texts(labels) : "::text = ANY (" + Ddl.texts(labels) + ")";
            return new RowSelection(table, value + test, table + "." + column, problem);
        }
    }

    private @Nullable String schema() {
        return type.nameParts().size() > 1 ? type.nameParts().get(0) : null;
    }

    /** A name with no schema must not be found further along the search path. */
    private SqlTemplate template(String text) {
        String name = SqlText.quoted(type.name());
        return new SqlTemplate(text, Map.of("type", type.name(), "name", name, "ours", TypeCatalog.OURS))
                .with(
                        "own",
                        "to_regtype(" + (schema() == null ? "quote_ident(current_schema()) || '.' || " : "") + name
                                + ")");
    }

    /** The real database may have it already, for tables that the changelog does not know. */
    public List<String> create(List<String> labels) {
        List<String> sql = new ArrayList<>(TableDdl.createSchema(schema()));
        sql.add(Ddl.block(template(CREATE)
                .with("labels", labels.stream().map(SqlText::quoted).collect(Collectors.joining(", ")))
                .sql()));
        return sql;
    }

    /** Only if {@link #create} made it, and nothing uses it. */
    public List<String> drop() {
        List<String> sql = new ArrayList<>(List.of(Ddl.block(template(DROP).sql())));
        sql.addAll(TableDdl.dropSchema(schema()));
        return sql;
    }

    /** With no label to go before, it is the last. */
    public String add(String label, @Nullable String before) {
        return "ALTER TYPE " + type + " ADD VALUE IF NOT EXISTS " + SqlText.quoted(label)
                + (before == null ? "" : " BEFORE " + SqlText.quoted(before));
    }

    public String rename(String from, String to) {
        return "ALTER TYPE " + type + " RENAME VALUE " + SqlText.quoted(from) + " TO " + SqlText.quoted(to);
    }

    /** PostgreSQL can neither remove nor move a label, so a new type takes the name and the columns of the old. */
    public List<String> rebuild(List<String> labels, List<String> removed, List<Holder> holders, String problem) {
        String interim = Names.withHash("replaced", type.name());
        List<String> sql = new ArrayList<>();
        byTable(holders).keySet().forEach(table -> sql.add(Ddl.lock(table, "ACCESS EXCLUSIVE")));
        if (!removed.isEmpty() && holders.stream().anyMatch(holder -> !holder.past)) {
            sql.add(DataChecks.block(holders.stream()
                    .filter(holder -> !holder.past)
                    .map(holder -> DataChecks.of(holder.holding(removed, problem)))
                    .toList()));
        }
        for (Holder holder : holders) {
            if (holder.past && !removed.isEmpty()) {
                String gone = holder.holding(removed, problem).where();
                sql.add(new PastValues(holder.table, holder.column).copy(removal(removed), gone, gone));
            }
        }
        sql.add(new KeptParts(byTable(holders), false).setAside());
        sql.add(template(SUCCEED)
                .with("labels", Ddl.texts(labels) + "::text[]")
                .with(
                        "known",
                        Ddl.texts(
                                Stream.concat(labels.stream(), removed.stream()).toList()))
                .withText("interim", interim)
                .sql());
        for (Holder holder : holders) {
            String brackets = holder.array ? "[]" : "";
            String using = Sql.name(holder.column) + "::text" + brackets + "::" + type + brackets;
            sql.add(ColumnRetyping.alter(holder.table, holder.column, type + brackets, "", using));
        }
        sql.add(KeptParts.RESTORE);
        sql.add("DROP TYPE " + new TableSpec.Name(schema(), interim).sql());
        return sql;
    }

    private String removal(List<String> removed) {
        return "the removal of " + removed + " from " + type;
    }

    /** Once the removed labels are back, so are the past values that held them. */
    public List<String> revive(List<String> removed, List<Holder> holders) {
        return holders.stream()
                .filter(holder -> holder.past && !removed.isEmpty())
                .map(holder -> new PastValues(holder.table, holder.column).revive(removal(removed)))
                .toList();
    }

    /** For a rollback, which leaves the labels where the type cannot be rebuilt. */
    public String removeIfFree(List<String> labels, List<String> removed, List<Holder> holders, String problem) {
        String findings = Stream.concat(
                        Stream.of(users(holders, holders)),
                        Stream.concat(removed.stream().map(label -> naming(label, List.of())), fixed(holders).stream()))
                .map(StepGuard::finding)
                .collect(Collectors.joining(",\n"));
        String body = "IF coalesce(" + findings + ") IS NOT NULL THEN RETURN; END IF;\n"
                + String.join(";\n", rebuild(labels, removed, holders, problem)) + ";";
        return "DO $if_free$ BEGIN\n" + TextEscapes.sql(body).indent(4) + "END $if_free$";
    }

    private static Map<TableSpec.Name, List<String>> byTable(List<Holder> holders) {
        return holders.stream()
                .collect(Collectors.groupingBy(
                        Holder::table, LinkedHashMap::new, Collectors.mapping(Holder::column, Collectors.toList())));
    }

    public StepGuard otherValues(List<String> labels) {
        return StepGuard.of(
                template(OTHER_VALUES).with("labels", Ddl.texts(labels)),
                "declare the values that it has, or give the field another `sqlType`");
    }

    public List<StepGuard> inOwnSchema() {
        return schema() != null
                ? List.of()
                : List.of(StepGuard.of(
                        template(ELSEWHERE), "if that one is meant, write its schema's name in `sqlType`"));
    }

    /**
     * What stops a rebuild.
     *
     * @param holders the declared columns of the type
     * @param kept those of them that still have it when it is rebuilt
     */
    public StepGuard users(List<Holder> holders, List<Holder> kept) {
        return StepGuard.of(
                template(USERS)
                        .with("columns", KeptParts.among(byTable(holders)))
                        .with("kept", KeptParts.among(byTable(kept))),
                "removing or moving a value makes the type anew, so drop that first, and create it again afterwards; "
                        + StepGuard.BY_HAND);
    }

    /** The columns whose type PostgreSQL does not change. */
    public static List<StepGuard> fixed(List<Holder> holders) {
        return holders.stream()
                .flatMap(holder -> Stream.of(
                        PartitionGuards.outsidePartitionKey(holder.table, holder.column),
                        PartitionGuards.ownColumn(holder.table, holder.column)))
                .toList();
    }

    /** The constraints, indexes and columns' defaults that name a label, but for these. */
    public StepGuard naming(String label, Collection<String> ours) {
        String word = TriggerGuards.pattern(label);
        String pattern = "'" + word + "'::|'[{]([^']*,)?\"?" + word + "\"?(,[^']*)?[}]'::";
        return new StepGuard(
                StepGuard.Kind.BY_NAME,
                template(NAMED_VALUE)
                        .withText("label", label)
                        .withText("pattern", pattern)
                        .with("ours", Ddl.texts(ours))
                        .sql(),
                "change or drop that first; " + StepGuard.BY_HAND);
    }
}

package dev.rubric.tests.evolution;

import dev.rubric.liquibase.Plan;
import dev.rubric.liquibase.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A database's catalog as facts. They go by oids and column numbers, so a rename changes only the fact of the name. */
final class CatalogFacts {

    /**
     * One fact. Its table and columns only say which steps may change it.
     *
     * @param excuse what the description of such a step must hold, as a regular expression
     */
    record Fact(String excuse, String table, List<String> columns) {}

    private static final String QUERY = """
            SELECT concat_ws(' ', owner, numbers, replace(fact, 'other.', '')), excuse,
                CASE nspname WHEN 'public' THEN (SELECT relname FROM pg_class WHERE oid = coalesce(pg_partition_root(owner), owner)) ELSE '' END,
                array_to_string(ARRAY(SELECT attname FROM pg_attribute WHERE attrelid = owner AND attnum = ANY (numbers) ORDER BY attnum), ' ')
            FROM (
                SELECT oid, '{}'::int2[], '', 'table ' || relname FROM pg_class
                UNION ALL SELECT oid, '{}', '^drop ', (relkind, relacl, reloptions, relrowsecurity, relreplident, obj_description(oid, 'pg_class'),
                    pg_get_expr(relpartbound, oid))::text FROM pg_class
                UNION ALL SELECT attrelid, ARRAY[attnum], excuse, fact
                FROM pg_attribute JOIN pg_type t ON t.oid = atttypid LEFT JOIN pg_attrdef ON (adrelid, adnum) = (attrelid, attnum), LATERAL (VALUES
                    ('^drop |collat', 'collation ' || nullif(attcollation, typcollation)),
                    ('', (attname, format_type(atttypid, atttypmod), attnotnull, attidentity, pg_get_expr(adbin, adrelid))::text),
                    ('^drop ', ('column', CASE typtype WHEN 'd' THEN typname END, nullif(attstorage, typstorage),
                        attcompression, attstattarget, substring(attoptions::text FROM 'n_distinct=[0-9]*'), attacl, col_description(attrelid, attnum))::text)) AS facts(excuse, fact)
                WHERE attnum > 0 AND NOT attisdropped
                UNION ALL SELECT conrelid, conkey, excuse, fact FROM pg_constraint, LATERAL (VALUES
                    ('^drop |on update', (contype, confupdtype, condeferrable, condeferred)::text),
                    ('', (contype, confrelid, confdeltype, convalidated, pg_get_expr(conbin, conrelid))::text),
                    ('^drop ', (contype, substring(conname FROM '^own_.*'), confmatchtype,
                        obj_description(oid, 'pg_constraint'))::text)) AS facts(excuse, fact)
                WHERE contype <> 'n' AND conparentid = 0 AND conislocal
                UNION ALL SELECT indrelid, ARRAY(SELECT unnest(indkey) EXCEPT SELECT 0::int2 UNION SELECT refobjsubid::int2 FROM pg_depend
                        WHERE (classid, objid) = ('pg_class'::regclass, indexrelid) AND refobjsubid > 0 ORDER BY 1),
                    excuse, fact FROM pg_index JOIN pg_class ON oid = indexrelid, LATERAL (VALUES
                    ('', ('index', indisunique, indisvalid, indpred IS NULL)::text),
                    ('^drop ', ('index', substring(relname FROM '^own_.*'), indnatts, indisclustered, reloptions, obj_description(oid, 'pg_class'))::text))
                    AS facts(excuse, fact)
                UNION ALL SELECT tgrelid, '{}', '^drop ', (tgname, tgenabled, tgfoid)::text FROM pg_trigger WHERE NOT tgisinternal AND tgname !~ '^rubric_history'
                UNION ALL SELECT polrelid, '{}', '^drop ', (polname, polroles, polcmd)::text FROM pg_policy
            ) AS facts(owner, numbers, excuse, fact) JOIN pg_class c ON c.oid = owner JOIN pg_namespace n ON n.oid = relnamespace
            WHERE fact IS NOT NULL AND relkind IN ('r', 'p', 'v') AND nspname !~ '^(pg_|information)' AND relname !~ '^databasechangelog|_history$'""";

    private CatalogFacts() {}

    /** By what each says. */
    static Map<String, Fact> of(Project project) {
        Map<String, Fact> facts = new TreeMap<>();
        for (List<Object> row : project.database.rows(QUERY)) {
            List<String> columns = Stream.of(row.get(3).toString().split(" ", -1))
                    .filter(name -> !name.isEmpty())
                    .toList();
            facts.put(
                    (String) row.get(0),
                    new Fact((String) row.get(1), row.get(2).toString(), columns));
        }
        return facts;
    }

    /** What has gone or come although no step names it. Only a drop may take what the schemas cannot say. */
    static List<String> unexplained(Map<String, Fact> before, Map<String, Fact> after, Plan plan) {
        List<String> found = new ArrayList<>();
        before.forEach((text, fact) -> {
            if (!after.containsKey(text) && !named(fact, plan, fact.excuse) && !moved(text, fact, after, plan)) {
                found.add("gone: " + text + " " + fact);
            }
        });
        after.forEach((text, fact) -> {
            if (!before.containsKey(text) && !named(fact, plan, "")) {
                found.add("new: " + text + " " + fact);
            }
        });
        return found;
    }

    /** A generated column that is made anew gets another number, and must bring its facts along. */
    private static boolean moved(String text, Fact fact, Map<String, Fact> after, Plan plan) {
        return named(fact, plan, "^compute ")
                && after.keySet().stream().map(CatalogFacts::unnumbered).anyMatch(unnumbered(text)::equals);
    }

    private static String unnumbered(String text) {
        return text.replaceFirst("\\{.*?}", "");
    }

    private static boolean named(Fact fact, Plan plan, String excuse) {
        return plan.steps().stream()
                .filter(step -> step.table().replace("_new", "").equals(fact.table.replace("_new", "")))
                .map(Step::description)
                .filter(description -> Pattern.compile(excuse + "|primary key| tenant$|row security")
                        .matcher(description)
                        .find())
                .anyMatch(description -> description.matches("(create|drop) table .*")
                        || (fact.columns.isEmpty() && description.matches("rename table.*|.* row security .*"))
                        || fact.columns.stream().anyMatch(column -> description.matches(".*\\b" + column + "\\b.*")));
    }
}

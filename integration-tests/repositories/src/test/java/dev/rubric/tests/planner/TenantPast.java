package dev.rubric.tests.planner;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.SchemaRecord;
import dev.rubric.jpa.RecordQuery;
import dev.rubric.jpa.Records;
import dev.rubric.testing.TestDatabase;
import java.sql.Timestamp;
import java.time.Instant;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What one tenant's projects are and have been. A project is a line of its code, version, stage, words, tasks, brief and
 * labels.
 */
final class TenantPast {
    private static final List<String> TABLES = List.of("projects", "tasks", "briefs", "labels", "project_labels");

    private static final String STORED = """
            select concat_ws(' ', code, 'v' || version, stage, '[' || array_to_string(words, ', ') || ']',
                (select string_agg(position || '[' || array_to_string(passed, ', ') || ']', ' ' order by position)
                    from tasks c where (c.org, project_id) = (p.org, p.id) and c.deleted_at is null),
                (select text from briefs c where (c.org, project_id) = (p.org, p.id) and c.deleted_at is null),
                (select string_agg('#' || name, ' ' order by l.id) from project_labels c
                    join labels l on (l.org, l.id) = (c.org, label_id)
                    where (c.org, project_id) = (p.org, p.id) and c.deleted_at is null))
            from projects p where org = %d and deleted_at is null order by id""";

    private final TestDatabase database;
    private final long tenant;
    private final Map<Instant, List<String>> states = new LinkedHashMap<>();
    private final Set<String> seenEntries = new HashSet<>();

    TenantPast(TestDatabase database, long tenant) {
        this.database = database;
        this.tenant = tenant;
    }

    /** Checks the tables and the store against these projects, and the past against all that were given before. */
    void assertNow(Records records, String... projects) {
        assertThat(texts(STORED.formatted(tenant))).as("the tables").containsExactly(projects);
        assertThat(read(records.forTenant(tenant).store("Project"))).containsExactly(projects);
        states.put(((Timestamp) requireNonNull(database.value("select now()"))).toInstant(), List.of(projects));
        assertPast(records, UnaryOperator.identity());
    }

    /** The function says what a migration has made of a project's line. */
    void assertPast(Records records, UnaryOperator<String> migrated) {
        states.forEach((then, projects) -> assertThat(
                        read(records.forTenant(tenant).store("Project").asOf(then)))
                .as("as of %s", then)
                .isEqualTo(projects.stream().map(migrated).toList()));
    }

    /** The entries that the history tables have gained since the last call, each as its table, operation and actor. */
    List<String> newEntries() {
        return TABLES.stream()
                .flatMap(table -> texts("""
                        select concat_ws(' ', rubric_entry, '%1$s', rubric_operation, rubric_actor)
                        from %1$s_history where org = %2$d order by rubric_entry""".formatted(table, tenant)).stream())
                .filter(seenEntries::add)
                .map(entry -> entry.substring(entry.indexOf(' ') + 1))
                .toList();
    }

    /** Every row of the tenant, deleted or not, with the transaction that last wrote it, and every entry. */
    List<String> everyRow() {
        return TABLES.stream()
                .flatMap(table -> Stream.of(table, table + "_history"))
                .flatMap(table ->
                        texts("select t.xmin || t::text from %s t where org = %d order by 1".formatted(table, tenant))
                                .stream())
                .toList();
    }

    private List<String> texts(String sql) {
        return database.rows(sql).stream().map(row -> (String) row.get(0)).toList();
    }

    private static List<String> read(RecordQuery projects) {
        return projects.includes("tasks", "brief", "labels").all().stream()
                .map(TenantPast::line)
                .toList();
    }

    static String line(SchemaRecord project) {
        SchemaRecord brief = project.one("brief");
        return Stream.<Stream<?>>of(
                        Stream.of(
                                project.get("code"),
                                "v" + project.get("version"),
                                project.get("stage"),
                                project.get("words")),
                        project.many("tasks").stream().map(task -> task.get("position") + "" + task.get("passed")),
                        Stream.ofNullable(brief).map(one -> one.get("text")),
                        project.many("labels").stream().map(label -> "#" + label.get("name")))
                .flatMap(parts -> parts.map(String::valueOf))
                .collect(Collectors.joining(" "));
    }
}

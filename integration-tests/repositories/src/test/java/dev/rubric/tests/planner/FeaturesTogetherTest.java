package dev.rubric.tests.planner;

import static dev.rubric.tests.planner.model.Stage.DONE;
import static dev.rubric.tests.planner.model.Stage.DRAFT;
import static dev.rubric.tests.planner.model.Stage.OPEN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Collections.nCopies;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.InvalidRecordException;
import dev.rubric.RecordTable;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.jpa.HistoryEntry;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.tests.planner.model.Brief;
import dev.rubric.tests.planner.model.Project;
import dev.rubric.tests.planner.model.Stage;
import dev.rubric.tests.planner.model.Task;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceConfiguration;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Window;

/**
 * The life of a tenant's trees with history and soft delete, on enum and array columns: through a repository, a serialized
 * copy, an export and a migration. A second tenant has the same keys, and never changes.
 */
class FeaturesTogetherTest {
    private static final String FIRST_A = "A v0 open [x, \"y\"] 1[draft] 2[draft, done] 3[] first #red #green";
    private static final String FIRST_B = "B v0 done [x] 1[open] #green";

    private Planner planner;
    private Projects projects;
    private TenantPast own;
    private TenantPast other;
    private List<String> othersRows = List.of();

    @ParameterizedTest(name = "rowSecurity: {0}")
    @ValueSource(booleans = {true, false})
    void theFeaturesWorkTogether(boolean rowSecurity, @TempDir Path folder) throws Exception {
        String declarations = rowSecurity ? declarations() : declarations().replace(", rowSecurity", "");
        try (Planner started = new Planner(folder, declarations)) {
            planner = started;
            projects = started.projects;
            own = new TenantPast(started.database, 1);
            other = new TenantPast(started.database, 2);
            Planner.TENANT.set(1L);

            insert();
            copyToTheOtherTenant();
            Project stale = change();
            query();
            saveASerializedCopy(stale);
            deleteAndRestore();
            exportAndImport();
            migrateAndRollBack(declarations);
            eraseAndHardDelete();
        }
    }

    private static String declarations() throws IOException {
        try (InputStream text = FeaturesTogetherTest.class.getResourceAsStream("/planner/planner.schema")) {
            return new String(requireNonNull(text).readAllBytes(), UTF_8);
        }
    }

    private void insert() {
        Planner.ACTOR.set("ada");
        planner.records
                .store("Label")
                .insert(List.of(
                        Map.of("id", 1, "name", "red"),
                        Map.of("id", 2, "name", "green"),
                        Map.of("id", 3, "name", "blue")));
        assertThat(own.newEntries()).hasSize(3).containsOnly("labels insert ada");

        Project saved = projects.save(project("A", OPEN, "x", "\"y\"")
                .tasks(List.of(task(1, DRAFT), task(2, DRAFT, DONE), task(3)))
                .brief(brief("first"))
                .labels(List.of(1L, 2L))
                .build());
        projects.store()
                .insertMany(List.of(project("B", DONE, "x")
                        .tasks(List.of(task(1, OPEN)))
                        .labels(List.of(2L))
                        .build()));

        assertThat(TenantPast.line(saved.record())).isEqualTo(FIRST_A);
        assertThat(saved.tasks()).extracting(Task::createdBy).containsOnly("ada");
        assertStep("2 projects insert, 4 tasks insert, 1 briefs insert, 3 project_labels insert", FIRST_A, FIRST_B);
    }

    private void copyToTheOtherTenant() {
        assertThat(copyTo(2)).contains("\"inserted\":2");

        other.assertNow(planner.records, FIRST_A, FIRST_B);
        assertThat(other.newEntries()).hasSize(13).allMatch(entry -> entry.endsWith(" insert loader"));
        assertThat(planner.database.rows("select distinct id, created_by from tasks"))
                .as("the keys and the authors are kept")
                .hasSize(4);
        othersRows = other.everyRow();
        assertStep("", FIRST_A, FIRST_B);
    }

    /** Returns the project as it was read before. */
    private Project change() {
        Planner.ACTOR.set("bob");
        Project read = read("A");
        List<Task> tasks = read.tasks();

        // The last task takes the position of the one that goes, and a new task takes its own.
        projects.save(read.withStage(DRAFT)
                .withTasks(List.of(
                        tasks.get(0).withPassed(List.of(DRAFT, OPEN)),
                        tasks.get(2).withPosition(2L).withPassed(List.of(OPEN)),
                        task(3)))
                .withBrief(null)
                .withLabels(List.of(2L, 3L)));
        assertStep(
                "1 projects update, 2 tasks update, 1 tasks delete, 1 tasks insert, 1 briefs delete,"
                        + " 1 project_labels delete, 1 project_labels insert",
                "A v1 draft [x, \"y\"] 1[draft, open] 2[open] 3[] #green #blue",
                FIRST_B);
        assertThat(read("A").tasks()).extracting(Task::createdBy).containsExactly("ada", "ada", "bob");

        projects.save(read("A"));
        assertThatThrownBy(() -> projects.save(read.withLabels(List.of())))
                .isInstanceOf(OptimisticLockingFailureException.class);
        assertRefused(() -> projects.save(read("A").withTasks(List.of(task(7), task(7)))), "tasks[1].position UNIQUE");
        assertRefused(() -> projects.save(read("A").withTasks(List.of(tasks.get(1)))), "tasks[0].id NOT_FOUND");
        RecordTable foreign = planner.records.forTenant(2).store("Label").all();
        assertRefused(() -> projects.save(Project.of(read("A").record().set("labels", foreign))), "labels[0] CHECK");
        assertThat(own.newEntries()).isEmpty();
        return read;
    }

    /** The other tenant's rows, and the deleted children, would each give another answer. */
    private void query() {
        assertThat(projects.findAll())
                .extracting(project -> TenantPast.line(project.record()))
                .containsExactly("A v1 draft [x, \"y\"] 1[draft, open] 2[open] 3[] #green #blue", FIRST_B);
        assertThat(codes(projects.findByStageInAndWordsContaining(List.of(DRAFT, DONE), "\"y\"")))
                .isEqualTo("A");
        assertThat(codes(projects.findByStageGreaterThan(OPEN))).isEqualTo("B");
        assertThat(codes(projects.findByTasksPassedContaining(OPEN))).isEqualTo("AB");
        assertThat(projects.findByTasksPassedContaining(DONE)).isEmpty();
        assertThat(projects.findByLabelsName("red")).isEmpty();
        assertThat(projects.findByBriefText("first")).isEmpty();
        assertThat(projects.findByTasksIsEmpty()).isEmpty();
        assertThat(codes(projects.findByUpdatedBy("ada"))).isEqualTo("B");

        Window<Project> first = projects.findFirstByOrderByStageDesc(ScrollPosition.keyset());
        assertThat(codes(first.getContent())).isEqualTo("B");
        assertThat(codes(projects.findFirstByOrderByStageDesc(first.positionAt(0))
                        .getContent()))
                .isEqualTo("A");

        assertThat(projects.labelled("red", List.of(DRAFT, OPEN))).isEmpty();
        assertThat(projects.labelled("green", List.of(DRAFT, OPEN)))
                .singleElement()
                .satisfies(project -> assertThat(project.tasks()).hasSize(3));
        assertThat(codes(projects.withTasks(null))).isEqualTo("AB");
        assertThat(codes(projects.withTasks(DONE))).isEqualTo("B");
        assertThat(projects.stages()).containsExactly(DRAFT, DONE);
        assertThat(projects.progressOf("A"))
                .extracting(Projects.Progress::passed)
                .containsExactly(List.of(DRAFT, OPEN), List.of(OPEN), List.of());
        assertThat(projects.passedOf("B")).containsExactly(List.of(OPEN));

        // Under row security such a read has a transaction of its own, whose end must not hide the failure.
        String quit = "select function('pg_terminate_backend', function('pg_backend_pid')) from Project";
        assertThatThrownBy(() -> planner.records.query(quit))
                .rootCause()
                .hasFieldOrPropertyWithValue("SQLState", "57P01");
    }

    private void saveASerializedCopy(Project stale) throws Exception {
        Planner.ACTOR.set("cy");
        Project copy = serialized(read("A"));
        Project edited = serialized(copy.withWords(List.of("z"))
                .withTasks(copy.tasks().subList(0, 2))
                .withBrief(brief("second"))
                .withLabels(List.of(1L, 2L)));
        Planner.TENANT.set(2L);
        assertRefused(() -> projects.save(edited), "org CHECK");
        assertRefused(() -> projects.delete(edited), "org CHECK");
        Planner.TENANT.set(1L);
        assertThatThrownBy(() -> projects.save(serialized(stale).withTitle("late")))
                .isInstanceOf(OptimisticLockingFailureException.class);

        // The copy never saw this task, so it stays.
        Task.store(planner.records).insert(task(9).withProjectId(copy.id()));
        projects.save(edited);

        assertStep(
                "1 projects update, 1 tasks insert, 1 tasks delete, 1 briefs insert,"
                        + " 1 project_labels delete, 1 project_labels restore",
                "A v2 draft [z] 1[draft, open] 2[open] 9[] second #red #green",
                FIRST_B);
    }

    private void deleteAndRestore() {
        Planner.ACTOR.set("dee");
        Project deleted = read("A");
        assertThat(projects.deleteByStage(DRAFT)).isOne();
        assertStep("1 projects delete, 3 tasks delete, 1 briefs delete, 2 project_labels delete", FIRST_B);

        Project usurper = projects.save(project("A", OPEN).build());
        assertRefused(() -> projects.store().restore(deleted), "code UNIQUE");
        projects.store().hardDelete(usurper);
        assertStep("1 projects insert, 1 projects delete", FIRST_B);

        projects.store().restore(deleted);
        assertStep(
                "1 projects restore, 3 tasks restore, 1 briefs restore, 2 project_labels restore",
                "A v4 draft [z] 1[draft, open] 2[open] 9[] second #red #green",
                FIRST_B);

        List<HistoryEntry> history = projects.store().history(deleted.id());
        assertThat(history)
                .extracting(entry -> entry.operation() + " " + entry.record().get("updatedBy"))
                .containsExactly("INSERT ada", "UPDATE bob", "UPDATE cy", "DELETE dee", "RESTORE dee");
        assertThat(history.get(2).changes().get("words"))
                .isEqualTo(new SchemaRecord.Change(List.of("x", "\"y\""), List.of("z")));
        assertThat(planner.records.transaction(() -> TenantPast.line(
                        projects.store().history(deleted.id()).get(0).record())))
                .isEqualTo(FIRST_A);
    }

    private void exportAndImport() {
        String[] now = {"A v4 draft [z] 1[draft, open] 2[open] 9[] second #red #green", FIRST_B};
        assertThat(copyTo(3)).contains("\"inserted\":2");
        new TenantPast(planner.database, 3).assertNow(planner.records, now);

        String export = export(1, "");
        assertThat(export(3, "")).isEqualTo(export);
        assertThat(planner.rubric("import Project - --tenant 1 --json", export)).contains("\"unchanged\":2");
        assertStep("", now);

        Instant inserted = projects.store().history(read("B").id()).get(0).at();
        assertThat(export(1, " --as-of " + inserted)).isEqualTo(export(2, ""));

        Planner.ACTOR.set("loader");
        planner.rubric("import Project - --tenant 1 --on code --actor loader", """
                {"code": "A", "tasks": [{"position": 1, "passed": ["done"]}, {"position": 2}], "labels": [3]}
                {"code": "B", "brief": {"text": "third"}}""");
        assertStep(
                "2 projects update, 1 tasks update, 1 tasks delete, 1 briefs insert,"
                        + " 2 project_labels delete, 1 project_labels restore",
                "A v5 draft [z] 1[done] 2[open] second #blue",
                "B v1 done [x] 1[open] third #green");
    }

    private void migrateAndRollBack(String before) throws Exception {
        String after = before.replace("\"done\" }", "\"review\", \"closed\"(was: \"done\") }")
                .replace("title:  string", """
                        heading: string(was: "title")
                        gates: list(Stage, required, sqlType: "stage[]", default: ["review", "closed"])""");
        Planner.ACTOR.set("eve");
        projects.store().updateAll(Project.TITLE, "Kept");
        assertStep(
                "2 projects update",
                "A v6 draft [z] 1[done] 2[open] second #blue",
                "B v2 done [x] 1[open] third #green");
        String othersExport = export(2, "");

        planner.migrateTo("second", after);
        own.newEntries();
        try (EntityManagerFactory next = new PersistenceConfiguration("next")
                .property(PersistenceConfiguration.JDBC_URL, planner.role)
                .property(Records.SCHEMAS, Schemas.parse(after))
                .property("hibernate.hbm2ddl.auto", "validate")
                .createEntityManagerFactory()) {
            Records records = Records.of(next);
            own.assertPast(records, line -> line.replace("done", "closed"));
            other.assertPast(records, line -> line.replace("done", "closed"));
            othersRows = other.everyRow();

            RecordStore store = records.forTenant(1).as("eve").store("Project");
            SchemaRecord migrated = store.where("stage", "closed").first().orElseThrow();
            assertThat(migrated).containsEntry("heading", "Kept").containsEntry("gates", List.of("review", "closed"));
            // The new value then stands in the history alone, where the rollback meets it.
            store.save(store.save(migrated.set("stage", "review")).set("stage", "closed"));
            RecordStore quotas = records.forTenant(1).store("Quota");
            quotas.insert(Map.of("stage", "closed", "most", 1));
            quotas.delete(quotas.insert(Map.of("stage", "review", "most", 2)));
            assertThat(own.newEntries()).containsExactly("projects update eve", "projects update eve");
            assertThat(other.everyRow()).isEqualTo(othersRows);
        }

        planner.asOwner("rollback --allow-destructive");
        planner.declare(before);
        planner.reconnect();
        other.assertNow(planner.records, FIRST_A, FIRST_B);
        assertThat(export(2, "")).isEqualTo(othersExport);
        othersRows = other.everyRow();
        projects.save(read("B").withTasks(List.of(task(1, DONE, DRAFT))));
        assertStep(
                "1 projects update, 1 tasks update",
                "A v6 draft [z] 1[done] 2[open] second #blue",
                "B v5 done [x] 1[done, draft] third #green");
        assertThat(read("B").title()).isEqualTo("Kept");
        RecordStore quotas = planner.records.store("Quota");
        assertThat(quotas.asOf(Instant.now().plusSeconds(60)).all())
                .as("a deleted row whose key the enum has lost stays deleted")
                .extracting("stage")
                .containsExactly("done");
    }

    private void eraseAndHardDelete() {
        Project doomed = read("A");
        projects.store().hardDelete(doomed);
        assertStep(
                "1 projects delete, 5 tasks delete, 2 briefs delete, 3 project_labels delete",
                "B v5 done [x] 1[done, draft] third #green");

        projects.store().erase(doomed.id(), Project.WORDS, Project.STAGE);
        assertThat(projects.store().history(doomed.id()))
                .allSatisfy(entry -> assertThat(entry.record().get("words")).isNull());
        assertThat(projects.store().deleteHistoryBefore(Instant.now().plusSeconds(60)))
                .isPositive();
        assertThat(projects.store().history(doomed.id())).isEmpty();
        assertThat(other.everyRow()).isEqualTo(othersRows);
    }

    /** Checks the entries that a step added, as {@code 2 tasks insert, …}, and the projects that it left. */
    private void assertStep(String entries, String... lines) {
        List<String> expected = entries.isEmpty()
                ? List.of()
                : Stream.of(entries.split(", ", -1))
                        .map(entry -> entry.split(" ", 2))
                        .flatMap(entry ->
                                nCopies(Integer.parseInt(entry[0]), entry[1] + " " + Planner.ACTOR.get()).stream())
                        .toList();
        assertThat(own.newEntries()).containsExactlyInAnyOrderElementsOf(expected);
        own.assertNow(planner.records, lines);
        assertThat(other.everyRow()).isEqualTo(othersRows);
    }

    private static void assertRefused(ThrowingCallable write, String error) {
        assertThatExceptionOfType(InvalidRecordException.class)
                .isThrownBy(write)
                .satisfies(refusal -> assertThat(refusal.errors())
                        .extracting(each -> each.field() + " " + each.code())
                        .contains(error));
    }

    private String export(long tenant, String options) {
        return planner.rubric(
                "export Project --include tasks,brief,labels --blank-tenant --tenant " + tenant + options);
    }

    /** Returns the counts of the projects. */
    private String copyTo(long tenant) {
        String options = " - --as-stored --actor loader --json --tenant " + tenant;
        planner.rubric("import Label" + options, planner.rubric("export Label --json --blank-tenant --tenant 1"));
        return planner.rubric("import Project" + options, export(1, ""));
    }

    private static Project serialized(Project project) throws IOException, ClassNotFoundException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(project);
        }
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
            return (Project) in.readObject();
        }
    }

    private Project read(String code) {
        return projects.findByCode(code).orElseThrow();
    }

    private static String codes(List<Project> found) {
        return found.stream().map(Project::code).collect(joining());
    }

    private Project.Builder project(String code, Stage stage, String... words) {
        return Project.builder(planner.schemas).code(code).stage(stage).words(List.of(words));
    }

    private Task task(long position, Stage... passed) {
        return Task.builder(planner.schemas)
                .position(position)
                .passed(List.of(passed))
                .draft();
    }

    private Brief brief(String text) {
        return Brief.builder(planner.schemas).text(text).draft();
    }
}

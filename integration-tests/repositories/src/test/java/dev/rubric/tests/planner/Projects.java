package dev.rubric.tests.planner;

import dev.rubric.spring.data.Includes;
import dev.rubric.spring.data.Query;
import dev.rubric.spring.data.RubricRepository;
import dev.rubric.tests.planner.model.Project;
import dev.rubric.tests.planner.model.Stage;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Window;

interface Projects extends RubricRepository<Project, Long> {
    @Override
    @Includes({"tasks", "brief", "labels"})
    List<Project> findAll();

    @Includes({"tasks", "brief", "labels"})
    Optional<Project> findByCode(String code);

    List<Project> findByStageInAndWordsContaining(Collection<Stage> stages, String word);

    List<Project> findByStageGreaterThan(Stage stage);

    List<Project> findByTasksPassedContaining(Stage stage);

    List<Project> findByLabelsName(String name);

    List<Project> findByBriefText(String text);

    List<Project> findByTasksIsEmpty();

    List<Project> findByUpdatedBy(String actor);

    Window<Project> findFirstByOrderByStageDesc(ScrollPosition position);

    long deleteByStage(Stage stage);

    @Includes("tasks")
    @Query("select p from Project p join p.labels l where l.name = :label and p.stage in :stages")
    List<Project> labelled(String label, List<Stage> stages);

    @Query("(:stage is null or it.stage = :stage) and exists (select 1 from Task t where t.projectId = it.id)")
    List<Project> withTasks(Stage stage);

    @Query("select p.stage from Project p order by p.stage")
    List<Stage> stages();

    @Query("select t.passed from Task t where t.project.code = ?1")
    List<List<Stage>> passedOf(String code);

    record Progress(long position, List<Stage> passed) {}

    @Query("select t.position, t.passed from Project p join p.tasks t where p.code = ?1 order by t.position")
    List<Progress> progressOf(String code);
}

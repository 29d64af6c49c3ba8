package dev.rubric.tests.evolution;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Two branches of random changes, merged by Git, either give one database from every side or are refused whole. */
class RandomBranchesTest extends InProject {
    private static final String TEMPLATE = """
            @shape Size { fixed: int, %s, %s }
            @schema Tag { id: int, %s }
            @schema Item { id: int, size: Size, %s, %s, %s, %s }
            """;

    /** What each gap of the template holds first, and then what it may become. Any two changes of one gap clash. */
    private static final List<List<String>> FORMS = List.of(
            List.of("width: int", "breadth: int(was: \"width\")", "width: int(max: 50)"),
            List.of("depth: int", "depth: int, weight: text", "depth: int, weight: int(default: 3)"),
            List.of("label: text", "label: text(unique)", "caption: text(was: \"label\")"),
            List.of("name: string(max: 20)", "title: string(max: 20, was: \"name\")", "name: string(max: 40)"),
            List.of(
                    "state: enum(\"a\", \"b\")",
                    "state: enum(\"a\", \"b\", \"c\")",
                    "state: enum(\"a\", \"b\", \"d\")"),
            List.of("stock: int", "stock: decimal", "stock: int(required, min: 0)"),
            List.of("note: text", "tag: belongsTo(Tag)", "memo: bool"));

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("rubric.seeds", 4));
    }

    private static String text(Map<Integer, Integer> forms) {
        return TEMPLATE.formatted(IntStream.range(0, FORMS.size())
                .mapToObj(gap -> FORMS.get(gap).get(forms.getOrDefault(gap, 0)))
                .toArray());
    }

    /** Fills in the forms, and returns the schemas of each file. */
    private static String[] changes(Random random, Map<Integer, Integer> forms) {
        List<String> texts = new ArrayList<>();
        for (int files = 1 + random.nextInt(2); texts.size() < files; ) {
            if (forms.putIfAbsent(random.nextInt(FORMS.size()), 1 + random.nextInt(2)) == null) {
                texts.add(text(forms));
            }
        }
        return texts.toArray(String[]::new);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void everyDatabaseEndsEqualOrNoneChanges(int seed) throws Exception {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        Map<Integer, Integer> left = new HashMap<>();
        Map<Integer, Integer> right = new HashMap<>();
        try (Project onLeft = new Project(project.folder);
                Project onRight = new Project(project.folder)) {
            for (Project side : List.of(onLeft, onRight)) {
                side.deploy(text(Map.of()))
                        .sql("INSERT INTO items VALUES (1, '{\"width\": 1, \"depth\": 2}', 'a', 'b', 3, 'c')");
            }
            GitBranches git = new GitBranches(project.folder);
            git.branch("left", changes(random, left));
            onLeft.migrate();
            git.branch("right", changes(random, right));
            onRight.migrate();
            boolean leftFirst = random.nextBoolean();
            git.merge(leftFirst ? "left" : "right", leftFirst ? "right" : "left");
            if (seed % 2 == 1) {
                git.forgetParents();
            }
            boolean clash = !Collections.disjoint(left.keySet(), right.keySet());
            left.putAll(right);
            String merged = text(left);

            for (Project side : List.of(project, onLeft, onRight)) {
                if (clash) {
                    List<String> before = side.structure();
                    assertThat(refusal(side::migrate))
                            .hasMessageContainingAll("-left.xml", "-right.xml", "both touch", "rubric make");
                    refusal(() -> side.status(merged));
                    assertThat(side.structure()).isEqualTo(before);
                } else {
                    side.migrate();
                    assertThat(side.status(merged).toString()).endsWith("in step.");
                    assertThat(side.structure()).isEqualTo(project.structure());
                }
            }
            if (clash) {
                refusal(() -> project.makeAnyway(merged));
            } else {
                String rows = "SELECT to_jsonb(items) FROM items";
                assertThat(onLeft.rows(rows)).isEqualTo(onRight.rows(rows));
                assertThat(project.make(merged)).isEmpty();
            }
        }
    }
}

package dev.rubric.tests.evolution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.rubric.Schemas;
import dev.rubric.liquibase.MigrationException;
import dev.rubric.liquibase.Migrations;
import dev.rubric.liquibase.Plan;
import dev.rubric.liquibase.Risk;
import dev.rubric.tests.evolution.RandomSchemas.Table;
import java.math.BigDecimal;
import java.time.OffsetDateTime;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Between any two sets of schemas, a migration keeps every surviving value and whatever no step names, or changes nothing. */
class RandomEvolutionTest extends InProject {

    private static final Set<String> OUTCOMES = new HashSet<>();
    private static final List<String> TENANCIES = List.of("", "@tenant(org)", "@tenant(org, rowSecurity)");

    /** {@code -Drubric.seeds=1000} draws more, from {@code rubric.firstSeed} on. */
    static IntStream seeds() {
        return IntStream.range(Integer.getInteger("rubric.firstSeed", 0), Integer.getInteger("rubric.seeds", 14));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aMigrationKeepsEveryValueOrChangesNothing(int seed) {
        Random random = new Random(seed * 7919L);
        RandomSchemas draw = new RandomSchemas(random);
        List<Table> first = draw.first();
        List<Table> second = draw.changed(first);
        // Every third seed goes from one kind of tenancy to another, or keeps it.
        int tenancies = seed % 3 == 0 ? 8 - seed / 3 % 8 : 0;
        String history = seed % Integer.getInteger("rubric.historyEvery", 4) == 0 ? "\n    @history" : "";
        String before = RandomSchemas.text(first, TENANCIES.get(tenancies / 3) + history);
        String after = RandomSchemas.text(second, TENANCIES.get(tenancies % 3) + history);
        project.deploy(before);
        List<String> decorations =
                new RandomDecorations(project, random).decorate(Migrations.sql(Schemas.parse(after)));
        first.forEach(table -> fill(table, draw, random));
        Plan plan = project.plan(after);
        try {
            follow(plan, first, second, after);
        } catch (AssertionError failure) {
            throw new AssertionError(plan + before + String.join(";\n", decorations) + "\n" + after, failure);
        }
    }

    private void follow(Plan plan, List<Table> first, List<Table> second, String after) {
        Map<String, String> values = values(first);
        Map<String, CatalogFacts.Fact> catalog = CatalogFacts.of(project);
        boolean stopped = plan.steps().stream()
                .anyMatch(
                        step -> step.risk() == Risk.BLOCKED || (step.risk() == Risk.LOSSY && step.rowsInTheWay() > 0));
        OUTCOMES.add(stopped ? "stopped" : "migrated");

        if (stopped) {
            refusal(() -> deploy(after));
            assertThat(CatalogFacts.of(project)).isEqualTo(catalog);
            assertThat(values(first)).isEqualTo(values);
        } else {
            assertThatCode(() -> deploy(after)).doesNotThrowAnyException();
            assertLatestEntriesAreTheRows();
            Map<String, String> kept = values(second);
            // What the database computes follows its expression.
            values.keySet().removeIf(place -> isGenerated(place, second));
            kept.keySet().retainAll(values.keySet());
            assertThat(kept)
                    .allSatisfy((place, value) -> assertThat(meaning(value)).isEqualTo(meaning(values.get(place))));
            assertThat(kept).hasSameSizeAs(surviving(values, second));
            assertThat(CatalogFacts.unexplained(catalog, CatalogFacts.of(project), plan))
                    .isEmpty();
            if (!plan.isEmpty() && plan.steps().stream().noneMatch(step -> step.risk() == Risk.DESTRUCTIVE)) {
                assertThatCode(() -> project.migrations.rollback(project.source, Risk.DESTRUCTIVE))
                        .doesNotThrowAnyException();
                assertThat(CatalogFacts.unexplained(catalog, CatalogFacts.of(project), plan))
                        .isEmpty();
                assertLatestEntriesAreTheRows();
                Map<String, String> restored = values(first);
                restored.keySet().removeIf(place -> isGenerated(place, first) || isGenerated(place, second));
                assertThat(restored)
                        .allSatisfy((place, value) -> assertThat(meaning(value)).isEqualTo(meaning(values.get(place))));
            }
        }
    }

    private void assertLatestEntriesAreTheRows() {
        for (List<Object> row : project.database.rows(
                "SELECT oid::regclass::text FROM pg_class WHERE relkind = 'r' AND relname ~ '_history$'")) {
            String history = (String) row.get(0);
            assertThat(project.rows("SELECT * FROM " + history.replace("_history", "")
                            + " AS n WHERE (SELECT to_jsonb(h) @> to_jsonb(n) FROM " + history
                            + " AS h WHERE h.id = n.id ORDER BY rubric_entry DESC LIMIT 1) IS NOT TRUE"))
                    .as(history)
                    .isEmpty();
        }
    }

    /** Destructive steps are allowed only where there are some, since that also answers for triggers. */
    private void deploy(String schemas) {
        try {
            project.make(schemas, Risk.LOSSY);
        } catch (MigrationException needsMore) {
            project.makeAnyway(schemas);
        }
        project.migrate();
        assertThat(project.plan(schemas).steps()).isEmpty();
    }

    @AfterAll
    static void bothOutcomesWereDrawn() {
        assertThat(OUTCOMES).hasSize(2);
    }

    private static boolean isGenerated(String place, List<Table> tables) {
        return tables.stream()
                .flatMap(table -> table.fields().stream())
                .anyMatch(field -> field.isGenerated() && place.startsWith(field.identity() + " "));
    }

    private static List<String> surviving(Map<String, String> values, List<Table> tables) {
        List<Integer> identities = tables.stream()
                .flatMap(table -> table.fields().stream())
                .map(RandomField::identity)
                .toList();
        return values.keySet().stream()
                .filter(place -> identities.contains(Integer.valueOf(place.substring(0, place.indexOf(' ')))))
                .toList();
    }

    /** A row that breaks a unique key or a reference is left out. */
    private void fill(Table table, RandomSchemas draw, Random random) {
        for (int id = 1; id <= 3; id++) {
            StringJoiner columns = new StringJoiner(", ").add("\"org\": 1, \"code\": 1,  \"id\": " + id);
            StringJoiner inner = new StringJoiner(", ", "\"inner\": {", "}");
            for (RandomField field : table.fields()) {
                boolean filled = field.isRequired() || random.nextInt(5) > 0;
                (field.nested() ? inner : columns)
                        .add('"' + field.name() + "\": "
                                + (filled ? draw.any(field.kind().values()) : "null"));
            }
            columns.add(inner.toString()).add("\"link\": " + draw.any(List.of("1", "null", "null")));
            String names = table.fields().stream()
                    .filter(field -> !field.nested() && !field.isGenerated())
                    .map(field -> ", " + field.name())
                    .collect(Collectors.joining("", "id, org, code, link, \"inner\"", ""));
            project.sql("""
                    DO $fill$ BEGIN
                        SET CONSTRAINTS ALL IMMEDIATE;
                        INSERT INTO %1$s (%2$s) SELECT %2$s FROM jsonb_populate_record(NULL::%1$s, $row${%3$s}$row$);
                    EXCEPTION WHEN unique_violation OR foreign_key_violation THEN NULL;
                    END $fill$""".formatted(table.name(), names, columns));
        }
    }

    /** By the field's identity and the row's key. */
    private Map<String, String> values(List<Table> tables) {
        Map<String, String> values = new HashMap<>();
        for (Table table : tables) {
            for (RandomField field : table.fields()) {
                String path = (field.nested() ? "inner," : "") + field.name();
                project.database
                        .rows("SELECT id, to_jsonb(stored) #>> '{" + path + "}' FROM " + table.name() + " AS stored")
                        .forEach(row -> values.put(field.identity() + " " + row.get(0), (String) row.get(1)));
            }
        }
        return values;
    }

    /** One spelling for a value, whatever its type. */
    private static Object meaning(String text) {
        if (text == null) {
            return Optional.empty();
        } else if (text.equals("bee")) {
            return "b";
        } else if (text.startsWith("[")) {
            return text.replace("\"", "");
        } else if (text.matches("true|false")) {
            return text.equals("true") ? BigDecimal.ONE : BigDecimal.ZERO;
        } else if (text.matches("-?(0|[1-9]\\d*)(\\.\\d+)?(e\\+\\d+)?")) {
            return new BigDecimal(text).stripTrailingZeros();
        } else if (text.matches("\\d{4}-\\d\\d-\\d\\d(T.*)?")) {
            return OffsetDateTime.parse(text.contains("T") ? text : text + "T00:00:00Z")
                    .toInstant();
        }
        return text;
    }
}

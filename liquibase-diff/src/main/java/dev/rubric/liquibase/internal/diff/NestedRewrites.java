package dev.rubric.liquibase.internal.diff;

import dev.rubric.internal.model.Condition;
import dev.rubric.internal.model.SchemaModel;
import dev.rubric.internal.table.Sql;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import dev.rubric.liquibase.internal.sql.Ddl;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The JSON columns of one table whose values a migration rewrites, and what that means for the rules that look inside. */
final class NestedRewrites {
    private final TablePair pair;
    private final List<Rewrite> rewrites = new ArrayList<>();

    record Rewrite(
            TableSpec.Column old, TableSpec.Column column, NestedValue forth, NestedValue back, StepDraft step) {}

    NestedRewrites(TablePair pair) {
        this.pair = pair;
    }

    void add(Rewrite rewrite) {
        rewrites.add(rewrite);
    }

    /** The step that rewrites what a constraint reads inside these live columns. It must not see the values meanwhile. */
    Optional<StepDraft> under(LiveTable.Constraint held, List<String> liveNames) {
        return rewrites.stream()
                .filter(rewrite -> liveNames.contains(rewrite.old.name())
                        && held.definition().contains("->"))
                .map(Rewrite::step)
                .findFirst();
    }

    /** A declared column's value after the rewrite, given that before it. */
    String ahead(TableSpec.Column column, String value) {
        return rewrites.stream()
                .filter(rewrite -> rewrite.column.name().equals(column.name()))
                .findFirst()
                .map(rewrite -> future(rewrite.forth, pair.spec, column, value))
                .orElse(value);
    }

    /** A live column's value once the rewrite is undone. */
    String behind(String liveName, String value) {
        return rewrites.stream()
                .filter(rewrite -> rewrite.old.name().equals(liveName))
                .findFirst()
                .map(rewrite -> future(rewrite.back, pair.former.orElseThrow().spec(), rewrite.old, value))
                .orElse(value);
    }

    private static String future(NestedValue change, TableSpec table, TableSpec.Column column, String value) {
        List<List<String>> paths = Stream.concat(
                        table.schema().model().checks().stream().map(SchemaModel.Check::condition),
                        table.uniqueKeys().stream().flatMap(key -> Stream.ofNullable(key.condition())))
                .flatMap(Condition::paths)
                .map(NestedRewrites::steps)
                .filter(steps ->
                        steps.size() > 1 && steps.get(0).equals(column.field().name()))
                .map(steps -> steps.subList(1, steps.size()))
                .toList();
        return paths.isEmpty() ? value : change.future("(" + value + ")::jsonb", paths);
    }

    /** Whether a declared check says what one of the snapshot's did, of nested fields that were renamed. */
    boolean onlyRenames(TableSpec.Check old, TableSpec.Check check) {
        Optional<Condition> before = pair.former.flatMap(former -> conditionOf(former.spec(), old));
        return conditionOf(pair.spec, check)
                .filter(Condition::readsNested)
                .map(condition -> condition.renamed(this::source))
                .filter(condition -> before.equals(Optional.of(condition)) && rewritesAny(check))
                .isPresent();
    }

    private boolean rewritesAny(TableSpec.Check check) {
        return rewrites.stream().anyMatch(rewrite -> Ddl.names(check.columns()).contains(rewrite.column.name()));
    }

    private static Optional<Condition> conditionOf(TableSpec table, TableSpec.Check check) {
        return table.schema().model().checks().stream()
                .map(SchemaModel.Check::condition)
                .filter(condition -> Sql.condition(condition, table.schema()).equals(check.sql()))
                .findFirst();
    }

    /** Where the snapshot has the very values of a declared path; empty if nowhere. */
    private String source(String path) {
        List<String> steps = steps(path);
        TableSpec.Column column = pair.spec.column(steps.get(0));
        String root = pair.before(column)
                .filter(old -> pair.typeChange(column).isEmpty())
                .map(old -> old.field().name())
                .orElse("");
        List<String> sources = rewrites.stream()
                .filter(rewrite -> rewrite.column.name().equals(column.name()))
                .findFirst()
                .map(rewrite -> rewrite.forth.sources(root, steps.subList(1, steps.size())))
                .orElseGet(() -> Stream.of(root + path.substring(steps.get(0).length())))
                .distinct()
                .toList();
        return sources.size() == 1 ? sources.get(0) : "";
    }

    private static List<String> steps(String path) {
        return List.of(path.split("\\.", -1));
    }
}

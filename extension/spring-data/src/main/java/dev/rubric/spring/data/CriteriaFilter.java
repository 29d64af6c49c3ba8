package dev.rubric.spring.data;

import dev.rubric.jpa.Filter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Joins the criteria of a method's name into one filter, with the meaning that JPA's left joins give them: criteria on
 * the same relation test the same related row, and a missing row counts as one whose fields are all null.
 */
final class CriteriaFilter {
    private CriteriaFilter() {}

    static Filter of(List<Criterion> criteria, List<@Nullable Object> values) {
        List<List<RowTest>> alternatives = new ArrayList<>(List.of(new ArrayList<>()));
        int next = 0;
        for (Criterion criterion : criteria) {
            if (criterion.afterOr()) {
                alternatives.add(new ArrayList<>());
            }
            alternatives
                    .get(alternatives.size() - 1)
                    .add(RowTest.of(criterion, values.subList(next, next + criterion.arity())));
            next += criterion.arity();
        }
        return Filter.anyOf(alternatives.stream().map(tests -> all(tests, 0)).toArray(Filter[]::new));
    }

    /** The tests all start with the same relations, as many as the depth says. */
    private static Filter all(List<RowTest> tests, int depth) {
        List<Filter> filters = new ArrayList<>();
        Map<String, List<RowTest>> related = new LinkedHashMap<>();
        for (RowTest test : tests) {
            if (test.way().size() == depth) {
                filters.add(test.filter());
            } else {
                related.computeIfAbsent(test.way().get(depth).name(), name -> new ArrayList<>())
                        .add(test);
            }
        }
        related.forEach((relation, group) -> {
            Filter some = Filter.has(relation, all(group, depth + 1));
            filters.add(
                    group.stream().allMatch(RowTest::passesNull) ? some.or(Filter.not(Filter.has(relation))) : some);
        });
        return Filter.allOf(filters.toArray(Filter[]::new));
    }
}

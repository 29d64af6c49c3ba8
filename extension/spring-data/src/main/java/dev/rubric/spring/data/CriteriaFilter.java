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

    static Filter of(List<NameCriterion> criteria, List<@Nullable Object> values) {
        List<List<BoundCriterion>> alternatives = new ArrayList<>(List.of(new ArrayList<>()));
        int next = 0;
        for (NameCriterion criterion : criteria) {
            if (criterion.afterOr()) {
                alternatives.add(new ArrayList<>());
            }
            alternatives
                    .get(alternatives.size() - 1)
                    .add(BoundCriterion.of(criterion, values.subList(next, next + criterion.arity())));
            next += criterion.arity();
        }
        return Filter.anyOf(alternatives.stream().map(tests -> all(tests, 0)).toArray(Filter[]::new));
    }

    /** The tests all start with the same relations, as many as the depth says. */
    private static Filter all(List<BoundCriterion> tests, int depth) {
        List<Filter> filters = new ArrayList<>();
        Map<String, List<BoundCriterion>> related = new LinkedHashMap<>();
        for (BoundCriterion test : tests) {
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
                    group.stream().allMatch(BoundCriterion::passesNull)
                            ? some.or(Filter.not(Filter.has(relation)))
                            : some);
        });
        return Filter.allOf(filters.toArray(Filter[]::new));
    }
}

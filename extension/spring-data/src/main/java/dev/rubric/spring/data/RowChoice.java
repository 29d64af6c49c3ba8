package dev.rubric.spring.data;

import dev.rubric.jpa.Filter;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Sort;

/**
 * The rows that a method's name or its {@link Query} asks for.
 *
 * @param filter makes the condition from the values of a call
 * @param top the most rows, or {@link #ALL}
 */
record RowChoice(Function<List<@Nullable Object>, Filter> filter, List<Sort.Order> order, int top) {
    static final int ALL = Integer.MAX_VALUE;
}

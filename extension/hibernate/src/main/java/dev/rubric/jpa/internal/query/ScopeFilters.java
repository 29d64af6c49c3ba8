package dev.rubric.jpa.internal.query;

import dev.rubric.internal.model.Condition;
import dev.rubric.internal.syntax.Spelling;
import dev.rubric.jpa.Filter;
import dev.rubric.jpa.Scope;
import dev.rubric.jpa.internal.entity.EntityMapping;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Finds a schema's scopes, as filters. */
final class ScopeFilters {
    /** The operand of a declared comparison, which orders text by code point and may be another field. */
    record Declared(@Nullable Object value, @Nullable String field) {}

    private ScopeFilters() {}

    static Optional<Filter> byDefault(EntityMapping mapping) {
        return Optional.ofNullable(mapping.entity().defaultScope()).map(ScopeFilters::filter);
    }

    static Filter named(EntityMapping mapping, String name, List<Object> arguments) {
        Set<String> known = new TreeSet<>(mapping.entity().scopes().keySet());
        for (Scope scope : mapping.schema().extensions(Scope.class)) {
            if (scope.name().equals(name)) {
                return scope.filter().apply(arguments);
            }
            known.add(scope.name());
        }
        Condition declared = mapping.entity().scopes().get(name);
        if (declared == null) {
            throw new IllegalArgumentException(
                    mapping.schema().name() + " has no scope `" + name + "`; " + Spelling.suggest(name, known));
        } else if (!arguments.isEmpty()) {
            throw new IllegalArgumentException(
                    "The scope `" + name + "` of " + mapping.schema().name() + " takes no arguments");
        }
        return filter(declared);
    }

    private static Filter filter(Condition condition) {
        if (condition instanceof Condition.IsNull isNull) {
            return Filter.isNull(isNull.field());
        } else if (condition instanceof Condition.In in) {
            return Filter.in(in.field(), in.values());
        } else if (condition instanceof Condition.Not not) {
            return Filter.not(filter(not.operand()));
        } else if (condition instanceof Condition.CompareValue compare) {
            return compare(compare.field(), compare.operator(), new Declared(compare.value(), null));
        } else if (condition instanceof Condition.CompareFields compare) {
            return compare(compare.left(), compare.operator(), new Declared(null, compare.right()));
        }
        Condition.Junction junction = (Condition.Junction) condition;
        Filter[] operands =
                junction.operands().stream().map(ScopeFilters::filter).toArray(Filter[]::new);
        return junction.all() ? Filter.allOf(operands) : Filter.anyOf(operands);
    }

    private static Filter compare(String field, Condition.Operator operator, Declared operand) {
        return switch (operator) {
            case EQUAL -> Filter.eq(field, operand);
            case NOT_EQUAL -> Filter.ne(field, operand);
            case LESS -> Filter.lt(field, operand);
            case LESS_OR_EQUAL -> Filter.lte(field, operand);
            case GREATER -> Filter.gt(field, operand);
            case GREATER_OR_EQUAL -> Filter.gte(field, operand);
        };
    }
}

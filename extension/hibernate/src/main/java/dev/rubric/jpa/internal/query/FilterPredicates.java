package dev.rubric.jpa.internal.query;

import static java.util.Objects.requireNonNull;

import dev.rubric.InvalidRecordException;
import dev.rubric.internal.column.ArrayColumn;
import dev.rubric.internal.column.ArrayText;
import dev.rubric.internal.column.ColumnType;
import dev.rubric.internal.column.EnumColumn;
import dev.rubric.internal.column.ScalarColumn;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.engine.ValuePath;
import dev.rubric.internal.model.EntityModel.Relation;
import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.model.Type;
import dev.rubric.internal.model.ValueModel;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.internal.value.BrokenRule;
import dev.rubric.internal.value.FrozenList;
import dev.rubric.internal.value.Json;
import dev.rubric.internal.value.SpecialValue;
import dev.rubric.internal.value.UncastValue;
import dev.rubric.internal.value.Values;
import dev.rubric.jpa.Filter;
import dev.rubric.jpa.internal.entity.EntityMapping;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes filters as JPQL predicates on one alias. */
record FilterPredicates(HqlBuilder hql, EntityMapping mapping, String alias) {
    static final String ALWAYS = "1 = 1";

    private static final String NEVER = "1 = 0";
    private static final int LONGEST_CHAIN = 100;

    /** As {@link #of}, among the rows that the application's own entity shows, where the schema is {@code @external}. */
    String visible(Filter filter) {
        return mapping.table().isExternal() ? of(filter) + " and " + isShownByEntity() : of(filter);
    }

    /** By way of the entity, so that its tenant, its restrictions and the session's filters all hold. */
    String isShownByEntity() {
        String entity = hql.alias();
        String sameRow = mapping.table().primaryKey().columns().stream()
                .map(column -> hql.column(entity, mapping, column) + " = " + HqlBuilder.path(alias, column.field()))
                .collect(Collectors.joining(" and "));
        return "exists (select 1 from `" + hql.applicationEntity(mapping) + "` " + entity + " where " + sameRow + ")";
    }

    String of(Filter filter) {
        return switch (filter.kind()) {
            case AND -> junction(filter, " and ", ALWAYS);
            case OR -> junction(filter, " or ", NEVER);
            case NOT -> "not (" + of(operand(filter)) + ")";
            case JPQL -> "(" + new JpqlFragment(hql, alias).of(filter) + ")";
            case HAS -> {
                String[] steps = HqlBuilder.steps(filter.subject());
                yield exists(steps[0], steps.length == 1 ? operand(filter) : rest(filter, steps));
            }
            case EQ, LT, LTE, GT, GTE, IN, LIKE, LIKE_IGNORE_CASE -> onPath(filter);
        };
    }

    private static Filter operand(Filter filter) {
        return (Filter) requireNonNull(filter.arguments().get(0));
    }

    private static Filter rest(Filter filter, String[] steps) {
        return new Filter(filter.kind(), filter.subject().substring(steps[0].length() + 1), filter.arguments());
    }

    private String junction(Filter filter, String word, String ofNone) {
        List<String> operands = filter.arguments().stream()
                .map(operand -> of((Filter) requireNonNull(operand)))
                .toList();
        return operands.isEmpty() ? ofNone : balanced(operands, word);
    }

    /** Hibernate's parser recurses on a chain and slows with each level of brackets, so a long one is a wide tree. */
    private static String balanced(List<String> operands, String word) {
        if (operands.size() <= LONGEST_CHAIN) {
            return operands.size() == 1 ? operands.get(0) : "(" + String.join(word, operands) + ")";
        }
        List<String> groups = new ArrayList<>();
        for (int from = 0; from < operands.size(); from += LONGEST_CHAIN) {
            groups.add(balanced(operands.subList(from, Math.min(operands.size(), from + LONGEST_CHAIN)), word));
        }
        return balanced(groups, word);
    }

    private String onPath(Filter filter) {
        String[] steps = HqlBuilder.steps(filter.subject());
        if (steps.length > 1 && mapping.schema().findField(steps[0]) == null) {
            return exists(steps[0], rest(filter, steps));
        }
        ValuePath path = ValuePath.of(mapping.schema(), filter.subject());
        hql.require(mapping, path.root());
        if (filter.kind() == Filter.Kind.IN) {
            return among(path, filter.arguments());
        }
        Object given = filter.arguments().get(0);
        return switch (filter.kind()) {
            case LIKE ->
                path.field().model().value().type() instanceof Type.ListOf
                                && filter.arguments().size() > 1
                        ? holds(path, filter.arguments().get(1))
                        : like(path, " like ", String.valueOf(given));
            case LIKE_IGNORE_CASE -> like(path, " ilike ", String.valueOf(given));
            case LT -> compare(path, " < ", given);
            case LTE -> compare(path, " <= ", given);
            case GT -> compare(path, " > ", given);
            case GTE -> compare(path, " >= ", given);
            default -> given == null ? hql.value(alias, mapping, path) + " is null" : compare(path, " = ", given);
        };
    }

    private String compare(ValuePath path, String operator, @Nullable Object given) {
        if (given instanceof TextOperand text) {
            return unstorable(text.text()) != null
                    ? NEVER
                    : text.predicate(hql, hql.printed(alias, mapping, path), operator);
        }
        CompiledField field = path.field();
        String left = hql.comparable(alias, mapping, path);
        boolean equality = operator.equals(" = ");
        Scalar type = field.model().value().stored();
        if (given instanceof ScopeFilters.Declared declared) {
            if (!equality && type.isText() && hql.isPostgres() && path.columnType() instanceof ScalarColumn) {
                left = SqlFunction.BY_CODE_POINT.of(left);
            }
            if (declared.field() != null) {
                ValuePath other = ValuePath.of(mapping.schema(), declared.field());
                String right = hql.comparable(alias, mapping, other);
                return path.isNested() || other.isNested()
                        ? SqlFunction.JSON.of(left) + operator + SqlFunction.JSON.of(right)
                        : left + operator + right;
            }
        }
        Object operand = given instanceof ScopeFilters.Declared declared ? declared.value() : given;
        Object value = cast(path, operand);
        if (!(value instanceof UncastValue uncast)) {
            return value == null ? NEVER : left + operator + hql.operand(alias, mapping, path, value);
        } else if (equality) {
            // No row holds it, though a null field still gives SQL's unknown.
            return "(" + left + " is null and cast(null as Integer) = 1)";
        }
        // A bound may be finer than its column: an int can be above 2.5.
        Object bound = type.isNumber()
                ? mapping.schema()
                        .schemas()
                        .settings()
                        .cast(ValueModel.of(Scalar.DECIMAL))
                        .apply(requireNonNull(operand))
                : null;
        if (bound instanceof BigDecimal) {
            return SqlFunction.DECIMAL.of(left) + operator + SqlFunction.DECIMAL.of(hql.parameter(bound));
        }
        throw new InvalidRecordException(
                mapping.schema().name(),
                List.of(mapping.schema().fieldError(path.name(), uncast.brokenRule(), uncast)));
    }

    private String among(ValuePath path, List<@Nullable Object> given) {
        List<Object> values = new ArrayList<>(given.size());
        for (Object each : given) {
            Object value = cast(path, each);
            if (value != null && !(value instanceof UncastValue)) {
                values.add(value);
            }
        }
        String among = values.isEmpty() ? NEVER : anyOf(path, values);
        return given.contains(null) ? "(" + among + " or " + hql.value(alias, mapping, path) + " is null)" : among;
    }

    private String anyOf(ValuePath path, List<Object> values) {
        if (path.isNested()) {
            return SqlFunction.AMONG.of(
                    hql.value(alias, mapping, path), hql.text(ArrayText.of(values, path.columnType()::text)));
        }
        CompiledField field = path.root();
        TableSpec.Column column = mapping.codec(field).column();
        if (hql.takesAmong(column)) {
            return hql.among(alias, mapping, field, values);
        }
        return balanced(
                values.stream()
                        .map(value -> hql.comparable(alias, column) + " = " + hql.operand(alias, mapping, field, value))
                        .toList(),
                " or ");
    }

    /** That a list has an item. */
    private String holds(ValuePath path, @Nullable Object item) {
        if (path.columnType() instanceof ArrayColumn array) {
            return holds(path.root(), array, item);
        }
        String place = mapping.schema().name() + "." + path.name();
        hql.requirePostgres("Filter.contains on the list " + place);
        Object items = new ListItems(mapping.schema().schemas(), place).containing(path.field(), item);
        return items == null
                ? NEVER
                : SqlFunction.HOLDS.of(hql.comparable(alias, mapping, path), hql.text(Json.write(items)));
    }

    private String holds(CompiledField field, ArrayColumn array, @Nullable Object item) {
        if (!array.comparable("").isEmpty()) {
            throw new IllegalArgumentException(
                    "The items of " + mapping.schema().name() + "." + field.name()
                            + " have no equality in PostgreSQL; use Filter.jpql to look inside it");
        }
        Object items = cast(field, Collections.singletonList(item));
        if (items == null || items instanceof UncastValue) {
            return NEVER;
        }
        String text = array.text(items);
        String path = HqlBuilder.path(alias, field);
        return hql.isPostgres()
                ? SqlFunction.HOLDS.of(path, hql.text(text))
                : SqlFunction.HOLDS_TEXT.of(path, hql.text(text.substring(1, text.length() - 1)));
    }

    private @Nullable Object cast(ValuePath path, @Nullable Object given) {
        return path.isNested() ? storable(path.columnType(), path.field().cast(given)) : cast(path.root(), given);
    }

    private @Nullable Object cast(CompiledField field, @Nullable Object given) {
        SpecialValue special = special(field, given);
        Object value = special != null ? special : field.cast(given);
        if (value instanceof FrozenList items && field.columnType() instanceof ArrayColumn array) {
            for (int i = 0; i < items.size(); i++) {
                if (storable(array.element(), items.slot(i)) instanceof UncastValue uncast) {
                    return new UncastValue(given, uncast.brokenRule());
                }
            }
        }
        value = storable(field.columnType(), value);
        if (value != null && !(value instanceof UncastValue)) {
            hql.judge(mapping, field, value);
        }
        return value;
    }

    /** What a record shows for a stored infinity or the like is that value again, so that a page can start after it. */
    private @Nullable SpecialValue special(CompiledField field, @Nullable Object given) {
        if (given instanceof String text) {
            return field.columnType().special(text);
        }
        boolean ofField = given instanceof SpecialValue
                || field.model().value().stored().javaType().isInstance(given);
        return ofField && mapping.codec(field).toSlot(given) instanceof SpecialValue special ? special : null;
    }

    /** The value, or an {@link UncastValue} for text that the type cannot hold. */
    private @Nullable Object storable(ColumnType type, @Nullable Object value) {
        if (!(value instanceof String text)) {
            return value;
        }
        BrokenRule broken =
                type instanceof EnumColumn labelled && !labelled.labels().contains(text)
                        ? BrokenRule.notAmong(labelled.labels())
                        : unstorable(text);
        return broken == null ? value : new UncastValue(value, broken);
    }

    private @Nullable BrokenRule unstorable(String text) {
        return Values.unstorable(text, mapping.schema().schemas().settings().limits());
    }

    private String like(ValuePath at, String operator, String pattern) {
        CompiledField field = at.field();
        if (!field.model().value().stored().isText()) {
            throw new IllegalArgumentException(
                    "Text search needs a text field, and " + mapping.schema().name() + "." + at.name() + " is "
                            + field.model().value().typeName()
                            + (field.model().value().type() instanceof Type.ListOf
                                    ? "; Filter.contains tests "
                                            + (at.columnType() instanceof ArrayColumn ? "an array" : "a list")
                                            + " for a whole item"
                                    : ""));
        }
        int backslashes = 0;
        while (backslashes < pattern.length() && pattern.charAt(pattern.length() - 1 - backslashes) == '\\') {
            backslashes++;
        }
        // PostgreSQL refuses a pattern that ends in half an escape.
        String whole = backslashes % 2 == 0 ? pattern : pattern + "\\";
        String text = hql.printed(alias, mapping, at);
        return unstorable(pattern) != null ? NEVER : text + operator + hql.parameter(whole) + " escape '\\'";
    }

    /** A subquery and not a join, so that a row with many matches still counts once. */
    private String exists(String name, Filter filter) {
        Relation relation = mapping.schema().relation(name);
        RelationJoins.Source source = RelationJoins.source(hql, mapping, relation, false);
        Filter scoped = relation.kind() == Relation.Kind.BELONGS_TO
                ? filter
                : ScopeFilters.byDefault(source.target()).map(filter::and).orElse(filter);
        return "exists (select 1 from %s where %s and %s)"
                .formatted(
                        source.from(),
                        source.joins(alias),
                        new FilterPredicates(hql, source.target(), source.alias()).visible(scoped));
    }
}

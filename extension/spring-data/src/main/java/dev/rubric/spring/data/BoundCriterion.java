package dev.rubric.spring.data;

import dev.rubric.FieldDescriptor;
import dev.rubric.RelationDescriptor;
import dev.rubric.SchemaDescriptor;
import dev.rubric.SchemaRecord;
import dev.rubric.TypedRecord;
import dev.rubric.jpa.Filter;
import dev.rubric.jpa.internal.query.TextOperand;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.data.repository.query.parser.Part;
import org.springframework.util.Assert;

/**
 * A criterion with its values, as a filter on the row at the end of some relations.
 *
 * @param passesNull whether a row whose fields are all null passes it
 */
record BoundCriterion(List<RelationDescriptor> way, Filter filter, boolean passesNull) {
    static BoundCriterion of(NameCriterion criterion, List<@Nullable Object> values) {
        Part.Type keyword = criterion.keyword();
        if (!values.isEmpty() && values.get(0) == null && keyword == Part.Type.SIMPLE_PROPERTY) {
            keyword = Part.Type.IS_NULL;
        } else if (!values.isEmpty() && values.get(0) == null && keyword == Part.Type.NEGATING_SIMPLE_PROPERTY) {
            keyword = Part.Type.IS_NOT_NULL;
        } else if (values.stream().anyMatch(Objects::isNull)) {
            throw new IllegalArgumentException(criterion.describe() + " cannot compare with null");
        }
        List<Object> given = values.stream().filter(Objects::nonNull).toList();
        boolean passesNull = switch (keyword) {
            case IS_NULL, IS_EMPTY -> true;
            case IN -> JavaValues.itemsOf(given.get(0)).contains(null);
            case NOT_IN -> JavaValues.itemsOf(given.get(0)).isEmpty();
            case NOT_CONTAINING -> criterion.isOnMany();
            default -> false;
        };
        List<RelationDescriptor> way = criterion.path().relations();
        return criterion.path().endsAtRelation()
                ? new BoundCriterion(
                        way.subList(0, way.size() - 1),
                        onRelation(criterion.path().relation(), keyword, given),
                        passesNull)
                : new BoundCriterion(way, onField(criterion, keyword, given), passesNull);
    }

    private static Filter onField(NameCriterion criterion, Part.Type keyword, List<Object> values) {
        String path = criterion.path().fieldPath();
        Object first = values.isEmpty() ? "" : values.get(0);
        Supplier<Object> operand = () -> operand(criterion, first);
        return switch (keyword) {
            case SIMPLE_PROPERTY -> Filter.eq(path, operand.get());
            case NEGATING_SIMPLE_PROPERTY -> Filter.ne(path, operand.get());
            case IS_NULL -> Filter.isNull(path);
            case IS_NOT_NULL, EXISTS -> Filter.isNotNull(path);
            case TRUE -> Filter.eq(path, true);
            case FALSE -> Filter.eq(path, false);
            case LESS_THAN, BEFORE -> Filter.lt(path, operand.get());
            case LESS_THAN_EQUAL -> Filter.lte(path, operand.get());
            case GREATER_THAN, AFTER -> Filter.gt(path, operand.get());
            case GREATER_THAN_EQUAL -> Filter.gte(path, operand.get());
            case BETWEEN -> Filter.between(path, operand.get(), operand(criterion, values.get(1)));
            case IN -> among(criterion, first);
            case NOT_IN -> Filter.not(among(criterion, first));
            case LIKE -> cased(criterion, Filter.like(path, (String) first));
            case NOT_LIKE -> Filter.not(onField(criterion, Part.Type.LIKE, values));
            case STARTING_WITH -> cased(criterion, Filter.startsWith(path, (String) first));
            case ENDING_WITH -> cased(criterion, Filter.endsWith(path, (String) first));
            case CONTAINING ->
                criterion.isOnMany()
                        ? Filter.contains(path, operand.get())
                        : cased(criterion, Filter.contains(path, (String) first));
            case NOT_CONTAINING -> {
                Filter lacks = Filter.not(onField(criterion, Part.Type.CONTAINING, values));
                yield criterion.isOnMany() ? lacks.or(Filter.isNull(path)) : lacks;
            }
            case IS_EMPTY -> Filter.isNull(path).or(Filter.eq(path, List.of()));
            case IS_NOT_EMPTY -> Filter.not(onField(criterion, Part.Type.IS_EMPTY, values));
            case REGEX -> Filter.eq(path, new TextOperand((String) first, criterion.ignoreCase(), true));
            default -> throw new IllegalStateException(criterion.describe());
        };
    }

    private static Object operand(NameCriterion criterion, Object given) {
        FieldDescriptor field = criterion.path().field();
        Object value = field.item().orElse(field).applicationType().isPresent() ? given : JavaValues.stored(given);
        if (!criterion.ignoreCase()) {
            return value;
        } else if (value instanceof String text) {
            return TextOperand.caseless(text);
        }
        throw new IllegalArgumentException("IgnoreCase on `" + criterion.path().name() + "` takes a String");
    }

    private static Filter among(NameCriterion criterion, Object many) {
        String path = criterion.path().fieldPath();
        List<@Nullable Object> operands = new ArrayList<>();
        JavaValues.itemsOf(many).forEach(item -> operands.add(item == null ? null : operand(criterion, item)));
        return criterion.ignoreCase()
                ? Filter.anyOf(
                        operands.stream().map(item -> Filter.eq(path, item)).toArray(Filter[]::new))
                : Filter.in(path, operands);
    }

    private static Filter cased(NameCriterion criterion, Filter like) {
        return criterion.ignoreCase()
                ? new Filter(
                        Filter.Kind.LIKE_IGNORE_CASE,
                        like.subject(),
                        like.arguments().subList(0, 1))
                : like;
    }

    private static Filter onRelation(RelationDescriptor relation, Part.Type keyword, List<Object> values) {
        String name = relation.name();
        Filter none = Filter.not(Filter.has(name));
        return switch (keyword) {
            case IS_NULL, IS_EMPTY -> none;
            case IS_NOT_NULL, IS_NOT_EMPTY, EXISTS -> Filter.has(name);
            case SIMPLE_PROPERTY, CONTAINING -> Filter.has(name, oneOf(values));
            case NEGATING_SIMPLE_PROPERTY -> Filter.has(name, Filter.not(oneOf(values)));
            case NOT_CONTAINING -> Filter.not(Filter.has(name, oneOf(values)));
            case IN -> {
                List<?> views = JavaValues.itemsOf(values.get(0));
                Filter some = Filter.has(name, oneOf(views));
                yield views.contains(null) ? some.or(none) : some;
            }
            case NOT_IN -> {
                List<?> views = JavaValues.itemsOf(values.get(0));
                yield views.isEmpty() ? Filter.allOf() : Filter.has(name, Filter.not(oneOf(views)));
            }
            default -> throw new IllegalStateException(keyword.name());
        };
    }

    /** That a row is the one of any of these records. */
    private static Filter oneOf(List<?> views) {
        return Filter.anyOf(views.stream()
                .filter(Objects::nonNull)
                .map(view -> sameRow(((TypedRecord<?>) view).record()))
                .toArray(Filter[]::new));
    }

    static Filter sameRow(SchemaRecord record) {
        SchemaDescriptor schema = record.schema().descriptor();
        Assert.notNull(
                TypedTable.keyOf(record),
                () -> "This " + schema.name() + " has no key; save it before you search by it");
        // Another tenant's row may have the same key.
        Stream<String> tenant = schema.findField(FieldDescriptor.Role.TENANT).stream()
                .map(FieldDescriptor::name)
                .filter(field -> record.get(field) != null);
        return Filter.allOf(Stream.concat(TypedTable.keyFields(schema).stream(), tenant)
                .map(field -> Filter.eq(field, record.get(field)))
                .toArray(Filter[]::new));
    }
}

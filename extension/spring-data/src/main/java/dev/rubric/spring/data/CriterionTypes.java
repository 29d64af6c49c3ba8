package dev.rubric.spring.data;

import dev.rubric.SchemaDescriptor;
import dev.rubric.TypedRecord;
import dev.rubric.ValueDescriptor;
import dev.rubric.ValueType;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.springframework.core.ResolvableType;
import org.springframework.data.repository.query.parser.Part;
import org.springframework.util.ClassUtils;

/** Checks that each keyword suits its field, and each parameter its keyword, since a wrong one would just match nothing. */
final class CriterionTypes {
    private CriterionTypes() {}

    static void check(List<NameCriterion> criteria, List<ResolvableType> parameters) {
        criteria.forEach(CriterionTypes::checkKeyword);
        int needed = criteria.stream().mapToInt(NameCriterion::arity).sum();
        if (needed != parameters.size()) {
            throw new IllegalArgumentException("The name needs " + needed + (needed == 1 ? " value" : " values")
                    + ", but the method's parameters give " + parameters.size());
        }
        int next = 0;
        for (NameCriterion criterion : criteria) {
            for (int i = 0; i < criterion.arity(); i++) {
                checkParameter(criterion, parameters.get(next++));
            }
        }
    }

    private static void checkKeyword(NameCriterion criterion) {
        NamedPath path = criterion.path();
        ValueType type = path.endsAtRelation() ? ValueType.NESTED : path.field().baseType();
        boolean scalar = !path.endsAtRelation() && !type.isJson();
        String needed = switch (criterion.keyword()) {
            case SIMPLE_PROPERTY, NEGATING_SIMPLE_PROPERTY, IN, NOT_IN, IS_NULL, IS_NOT_NULL, EXISTS -> null;
            case BETWEEN, LESS_THAN, LESS_THAN_EQUAL, GREATER_THAN, GREATER_THAN_EQUAL, BEFORE, AFTER ->
                scalar ? null : "a field whose values have an order";
            case LIKE, NOT_LIKE, STARTING_WITH, ENDING_WITH, REGEX -> type.isText() ? null : "a text field";
            case CONTAINING, NOT_CONTAINING ->
                type.isText() || criterion.isOnMany() ? null : "a text field, a list or a to-many relation";
            case IS_EMPTY, IS_NOT_EMPTY -> criterion.isOnMany() ? null : "a list or a to-many relation";
            case TRUE, FALSE -> type == ValueType.BOOL ? null : "a bool field";
            default -> "a @Query, since that keyword is not supported";
        };
        if (needed != null) {
            throw new IllegalArgumentException(criterion.describe() + " needs " + needed);
        } else if (criterion.ignoreCase() && !type.isText()) {
            throw new IllegalArgumentException("IgnoreCase needs a text field, which `" + path.name() + "` is not");
        }
    }

    private static void checkParameter(NameCriterion criterion, ResolvableType parameter) {
        ResolvableType value = parameter;
        if (criterion.keyword() == Part.Type.IN || criterion.keyword() == Part.Type.NOT_IN) {
            if (!parameter.isArray() && !Iterable.class.isAssignableFrom(parameter.toClass())) {
                throw new IllegalArgumentException(criterion.describe() + " needs a collection or an array");
            }
            value = itemOf(parameter);
        }
        Class<?> type = ClassUtils.resolvePrimitiveIfNecessary(value.toClass());
        NamedPath path = criterion.path();
        if (path.endsAtRelation()) {
            if (!isViewOf(path.relation().target(), type)) {
                throw misfit(
                        criterion,
                        type,
                        path.relation().target().name() + "; to compare its key, name the key's field");
            }
            return;
        }
        ValueDescriptor field = path.field();
        boolean takesText = switch (criterion.keyword()) {
            case LIKE, NOT_LIKE, STARTING_WITH, ENDING_WITH, REGEX -> true;
            case CONTAINING, NOT_CONTAINING -> !criterion.isOnMany();
            default -> false;
        };
        if (takesText) {
            if (!type.equals(String.class)) {
                throw misfit(criterion, type, "String");
            }
            return;
        }
        boolean takesItem =
                criterion.keyword() == Part.Type.CONTAINING || criterion.keyword() == Part.Type.NOT_CONTAINING;
        ValueDescriptor wanted = takesItem ? field.item().orElseThrow() : field;
        if (!takes(wanted, value)) {
            throw misfit(
                    criterion,
                    type,
                    wanted.nested()
                                    .map(SchemaDescriptor::name)
                                    .or(wanted::enumName)
                                    .orElse(wanted.javaType().getSimpleName())
                            + (Iterable.class.isAssignableFrom(type) ? "; use In for any of several values" : ""));
        }
    }

    private static boolean takes(ValueDescriptor field, ResolvableType given) {
        Class<?> type = ClassUtils.resolvePrimitiveIfNecessary(given.toClass());
        if (type.equals(Object.class)
                || field.applicationType().isPresent()
                || field.type().isJson()) {
            return true;
        } else if (field.type() == ValueType.LIST) {
            return (given.isArray() || Collection.class.isAssignableFrom(type))
                    && takes(field.item().orElseThrow(), itemOf(given));
        } else if (field.type() == ValueType.NESTED) {
            return Map.class.isAssignableFrom(type) || isViewOf(field.nested().orElseThrow(), type);
        } else if (field.type() == ValueType.ENUM && type.isEnum()) {
            return Arrays.stream(type.getEnumConstants())
                    .allMatch(constant ->
                            field.allowedValues().stream().anyMatch(value -> JavaValues.standsFor(constant, value)));
        }
        return field.baseType().isNumber()
                ? Number.class.isAssignableFrom(type)
                : field.javaType().isAssignableFrom(type);
    }

    /** A generated class is named as its schema is, apart from underscores and case. */
    private static boolean isViewOf(SchemaDescriptor schema, Class<?> type) {
        return ((TypedRecord.class.isAssignableFrom(type) || type.isSealed())
                        && type.getSimpleName()
                                .replace("_", "")
                                .equalsIgnoreCase(schema.name().replace("_", "")))
                || schema.variants().values().stream().anyMatch(variant -> isViewOf(variant, type));
    }

    private static ResolvableType itemOf(ResolvableType many) {
        return many.isArray()
                ? many.getComponentType()
                : many.as(Iterable.class).getGeneric(0);
    }

    private static IllegalArgumentException misfit(NameCriterion criterion, Class<?> given, String wanted) {
        return new IllegalArgumentException(
                criterion.describe() + " is given the type " + given.getSimpleName() + ", but takes " + wanted);
    }
}

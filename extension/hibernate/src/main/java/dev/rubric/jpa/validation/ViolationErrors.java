package dev.rubric.jpa.validation;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.ErrorCodes;
import dev.rubric.ValidationError;
import dev.rubric.internal.message.FieldError;
import dev.rubric.internal.message.MessageBundles;
import dev.rubric.internal.model.Names;
import dev.rubric.internal.value.BrokenRule;
import dev.rubric.internal.value.Numbers;
import dev.rubric.internal.value.Values;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.ElementKind;
import jakarta.validation.Path;
import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.hibernate.validator.engine.HibernateConstraintViolation;
import org.jspecify.annotations.Nullable;

/** Says what a constraint violation means in Rubric's terms. */
final class ViolationErrors {
    private static final List<String> STANDARD_PACKAGES =
            List.of("jakarta.validation.constraints", "org.hibernate.validator.constraints");

    private ViolationErrors() {}

    static ValidationError toError(ConstraintViolation<?> violation, MessageBundles messages) {
        FieldError own = violation instanceof HibernateConstraintViolation<?> hibernate
                ? hibernate.getDynamicPayload(FieldError.class)
                : null;
        List<Path.Node> nodes = new ArrayList<>();
        violation.getPropertyPath().forEach(nodes::add);
        String path = path(nodes, own != null);
        if (own != null) {
            return new FieldError(path, own.row(), own.brokenRule(), own.subject(), own.got());
        }
        String owner = violation.getLeafBean() == null
                ? ""
                : violation.getLeafBean().getClass().getSimpleName();
        String property = path.replaceAll("\\[[^]]*]|^.*\\.", "");
        // Nothing says which of a bean's properties are secrets, so none of its values is kept.
        return new FieldError.Subject(
                        List.of(owner + "." + property),
                        Names.titleCase(property.isEmpty() ? owner : property),
                        true,
                        messages)
                .fieldError(toBrokenRule(violation), null)
                .under(path);
    }

    /**
     * A parameter is named only where the constraint is on it. Hibernate Validator also cascades into the values of a
     * record, as into any map's; for our own errors such a key is written as the field that it is.
     */
    private static String path(List<Path.Node> nodes, boolean keysAreFields) {
        StringBuilder path = new StringBuilder();
        for (int i = 0; i < nodes.size(); i++) {
            Path.Node node = nodes.get(i);
            if (node.getIndex() != null || (node.getKey() != null && !keysAreFields)) {
                path.append('[')
                        .append(requireNonNullElse(node.getIndex(), node.getKey()))
                        .append(']');
            } else if (node.getKey() != null) {
                path.append('.').append(node.getKey());
            }
            boolean leaf =
                    nodes.stream().skip(i + 1L).allMatch(next -> next.getKind() == ElementKind.CONTAINER_ELEMENT);
            if (node.getKind() == ElementKind.PROPERTY || (node.getKind() == ElementKind.PARAMETER && leaf)) {
                path.append('.').append(node.getName());
            }
        }
        return path.toString().replaceFirst("^\\.", "");
    }

    static BrokenRule toBrokenRule(ConstraintViolation<?> violation) {
        Class<?> constraint =
                violation.getConstraintDescriptor().getAnnotation().annotationType();
        BrokenRule standard = STANDARD_PACKAGES.contains(constraint.getPackageName())
                ? standard(
                        constraint.getSimpleName(),
                        violation.getConstraintDescriptor().getAttributes(),
                        violation.getInvalidValue())
                : null;
        if (standard == null) {
            return BrokenRule.worded(ErrorCodes.CUSTOM, violation.getMessage());
        }
        boolean ownMessage = !violation.getMessageTemplate().equals("{" + constraint.getName() + ".message}");
        return ownMessage
                ? new BrokenRule(standard.code(), violation.getMessage(), standard.parameters(), violation.getMessage())
                : standard;
    }

    private static @Nullable BrokenRule standard(String constraint, Map<String, Object> given, @Nullable Object value) {
        Object limit = given.getOrDefault("value", 0L);
        boolean inclusive = !Boolean.FALSE.equals(given.get("inclusive"));
        return switch (constraint) {
            case "NotNull", "NotBlank" -> BrokenRule.REQUIRED;
            case "NotEmpty" ->
                (value == null || value instanceof CharSequence)
                        ? BrokenRule.REQUIRED
                        : BrokenRule.of(ErrorCodes.MIN_ITEMS, "min", 1L);
            case "Size", "Length" -> size(given, value, sizeOf(value));
            case "CodePointLength" ->
                size(given, value, String.valueOf(value).codePoints().count());
            case "Min", "DecimalMin" -> bound(ErrorCodes.MIN_VALUE, number(limit), inclusive);
            case "Max", "DecimalMax" -> bound(ErrorCodes.MAX_VALUE, number(limit), inclusive);
            case "Positive", "PositiveOrZero" -> bound(ErrorCodes.MIN_VALUE, 0L, constraint.endsWith("Zero"));
            case "Negative", "NegativeOrZero" -> bound(ErrorCodes.MAX_VALUE, 0L, constraint.endsWith("Zero"));
            case "Future", "FutureOrPresent" -> BrokenRule.variant(ErrorCodes.MIN_VALUE, "future", Map.of());
            case "Past", "PastOrPresent" -> BrokenRule.variant(ErrorCodes.MAX_VALUE, "past", Map.of());
            case "Range" -> range(given, value);
            case "Digits" ->
                BrokenRule.variant(
                        ErrorCodes.PRECISION,
                        "both",
                        Map.of("max", number(given.get("integer")), "scale", number(given.get("fraction"))));
            case "Pattern" ->
                BrokenRule.variant(
                        ErrorCodes.FORMAT, "pattern", Map.of("pattern", String.valueOf(given.get("regexp"))));
            case "Email", "URL", "UUID" -> BrokenRule.format(constraint.toLowerCase(Locale.ROOT));
            case "ISBN", "EAN" -> BrokenRule.format(constraint);
            case "CreditCardNumber", "IpAddress" ->
                BrokenRule.format(Names.snakeCase(constraint).replace('_', ' '));
            case "UniqueElements" -> BrokenRule.UNIQUE_ITEMS;
            case "AssertTrue", "AssertFalse", "Null" -> BrokenRule.of(ErrorCodes.CHECK);
            default -> null;
        };
    }

    private static BrokenRule size(Map<String, Object> given, @Nullable Object value, long size) {
        long min = ((Number) number(given.get("min"))).longValue();
        boolean text = value instanceof CharSequence;
        return size < min
                ? BrokenRule.of(text ? ErrorCodes.MIN_LENGTH : ErrorCodes.MIN_ITEMS, "min", min)
                : BrokenRule.of(text ? ErrorCodes.MAX_LENGTH : ErrorCodes.MAX_ITEMS, "max", number(given.get("max")));
    }

    private static int sizeOf(@Nullable Object value) {
        if (value instanceof CharSequence text) {
            return text.length();
        } else if (value instanceof Map<?, ?> map) {
            return map.size();
        }
        return value instanceof Collection<?> items
                ? items.size()
                : value != null && value.getClass().isArray() ? Array.getLength(value) : 0;
    }

    private static BrokenRule range(Map<String, Object> given, @Nullable Object value) {
        Object min = number(given.get("min"));
        BigDecimal actual = Numbers.parse(String.valueOf(value));
        return actual != null && Values.compare(actual, min) < 0
                ? bound(ErrorCodes.MIN_VALUE, min, true)
                : bound(ErrorCodes.MAX_VALUE, number(given.get("max")), true);
    }

    private static BrokenRule bound(String code, Object limit, boolean inclusive) {
        String side = code.equals(ErrorCodes.MIN_VALUE) ? "min" : "max";
        return inclusive
                ? BrokenRule.of(code, side, limit)
                : BrokenRule.variant(code, "exclusive", Map.of(side, limit));
    }

    private static Object number(@Nullable Object attribute) {
        return Numbers.canonical(new BigDecimal(String.valueOf(attribute)));
    }
}

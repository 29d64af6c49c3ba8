package dev.rubric.spring.internal.paging;

import dev.rubric.ErrorCodes;
import dev.rubric.FieldDescriptor;
import dev.rubric.InvalidRecordException;
import dev.rubric.RelationDescriptor;
import dev.rubric.Schema;
import dev.rubric.SchemaDescriptor;
import dev.rubric.TypedRecord;
import dev.rubric.internal.bridge.NameForms;
import dev.rubric.internal.bridge.SchemaAccess;
import dev.rubric.jpa.RecordQuery;
import dev.rubric.jpa.ViewField;
import dev.rubric.jpa.ViewQuery;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.data.domain.Sort;

/** Spring Data's {@link Sort} as the sort terms of a query. */
public final class SortTerms {
    private static final Pattern LATER_WORD = Pattern.compile("_+(.?)");
    private static final int LONGEST_PATH = 8;

    private SortTerms() {}

    /**
     * The orders of a sort that may come from a client, with each path as it is declared.
     *
     * @throws InvalidRecordException on {@code sort}, if one names no visible field
     */
    public static List<Sort.Order> checked(Schema schema, Sort sort) {
        return sort.stream().map(order -> checked(schema, order)).toList();
    }

    /** A hidden field is rejected like an unknown one, since the order would give its values away. */
    private static Sort.Order checked(Schema root, Sort.Order order) {
        List<String> path = new ArrayList<>();
        SchemaDescriptor schema = root.descriptor();
        FieldDescriptor field = null;
        for (String step : order.getProperty().split("\\.", LONGEST_PATH)) {
            if (field != null) {
                schema = field.nested().orElseThrow(() -> unknown(root));
            }
            Optional<RelationDescriptor> relation = field != null
                    ? Optional.empty()
                    : schema.relations().stream()
                            .filter(each -> isNamed(each.name(), step))
                            .filter(each -> each.kind() != RelationDescriptor.Kind.HAS_MANY
                                    && each.through().isEmpty())
                            .findFirst();
            if (relation.isPresent()) {
                schema = relation.get().target();
                path.add(relation.get().name());
            } else {
                field = fieldsOf(schema).stream()
                        .filter(each -> isNamed(each.name(), step))
                        .min(Comparator.comparing(each -> !each.name().equals(step)))
                        .filter(each -> !each.isHidden())
                        .orElseThrow(() -> unknown(root));
                path.add(field.name());
            }
        }
        if (field == null || field.baseType().isJson()) {
            throw unknown(root);
        }
        // As in Spring Data JPA, ignoring case means nothing for a number or a date.
        boolean ignoreCase = order.isIgnoreCase() && field.baseType().isText();
        return new Sort.Order(order.getDirection(), String.join(".", path), ignoreCase, order.getNullHandling());
    }

    private static boolean isNamed(String declared, String given) {
        return declared.equals(given)
                || camelCase(declared).equals(given)
                || NameForms.snakeCase(declared).equals(given);
    }

    public static RecordQuery apply(RecordQuery query, List<Sort.Order> orders) {
        return orders.isEmpty()
                ? query
                : query.orderBy(orders.stream().map(SortTerms::term).toArray(String[]::new));
    }

    public static <V extends TypedRecord<V>, K> ViewQuery<V, K> apply(ViewQuery<V, K> query, List<Sort.Order> orders) {
        ViewQuery<V, K> sorted = query;
        for (Sort.Order order : orders) {
            sorted = sorted.orderBy(new ViewField.Order<V>(term(order)));
        }
        return sorted;
    }

    private static String term(Sort.Order order) {
        String nulls = switch (order.getNullHandling()) {
            case NATIVE -> "";
            case NULLS_FIRST -> " nulls first";
            case NULLS_LAST -> " nulls last";
        };
        return (order.isIgnoreCase() ? "lower(" + order.getProperty() + ")" : order.getProperty())
                + (order.isAscending() ? " asc" : " desc")
                + nulls;
    }

    /** The fields that a path may name. Those of a union are its variants'. */
    public static List<FieldDescriptor> fieldsOf(SchemaDescriptor schema) {
        return Stream.concat(
                        Stream.concat(schema.fields().stream(), schema.tag().stream()),
                        schema.variants().values().stream().flatMap(variant -> variant.fields().stream()))
                .toList();
    }

    /** As Java code spells a declared name: {@code first_name} is {@code firstName}. */
    public static String camelCase(String declared) {
        return LATER_WORD
                .matcher(declared)
                .replaceAll(word -> Matcher.quoteReplacement(word.group(1).toUpperCase(Locale.ROOT)));
    }

    private static InvalidRecordException unknown(Schema schema) {
        return new InvalidRecordException(
                schema.name(),
                List.of(SchemaAccess.error(
                        schema, "sort", ErrorCodes.ENUM, "Sort must name a field of " + schema.name())));
    }
}

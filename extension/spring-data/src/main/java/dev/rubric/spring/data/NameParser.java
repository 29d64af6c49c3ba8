package dev.rubric.spring.data;

import static java.util.Objects.requireNonNull;

import dev.rubric.FieldDescriptor;
import dev.rubric.RelationDescriptor;
import dev.rubric.SchemaDescriptor;
import dev.rubric.spring.internal.paging.SortTerms;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.data.domain.Sort;
import org.springframework.data.repository.query.parser.Part;
import org.springframework.util.StringUtils;

/**
 * Reads the criteria of a method's name against a schema. Spring Data's own parser needs bean properties, and cannot
 * read a field such as {@code checkIn} or {@code termsAndConditions}. This one tries each reading, the longest field
 * names first, and takes the first that fits the method's parameters.
 */
final class NameParser {
    private static final Pattern ALL_IGNORE_CASE = Pattern.compile("AllIgnor(?:ing|e)Case");
    private static final List<String> IGNORE_CASE = List.of("IgnoreCase", "IgnoringCase");
    private static final String ORDER_BY = "OrderBy";

    /** Something that was read, and the text that follows it. */
    private record Read<T>(T value, String rest) {}

    private record Reading(List<NameCriterion> criteria, List<Sort.Order> order) {}

    private final SchemaDescriptor root;
    /** The shortest text that could not be read, which is the likeliest mistake. */
    private @Nullable Read<SchemaDescriptor> unread;

    NameParser(SchemaDescriptor root) {
        this.root = root;
    }

    RowChoice parse(MethodName name, List<ResolvableType> parameters) {
        String text = ALL_IGNORE_CASE.matcher(name.criteria()).replaceFirst("");
        boolean allIgnoreCase = text.length() < name.criteria().length();
        List<Reading> readings = new ArrayList<>();
        finish(text, List.of(), readings);
        criteria(text, false, List.of(), readings);
        IllegalArgumentException misfit = null;
        for (Reading reading : readings) {
            List<NameCriterion> criteria = reading.criteria().stream()
                    .map(criterion -> allIgnoreCase ? criterion.ignoringCaseOfText() : criterion)
                    .toList();
            try {
                CriterionTypes.check(criteria, parameters);
                return new RowChoice(values -> CriteriaFilter.of(criteria, values), reading.order(), name.top());
            } catch (IllegalArgumentException problem) {
                misfit = misfit == null ? problem : misfit;
            }
        }
        throw misfit != null ? misfit : unreadable(requireNonNull(unread));
    }

    private void criteria(String text, boolean afterOr, List<NameCriterion> before, List<Reading> readings) {
        for (Read<NamedPath> path : paths(root, NamedPath.ROOT, text)) {
            Read<Boolean> early = ignoreCase(path.rest());
            for (Read<Part.Type> keyword : keywords(early.rest())) {
                Read<Boolean> late = ignoreCase(keyword.rest());
                List<NameCriterion> criteria = new ArrayList<>(before);
                criteria.add(new NameCriterion(afterOr, path.value(), keyword.value(), early.value() || late.value()));
                finish(late.rest(), criteria, readings);
                after("And", late.rest()).ifPresent(rest -> criteria(rest, false, criteria, readings));
                after("Or", late.rest()).ifPresent(rest -> criteria(rest, true, criteria, readings));
                note(root, late.rest());
            }
        }
    }

    private void finish(String text, List<NameCriterion> criteria, List<Reading> readings) {
        if (text.isEmpty()) {
            readings.add(new Reading(criteria, List.of()));
        }
        after(ORDER_BY, text).ifPresent(rest -> order(rest, new Reading(criteria, List.of()), readings));
    }

    private void order(String text, Reading before, List<Reading> readings) {
        for (Read<NamedPath> path : paths(root, NamedPath.ROOT, text)) {
            if (path.value().endsAtRelation()) {
                note(path.value().relation().target(), path.rest());
                continue;
            }
            Optional<String> descending = after("Desc", path.rest());
            Optional<String> directed = descending.or(() -> after("Asc", path.rest()));
            List<Sort.Order> order = new ArrayList<>(before.order());
            order.add(new Sort.Order(
                    descending.isPresent() ? Sort.Direction.DESC : Sort.Direction.ASC,
                    path.value().name()));
            Reading reading = new Reading(before.criteria(), order);
            if (directed.orElse(path.rest()).isEmpty()) {
                readings.add(reading);
            } else if (directed.isPresent()) {
                order(directed.get(), reading, readings);
            } else {
                note(root, path.rest());
            }
        }
    }

    /** Every path that the text starts with. */
    private List<Read<NamedPath>> paths(SchemaDescriptor schema, NamedPath way, String text) {
        List<Read<NamedPath>> steps = new ArrayList<>();
        for (FieldDescriptor field : SortTerms.fieldsOf(schema)) {
            afterName(field.name(), text).ifPresent(rest -> steps.add(new Read<>(way.then(field), rest)));
        }
        for (RelationDescriptor relation : relationsOf(schema, way)) {
            afterName(relation.name(), text).ifPresent(rest -> steps.add(new Read<>(way.then(relation), rest)));
        }
        if (steps.isEmpty()) {
            note(schema, text);
        }
        steps.sort(Comparator.comparing(step -> step.rest().length()));
        List<Read<NamedPath>> paths = new ArrayList<>();
        for (Read<NamedPath> step : steps) {
            NamedPath path = step.value();
            Optional<SchemaDescriptor> inner = path.endsAtRelation()
                    ? Optional.of(path.relation().target())
                    : path.field().nested();
            if (inner.isPresent() && !step.rest().isEmpty()) {
                String rest = step.rest();
                paths.addAll(paths(
                        inner.get(), path, rest.startsWith("_") ? StringUtils.capitalize(rest.substring(1)) : rest));
            }
            paths.add(step);
        }
        return paths;
    }

    /** A nested value has no relations to follow, even if its schema has a table too. */
    private static List<RelationDescriptor> relationsOf(SchemaDescriptor schema, NamedPath way) {
        return way.fields().isEmpty() ? schema.relations() : List.of();
    }

    /** Every keyword that the text starts with, the longest first, and at last the equality that needs none. */
    private static List<Read<Part.Type>> keywords(String text) {
        List<Read<Part.Type>> keywords = new ArrayList<>();
        for (Part.Type type : Part.Type.values()) {
            type.getKeywords()
                    .forEach(word -> after(word, text).ifPresent(rest -> keywords.add(new Read<>(type, rest))));
        }
        keywords.add(new Read<>(Part.Type.SIMPLE_PROPERTY, text));
        keywords.sort(Comparator.comparing(keyword -> keyword.rest().length()));
        return keywords;
    }

    private static Read<Boolean> ignoreCase(String text) {
        return IGNORE_CASE.stream()
                .flatMap(word -> after(word, text).stream())
                .map(rest -> new Read<>(true, rest))
                .findFirst()
                .orElse(new Read<>(false, text));
    }

    private static Optional<String> afterName(String name, String text) {
        return after(StringUtils.capitalize(SortTerms.camelCase(name)), text);
    }

    /** The text after this whole word. */
    private static Optional<String> after(String word, String text) {
        return Optional.of(text)
                .filter(whole -> whole.startsWith(word))
                .map(whole -> whole.substring(word.length()))
                .filter(rest -> rest.isEmpty()
                        || !(Character.isLowerCase(rest.charAt(0)) || Character.isDigit(rest.charAt(0))));
    }

    private void note(SchemaDescriptor schema, String text) {
        if (unread == null || text.length() < unread.rest().length()) {
            unread = new Read<>(schema, text);
        }
    }

    private static IllegalArgumentException unreadable(Read<SchemaDescriptor> place) {
        SchemaDescriptor schema = place.value();
        List<String> relations =
                schema.relations().stream().map(RelationDescriptor::name).toList();
        return new IllegalArgumentException((place.rest().isEmpty()
                        ? "The name ends where a field of " + schema.name() + " should follow"
                        : "`" + place.rest() + "` does not start with a field of " + schema.name()
                                + ", or with a keyword that fits there")
                + ". Its fields are "
                + SortTerms.fieldsOf(schema).stream()
                        .map(FieldDescriptor::name)
                        .distinct()
                        .collect(Collectors.joining(", "))
                + (relations.isEmpty() ? "" : "; its relations are " + String.join(", ", relations)));
    }
}

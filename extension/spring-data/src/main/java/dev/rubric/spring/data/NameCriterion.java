package dev.rubric.spring.data;

import dev.rubric.RelationDescriptor;
import dev.rubric.ValueType;
import org.springframework.data.repository.query.parser.Part;

/**
 * One test in a method's name, such as {@code CustomerNameStartingWith}.
 *
 * @param afterOr whether it starts a new alternative
 */
record NameCriterion(boolean afterOr, NamedPath path, Part.Type keyword, boolean ignoreCase) {
    /** As {@code AllIgnoreCase} asks. */
    NameCriterion ignoringCaseOfText() {
        boolean text = !path.endsAtRelation()
                && path.field().item().orElse(path.field()).baseType().isText();
        return new NameCriterion(afterOr, path, keyword, ignoreCase || (text && arity() > 0));
    }

    int arity() {
        return keyword.getNumberOfArguments();
    }

    /** Whether it is about a to-many relation or a list. */
    boolean isOnMany() {
        return path.endsAtRelation()
                ? path.relation().kind() == RelationDescriptor.Kind.HAS_MANY
                : path.field().type() == ValueType.LIST;
    }

    /** For messages. */
    String describe() {
        String word = keyword.getKeywords().stream()
                .filter(spelling -> !spelling.startsWith("Is"))
                .findFirst()
                .orElse(keyword.name());
        return word + " on `" + path.name() + "`";
    }
}

package dev.rubric.jpa.internal.query;

import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.model.EntityModel.Relation;
import dev.rubric.jpa.internal.entity.EntityMapping;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One term of an order. Unless it says otherwise, nulls sort above every value, as in PostgreSQL's indexes.
 *
 * @param relations the to-one relations that lead to the field
 */
record SortTerm(List<Relation> relations, CompiledField field, boolean descending, boolean nullsFirst) {
    private static final Pattern TERM =
            Pattern.compile("(-?)(\\S+)(?:\\s+(asc|desc))?(?:\\s+nulls\\s+(first|last))?", Pattern.CASE_INSENSITIVE);

    static SortTerm parse(String term, EntityMapping root) {
        Matcher words = TERM.matcher(term.strip());
        if (!words.matches()) {
            throw new IllegalArgumentException("A sort term is a field, then perhaps `asc` or `desc`, then perhaps"
                    + " `nulls first` or `nulls last`; not `" + term + "`");
        }
        String[] steps = HqlBuilder.steps(words.group(2));
        List<Relation> relations = new ArrayList<>();
        EntityMapping mapping = root;
        for (int i = 0; i < steps.length - 1; i++) {
            Relation relation = mapping.schema().relation(steps[i]);
            if (relation.kind() == Relation.Kind.HAS_MANY || relation.through() != null) {
                throw new IllegalArgumentException(
                        "Cannot sort by `" + term + "`, since `" + relation.name() + "` may hold many rows");
            }
            relations.add(relation);
            mapping = mapping.other(relation.target());
        }
        boolean descending = !words.group(1).isEmpty() || "desc".equalsIgnoreCase(words.group(3));
        boolean nullsFirst =
                words.group(4) == null ? descending : words.group(4).equalsIgnoreCase("first");
        return new SortTerm(relations, mapping.schema().field(steps[steps.length - 1]), descending, nullsFirst);
    }
}

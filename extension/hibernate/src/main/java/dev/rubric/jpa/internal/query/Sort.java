package dev.rubric.jpa.internal.query;

import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.model.EntityModel.Relation;
import dev.rubric.jpa.internal.entity.EntityMapping;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * One term of an order. Nulls sort above every value, as in PostgreSQL's indexes.
 *
 * @param relations the to-one relations that lead to the field
 */
record Sort(List<Relation> relations, CompiledField field, boolean descending) {
    static Sort parse(String term, EntityMapping root) {
        String[] words = term.strip().split("\\s+", -1);
        String direction = words.length == 2 ? words[1].toLowerCase(Locale.ROOT) : "asc";
        if (words.length > 2 || !(direction.equals("asc") || direction.equals("desc"))) {
            throw new IllegalArgumentException("A sort term is a field with `asc` or `desc`, not `" + term + "`");
        }
        boolean minus = words[0].startsWith("-");
        String[] steps = Hql.steps(words[0].substring(minus ? 1 : 0));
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
        return new Sort(relations, mapping.schema().field(steps[steps.length - 1]), minus || direction.equals("desc"));
    }
}

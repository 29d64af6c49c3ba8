package dev.rubric.internal.engine;

import dev.rubric.SchemaRecord;
import dev.rubric.internal.model.EntityModel.Relation;
import dev.rubric.internal.model.PathSteps;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Follows relations, and paths such as {@code lines[2].price}. */
final class PathReader {
    private PathReader() {}

    static @Nullable Object read(SchemaRecord record, String path) {
        List<String> steps = PathSteps.steps(path);
        Object value = steps.isEmpty() ? null : record;
        for (String step : steps) {
            if (value instanceof RecordMap holder) {
                value = step(holder, step);
            } else if (value instanceof Map<?, ?> map) {
                value = map.get(step);
            } else if (value instanceof ListTable && !PathSteps.isIndex(step)) {
                throw new IllegalArgumentException("`" + path + "` leads over a relation of many records; name one by"
                        + " its index, as in lines[0].price");
            } else if (value instanceof List<?> list
                    && PathSteps.isIndex(step)
                    && Integer.parseInt(step) < list.size()) {
                value = list.get(Integer.parseInt(step));
            } else {
                return null;
            }
        }
        return value;
    }

    /** A record that was not read cannot follow a relation, and says so unless it plainly has no target. */
    private static @Nullable Object step(RecordMap record, String name) {
        Object value = record.get(name);
        Relation relation = value == null ? record.schema().findRelation(name) : null;
        if (relation == null || relation.owned() || record.canFollow(relation)) {
            return value;
        }
        List<String> own = KnownRelations.ownFields(relation);
        return own.stream().anyMatch(field -> record.get(field) == null) ? null : record.follow(relation);
    }

    /** What {@code many} or {@code one} answers: the children that the record was given, else what its origin has. */
    static @Nullable Object related(ArrayRecord record, String name, boolean many) {
        CompiledSchema schema = record.schema();
        Relation relation = schema.relation(name);
        if (many != (relation.kind() == Relation.Kind.HAS_MANY)) {
            throw new IllegalArgumentException(
                    "Read " + schema.name() + "." + name + " with " + (many ? "one" : "many") + "(\"" + name + "\")");
        }
        Children given = record.children(relation.name());
        Origin origin = record.relations();
        if (given != null && relation.through() != null) {
            throw new IllegalStateException(schema.name() + "." + name + " has been set and not yet saved; get(\""
                    + name + "\") gives its keys");
        } else if (given != null) {
            return many ? new ListTable(schema.schemas().get(relation.target()), given.records()) : given.shown();
        } else if (origin == null) {
            throw KnownRelations.notRead(record, relation);
        }
        return origin.related(record, relation);
    }
}

package dev.rubric.internal.engine;

import dev.rubric.SchemaRecord;
import dev.rubric.internal.model.EntityModel.Relation;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Follows paths such as {@code lines[2].price}. */
final class Paths {
    private Paths() {}

    static boolean isPath(String text) {
        return text.indexOf('.') >= 0 || text.indexOf('[') >= 0;
    }

    /** The names and indexes, in order. */
    static List<String> steps(String path) {
        return Stream.of(path.split("[.\\[\\]]"))
                .filter(step -> !step.isEmpty())
                .toList();
    }

    static @Nullable Object read(SchemaRecord record, String path) {
        List<String> steps = steps(path);
        Object value = steps.isEmpty() ? null : record;
        for (String step : steps) {
            if (value instanceof RecordMap holder) {
                value = step(holder, step);
            } else if (value instanceof Map<?, ?> map) {
                value = map.get(step);
            } else if (value instanceof ListTable && !isIndex(step)) {
                throw new IllegalArgumentException("`" + path + "` leads over a relation of many records; name one by"
                        + " its index, as in lines[0].price");
            } else if (value instanceof List<?> list && isIndex(step) && Integer.parseInt(step) < list.size()) {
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

    static boolean isIndex(String step) {
        return step.matches("\\d{1,9}");
    }
}

package dev.rubric.forms;

import dev.rubric.ErrorCodes;
import dev.rubric.RelationDescriptor;
import dev.rubric.Schema;
import dev.rubric.SchemaRecord;
import dev.rubric.ValidationError;
import dev.rubric.internal.bridge.FormAccess;
import dev.rubric.internal.bridge.RecordAccess;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns a post into a record with the children of its owned relations. One instance serves one post. */
final class ChildBinder {
    private final Schema root;
    private final PostBinder fields;
    private final List<ValidationError> refusals = new ArrayList<>();

    /** @param standing refusals of a part of the post that is no longer in it */
    ChildBinder(Schema root, List<ValidationError> standing) {
        refusals.addAll(standing);
        this.root = root;
        this.fields = new PostBinder(root);
    }

    /** What is wrong with the post, and no validation of its record would find. */
    List<ValidationError> refusals() {
        return List.copyOf(refusals);
    }

    /** The post less each relation that has too many rows, which is then neither bound nor shown again. */
    PostedValues limited(PostedValues posted) {
        PostedValues rest = posted;
        for (RelationDescriptor relation : ChildRows.owned(root.descriptor())) {
            PostedValues branch = posted.field(relation.name());
            if (ChildRows.isDeeperThan(ChildRows.MOST_LEVELS, relation, branch)) {
                refuse(relation.name(), ErrorCodes.TYPE + ".depth", Map.of("max", ChildRows.MOST_LEVELS));
                rest = rest.without(relation.name());
            } else if (ChildRows.count(relation, branch) > ChildRows.MOST_ROWS) {
                refuse(relation.name(), ErrorCodes.MAX_ITEMS, Map.of("max", ChildRows.MOST_ROWS));
                rest = rest.without(relation.name());
            }
        }
        return rest;
    }

    SchemaRecord bind(@Nullable SchemaRecord before, PostedValues posted) {
        return bind(root, before, posted, "", false);
    }

    /** With {@code patches}, there is no record to edit, and the post names a stored one by its key. */
    private SchemaRecord bind(
            Schema schema, @Nullable SchemaRecord before, PostedValues posted, String prefix, boolean patches) {
        SchemaRecord record = before == null ? fields.create(schema, posted) : fields.edit(before, posted);
        for (RelationDescriptor relation : ChildRows.owned(schema.descriptor())) {
            PostedValues branch = posted.field(relation.name());
            if (!branch.isGiven()) {
                continue;
            }
            List<?> children = relation.through().isPresent()
                    ? new LinkChoices(schema.descriptor(), relation).bind(before, branch)
                    : children(relation, before, branch, prefix + relation.name());
            List<SchemaRecord> named = before == null ? named(relation, branch) : List.of();
            // With no record to edit, an empty list would remove children that the form has never seen.
            // A new row does say so, since it may take over the unique key of a row that was removed.
            if (before != null || (!prefix.isEmpty() && !patches) || !children.isEmpty() || !named.isEmpty()) {
                Object value = ChildRows.isSingle(relation) ? (children.isEmpty() ? null : children.get(0)) : children;
                record = RecordAccess.withChildren(record, Collections.singletonMap(relation.name(), value), false);
                boolean mayBeStored = patches || (before == null && prefix.isEmpty());
                if (!named.isEmpty() || (mayBeStored && relation.through().isEmpty())) {
                    record = FormAccess.removingOnly(record, relation.name(), named);
                }
            }
        }
        return record;
    }

    /** The stored children that the rows name by their generated keys, as records of those keys alone. */
    private static List<SchemaRecord> named(RelationDescriptor relation, PostedValues posted) {
        ChildKey key = ChildKey.of(relation);
        if (relation.through().isPresent() || !key.isGenerated()) {
            return List.of();
        }
        return (ChildRows.isSingle(relation) ? Stream.of(posted) : posted.rows().values().stream())
                .flatMap(row -> Stream.ofNullable(key.typed(row)))
                .map(text -> relation.target().schema().record(Map.of(key.parameter(), text)))
                .toList();
    }

    private List<SchemaRecord> children(
            RelationDescriptor relation, @Nullable SchemaRecord parent, PostedValues posted, String path) {
        List<SchemaRecord> children = new ArrayList<>();
        for (ChildRow row : ChildRows.match(relation, parent, posted)) {
            if (row.isHeld()) {
                String place = ChildRows.isSingle(relation) ? path : path + "[" + children.size() + "]";
                children.add(child(relation, row, place, parent != null));
            }
        }
        return children;
    }

    private SchemaRecord child(RelationDescriptor relation, ChildRow row, String path, boolean edits) {
        SchemaRecord before = row.before();
        if (before != null && row.fate() == ChildRow.Fate.UNTOUCHED) {
            return before;
        }
        ChildKey key = ChildKey.of(relation);
        PostedValues allowed = row.posted()
                .without(ChildKey.parentFields(relation))
                .without(before == null ? List.of() : PostBinder.fixedKey(before));
        // With no record to edit, only the write can tell whose child a key names.
        boolean patches = !edits && row.fate() == ChildRow.Fate.UNKNOWN && key.isGenerated();
        SchemaRecord child = bind(relation.target().schema(), before, allowed, path + ".", patches);
        if (row.fate() == ChildRow.Fate.OVERTAKEN) {
            refuse(path, ErrorCodes.STALE, Map.of());
        } else if (row.fate() == ChildRow.Fate.UNKNOWN) {
            if (!patches) {
                Map<String, Object> about = Map.of("schema", relation.target().name());
                refuse(key.isGenerated() ? path + "." + key.parameter() : path, ErrorCodes.NOT_FOUND, about);
            }
            // With its key, no write can take it for a new child.
            return key.isGenerated() ? RecordAccess.merge(child, Map.of(key.parameter(), row.key())) : child;
        }
        return child;
    }

    private void refuse(String path, String message, Map<String, Object> parameters) {
        refusals.add(FormAccess.error(root, path, message, parameters));
    }
}

package dev.rubric.forms;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.FieldDescriptor;
import dev.rubric.RelationDescriptor;
import dev.rubric.SchemaDescriptor;
import dev.rubric.SchemaRecord;
import dev.rubric.forms.ChildRow.Fate;
import dev.rubric.internal.bridge.RecordAccess;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Pairs the posted rows of a relation with its children. The binder and the renderer both ask here, so that they agree. */
final class ChildRows {
    /** Of one relation in one post, with the rows and choices under them. */
    static final int MOST_ROWS = Integer.getInteger("rubric.maxFormRows", 1000);

    /** Of rows inside rows. */
    static final int MOST_LEVELS = 20;

    private final RelationDescriptor relation;
    private final ChildKey key;
    private final List<SchemaRecord> before;
    private final Map<String, Integer> byKey = new HashMap<>();
    private final Set<Integer> claimed = new HashSet<>();

    private ChildRows(RelationDescriptor relation, List<SchemaRecord> before) {
        this.relation = relation;
        this.key = ChildKey.of(relation);
        this.before = before;
        for (int i = 0; i < before.size(); i++) {
            String text = key.text(before.get(i));
            if (text != null) {
                byKey.putIfAbsent(text, i);
            }
        }
    }

    static List<RelationDescriptor> owned(SchemaDescriptor schema) {
        return schema.relations().stream().filter(RelationDescriptor::isOwned).toList();
    }

    static boolean isSingle(RelationDescriptor relation) {
        return relation.kind() == RelationDescriptor.Kind.HAS_ONE;
    }

    /** What was given to the record, else what is stored, which this loads. */
    static List<?> held(@Nullable SchemaRecord parent, RelationDescriptor relation) {
        String name = relation.name();
        if (parent == null) {
            return List.of();
        } else if (parent.isSupplied(name) && relation.through().isPresent()) {
            return parent.get(name) instanceof List<?> keys ? keys : List.of();
        } else if (parent.isSupplied(name) || !RecordAccess.canFollow(parent, name)) {
            return requireNonNullElse(RecordAccess.children(parent, name), List.of());
        }
        return isSingle(relation)
                ? Stream.ofNullable(parent.one(name)).toList()
                : parent.many(name).stream().toList();
    }

    static List<SchemaRecord> children(@Nullable SchemaRecord parent, RelationDescriptor relation) {
        return held(parent, relation).stream().map(SchemaRecord.class::cast).toList();
    }

    /** The rows as posted, and then the children that the post does not mention. A {@code hasOne} has one at most. */
    static List<ChildRow> match(RelationDescriptor relation, @Nullable SchemaRecord parent, PostedValues posted) {
        return new ChildRows(relation, children(parent, relation)).match(posted);
    }

    private List<ChildRow> match(PostedValues posted) {
        TreeMap<Integer, ChildRow> rows = new TreeMap<>();
        Map<Integer, PostedValues> typed = rowsOf(relation, posted);
        // Those that name their child choose first.
        for (boolean named : List.of(true, false)) {
            typed.forEach((index, row) -> {
                if (row.field(key.parameter()).isFilled() == named) {
                    rows.put(index, named ? namedRow(index, row) : unnamedRow(index, row));
                }
            });
        }
        // Nothing is left to remove, and nothing to keep a row for.
        rows.values().removeIf(row -> row.fate() == Fate.REMOVED && row.before() == null);
        for (int i = 0; i < before.size(); i++) {
            boolean taken = isSingle(relation) && rows.values().stream().anyMatch(ChildRow::isHeld);
            if (!claimed.contains(i) && !taken) {
                String text = keyAt(i);
                // A child with no key is known by its index alone.
                boolean stays = isSingle(relation) || (text.isEmpty() && !rows.containsKey(i));
                int index = stays ? i : rows.isEmpty() ? 0 : rows.lastKey() + 1;
                rows.put(index, new ChildRow(index, text, new PostedValues(), before.get(i), Fate.UNTOUCHED));
            }
        }
        return List.copyOf(rows.values());
    }

    private ChildRow namedRow(int index, PostedValues row) {
        String text = requireNonNullElse(row.field(key.parameter()).text(), "");
        Integer found = byKey.get(text);
        return found != null && claimed.add(found)
                ? editing(index, row, found)
                : new ChildRow(index, text, row, null, ChildRow.asksRemoval(row) ? Fate.REMOVED : Fate.UNKNOWN);
    }

    private ChildRow unnamedRow(int index, PostedValues row) {
        // A row that a form wrote says that it is new with a blank key. One written by hand may say nothing.
        boolean isNew = row.field(key.parameter()).isGiven();
        boolean occupied = index < before.size();
        if (occupied && keyAt(index).isEmpty() && claimed.add(index)) {
            return row.isFilled() ? editing(index, row, index) : new ChildRow(index, "", row, null, Fate.BLANK);
        }
        Integer meant = isSingle(relation) && occupied ? Integer.valueOf(0) : byKey.get(key.typed(row));
        if (!isNew && meant != null && claimed.add(meant)) {
            return editing(index, row, meant);
        } else if (!row.isFilled() || ChildRow.asksRemoval(row)) {
            return new ChildRow(index, "", row, null, row.isFilled() ? Fate.REMOVED : Fate.BLANK);
        }
        return isSingle(relation) && occupied
                ? new ChildRow(index, keyAt(0), row, before.get(0), Fate.OVERTAKEN)
                : new ChildRow(index, "", row, null, Fate.WRITTEN);
    }

    private ChildRow editing(int index, PostedValues row, int position) {
        SchemaRecord child = before.get(position);
        // A removal would not check the child's version, so a stale one is left for the write to refuse.
        boolean removed = ChildRow.asksRemoval(row) && !isStale(row, child);
        return new ChildRow(index, keyAt(position), row, child, removed ? Fate.REMOVED : Fate.WRITTEN);
    }

    private boolean isStale(PostedValues row, SchemaRecord child) {
        return relation.target()
                .findField(FieldDescriptor.Role.VERSION)
                .map(FieldDescriptor::name)
                .filter(name -> row.field(name).isFilled()
                        && !String.valueOf(child.get(name))
                                .equals(row.field(name).text()))
                .isPresent();
    }

    private String keyAt(int position) {
        return requireNonNullElse(key.text(before.get(position)), "");
    }

    private static Map<Integer, PostedValues> rowsOf(RelationDescriptor relation, PostedValues posted) {
        return isSingle(relation) && posted.isGiven() ? Map.of(0, posted) : posted.rows();
    }

    /** How many rows and choices a post has for a relation, at every level. */
    static int count(RelationDescriptor relation, PostedValues posted) {
        int count = 0;
        List<RelationDescriptor> inner = inner(relation);
        for (PostedValues row : rowsOf(relation, posted).values()) {
            count++;
            for (RelationDescriptor each : inner) {
                count += count(each, row.field(each.name()));
            }
        }
        return count;
    }

    static boolean isDeeperThan(int levels, RelationDescriptor relation, PostedValues posted) {
        List<RelationDescriptor> inner = inner(relation);
        return rowsOf(relation, posted).values().stream()
                .anyMatch(row -> levels == 0
                        || inner.stream().anyMatch(each -> isDeeperThan(levels - 1, each, row.field(each.name()))));
    }

    private static List<RelationDescriptor> inner(RelationDescriptor relation) {
        return relation.through().isPresent() ? List.of() : owned(relation.target());
    }
}

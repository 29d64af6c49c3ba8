package dev.rubric.internal.engine;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.model.EntityModel.Relation;
import dev.rubric.internal.value.ValueFreezer;
import dev.rubric.internal.value.Values;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The related records that one record carries itself, because it was given them or was serialized with them.
 *
 * @param behind what loads the other relations, if anything can
 * @param place for the deserialized copy of a record that was read, where that was
 */
record KnownRelations(
        Map<String, Known> known,
        @Nullable Origin behind,
        @Nullable Place place) implements Origin {
    /**
     * One relation's records.
     *
     * @param key the values that the relation started from; it no longer holds once they have changed
     * @param included whether it is in the record's JSON
     * @param read whether it came with the record, from the database or its JSON, and not from {@code withRelation}
     */
    record Known(List<@Nullable Object> key, List<ArrayRecord> records, boolean included, boolean read) {
        static Known of(
                ArrayRecord owner, Relation relation, List<ArrayRecord> records, boolean included, boolean read) {
            return new Known(keyOf(owner, relation), records, included, read);
        }

        /** A fixture may get its key after its relations, or never. */
        boolean holdsFor(ArrayRecord owner, Relation relation) {
            List<@Nullable Object> now = keyOf(owner, relation);
            for (int part = 0; part < key.size(); part++) {
                boolean filledIn = !read && key.get(part) == null && mayBecome(relation, part, now.get(part));
                if (!filledIn && !same(key.get(part), now.get(part))) {
                    return false;
                }
            }
            return true;
        }

        private boolean mayBecome(Relation relation, int part, @Nullable Object value) {
            if (relation.kind() != Relation.Kind.BELONGS_TO) {
                return true;
            }
            Object referred = records.isEmpty()
                    ? null
                    : valueOf(records.get(0), relation.referred().get(part));
            return !records.isEmpty() && (referred == null || same(referred, value));
        }

        /** Whether the records are what the keys lead to anyway, so that a write loses nothing by ignoring them. */
        boolean agreesWith(ArrayRecord owner, Relation relation) {
            boolean belongs = relation.kind() == Relation.Kind.BELONGS_TO;
            if (belongs && relation.fields().stream().anyMatch(name -> isInherited(owner, name))) {
                return true;
            } else if (belongs && records.isEmpty()) {
                return relation.fields().stream()
                        .anyMatch(name -> owner.isSupplied(name) && valueOf(owner, name) == null);
            }
            return records.stream().allMatch(target -> {
                if (belongs) {
                    return refers(owner, target, relation);
                }
                return (relation.through() == null && relation.fields().stream().allMatch(target::isSupplied))
                        ? refers(target, owner, relation)
                        : target.schema().model().requireEntity().key().stream()
                                .allMatch(name -> valueOf(target, name) != null);
            });
        }
    }

    private static boolean refers(ArrayRecord holder, ArrayRecord referred, Relation relation) {
        return IntStream.range(0, relation.fields().size()).allMatch(part -> {
            Object value = valueOf(holder, relation.fields().get(part));
            return value != null
                    && same(value, valueOf(referred, relation.referred().get(part)));
        });
    }

    private static boolean isInherited(ArrayRecord record, String field) {
        return record.isInherited(record.schema().field(field).index());
    }

    private static @Nullable Object valueOf(ArrayRecord record, String field) {
        return record.slot(record.schema().field(field).index());
    }

    private static boolean same(@Nullable Object one, @Nullable Object other) {
        return (one == null || other == null) ? (one == null && other == null) : Values.same(one, other);
    }

    /** Rejects a write of a record, or of one of its children, that took {@code withRelation} for a setter. */
    static void requireNothingLost(ArrayRecord record) {
        if (record.relations() instanceof KnownRelations own) {
            own.known.forEach((name, one) -> {
                Relation relation = record.schema().relation(name);
                if (!one.read
                        && record.children(name) == null
                        && one.holdsFor(record, relation)
                        && !one.agreesWith(record, relation)) {
                    throw new IllegalArgumentException(record.schema().name() + "." + name
                            + " was given by withRelation, which a write does not store; " + instead(relation));
                }
            });
        }
        for (Children children : record.children()) {
            children.records().forEach(KnownRelations::requireNothingLost);
        }
    }

    private static String instead(Relation relation) {
        String fields = "`" + String.join("`, `", relation.fields()) + "`";
        if (relation.kind() == Relation.Kind.BELONGS_TO) {
            return "set " + fields + " to the key of the " + relation.target();
        }
        return relation.owned()
                ? "give the children with set(\"" + relation.name() + "\", ...)"
                : "save each " + relation.holder() + " with its " + fields;
    }

    /** The fields of its own record that a relation starts from. */
    static List<String> ownFields(Relation relation) {
        return relation.kind() == Relation.Kind.BELONGS_TO ? relation.fields() : relation.referred();
    }

    private static List<@Nullable Object> keyOf(ArrayRecord owner, Relation relation) {
        List<@Nullable Object> key = new ArrayList<>();
        ownFields(relation).forEach(name -> key.add(valueOf(owner, name)));
        return key;
    }

    /** See {@link dev.rubric.SchemaRecord#withRelation}. */
    static ArrayRecord give(ArrayRecord owner, String name, @Nullable Object related, boolean read) {
        Relation relation = owner.schema().relation(name);
        String subject = owner.schema().name() + "." + relation.name();
        boolean many = relation.kind() == Relation.Kind.HAS_MANY;
        Collection<?> items = ValueFreezer.items(related);
        if (many != (items != null)) {
            throw new IllegalArgumentException(subject
                    + (many
                            ? " is a hasMany; give a list of " + relation.target() + " records, which may be empty"
                            : " has one target; give one " + relation.target() + " record or null, not a list"));
        } else if (owner.children(relation.name()) != null) {
            throw new IllegalArgumentException(subject + " has been set as input to a write;"
                    + " either set it or give it to withRelation, not both");
        }
        List<ArrayRecord> records = new ArrayList<>();
        for (Object item : items != null ? items : related == null ? List.of() : List.of(related)) {
            Object target = ArrayRecord.unwrap(item);
            if (!(target instanceof ArrayRecord record && record.schema().name().equals(relation.target()))) {
                throw new IllegalArgumentException(
                        subject + " takes " + relation.target() + " records, but was given " + describe(target));
            }
            records.add(record);
        }
        KnownRelations earlier = owner.relations() instanceof KnownRelations own
                ? own
                : new KnownRelations(Map.of(), owner.relations(), null);
        Map<String, Known> known = new LinkedHashMap<>(earlier.known);
        known.put(relation.name(), Known.of(owner, relation, List.copyOf(records), true, read));
        return owner.withOrigin(new KnownRelations(known, earlier.behind, earlier.place));
    }

    private static String describe(@Nullable Object given) {
        if (given instanceof ArrayRecord record) {
            return "a record of " + record.schema().name();
        } else if (given instanceof Map) {
            return "a plain map; make a record of it with schema.record(map)";
        }
        return given == null ? "null" : "a " + given.getClass().getSimpleName();
    }

    static IllegalStateException notRead(ArrayRecord record, Relation relation) {
        String name = relation.name();
        return new IllegalStateException("This " + record.schema().name() + " was not read from a database, so `"
                + name + "` cannot be followed; use the record that a store or EntityManager.merge returns,"
                + " or in a test give it the relation with withRelation(\"" + name + "\", ...)");
    }

    @Nullable
    Known find(ArrayRecord record, Relation relation) {
        Known found = known.get(relation.name());
        return found != null && found.holdsFor(record, relation) ? found : null;
    }

    @Override
    public boolean answersFor(Relation relation) {
        return behind != null || place != null || known.containsKey(relation.name());
    }

    @Override
    public @Nullable Object related(ArrayRecord record, Relation relation) {
        Known found = find(record, relation);
        if (found != null && relation.kind() == Relation.Kind.HAS_MANY) {
            return new ListTable(record.schema().schemas().get(relation.target()), found.records);
        } else if (found != null) {
            return found.records.isEmpty() ? null : found.records.get(0);
        } else if (behind != null) {
            return behind.related(record, relation);
        } else if (relation.kind() == Relation.Kind.BELONGS_TO
                && relation.fields().stream().allMatch(record::containsKey)
                && keyOf(record, relation).stream().anyMatch(Objects::isNull)) {
            return null;
        } else if (place == null) {
            throw notRead(record, relation);
        }
        throw new IllegalStateException("This " + record.schema().name() + " was deserialized, so it cannot load `"
                + relation.name() + "`; read it from its store again, or add includes(\"" + relation.name()
                + "\") to the query before it is serialized");
    }

    /** What {@code withRelation} gave is left out, so that it never decides which children a write removes. */
    @Override
    public @Nullable List<ArrayRecord> loaded(ArrayRecord record, Relation relation) {
        Known found = find(record, relation);
        if (found != null && found.read) {
            return found.records;
        }
        return behind == null ? null : behind.loaded(record, relation);
    }

    @Override
    public boolean includes(Relation relation) {
        return known.containsKey(relation.name())
                ? requireNonNull(known.get(relation.name())).included
                : behind != null && behind.includes(relation);
    }

    @Override
    public Map<String, @Nullable Object> included(ArrayRecord record) {
        Map<String, @Nullable Object> included = new LinkedHashMap<>();
        if (behind != null) {
            included.putAll(behind.included(record));
        }
        known.forEach((name, one) -> {
            Relation relation = record.schema().relation(name);
            if (one.included && one.holdsFor(record, relation)) {
                included.put(name, related(record, relation));
            }
        });
        return included;
    }

    @Override
    public @Nullable Place place() {
        return behind == null ? place : behind.place();
    }
}

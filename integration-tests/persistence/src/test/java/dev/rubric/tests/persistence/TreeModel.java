package dev.rubric.tests.persistence;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** One row with what it owns, and what a write does to it, in plain Java. */
final class TreeModel {
    /** @param naturalKey the field that is unique within the parent; null for a {@code hasOne} */
    record Level(String name, String table, String naturalKey, List<Level> below) {}

    static final Level CARDS = new Level("cards", "cards", "name", List.of());
    static final Level LANES = new Level("lanes", "lanes", "position", List.of(CARDS));
    static final Level COVER = new Level("cover", "covers", null, List.of());
    static final Level BOARDS = new Level("boards", "boards", "code", List.of(LANES, COVER));

    final Level level;
    final Map<String, Object> fields = new HashMap<>();
    final Set<Object> labels = new HashSet<>();
    private final Map<Level, List<TreeModel>> children = new HashMap<>();

    /** Null until the database has given one. */
    Object id;

    /** Only a board has one. */
    long version;

    TreeModel(Level level) {
        this.level = level;
    }

    List<TreeModel> children(Level below) {
        return children.getOrDefault(below, List.of());
    }

    Object naturalKey() {
        return fields.get(level.naturalKey());
    }

    /** Returns whether anything changed, at any depth. */
    boolean apply(Map<?, ?> input) {
        boolean changed = false;
        for (String field : List.of("code", "position", "name", "title")) {
            if (input.containsKey(field)) {
                changed |= !Objects.equals(fields.put(field, input.get(field)), input.get(field));
            }
        }
        if (input.get("labels") instanceof List<?> given) {
            changed |= labels.retainAll(given);
            changed |= labels.addAll(given);
        }
        for (Level below : level.below()) {
            if (input.containsKey(below.name())) {
                Object given = input.get(below.name());
                changed |= replace(
                        below,
                        given instanceof List<?> list
                                ? list
                                : Stream.ofNullable(given).toList());
            }
        }
        return changed;
    }

    private boolean replace(Level below, List<?> given) {
        List<Map<?, ?>> inputs =
                given.stream().<Map<?, ?>>map(input -> (Map<?, ?>) input).toList();
        List<TreeModel> unclaimed = new ArrayList<>(children(below));
        unclaimed.removeIf(child -> inputs.stream().anyMatch(input -> child.id.equals(input.get("id"))));
        List<TreeModel> next = new ArrayList<>();
        boolean changed = false;
        for (Map<?, ?> input : inputs) {
            Stream<TreeModel> matches = input.containsKey("id")
                    ? children(below).stream().filter(child -> child.id.equals(input.get("id")))
                    : unclaimed.stream()
                            .filter(child -> Objects.equals(child.naturalKey(), input.get(below.naturalKey())));
            TreeModel child = matches.findFirst().orElseGet(() -> new TreeModel(below));
            unclaimed.remove(child);
            changed |= child.apply(input);
            changed |= child.id == null;
            next.add(child);
        }
        children.put(below, next);
        return changed || !unclaimed.isEmpty();
    }
}

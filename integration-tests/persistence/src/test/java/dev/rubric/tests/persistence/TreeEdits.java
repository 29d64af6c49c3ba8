package dev.rubric.tests.persistence;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;

/** Random input for a stored tree, which breaks no rule. */
final class TreeEdits {
    private final Random random;
    private final boolean reorders;
    private long fresh;

    TreeEdits(Random random, boolean reorders) {
        this.random = random;
        this.reorders = reorders;
    }

    private boolean oneIn(int times) {
        return random.nextInt(times) == 0;
    }

    /** All but the row's own keys. */
    Map<String, Object> of(TreeModel row) {
        Map<String, Object> input = new HashMap<>();
        if (oneIn(3)) {
            input.put("title", oneIn(4) ? null : "title " + random.nextInt(2));
        }
        for (TreeModel.Level below : row.level.below()) {
            if (!oneIn(3)) {
                input.put(below.name(), below.naturalKey() == null ? one(row, below) : list(row, below));
            }
        }
        if (row.level.equals(TreeModel.BOARDS) && oneIn(3)) {
            input.put("labels", Stream.of(1L, 2L, 3L).filter(label -> oneIn(2)).toList());
        }
        return input;
    }

    private Map<String, Object> one(TreeModel parent, TreeModel.Level level) {
        TreeModel child = parent.children(level).stream().findFirst().orElseGet(() -> new TreeModel(level));
        Map<String, Object> input = of(child);
        if (child.id != null && oneIn(2)) {
            input.put("id", child.id);
        }
        return oneIn(4) ? null : input;
    }

    private List<Map<String, Object>> list(TreeModel parent, TreeModel.Level level) {
        String key = level.naturalKey();
        List<Map<String, Object>> inputs = new ArrayList<>();
        List<Object> ofRemoved = new ArrayList<>();
        List<Object> vacated = new ArrayList<>();
        Map<Map<String, Object>, Object> keyed = new LinkedHashMap<>();
        boolean calm = oneIn(3);
        for (TreeModel child : parent.children(level)) {
            Map<String, Object> input = of(child);
            if (!calm && oneIn(4)) {
                ofRemoved.add(child.naturalKey());
            } else if (oneIn(3)) {
                input.put(key, child.naturalKey());
                inputs.add(input);
            } else if (!calm && oneIn(4)) {
                input.putAll(Map.of("id", child.id, key, take(ofRemoved, level)));
                vacated.add(child.naturalKey());
                inputs.add(input);
            } else {
                input.put("id", child.id);
                keyed.put(input, child.naturalKey());
            }
        }
        List<Object> places = new ArrayList<>(keyed.values());
        Collections.shuffle(places, random);
        boolean shuffles = !calm && reorders && level.equals(TreeModel.LANES) && oneIn(2);
        for (Map<String, Object> input : keyed.keySet()) {
            Map<String, Object> moved = new HashMap<>(input);
            if (shuffles) {
                moved.put(key, places.remove(0));
            }
            inputs.add(moved);
        }
        for (int added = calm ? 0 : random.nextInt(3); added > 0; added--) {
            Map<String, Object> input = of(new TreeModel(level));
            input.put(key, take(vacated, level));
            inputs.add(input);
        }
        Collections.shuffle(inputs, random);
        return inputs;
    }

    /** A value that the same write sets free, or else one that no row has had. */
    private Object take(List<Object> free, TreeModel.Level level) {
        if (!free.isEmpty()) {
            return free.remove(0);
        }
        fresh++;
        return level.equals(TreeModel.LANES) ? Long.valueOf(fresh) : "name " + fresh;
    }
}

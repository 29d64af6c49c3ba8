package dev.rubric.tests.evolution;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Three schemas with history, of which {@code Item} changes from one migration to the next. */
final class ChangingSchemas {
    enum Change {
        RENAME,
        WIDEN,
        ADD,
        DROP,
        RENAME_TABLE,
        /** From text to a number, which the stored rows fit and their past does not. */
        CONVERT,
        RENUMBER,
        RENAME_NESTED
    }

    String table = "items";
    String label = "label";

    private final Random random;
    private String labelType = "string(max: 20%s)";
    private String amountType = "int(required, sqlType: \"integer\")";
    private String grades = "low: 1, high: 2";
    private String width = "width";
    private boolean hasSpare = true;
    private boolean markIsText = true;
    private boolean itemsHaveHistory;
    private String added = "";

    ChangingSchemas(Random random) {
        this.random = random;
    }

    String text() {
        return """
                @enum Grade { %s }
                @shape Size { %s }
                @schema Maker { id: int, name: string, @history }
                @schema Shelf {
                    id: int, name: string, pin: string | {hidden: true}, items: hasMany(Item, owned)
                    @table("shelves"), @softDelete, @version, @timestamps, @authors, @history
                }
                @schema Item {
                    id: int, code: string(required, unique), grade: Grade, size: Size
                    shelf: belongsTo(Shelf, required, onDelete: cascade)
                    maker: belongsTo(Maker, onDelete: setNull, onUpdate: cascade)
                    %s: %s
                    amount: %s
                    mark: %s
                    %s
                    %s
                    @table("%s"%s), @softDelete, @authors
                    %s
                }""".formatted(
                        grades,
                        width.equals("width") ? "width: int" : "breadth: int(was: \"width\")",
                        label,
                        labelType.formatted(label.equals("label") ? "" : ", was: \"label\""),
                        amountType,
                        markIsText ? "string" : "int",
                        hasSpare ? "spare: string" : "",
                        added.isEmpty() ? "" : added + ": string(required, default: \"new\")",
                        table,
                        table.equals("items") ? "" : ", was: \"items\"",
                        itemsHaveHistory ? "@history" : "");
    }

    void switchHistoryOn() {
        itemsHaveHistory = true;
    }

    /** Changes the schemas, and tells the past how it should read from now on. */
    void apply(List<Change> changes, TablePast items) {
        // A name that an earlier migration dropped is used again, and must not inherit the old values.
        String free = hasSpare ? "extra" : "spare";
        for (Change change : changes) {
            switch (change) {
                case RENAME -> {
                    label = "title";
                    items.rewrite(row -> row.put("title", row.remove("label")));
                }
                case WIDEN -> {
                    labelType = "string(max: 60%s)";
                    amountType = random.nextBoolean() ? "int(required)" : "decimal(required)";
                }
                case ADD -> {
                    added = free;
                    items.rewrite(row -> row.put(free, "new"));
                    items.allowNull(free);
                }
                case DROP -> {
                    hasSpare = false;
                    items.rewrite(row -> row.remove("spare"));
                }
                case RENAME_TABLE -> table = "articles";
                case CONVERT -> {
                    markIsText = false;
                    items.allowNull("mark");
                }
                case RENUMBER -> {
                    grades = "low: 1, medium: 2, high: 3";
                    items.rewrite(row -> row.replace("grade", "2", "3"));
                }
                case RENAME_NESTED -> {
                    width = "breadth";
                    items.rewrite(
                            row -> row.computeIfPresent("size", (field, size) -> size.replace("width", "breadth")));
                }
            }
        }
    }

    /** Random values for the fields of an item, keys aside. */
    Map<String, Object> values() {
        Map<String, Object> values = new HashMap<>();
        values.put(label, pick(null, "it's", "a\\b", "naïve", "l" + random.nextInt(1000)));
        values.put("amount", random.nextInt(1000));
        values.put("grade", pick(null, "low", "high"));
        values.put("size", pick(null, Map.of(width, random.nextInt(9))));
        values.put("mark", markIsText ? "m" + random.nextInt(9) : random.nextInt(9));
        if (hasSpare) {
            values.put("spare", "s" + random.nextInt(1000));
        }
        if (!added.isEmpty() && random.nextBoolean()) {
            values.put(added, "a" + random.nextInt(1000));
        }
        return values;
    }

    private Object pick(Object... choices) {
        return Arrays.asList(choices).get(random.nextInt(choices.length));
    }
}

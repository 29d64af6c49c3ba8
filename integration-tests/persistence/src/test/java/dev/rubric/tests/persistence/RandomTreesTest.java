package dev.rubric.tests.persistence;

import static dev.rubric.tests.persistence.Shop.column;
import static dev.rubric.tests.persistence.Shop.map;
import static dev.rubric.tests.persistence.Shop.refused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.WriteResult;
import dev.rubric.testing.TestDatabase;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Applies random edits to random trees, and compares the tables with a {@link TreeModel} after each. */
class RandomTreesTest {
    /** Set {@code -Drubric.trees=500} for a longer search. */
    private static final int SEEDS = Integer.getInteger("rubric.trees", 3);

    private static final int STEPS = 30;
    private static final String SCHEMAS = """
            @schema Board {
                id:     int
                code:   string(unique)
                title:  string
                lanes:  hasMany(Lane, owned, orderBy: position)
                cover:  hasOne(Cover, owned)
                labels: hasMany(Label, through: Marking, owned)
                @version
                %1$s
            }
            @schema Lane {
                id: int, parent: belongsTo(Board, required), position: int(required), title: string, cards: hasMany(Card, owned)
                @unique(parentId, position%2$s)
                %1$s
            }
            @schema Card {
                id: uuid, parent: belongsTo(Lane, required), name: string(required, unique: parentId), title: string
                %1$s
            }
            @schema Cover {
                id: int, parent: belongsTo(Board, required, unique), title: string
                %1$s
            }
            @schema Marking {
                id: int, parent: belongsTo(Board, required), label: belongsTo(Label, required, unique: parentId)
                %1$s
            }
            @schema Label { id: int }
            """;

    private final List<TreeModel> boards = new ArrayList<>();
    private final List<TreeModel> bin = new ArrayList<>();
    private final Set<String> keysSeen = new HashSet<>();
    private Database database;
    private RecordStore store;
    private boolean soft;

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theTablesHoldWhatTheModelDoes(boolean softDelete) {
        soft = softDelete;
        Schemas schemas =
                Schemas.parse(soft ? SCHEMAS.formatted("@softDelete", "") : SCHEMAS.formatted("", ", deferrable"));
        try (TestDatabase postgres = Database.migrated(schemas);
                Database opened = new Database(postgres.url(), schemas, Map.of())) {
            database = opened;
            store = database.records.store("Board");
            database.sql("insert into labels values (1), (2), (3)");
            for (int seed = 0; seed < SEEDS; seed++) {
                run(seed);
            }
        }
    }

    private void run(int seed) {
        store.withDeleted().hardDeleteAll();
        boards.clear();
        bin.clear();
        Random random = new Random(seed);
        TreeEdits edits = new TreeEdits(random, !soft);
        for (int step = 0; step < STEPS; step++) {
            List<Object> story = new ArrayList<>();
            try {
                step(random, edits, "board " + step, story);
                compare();
            } catch (AssertionError | RuntimeException failure) {
                throw new AssertionError("Seed %d, step %d: %s".formatted(seed, step, story), failure);
            }
        }
    }

    private void step(Random random, TreeEdits edits, String code, List<Object> story) {
        Collections.shuffle(boards, random);
        int kind = boards.size() < 2 ? 0 : random.nextInt(12);
        TreePath path = List.of(TreePath.values()).get(random.nextInt(TreePath.values().length));
        story.addAll(List.of(kind, path));
        switch (kind) {
            case 0 -> path.create(database, "Board", edit(add(code), edits, story));
            case 1 -> {
                TreeModel board = boards.remove(0);
                assertThat(store.deleteByKey(board.id)).isOne();
                bin.add(board);
            }
            case 2 -> restore();
            case 3 -> steal(path, edits);
            case 4, 5, 6 -> {
                add(code);
                saveAll(edits, random.nextBoolean(), story);
            }
            case 7 -> {
                SchemaRecord read = store.includes("lanes", "cover", "labels")
                        .find(boards.get(0).id)
                        .orElseThrow();
                store.save(read.update(TreePath.keyless(edit(boards.get(0), edits, story))));
            }
            default -> path.change(database, "Board", edit(boards.get(0), edits, story));
        }
    }

    private TreeModel add(String code) {
        TreeModel board = new TreeModel(TreeModel.BOARDS);
        board.fields.put("code", code);
        boards.add(0, board);
        return board;
    }

    /** Makes an edit, and applies it to the model. */
    private static Map<String, Object> edit(TreeModel board, TreeEdits edits, List<Object> story) {
        Map<String, Object> input = edits.of(board);
        input.put("code", board.naturalKey());
        boolean changed = board.apply(input);
        if (board.id != null) {
            input.put("id", board.id);
            board.version += changed ? 1 : 0;
        }
        story.add(input);
        return input;
    }

    private void saveAll(TreeEdits edits, boolean byCode, List<Object> story) {
        long versions = boards.stream().mapToLong(board -> board.version).sum();
        List<Map<String, Object>> inputs =
                boards.stream().map(board -> edit(board, edits, story)).toList();
        long updated = boards.stream().mapToLong(board -> board.version).sum() - versions;

        WriteResult result =
                byCode ? store.upsert(inputs.stream().map(TreePath::keyless).toList(), "code") : store.save(inputs);

        assertThat(result).isEqualTo(new WriteResult(1, updated, 0, inputs.size() - 1 - updated, 0));
    }

    private void restore() {
        if (soft && !bin.isEmpty()) {
            TreeModel board = bin.remove(0);
            board.version = store.restore(map("id", board.id)).orElseThrow().get("version", Long.class);
            boards.add(board);
        }
    }

    /** An edit that names another board's lane must change nothing. */
    private void steal(TreePath path, TreeEdits edits) {
        TreeModel board = boards.get(0);
        Object theirs = boards.get(1).children(TreeModel.LANES).stream()
                .map(lane -> lane.id)
                .findFirst()
                .orElse(-1L);
        Map<String, Object> input = edits.of(board);
        input.putAll(Map.of("id", board.id, "code", board.naturalKey(), "lanes", List.of(Map.of("id", theirs))));
        refused("lanes[0].id", "NOT_FOUND", () -> path.change(database, "Board", input));
    }

    private void compare() {
        Map<String, List<Map<String, Object>>> tables = new HashMap<>();
        for (String table : List.of("boards", "lanes", "cards", "covers", "markings")) {
            tables.put(
                    table,
                    OrderTrees.table(database, "SELECT * FROM " + table + (soft ? " WHERE deleted_at IS NULL" : "")));
        }
        compare(TreeModel.BOARDS, boards, null, tables);
        assertThat(tables)
                .as("rows that belong to no tree")
                .allSatisfy((table, left) -> assertThat(left).isEmpty());
    }

    /** Takes the rows of one parent out of the tables. */
    private static List<Map<String, Object>> take(List<Map<String, Object>> table, Object parent) {
        List<Map<String, Object>> taken = table.stream()
                .filter(row -> Objects.equals(row.get("parent_id"), parent))
                .toList();
        table.removeAll(taken);
        return taken;
    }

    private void compare(
            TreeModel.Level level,
            List<TreeModel> expected,
            Object parent,
            Map<String, List<Map<String, Object>>> tables) {
        Map<Object, Map<String, Object>> stored = new HashMap<>();
        take(tables.get(level.table()), parent).forEach(row -> stored.put(row.get(level.naturalKey()), row));
        assertThat(stored.keySet())
                .as("the %s of %s", level.table(), parent)
                .containsExactlyInAnyOrderElementsOf(
                        expected.stream().map(TreeModel::naturalKey).toList());
        for (TreeModel model : expected) {
            Map<String, Object> row = stored.get(model.naturalKey());
            if (model.id == null) {
                model.id = row.get("id");
                assertThat(keysSeen.add(level.table() + model.id))
                        .as("%s is new", row)
                        .isTrue();
            }
            assertThat(row).containsEntry("id", model.id).containsEntry("title", model.fields.get("title"));
            if (parent == null) {
                assertThat(row).containsEntry("version", model.version);
                assertThat(column(take(tables.get("markings"), model.id), "label_id"))
                        .containsExactlyInAnyOrderElementsOf(model.labels);
            }
            level.below().forEach(below -> compare(below, model.children(below), model.id, tables));
        }
    }
}

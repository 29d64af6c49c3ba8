package dev.rubric.benchmarks;

import dev.rubric.Schemas;
import dev.rubric.benchmarks.Products.Product;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.liquibase.Migrations;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.LongStream;

/** Bulk writes with {@code @history} beside the same without, and one row's history in tables of two sizes. */
final class Histories {
    private static final double WRITE_TARGET = 2;

    /** No slower, within the tenth by which a ratio moves from run to run. */
    private static final double READ_TARGET = 1.1;

    private static final int ENTRIES_PER_ROW = 5;

    private static final String SCHEMAS = """
            @schema Plain {
            %1$s
            @table("plain")
            }
            @schema Kept {
            %1$s
            @table("kept")
            @history
            }
            @schema Small {
            %1$s
            @table("small")
            @history
            }""".formatted(Products.FIELDS);

    private final Bench bench;
    private final int rows;
    private final Table plain;
    private final Table kept;
    private final Table small;

    private record Table(String name, RecordStore store) {
        boolean hasHistory() {
            return store.schema().descriptor().hasHistory();
        }
    }

    private Histories(Bench bench) {
        this.bench = bench;
        this.rows = 10 * bench.size(10_000);
        Schemas schemas = Schemas.parse(SCHEMAS);
        bench.database.execute(Migrations.sql(schemas));
        Records records = Records.of(bench.rubric(schemas));
        Records signed = records.as("ada").because("ticket 12");
        this.plain = new Table("plain", records.store("Plain"));
        this.kept = new Table("kept", signed.store("Kept"));
        this.small = new Table("small", signed.store("Small"));
    }

    static void compare(Bench bench) throws Exception {
        Histories histories = new Histories(bench);
        histories.compareWrites();
        histories.compareReads();
    }

    private void compareWrites() throws Exception {
        String count = Comparison.count(rows);
        List<Map<String, Object>> maps =
                Products.range(rows, 1).stream().map(Product::toMap).toList();
        compareWrite("Insert " + count + " rows", 5, 0, store -> store.insert(maps));
        for (int n = 0; n < rows; n++) {
            maps.get(n).put("id", n + 1L);
        }
        compareWrite("Update " + count + " rows from a list", 3, rows, store -> store.update(maps));
        compareWrite("`updateAll` of " + count + " rows", 3, rows, store -> store.updateAll(Map.of("quantity", 0)));
    }

    private void compareWrite(String work, int rounds, int stored, Consumer<RecordStore> write) throws Exception {
        Function<Table, Side> side = table -> Side.of(
                table.hasHistory() ? "with history" : "the same without",
                () -> fill(table, stored),
                () -> write.accept(table.store),
                () -> digest(table, stored + rows));
        bench.compare(work + ", with `@history`", 1, rounds, side.apply(kept))
                .atMost(WRITE_TARGET, side.apply(plain))
                .report();
    }

    /** Leaves the table holding just this many rows, each with its first entry. */
    private void fill(Table table, int count) {
        // A table with history refuses TRUNCATE, so its triggers are off for that one statement.
        for (String name : table.hasHistory() ? List.of(table.name, table.name + "_history") : List.of(table.name)) {
            bench.database.execute("""
                    ALTER TABLE %1$s DISABLE TRIGGER USER;
                    TRUNCATE %1$s RESTART IDENTITY;
                    ALTER TABLE %1$s ENABLE TRIGGER USER""".formatted(name));
        }
        if (count > 0) {
            bench.database.execute("""
                    INSERT INTO %s (%s)
                    SELECT 'SKU-' || (1000000000 + n), 'Product ' || n, 'buyer@example.com', 1, 1, true, '2024-01-01Z'
                    FROM generate_series(0, %d) n""".formatted(table.name, Products.COLUMNS, count - 1));
            vacuum(table);
        }
        bench.database.execute("CHECKPOINT");
    }

    private void vacuum(Table table) {
        bench.database.execute(
                "VACUUM ANALYZE " + table.name + (table.hasHistory() ? ", " + table.name + "_history" : ""));
    }

    /** Stops the run if entries are missing, since the side would then be fast for the wrong reason. */
    private String digest(Table table, int entries) {
        if (table.hasHistory()) {
            String written = bench.text("SELECT count(*) FROM " + table.name + "_history");
            if (Long.parseLong(written) != entries) {
                throw new IllegalStateException("The history has " + written + " entries, not " + entries);
            }
        }
        return bench.text(
                "SELECT count(*) || ' rows, ' || sum(hashtext((" + Products.COLUMNS + ")::text)) FROM " + table.name);
    }

    private void compareReads() throws Exception {
        int calls = bench.size(1000);
        String work = "Read the histories of %s rows, among %s entries"
                .formatted(Comparison.count(calls), Comparison.count((long) rows * ENTRIES_PER_ROW));
        bench.compare(work, 8, 15, reading(kept, rows, calls))
                .atMost(READ_TARGET, reading(small, rows / 10, calls))
                .report();
    }

    /** A row's entries lie far apart, as they do when they are written over time. The keys read span the table. */
    private Side reading(Table table, int count, int calls) {
        fill(table, count);
        for (int entry = 1; entry < ENTRIES_PER_ROW; entry++) {
            bench.database.execute("UPDATE " + table.name + " SET quantity = quantity + 1");
        }
        vacuum(table);
        return Side.of(
                "the same among " + Comparison.count((long) count * ENTRIES_PER_ROW),
                () -> LongStream.range(0, calls)
                        .map(call ->
                                table.store.history(1 + call * count / calls).size())
                        .sum());
    }
}

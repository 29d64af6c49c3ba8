package dev.rubric.benchmarks;

import dev.rubric.testing.Checkout;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** The {@code rubric} command, timed from its launcher's start to its exit. */
final class Commands {
    private static final int IMPORT_ROWS = 2_000_000;
    private static final int IMPORT_HEAP = 256;
    private static final String EXPORT = "export.csv";

    private final Bench bench;

    /** What a JVM costs by itself. */
    public static final class Empty {
        private Empty() {}

        public static void main(String[] arguments) {}
    }

    private Commands(Bench bench) throws IOException {
        this.bench = bench;
        Products.create(bench);
        Files.writeString(
                Files.createDirectory(bench.folder.resolve("schemas")).resolve("product.schema"), Products.SCHEMA);
    }

    static void importFile(Bench bench) throws Exception {
        Commands commands = new Commands(bench);
        int rows = bench.size(IMPORT_ROWS);
        String file = commands.csv(rows);
        String copy = "\\copy products (id, " + Products.COLUMNS + ") FROM " + file + " CSV HEADER";
        BiFunction<String, Side.Step, Side> side =
                (name, work) -> Side.of(name, () -> Products.empty(bench), work, () -> Products.digest(bench));

        bench.compare(
                        importTitle(rows, IMPORT_HEAP),
                        0,
                        3,
                        side.apply("Rubric", () -> commands.rubric(IMPORT_HEAP, "import", "Product", file)))
                .atMost(1.3, side.apply("psql's `\\copy`", () -> commands.psql(copy)))
                .report();
    }

    /** Both write the rows in key order. They spell times and flags differently, so only the lines are counted. */
    static void exportFile(Bench bench) throws Exception {
        Commands commands = new Commands(bench);
        int rows = bench.size(IMPORT_ROWS);
        commands.psql("\\copy products FROM " + commands.csv(rows) + " CSV HEADER");
        bench.database.execute("VACUUM ANALYZE products");
        Side theirs = Side.of(
                "psql's `\\copy … to`",
                () -> {},
                () -> commands.psql("\\copy (SELECT * FROM products ORDER BY id) TO " + EXPORT + " CSV HEADER"),
                () -> commands.leftOutOfExport(rows));
        bench.compare(
                        "`rubric export` of " + Comparison.count(rows) + " rows as CSV, " + IMPORT_HEAP + " MB heap",
                        1,
                        5,
                        commands.exporting(rows, IMPORT_HEAP))
                .atMost(2, theirs)
                .report();
    }

    private void psql(String command) throws IOException, InterruptedException {
        String uri = bench.database.url().substring("jdbc:".length());
        bench.run(Map.of(), List.of("psql", "-X", "-v", "ON_ERROR_STOP=1", "-d", uri, "-c", command));
    }

    static void importTenfold(Bench bench) throws Exception {
        Commands commands = new Commands(bench);
        int rows = bench.size(IMPORT_ROWS);
        bench.compare(importTitle(10 * rows, IMPORT_HEAP), 0, 1, commands.importing(10 * rows, IMPORT_HEAP))
                .atMost(10, commands.importing(rows, IMPORT_HEAP))
                .report();
    }

    /** Five million rows in and out of a 128 MB heap, each beside a tenth as many. */
    static void smallHeap(Bench bench) throws Exception {
        int rows = bench.size(500_000);
        try (Bench larger = new Bench(1)) {
            Commands few = new Commands(bench);
            Commands many = new Commands(larger);
            bench.compare(importTitle(10 * rows, 128), 0, 1, many.importing(10 * rows, 128))
                    .atMost(10, few.importing(rows, 128))
                    .report();
            bench.compare("`rubric export` of those rows, 128 MB heap", 0, 1, many.exporting(10 * rows, 128))
                    .atMost(10, few.exporting(rows, 128))
                    .report();
        }
    }

    static void start(Bench bench) throws Exception {
        Commands commands = new Commands(bench);
        String file = commands.csv(20);
        String jar = Path.of(Empty.class
                        .getProtectionDomain()
                        .getCodeSource()
                        .getLocation()
                        .toURI())
                .toString();
        Side empty = exits(
                "an empty JVM's start",
                () -> bench.run(Map.of(), List.of(Bench.java(), "-cp", jar, Empty.class.getName())));
        for (List<String> call : List.of(List.of("check"), List.of("validate", "Product", file))) {
            Side ours = exits("Rubric", () -> commands.launch(Map.of(), call));
            bench.compare("`rubric " + call.get(0) + "` on a small file", 2, 9, ours)
                    .atMost(10, empty)
                    .report();
        }
    }

    /** {@link Bench#run} refuses any other exit status. */
    private static Side exits(String name, Side.Step program) {
        return Side.of(name, () -> {}, program, () -> "exit status 0");
    }

    private static String importTitle(int rows, int heap) {
        return "`rubric import` of a " + Comparison.count(rows) + "-row CSV, " + heap + " MB heap";
    }

    private Side importing(int rows, int heap) throws IOException {
        String file = csv(rows);
        return Side.of(
                "the same of " + Comparison.count(rows),
                () -> Products.empty(bench),
                () -> rubric(heap, "import", "Product", file),
                () -> bench.text("SELECT " + rows + " - count(*) FROM products") + " rows left out");
    }

    private Side exporting(int rows, int heap) {
        return Side.of(
                "the same of " + Comparison.count(rows),
                () -> {},
                () -> rubric(heap, "export", "Product", "--format", "csv", "--out", EXPORT),
                () -> leftOutOfExport(rows));
    }

    private String leftOutOfExport(int rows) throws IOException {
        try (Stream<String> lines = Files.lines(bench.folder.resolve(EXPORT))) {
            return (rows + 1 - lines.count()) + " rows left out";
        }
    }

    /** With keys, so that an import has to find out whether each row is new. */
    private String csv(int rows) throws IOException {
        String name = "products" + rows + ".csv";
        try (Writer out = Files.newBufferedWriter(bench.folder.resolve(name))) {
            out.write("id," + Products.COLUMNS.replace(" ", "") + "\n");
            for (int n = 0; n < rows; n++) {
                out.write((n + 1) + "," + Products.Product.of(n, 0).toCsv());
            }
        }
        return name;
    }

    private void rubric(int heap, String... arguments) throws IOException, InterruptedException {
        launch(
                Map.of("JAVA_TOOL_OPTIONS", "-Xmx" + heap + "m", "RUBRIC_DB_URL", bench.database.url()),
                List.of(arguments));
    }

    private void launch(Map<String, String> environment, List<String> arguments)
            throws IOException, InterruptedException {
        Path launcher = Checkout.root().resolve("tools/cli/target/rubric/bin/rubric");
        bench.run(
                environment,
                Stream.concat(Stream.of(launcher.toString()), arguments.stream())
                        .toList());
    }
}

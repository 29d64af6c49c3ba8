package dev.rubric.benchmarks;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;

/** Runs the rows that are named, and prints a Markdown table. */
public final class Main {
    private static final String USAGE = """
            Usage: integration-tests/benchmarks/run [--scale FACTOR] [ROW...]
              --scale FACTOR   multiplies every size, and under 1 makes a single round: 0.01 is a quick trial
              ROW              "all", or any of %s
            With no ROW it runs all but %s, which takes minutes by itself.
            The server is that of RUBRIC_TEST_DB_URL, else the tests' own. The import and export rows need psql on the PATH.""";

    private static final String LONGEST = "import-x10";
    private static final Logger LOG = Logger.getLogger("");

    private interface Row {
        void run(Bench bench) throws Exception;
    }

    private Main() {}

    private static Map<String, Row> rows() {
        Map<String, Row> rows = new LinkedHashMap<>();
        rows.put("validate", Validating::compare);
        rows.put("insert", Writing::insert);
        rows.put("upsert", Writing::upsert);
        rows.put("import", Commands::importFile);
        rows.put("export", Commands::exportFile);
        rows.put("read", Reading::read);
        rows.put("includes", Including::compare);
        rows.put("graphs", Graphs::compare);
        rows.put("tenants", Tenants::compare);
        rows.put("history", Histories::compare);
        rows.put("single", Singles::compare);
        rows.put("network", Singles::overNetwork);
        rows.put("mixed", MixedLoad::compare);
        rows.put("persist-loop", Loops::persist);
        rows.put("upsert-loop", Loops::upsert);
        rows.put("boot", Booting::compare);
        rows.put("plan", Planning::compare);
        rows.put("start", Commands::start);
        rows.put("read-x10", Reading::tenfold);
        rows.put("plan-x10", Planning::tenfold);
        rows.put("small-heap", Commands::smallHeap);
        rows.put(LONGEST, Commands::importTenfold);
        return rows;
    }

    public static void main(String[] arguments) throws Exception {
        LOG.setLevel(Level.SEVERE);
        Map<String, Row> rows = rows();
        List<String> names = new ArrayList<>(List.of(arguments));
        double scale = 1;
        int option = names.indexOf("--scale");
        if (option >= 0 && option + 1 < names.size() && names.get(option + 1).matches("\\d*\\.?\\d+")) {
            scale = Double.parseDouble(names.remove(option + 1));
            names.remove(option);
        }
        if (names.isEmpty() || names.contains("all")) {
            boolean all = !names.isEmpty();
            names = rows.keySet().stream()
                    .filter(name -> all || !name.equals(LONGEST))
                    .toList();
        } else if (!rows.keySet().containsAll(names)) {
            System.err.println(USAGE.formatted(String.join(", ", rows.keySet()), LONGEST));
            System.exit(names.contains("--help") ? 0 : 2);
        }
        try (Bench bench = new Bench(scale)) {
            System.out.println(bench.machine() + "\n\n" + Comparison.HEADER);
        }
        for (String name : names) {
            long start = System.nanoTime();
            try (Bench bench = new Bench(scale)) {
                requireNonNull(rows.get(name)).run(bench);
            }
            System.err.println("(" + name + " took "
                    + Duration.ofNanos(System.nanoTime() - start).toSeconds() + " s)");
        }
    }
}

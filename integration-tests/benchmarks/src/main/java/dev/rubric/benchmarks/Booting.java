package dev.rubric.benchmarks;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** Building a persistence unit in a new JVM. The peer's class path has no Rubric on it. */
final class Booting {
    private static final String ENTITY = """
            @jakarta.persistence.Entity
            public class Item%d extends dev.rubric.benchmarks.ProductBean {
                @jakarta.persistence.Id @jakarta.persistence.GeneratedValue(strategy = jakarta.persistence.GenerationType.IDENTITY)
                Long id;
                %s
            }""";
    private static final String REFERENCE =
            "@jakarta.persistence.ManyToOne(fetch = jakarta.persistence.FetchType.LAZY) Item%d previous;";

    private Booting() {}

    static void compare(Bench bench) throws Exception {
        int count = bench.size(200);
        Path schemas = Files.writeString(bench.folder.resolve("items.schema"), Products.many(count, ""));
        String ours = System.getProperty("java.class.path");
        List<String> compile = new ArrayList<>(List.of("-proc:none", "-cp", ours));
        for (int n = 0; n < count; n++) {
            String source = ENTITY.formatted(n, n == 0 ? "" : REFERENCE.formatted(n - 1));
            compile.add(Files.writeString(bench.folder.resolve("Item" + n + ".java"), source)
                    .toString());
        }
        if (ToolProvider.getSystemJavaCompiler().run(null, null, null, compile.toArray(String[]::new)) != 0) {
            throw new IllegalStateException("The annotated classes did not compile");
        }
        String theirs = Stream.concat(Stream.of(bench.folder.toString()), Stream.of(ours.split(File.pathSeparator, -1)))
                .filter(entry -> !new File(entry).getName().matches("rubric-.*\\.jar"))
                .collect(Collectors.joining(File.pathSeparator));

        bench.compare("Boot with " + count + " schemas", 1, 5, side(bench, "Rubric", ours, "file:" + schemas))
                .atMost(1.15, side(bench, count + " annotated classes", theirs, Integer.toString(count)))
                .report();
    }

    private static Side side(Bench bench, String name, String classPath, String entities) {
        List<String> command = List.of(Bench.java(), "-cp", classPath, Boot.class.getName(), entities);
        return Side.of(name, () -> Files.readString(bench.run(Map.of("RUBRIC_DB_URL", bench.database.url()), command)));
    }
}

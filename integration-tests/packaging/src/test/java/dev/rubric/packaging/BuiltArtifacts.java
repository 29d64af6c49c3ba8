package dev.rubric.packaging;

import dev.rubric.testing.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import javax.xml.xpath.XPathExpressionException;
import javax.xml.xpath.XPathFactory;
import javax.xml.xpath.XPathNodes;
import org.xml.sax.InputSource;

/** What {@code install} would publish, as the build has just left it in the checkout. */
final class BuiltArtifacts {
    static final String VERSION = System.getProperty("rubric.version");

    private BuiltArtifacts() {}

    /** The folder of each published module, by its artifact id. */
    static Map<String, Path> modules() {
        Map<String, Path> modules = new TreeMap<>();
        Stream.concat(Stream.of("."), read(Checkout.root(), "/project/modules/module").stream())
                .map(Checkout.root()::resolve)
                .filter(module ->
                        !read(module, "/project/properties/unpublished").contains("true"))
                .forEach(module ->
                        modules.put(read(module, "/project/artifactId").get(0), module));
        return modules;
    }

    static Path jar(String artifact, Path module) {
        return module.resolve("target").resolve(artifact + "-" + VERSION + ".jar");
    }

    static boolean hasJar(Path module) {
        return !read(module, "/project/packaging").contains("pom");
    }

    static void copyInto(Path repository) throws IOException {
        for (Map.Entry<String, Path> module : modules().entrySet()) {
            String artifact = module.getKey();
            Path folder = Files.createDirectories(repository.resolve("dev/rubric/" + artifact + "/" + VERSION));
            Files.copy(module.getValue().resolve("pom.xml"), folder.resolve(artifact + "-" + VERSION + ".pom"));
            if (hasJar(module.getValue())) {
                Path jar = jar(artifact, module.getValue());
                Files.copy(jar, folder.resolve(jar.getFileName()));
            }
        }
    }

    /** The texts at a path of element names in a module's POM. */
    static List<String> read(Path module, String path) {
        String expression = path.replaceAll("/(\\w+)", "/*[local-name()='$1']");
        InputSource pom = new InputSource(module.resolve("pom.xml").toUri().toString());
        try {
            List<String> texts = new ArrayList<>();
            XPathFactory.newDefaultInstance()
                    .newXPath()
                    .evaluateExpression(expression, pom, XPathNodes.class)
                    .forEach(node -> texts.add(node.getTextContent()));
            return texts;
        } catch (XPathExpressionException e) {
            throw new IllegalStateException(e);
        }
    }
}

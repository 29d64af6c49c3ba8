package dev.rubric.maven;

import dev.rubric.generator.ViewGenerator;
import dev.rubric.internal.bridge.AssumedType;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.lang.model.SourceVersion;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;
import org.jspecify.annotations.Nullable;

/** Writes a typed view of each schema, and adds them to the project's sources. */
@Mojo(name = "generate", defaultPhase = LifecyclePhase.GENERATE_SOURCES, threadSafe = true)
@SuppressWarnings("NullAway.Init")
public final class GenerateMojo extends SchemasMojo {
    /** The Java package of the views. By default <code>model</code> under the project's group id. */
    @Parameter(property = "rubric.packageName")
    private @Nullable String packageName;

    /** The source root to write under. */
    @Parameter(defaultValue = "${project.build.directory}/generated-sources/rubric")
    private File outputDirectory;

    @Parameter(defaultValue = "${project}", readonly = true, required = true)
    private MavenProject project;

    @Override
    void run() throws IOException, MojoFailureException {
        String javaPackage = packageName == null ? asPackage(project.getGroupId()) + ".model" : packageName;
        ViewGenerator generator = new ViewGenerator(loadSchemas(), javaPackage);
        for (AssumedType type : assumedTypes()) {
            generator = generator.withJavaClass(type.name(), type.javaClass());
        }
        List<Path> files = generator.writeTo(outputDirectory.toPath());
        project.addCompileSourceRoot(outputDirectory.getPath());
        getLog().info("Typed views in " + javaPackage + ": " + files.size());
    }

    /** By the convention of the language: {@code io.4-corners.new} is {@code io._4_corners.new_}. */
    private static String asPackage(String groupId) {
        return Stream.of(groupId.replace('-', '_').split("\\.", -1))
                .map(part ->
                        SourceVersion.isKeyword(part) ? part + "_" : SourceVersion.isName(part) ? part : "_" + part)
                .collect(Collectors.joining("."));
    }
}

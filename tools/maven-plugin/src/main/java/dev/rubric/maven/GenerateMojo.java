package dev.rubric.maven;

import dev.rubric.generator.ViewGenerator;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;

/** Writes a typed view of each schema, and adds them to the project's sources. */
@Mojo(name = "generate", defaultPhase = LifecyclePhase.GENERATE_SOURCES, threadSafe = true)
@SuppressWarnings("NullAway.Init")
public final class GenerateMojo extends SchemasMojo {
    /** The Java package of the views. */
    @Parameter(property = "rubric.packageName", defaultValue = "${project.groupId}.model")
    private String packageName;

    /** The source root to write under. */
    @Parameter(defaultValue = "${project.build.directory}/generated-sources/rubric")
    private File outputDirectory;

    @Parameter(defaultValue = "${project}", readonly = true, required = true)
    private MavenProject project;

    @Override
    void run() throws IOException, MojoFailureException {
        List<Path> files = new ViewGenerator(loadSchemas(), packageName).writeTo(outputDirectory.toPath());
        project.addCompileSourceRoot(outputDirectory.getPath());
        getLog().info("Typed views in " + packageName + ": " + files.size());
    }
}

package dev.rubric.maven;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.DeclarationException;
import dev.rubric.Schemas;
import dev.rubric.internal.bridge.AssumedType;
import dev.rubric.internal.bridge.SchemaAccess;
import java.io.File;
import java.io.IOException;
import java.time.ZoneId;
import java.util.List;
import org.apache.maven.plugin.AbstractMojo;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.Parameter;

/** What every goal shares: the project's schemas, and failures that read as one clear message. */
@SuppressWarnings("NullAway.Init")
abstract class SchemasMojo extends AbstractMojo {
    /** Schema files, or folders to search in depth. */
    @Parameter(property = "rubric.schemas", defaultValue = "${project.basedir}/src/main/resources/schemas")
    private List<File> schemas;

    /** The zone of a date-time that has no offset. */
    @Parameter(property = "rubric.zone", defaultValue = "Z")
    private String zone;

    /** The types that the application registers, each as <code>iban=string</code> or <code>iban=string:com.acme.Iban</code>. */
    @Parameter(property = "rubric.assume")
    private List<String> assume = List.of();

    /** The <code>@unit</code> whose tables the database holds. By default, those of the schemas that have none. */
    @Parameter(property = "rubric.unit")
    private String unit = "";

    /** Does nothing when true. */
    @Parameter(property = "rubric.skip", defaultValue = "false")
    private boolean skip;

    abstract void run() throws IOException, MojoFailureException;

    @Override
    public final void execute() throws MojoFailureException {
        if (skip) {
            getLog().info("Skipped");
            return;
        }
        try {
            run();
        } catch (DeclarationException mistakes) {
            throw new MojoFailureException("The schemas have mistakes:\n" + mistakes.getMessage()
                    + AssumedType.advice(mistakes, types -> "<assume>" + types + "</assume>"));
        } catch (IOException | RuntimeException failure) {
            String message = describe(failure);
            // Maven appends a cause's message if it differs, which would repeat this one with the command's options.
            boolean reworded = failure.getMessage() != null && !message.equals(failure.getMessage());
            throw new MojoFailureException(message, reworded ? failure.getCause() : failure);
        }
    }

    final void show(Object report) {
        report.toString().lines().forEach(getLog()::info);
    }

    String describe(Exception failure) {
        return requireNonNullElse(failure.getMessage(), failure.toString());
    }

    final List<AssumedType> assumedTypes() {
        return assume.stream().map(AssumedType::parse).toList();
    }

    /** No goal validates data, so none needs the coercers and formats that only the application registers. */
    final Schemas loadSchemas() throws MojoFailureException {
        Schemas.Builder loader = SchemaAccess.tolerantBuilder().zone(ZoneId.of(zone));
        assumedTypes().forEach(type -> type.addTo(loader));
        schemas.forEach(place -> loader.path(place.toPath()));
        Schemas loaded = loader.build();
        // To a migration, a wrong folder would look like a wish to drop every table.
        if (loaded.all().isEmpty()) {
            throw new MojoFailureException(
                    "No schema is declared in " + schemas + "; add one, or name their place with <schemas>");
        }
        return unit.isEmpty() ? loaded : loaded.inUnit(unit);
    }
}

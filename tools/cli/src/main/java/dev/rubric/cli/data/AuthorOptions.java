package dev.rubric.cli.data;

import dev.rubric.FieldDescriptor;
import dev.rubric.SchemaDescriptor;
import dev.rubric.cli.frame.CommandCall;
import dev.rubric.cli.frame.CommandFailure;
import dev.rubric.cli.frame.ExitStatus;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.jpa.internal.change.Authorship;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say who is writing, and why. */
final class AuthorOptions {
    @Option(
            names = "--actor",
            paramLabel = "NAME",
            description = "The user who makes the change, for @authors and @history.")
    @Nullable
    String actor;

    @Option(names = "--reason", paramLabel = "TEXT", description = "The reason for the change, for @history.")
    @Nullable
    String reason;

    Authorship authorship(CommandCall call, CompiledSchema schema) {
        // An unset variable in a script must not pass for nobody.
        if (actor != null && actor.isBlank()) {
            throw new CommandFailure(ExitStatus.WRONG_CALL, "--actor is empty; give a name, or leave the option out");
        }
        List<SchemaDescriptor> written = Stream.concat(Stream.of(schema), schema.tree().stream())
                .<SchemaDescriptor>map(CompiledSchema::descriptor)
                .toList();
        if (written.stream().noneMatch(SchemaDescriptor::hasHistory)) {
            if (actor != null && written.stream().noneMatch(AuthorOptions::hasAuthors)) {
                call.warn(schema.name() + " has neither @authors nor @history, so its rows do not keep --actor");
            }
            if (reason != null) {
                call.warn(schema.name() + " has no @history, so its rows do not keep --reason");
            }
        }
        return new Authorship(actor, reason);
    }

    private static boolean hasAuthors(SchemaDescriptor schema) {
        return schema.findField(FieldDescriptor.Role.UPDATED_BY).isPresent();
    }
}

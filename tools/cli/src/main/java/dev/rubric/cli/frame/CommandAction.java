package dev.rubric.cli.frame;

import java.io.IOException;
import java.sql.SQLException;

/** One command: a picocli {@code @Command} class with a constructor that takes nothing. */
public interface CommandAction {
    ExitStatus run(CommandCall call) throws IOException, SQLException;

    /** Whether {@code --db-schema} may be repeated. */
    default boolean servesTenants() {
        return false;
    }
}

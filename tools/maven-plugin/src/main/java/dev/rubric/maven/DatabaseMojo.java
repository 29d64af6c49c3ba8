package dev.rubric.maven;

import dev.rubric.embedded.EmbeddedDatabase;
import java.io.File;
import java.util.Optional;
import javax.sql.DataSource;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.Parameter;
import org.jspecify.annotations.Nullable;

/** A goal that works on the live database. */
@SuppressWarnings("NullAway.Init")
abstract class DatabaseMojo extends ChangelogMojo {
    /** The JDBC URL. By default <code>RUBRIC_DB_URL</code>, else an embedded PostgreSQL in <code>.rubric</code>. */
    @Parameter(property = "rubric.db")
    private @Nullable String db;

    @Parameter(defaultValue = "${project.basedir}/.rubric", readonly = true)
    private File embeddedFolder;

    @Parameter(defaultValue = "${session}", readonly = true, required = true)
    private MavenSession session;

    abstract void run(DataSource database) throws MojoFailureException;

    @Override
    void run() throws MojoFailureException {
        // Maven turns an empty value into none, but an unset variable in a script must not mean another database.
        String url = Optional.ofNullable(db)
                .or(() -> Optional.ofNullable(session.getUserProperties().getProperty("rubric.db")))
                .orElse(System.getenv("RUBRIC_DB_URL"));
        use(url, () -> EmbeddedDatabase.open(embeddedFolder.toPath()), this::run);
    }
}

package dev.rubric.liquibase.internal.run;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Which changesets a command takes, where it runs them, and whom it tells.
 *
 * @param contexts Liquibase's contexts, or {@code ""}
 * @param labels Liquibase's label filter, or {@code ""}
 * @param schema the database schema, if it is not the connection's own
 */
public record RunOptions(
        String contexts,
        String labels,
        @Nullable String schema,
        MissingSchema ifMissing,
        Consumer<String> onWait,
        Consumer<String> onProgress) {

    /** What to do where the database lacks the schema. */
    public enum MissingSchema {
        REFUSE,
        CREATE,
        CREATE_AND_DROP
    }

    public static RunOptions reportingTo(Consumer<String> listener) {
        return new RunOptions("", "", null, MissingSchema.REFUSE, listener, listener);
    }

    public RunOptions withContexts(String given) {
        return new RunOptions(given, labels, schema, ifMissing, onWait, onProgress);
    }

    public RunOptions withLabels(String given) {
        return new RunOptions(contexts, given, schema, ifMissing, onWait, onProgress);
    }

    public RunOptions withSchema(String given) {
        return new RunOptions(contexts, labels, given, ifMissing, onWait, onProgress);
    }

    public RunOptions creatingSchema() {
        return new RunOptions(contexts, labels, schema, MissingSchema.CREATE, onWait, onProgress);
    }

    /** For a scratch database, which is left as it was found. */
    public RunOptions borrowingSchema() {
        return new RunOptions(contexts, labels, schema, MissingSchema.CREATE_AND_DROP, onWait, onProgress);
    }

    public RunOptions withProgress(Consumer<String> listener) {
        return new RunOptions(contexts, labels, schema, ifMissing, onWait, listener);
    }

    public RunOptions withWait(Consumer<String> listener) {
        return new RunOptions(contexts, labels, schema, ifMissing, listener, onProgress);
    }
}

package dev.rubric.tests.persistence;

import java.util.Map;
import java.util.function.BiFunction;

/** One way to write a row. {@link WritePaths} lists them. */
record WritePath(String name, Verb verb, Route route, BiFunction<WriteTarget, Map<String, ?>, WriteReport> call) {
    /** What a write is meant to do to its row. */
    enum Intent {
        CREATE,
        CHANGE,
        DELETE
    }

    enum Verb {
        INSERT,
        UPDATE,
        SAVE,
        UPSERT,
        MERGE,
        DELETE
    }

    /** What carries the input. */
    enum Route {
        ONE_RECORD,
        DEFERRED_RECORD,
        MANY_RECORDS,
        QUERY,
        ENTITY,
        COMMAND
    }

    WriteReport write(WriteTarget target, Map<String, ?> input) {
        return call.apply(target, input);
    }

    boolean serves(Intent intent) {
        return switch (verb) {
            case INSERT -> intent == Intent.CREATE;
            case UPDATE -> intent == Intent.CHANGE;
            case DELETE -> intent == Intent.DELETE;
            case SAVE, UPSERT, MERGE -> intent != Intent.DELETE;
        };
    }

    /** The least input by which this path finds a row. */
    Map<String, Object> naming(long id, String code) {
        return verb == Verb.UPSERT ? Shop.map("code", code) : Shop.map("id", id);
    }

    /** Whether it is given whole records, which can hold errors, a version and the results of transforms. */
    boolean takesRecords() {
        return route == Route.ONE_RECORD || route == Route.DEFERRED_RECORD || route == Route.MANY_RECORDS;
    }

    /** Whether it runs the save hooks of a schema that does not ask for hooks in bulk. */
    boolean runsSaveHooks() {
        return route == Route.ONE_RECORD || route == Route.DEFERRED_RECORD || route == Route.ENTITY;
    }

    /** Whether it runs the create, update and destroy hooks of such a schema too. */
    boolean runsEveryHook() {
        return runsSaveHooks() && verb != Verb.SAVE && verb != Verb.UPSERT;
    }

    @Override
    public String toString() {
        return name;
    }
}

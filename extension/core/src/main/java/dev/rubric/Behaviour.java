package dev.rubric;

import java.util.Map;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What a schema file cannot say, attached in Java.
 *
 * <pre>{@code
 * schemas.with("Signup", signup -> signup
 *         .ensure("Passwords must match", "repeat", r -> Objects.equals(r.get("password"), r.get("repeat")))
 *         .computed("greeting", r -> "Hello, " + r.get("name")));
 * }</pre>
 *
 * Transforms and field rules belong to their field, so derived shapes keep them. The rest stays with its schema. Hooks
 * run when a record is written, in the order attached; a before-hook returns the record to go on with.
 */
public interface Behaviour {
    /** Takes a field's value from the whole input, when a record is made. Throwing fails it with {@code TYPE}. */
    Behaviour transform(String field, Function<Map<String, @Nullable Object>, @Nullable Object> fromInput);

    /** A rule on one field's non-null value, checked after the declared ones. Throwing fails it. */
    Behaviour rule(String field, String code, String message, Predicate<Object> test);

    /** A value worked out on each {@code get}. It is not a key of the record and not in its JSON. */
    Behaviour computed(String name, Function<SchemaRecord, @Nullable Object> value);

    /** A value worked out once a record is valid or read. It is a key and in JSON, but is never stored. */
    Behaviour derived(String name, Function<SchemaRecord, @Nullable Object> value);

    /** A rule on the whole record, checked once every field has passed. False or throwing is {@code CHECK}. */
    Behaviour ensure(String message, Predicate<SchemaRecord> test);

    /** As {@link #ensure(String, Predicate)}, reported on a field. */
    Behaviour ensure(String message, String field, Predicate<SchemaRecord> test);

    /** A rule that answers later. The schema then needs {@code validateAsync} or {@code parseAsync}. */
    Behaviour ensureAsync(String message, Function<SchemaRecord, ? extends CompletionStage<Boolean>> test);

    Behaviour ensureAsync(
            String message, String field, Function<SchemaRecord, ? extends CompletionStage<Boolean>> test);

    Behaviour beforeValidation(UnaryOperator<SchemaRecord> hook);

    Behaviour afterValidation(Consumer<SchemaRecord> hook);

    Behaviour beforeSave(UnaryOperator<SchemaRecord> hook);

    Behaviour beforeCreate(UnaryOperator<SchemaRecord> hook);

    Behaviour afterCreate(Consumer<SchemaRecord> hook);

    Behaviour beforeUpdate(UnaryOperator<SchemaRecord> hook);

    Behaviour afterUpdate(Consumer<SchemaRecord> hook);

    Behaviour afterSave(Consumer<SchemaRecord> hook);

    Behaviour beforeDestroy(UnaryOperator<SchemaRecord> hook);

    Behaviour afterDestroy(Consumer<SchemaRecord> hook);

    Behaviour afterCommit(Consumer<SchemaRecord> hook);

    Behaviour afterRollback(Consumer<SchemaRecord> hook);

    /**
     * Runs every hook for each row of a write of many rows, and the create or update hooks under {@code save} and
     * {@code upsert}. Such a write then holds all its rows in memory.
     */
    Behaviour hooksInBulk();

    /** Attaches what another Rubric module makes, such as a scope with arguments or a Jakarta constraint. */
    Behaviour add(Extension extension);

    /** Behaviour that another Rubric module defines. */
    interface Extension {}
}

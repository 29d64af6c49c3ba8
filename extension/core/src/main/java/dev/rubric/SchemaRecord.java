package dev.rubric;

import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Data bound to a schema: a deeply immutable map that also knows its errors.
 *
 * <pre>{@code
 * SchemaRecord checked = customer.record(Map.of("email", "nobody")).validate();
 * checked.errorCode("email");                          // "FORMAT"
 * checked.set("email", "ada@example.com").isValid();   // true
 * }</pre>
 *
 * Its keys are the fields that were supplied, defaulted or read, and the derived ones. It equals any map with the same
 * entries. A value that could not be cast is kept as it was given.
 *
 * <p>It is serialized as its data and the name of its schema, which must be loaded where it is read.
 */
public interface SchemaRecord extends Map<String, @Nullable Object>, Serializable {
    Schema schema();

    /**
     * The value of a field, a computed field or a path such as {@code lines[2].price}; null if there is none. A stored
     * record follows relations too, as in {@code customer.email}, and loads them as {@link #one} and {@link #many} do.
     */
    @Override
    @Nullable
    Object get(@Nullable Object path);

    /** As {@link #get(Object)}, as the field's Java type. */
    <T> @Nullable T get(String path, Class<T> type);

    /** The entries as a plain immutable map. */
    Map<String, @Nullable Object> data();

    List<String> keys();

    /** Whether the input or the database gave this field, if only as null. A default does not count. */
    boolean isSupplied(String field);

    /** This record with every rule checked. Bad input never throws. */
    SchemaRecord validate();

    /** As {@link #validate}, and the only way to validate a schema that has an asynchronous rule. */
    CompletableFuture<SchemaRecord> validateAsync();

    /** This record without its failing fields, whose errors become {@link #warnings}. */
    SchemaRecord validateLoosely();

    /** A validated record with these fields replaced. */
    SchemaRecord update(Map<String, ?> changes);

    /** As {@link #update}, for one field. */
    SchemaRecord set(String field, @Nullable Object value);

    /** Whether it has been validated and has no error. */
    boolean isValid();

    /** The first error of each path. An error of the whole record has the path {@code ""}. */
    Map<String, ValidationError> errors();

    List<ValidationError> errorList();

    List<ValidationError> warnings();

    boolean hasError(String path);

    /** The message of the error at this path. */
    @Nullable
    String error(String path);

    @Nullable
    String errorCode(String path);

    /** Adds or replaces an error, with the code {@code CUSTOM}. Nothing is validated again, and a write refuses the result. */
    SchemaRecord withError(String path, String message);

    SchemaRecord withError(String path, String code, String message);

    /** Adds or replaces errors, such as those of an {@link InvalidRecordException}. */
    SchemaRecord withErrors(Collection<? extends ValidationError> errors);

    default String title(String field) {
        return schema().title(field);
    }

    default @Nullable String placeholder(String field) {
        return schema().placeholder(field);
    }

    default @Nullable Object meta(String field, String key) {
        return schema().meta(field, key);
    }

    default List<String> enumValues(String field) {
        return schema().enumValues(field);
    }

    /** The value as text, by the {@code format} in the field's metadata. Null is {@code ""}. */
    String format(String field);

    String format(String field, Locale locale);

    /** The canonical JSON of its entries and its included relations. */
    String toJson();

    /** The target of a {@code belongsTo} or {@code hasOne} of a stored record, or null if it has none. */
    @Nullable
    SchemaRecord one(String relation);

    /** The targets of a {@code hasMany} of a stored record. */
    RecordTable many(String relation);

    /**
     * This record with a relation's records, as if a query had included them. It makes a fixture for a test that has no
     * database. It is not a setter: no foreign key is set and a write does not store them. A write throws if they are
     * not what the foreign keys lead to.
     *
     * <pre>{@code
     * SchemaRecord ada = customer.record(Map.of("id", 1)).withRelation("orders", List.of(order));
     * }</pre>
     *
     * @param related a list for a {@code hasMany}; else one record, or null. Typed classes will do for records
     * @throws IllegalArgumentException if the relation is unknown, or takes another schema or number of records
     */
    default SchemaRecord withRelation(String relation, @Nullable Object related) {
        throw new UnsupportedOperationException("Use a record that a Schema has made");
    }

    /** What the write that returned this record changed, by field. Empty for any other record. */
    Map<String, Change> savedChanges();

    /** A field's stored value before and after a write. */
    record Change(@Nullable Object before, @Nullable Object after) implements Serializable {}
}

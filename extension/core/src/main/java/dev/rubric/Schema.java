package dev.rubric;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * One declaration, which makes and validates records.
 *
 * <pre>{@code
 * SchemaRecord checked = customer.record(input).validate();   // bad input is a value
 * SchemaRecord valid = customer.parse(input);                  // bad input is an InvalidRecordException
 * }</pre>
 *
 * A method that takes a field's name also takes a path, such as {@code home.zip}. An unknown field is an {@link
 * IllegalArgumentException}.
 */
public interface Schema {
    String name();

    /** Whether it has a key, and so a table. */
    boolean isEntity();

    /** What it declares: the types and constraints of its fields, its keys and relations, or an enum's members. */
    SchemaDescriptor descriptor();

    /** A record with casts and defaults applied and unknown keys dropped. It is not yet validated. */
    SchemaRecord record(Map<String, ?> input);

    /** As {@link #record}, for a client's input: {@code readOnly} fields, generated keys and timestamps are ignored. */
    SchemaRecord recordFromRequest(Map<String, ?> input);

    /** As {@link #record}, from a JSON object. Malformed text gives a record that fails with {@code TYPE}. */
    SchemaRecord recordFromJson(String json);

    /** A record for each row, not yet validated. A row that is not a map fails with {@code TYPE}. */
    RecordTable table(Iterable<?> rows);

    /**
     * A valid record.
     *
     * @throws InvalidRecordException if the input breaks a rule
     */
    SchemaRecord parse(Map<String, ?> input);

    /** As {@link #parse}, and the only way to parse a schema that has an asynchronous rule. */
    CompletableFuture<SchemaRecord> parseAsync(Map<String, ?> input);

    /**
     * A table of valid records.
     *
     * @throws InvalidRecordException if the input is not a list, or any row breaks a rule
     */
    RecordTable parseList(@Nullable Object rows);

    /**
     * The value of an {@code @enum}, from a member's name or value. For any other schema, a valid record.
     *
     * @throws InvalidRecordException if the input is neither
     */
    Object parseValue(@Nullable Object input);

    /** Whether {@link #parseValue} would succeed. */
    boolean ok(@Nullable Object input);

    /** The names of the fields, in order. Relations are not fields; the keys that they add are. */
    List<String> fields();

    /** The fields whose metadata does not say {@code hidden: true}. */
    List<String> visibleFields();

    /** The {@code title} in the field's metadata, else its name in title case. */
    String title(String field);

    @Nullable
    String placeholder(String field);

    @Nullable
    Object meta(String field, String key);

    /** The names of an enum field's members, or nothing for another field. */
    List<String> enumValues(String field);

    /** A shape of only these fields. Like every derived shape it keeps their rules and transforms, and no others. */
    Schema pick(String... fields);

    Schema omit(String... fields);

    /** A shape with every field optional and no defaults, so that a patch overwrites nothing it did not mention. */
    Schema partial();

    /** A shape in which these fields are required, or all fields if none is named. */
    Schema required(String... fields);

    /** A shape with the fields of both. A field that both have is an {@link IllegalArgumentException}. */
    Schema extend(Schema other);

    /** The declared schema that this shape was derived from, however many steps ago. */
    Optional<Schema> source();

    /** A JSON Schema 2020-12 document for the canonical JSON of a valid value. */
    String jsonSchema();

    /** This declaration as {@code .schema} text. */
    String print();
}

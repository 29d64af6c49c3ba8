package dev.rubric;

import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One field of a {@link SchemaDescriptor}: the type and constraints of its value, and how it gets that value. */
public interface FieldDescriptor extends ValueDescriptor {
    /** Who gives a field its value. A later release may add constants. */
    enum Role {
        /** The application does. */
        DATA,
        GENERATED_KEY,
        CREATED_AT,
        UPDATED_AT,
        DELETED_AT,
        VERSION,
        /** A write fills it with its tenant. Keys and relations are named without it. */
        TENANT,
        CREATED_BY,
        UPDATED_BY
    }

    String name();

    /** The {@code title} in its metadata, else its name in title case. */
    String title();

    /** Whether a valid record must have a value. A generated key need not, though its column is never null. */
    boolean isRequired();

    /** Whether {@link Schema#recordFromRequest} ignores it. */
    boolean isReadOnly();

    /** Whether its metadata says {@code hidden: true}. */
    boolean isHidden();

    Role role();

    boolean hasDefault();

    /** Whether the database gives it a value when a write does not: by an {@code sqlDefault}, a sequence or {@code sqlGenerated}. */
    boolean isFilledByDatabase();

    /** Whether it is {@code sqlGenerated}, and so is never written. */
    boolean isGenerated();

    /** Whether its unique keys compare it without case. */
    boolean ignoresCase();

    /** Whether its default is {@code now}, and so differs from call to call. */
    boolean defaultsToNow();

    /** The value that a record made now would take by default, as its {@link #javaType}. */
    Optional<Object> defaultValue();

    /** The name of its column, unquoted: the declared one, else the one derived from the field's name. */
    String column();

    Map<String, @Nullable Object> metadata();
}

package dev.rubric;

import java.nio.file.Path;
import java.time.Clock;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A set of declarations that may refer to each other. A program may load any number of them.
 *
 * <pre>{@code
 * Schemas schemas = Schemas.parse("@schema Customer { id: int, email: email(required) }");
 * SchemaRecord customer = schemas.get("Customer").parse(Map.of("email", "ada@example.com"));
 * }</pre>
 *
 * Every way of loading throws {@link DeclarationException}, with all the mistakes at once.
 */
public interface Schemas {
    /** Reads schema files, and the folders of them in depth. */
    static Schemas load(Path... paths) {
        Builder builder = builder();
        for (Path path : paths) {
            builder.path(path);
        }
        return builder.build();
    }

    /** Reads {@code .schema} text. */
    static Schemas parse(String text) {
        return builder().text("<text>", text).build();
    }

    /** Reads every schema file under {@code schemas/} on the context class loader's class path. */
    static Schemas fromClasspath() {
        return builder().classpath("schemas").build();
    }

    /** For several sources, settings, or behaviour written in Java. */
    static Builder builder() {
        return ServiceLoader.load(Builder.class, Builder.class.getClassLoader())
                .findFirst()
                .orElseThrow(() -> new IllegalStateException(
                        "rubric-core lacks its META-INF/services files; keep them when you repackage it"));
    }

    /** The schema of this name; an unknown name is an {@link IllegalArgumentException} that lists the known ones. */
    Schema get(String name);

    Optional<Schema> find(String name);

    /** Every schema, shape, enum, mixin and union, in the order declared. */
    List<Schema> all();

    /** These schemas with more behaviour attached to one. Use the result from then on: this value is unchanged. */
    Schemas with(String schema, Consumer<Behaviour> behaviour);

    /**
     * These schemas for the database of those that have {@code @unit} with this name. Migrations and a persistence unit
     * then keep to those tables. Without it they keep to the tables of the schemas that have no {@code @unit}.
     */
    default Schemas inUnit(String name) {
        throw new UnsupportedOperationException("Use the schemas that Schemas.builder() gives");
    }

    /**
     * Names these as the schemas of deserialized records, until the result is closed. The Spring Boot starter calls it.
     * Elsewhere it is needed only to read records that were serialized before the schemas changed, or to choose among
     * several that were loaded alike. A record whose own schemas are still in use in this JVM keeps those.
     */
    default AutoCloseable useForDeserialization() {
        throw new UnsupportedOperationException("Use the schemas that Schemas.builder() gives");
    }

    /** The declarations as {@code .schema} text that loads to the same schemas. */
    String print();

    /** An OpenAPI 3.1 document, as JSON, with every schema as a component. */
    String openApi();

    /** The entities and their relations as a Mermaid diagram. */
    String diagram();

    /** Gathers sources and settings. */
    interface Builder {
        /** A schema file, or a folder to search in depth. */
        Builder path(Path path);

        /** A file or folder on the context class loader's class path. A folder that is absent adds nothing. */
        Builder classpath(String location);

        Builder classpath(String location, ClassLoader loader);

        /** Text under a file name, which mistakes cite and whose extension picks the notation. */
        Builder text(String fileName, String text);

        /** Declarations made in Java. */
        Builder declare(Declaration... declarations);

        /** Attaches what a file cannot say to the schema of this name. */
        Builder behaviour(String schema, Consumer<Behaviour> behaviour);

        /** Registers a normaliser for {@code coerce: "name"}. To refuse a value it returns null or throws. */
        Builder coercer(String name, Function<Object, @Nullable Object> coercer);

        /** Registers a test for {@code format: "name"}. */
        Builder format(String name, Predicate<String> format);

        /**
         * Registers a type for schema files. Records give its values as your class, and take either that or the base
         * type. Tables, entities, JSON and files hold the base type.
         *
         * <pre>{@code
         * builder.type("iban", "string", Iban.class, Iban::parse, Iban::toString)
         * }</pre>
         *
         * @param base a built-in type, whose constraints the new type takes too
         * @param fromBase takes the base's Java type. To refuse a value, as {@code FORMAT}, it returns null or throws
         */
        default <B, T> Builder type(
                String name, String base, Class<T> javaType, Function<B, @Nullable T> fromBase, Function<T, B> toBase) {
            throw new UnsupportedOperationException("Use the builder that Schemas.builder() gives");
        }

        /** The zone of a date-time that has no offset, and of {@code now} and {@code format()}. UTC by default. */
        Builder zone(ZoneId zone);

        /** The source of {@code default: now} and of timestamps. Its zone is not used. */
        Builder clock(Clock clock);

        /** The language of messages and of {@code format()} when none is asked for. US English by default. */
        Builder locale(Locale locale);

        /** The deepest nesting in a declaration or a value: 64 by default, 256 at most. */
        Builder maxDepth(int levels);

        /** The size of a schema file or of one value: 16 MB by default. */
        Builder maxBytes(int bytes);

        /** The digits in a number, and the size of its exponent: 1,000 by default. */
        Builder maxDigits(int digits);

        Schemas build();
    }
}

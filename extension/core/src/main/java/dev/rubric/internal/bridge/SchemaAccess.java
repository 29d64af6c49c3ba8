package dev.rubric.internal.bridge;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.FieldDescriptor;
import dev.rubric.RelationDescriptor;
import dev.rubric.Schema;
import dev.rubric.SchemaDescriptor;
import dev.rubric.Schemas;
import dev.rubric.ValidationError;
import dev.rubric.internal.column.ArrayColumn;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.engine.CompiledSchemas;
import dev.rubric.internal.engine.FieldDescription;
import dev.rubric.internal.load.SchemaLoader;
import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.value.BrokenRule;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a schema knows and its descriptor does not tell: its translations, and how its fields take input. */
public final class SchemaAccess {
    private SchemaAccess() {}

    /** For a tool that validates no data, and so can leave out the coercers and formats of the application. */
    public static Schemas.Builder tolerantBuilder() {
        return new SchemaLoader().tolerating(name -> true);
    }

    /** Whether the two declare the same, though they may have been loaded apart. */
    public static boolean declareTheSame(Schema one, Schema other) {
        return CompiledSchema.of(one).model().equals(CompiledSchema.of(other).model());
    }

    /** A whole record of the schema, as if it were a required field with no name. */
    public static FieldDescriptor asField(Schema schema) {
        return CompiledSchema.of(schema).descriptor().asField();
    }

    /** The JSON Schemas of one schema and of all that it holds, by name, as OpenAPI components. */
    public static Map<String, Object> components(Schemas schemas, String name) {
        return CompiledSchemas.of(schemas).jsonSchemas().components(List.of(name));
    }

    /** The target's fields that a {@code through} relation's links hold; none for any other relation. */
    public static List<String> linkedKey(SchemaDescriptor owner, RelationDescriptor relation) {
        EntityModel.Through through =
                CompiledSchema.of(owner.schema()).relation(relation.name()).through();
        return through == null ? List.of() : through.referred();
    }

    public static Locale locale(Schemas schemas) {
        return CompiledSchemas.of(schemas).settings().locale();
    }

    public static Locale locale(Schema schema) {
        return locale(CompiledSchema.of(schema).schemas());
    }

    /** The entry of the application's bundle, else Rubric's. */
    public static @Nullable String message(Schemas schemas, String key, Locale locale) {
        return CompiledSchemas.of(schemas).messages().find(locale, key);
    }

    public static String title(Schema schema, String field, Locale locale) {
        return CompiledSchema.of(schema).title(field, locale);
    }

    /** A bundle translates metadata as it does a title, under a key such as {@code Customer.email.help}. */
    public static @Nullable String translatedMeta(Schema schema, String field, String key, Locale locale) {
        CompiledSchema compiled = CompiledSchema.of(schema);
        CompiledField found = compiled.findField(field);
        if (found != null) {
            return found.subject().translated(key, locale);
        }
        String owner = requireNonNullElse(compiled.model().source(), compiled.name());
        return message(compiled.schemas(), owner + "." + field + "." + key, locale);
    }

    /** An error at a path, which need not be a field's. */
    public static ValidationError error(Schema schema, String path, String code, String message) {
        return CompiledSchema.of(schema).fieldError(path, BrokenRule.worded(code, message), null);
    }

    /** Whether its value comes from the whole input, so that no key of its own name is needed. */
    public static boolean hasTransform(FieldDescriptor field) {
        return compiled(field).hasTransform();
    }

    /** Input from a cell: JSON text is parsed for the types stored as JSON, and other text is kept. */
    public static @Nullable Object fromText(FieldDescriptor field, String text) {
        return compiled(field).fromText(text);
    }

    /** Whether its column is a PostgreSQL array. */
    public static boolean isArray(FieldDescriptor field) {
        return compiled(field).columnType() instanceof ArrayColumn;
    }

    /** The text of each element in {@code {a,"b c"}}, as PostgreSQL prints a flat array; null for any other text. */
    public static @Nullable List<@Nullable String> arrayElements(FieldDescriptor field, String text) {
        return compiled(field).columnType() instanceof ArrayColumn array ? array.elementsOf(text) : null;
    }

    /** The value as the field's Java type, with no coercer, default or rule; else one of {@link UncastValues}. */
    public static @Nullable Object cast(FieldDescriptor field, @Nullable Object given) {
        return compiled(field).cast(given);
    }

    private static CompiledField compiled(FieldDescriptor field) {
        return ((FieldDescription) field).compiled();
    }
}

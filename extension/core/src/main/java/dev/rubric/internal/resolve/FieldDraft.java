package dev.rubric.internal.resolve;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.internal.model.ColumnTraits;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.model.Names;
import dev.rubric.internal.model.Type;
import dev.rubric.internal.model.ValueModel;
import dev.rubric.internal.resolve.TypeOptions.Option;
import dev.rubric.internal.syntax.Position;
import dev.rubric.internal.syntax.Syntax;
import dev.rubric.internal.syntax.Syntax.Name;
import java.util.Collection;
import java.util.Currency;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A field while its schema is being resolved. */
final class FieldDraft {
    final Name name;
    final TypeOptions options;
    final @Nullable String lender;

    /** Null for the key that a {@code belongsTo} adds, whose type is its target's. */
    final Syntax.@Nullable Call type;

    List<Syntax.Argument> metadata;
    FieldModel.Role role = FieldModel.Role.DATA;
    boolean key;

    @Nullable
    ValueModel value;

    /** The foreign key that it makes up alone, else the first that it is part of. */
    @Nullable
    ReferenceDraft reference;

    /** The {@code belongsTo} that gives it its title. */
    @Nullable
    String relation;

    /** Whether it is an identity or a serial column, and not a generated key. */
    boolean sequence;

    boolean acrossTenants;

    @Nullable
    Option unique;

    @Nullable
    Position defaultAt;

    FieldDraft(
            Name name,
            Syntax.@Nullable Call type,
            TypeOptions options,
            List<Syntax.Argument> metadata,
            @Nullable String lender) {
        this.name = name;
        this.type = type;
        this.options = options;
        this.metadata = metadata;
        this.lender = lender;
    }

    static List<String> names(Collection<FieldDraft> fields) {
        return fields.stream().map(field -> field.name.text()).toList();
    }

    static @Nullable FieldDraft find(String name, Map<String, FieldDraft> among) {
        FieldDraft exact = among.get(name);
        return exact != null
                ? exact
                : Names.find(name, among.values(), field -> field.name.text()).orElse(null);
    }

    /** Takes the constraints that are left once the value and the key are known. */
    FieldModel finish(ValueModel resolved, ResolverContext context) {
        boolean generated = role == FieldModel.Role.GENERATED_KEY;
        ColumnTraits traits = traits(resolved, generated, context);
        boolean filled = sequence || traits.sqlDefault() != null || traits.sqlGenerated() != null;
        boolean automatic = (role != FieldModel.Role.DATA && role != FieldModel.Role.VERSION)
                || (key
                        && traits.sqlDefault() != null
                        && !traits.sqlDefault().equalsIgnoreCase("NULL")
                        && name.text().equals("id"));
        String column = context.identifier(options.name("column", "a column"));
        Name was = options.name("was", "the former name");
        unique = options.take("unique");
        acrossTenants = options.peek("acrossTenants") != null && options.flag("acrossTenants");
        FieldModel model = new FieldModel(
                name.text(),
                resolved,
                traits.notNull() && !generated && !filled && role != FieldModel.Role.TENANT,
                generated ? null : defaultValue(resolved, context),
                options.flag("readOnly", automatic) || traits.sqlGenerated() != null || role == FieldModel.Role.TENANT,
                role,
                requireNonNullElse(column, Names.column(name.text())),
                was == null ? null : was.text(),
                checkedMetadata(context),
                traits,
                relation);
        options.refuseRest(
                generated
                        ? "a generated key"
                        : "`" + (type == null ? "belongsTo" : type.name().text()) + "`");
        return model;
    }

    private ColumnTraits traits(ValueModel resolved, boolean generated, ResolverContext context) {
        List<Option> sources = Stream.of("default", "sqlDefault", "sqlGenerated")
                .map(options::peek)
                .filter(Objects::nonNull)
                .toList();
        if (sources.size() + (sequence ? 1 : 0) > 1) {
            Name last = sources.get(sources.size() - 1).name();
            String first = sequence ? "a sequence" : "`" + sources.get(0).name().text() + "`";
            context.mistake(
                    last.at(), first + " and `" + last.text() + "` both give this field's value", "keep one of them");
        }
        ValueModel item = resolved.isArray() && resolved.type() instanceof Type.ListOf list ? list.item() : resolved;
        boolean collatable = item.stored().isText() && !item.isDatabaseEnum();
        return new ColumnTraits(
                options.flag("required") || key || role == FieldModel.Role.TENANT,
                generated ? null : options.sql("sqlDefault"),
                generated ? null : options.sql("sqlGenerated"),
                sequence,
                collatable ? context.identifier(options.name("collation", "a collation")) : null,
                collatable && !resolved.isArray() && options.flag("ignoreCase"));
    }

    private @Nullable Object defaultValue(ValueModel resolved, ResolverContext context) {
        Option option = options.take("default");
        if (option == null) {
            return null;
        }
        if (option.value() instanceof Syntax.Call word
                && word.name().text().equals("now")
                && word.arguments().isEmpty()) {
            if (!resolved.stored().isTemporal()) {
                context.mistake(
                        word.at(),
                        "`now` does not fit `" + resolved.typeName() + "`",
                        "use it on a date, time or datetime");
                return null;
            }
            return FieldModel.Default.NOW;
        }
        Object declared = context.constant(option.value());
        defaultAt = declared == null ? null : option.value().at();
        return declared;
    }

    private Map<String, @Nullable Object> checkedMetadata(ResolverContext context) {
        Map<String, @Nullable Object> entries = context.dictionary(metadata);
        for (Syntax.Argument entry : metadata) {
            String key = entry.name() == null ? "" : entry.name().text();
            Object given = entries.get(key);
            if (given == null) {
                continue;
            }
            Position at = entry.value().at();
            if (key.equals("hidden") && !(given instanceof Boolean)) {
                context.mistake(at, "`hidden` is a flag", "give it true or false");
            } else if (key.equals("title") && !(given instanceof String)) {
                context.mistake(at, "`title` must be text", "put it in double quotes");
            } else if (key.equals("currency") && !isCurrency(given)) {
                context.mistake(at, "unknown currency", "use an ISO 4217 code, such as \"EUR\"");
            }
        }
        return entries;
    }

    private static boolean isCurrency(Object code) {
        try {
            return Currency.getInstance(code.toString()) != null;
        } catch (IllegalArgumentException unknown) {
            return false;
        }
    }
}

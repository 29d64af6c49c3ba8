package dev.rubric.internal.resolve;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.model.Type;
import dev.rubric.internal.model.ValueModel;
import dev.rubric.internal.syntax.Position;
import dev.rubric.internal.syntax.Syntax;
import dev.rubric.internal.syntax.Syntax.Argument;
import dev.rubric.internal.syntax.Syntax.Call;
import dev.rubric.internal.value.Values;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out the type that a word and its leading arguments name. */
final class TypeResolver {
    static final Map<String, Scalar> SCALARS = scalars();
    static final Set<String> RELATIONS = Set.of("belongsTo", "hasOne", "hasMany");

    private static final Map<String, String> FOREIGN_SPELLINGS = Map.of(
            "integer",
            "int",
            "long",
            "int",
            "boolean",
            "bool",
            "double",
            "float",
            "number",
            "float",
            "varchar",
            "string",
            "str",
            "string",
            "timestamp",
            "datetime",
            "instant",
            "datetime",
            "array",
            "list");

    private final ResolverContext context;

    TypeResolver(ResolverContext context) {
        this.context = context;
    }

    private static Map<String, Scalar> scalars() {
        Map<String, Scalar> scalars = new LinkedHashMap<>();
        Stream.of(Scalar.values()).forEach(scalar -> scalars.put(scalar.keyword(), scalar));
        scalars.put("bigint", Scalar.INT);
        scalars.put("text", Scalar.STRING);
        return Collections.unmodifiableMap(scalars);
    }

    static boolean isBuiltIn(String name) {
        return SCALARS.containsKey(name) || RELATIONS.contains(name) || name.equals("list") || name.equals("enum");
    }

    /** The arguments that say what the type is, before its constraints: an item, a target, or an enum's values. */
    static List<Argument> subjects(Call call) {
        String word = call.name().text();
        Stream<Argument> unnamed = call.arguments().stream().takeWhile(argument -> argument.name() == null);
        if (word.equals("enum")) {
            return unnamed.takeWhile(Argument::isEnumValue).toList();
        }
        return unnamed.limit(word.equals("list") || RELATIONS.contains(word) ? 1 : 0)
                .toList();
    }

    static TypeOptions options(Call call, ResolverContext context) {
        return new TypeOptions(
                call.arguments().subList(subjects(call).size(), call.arguments().size()), context);
    }

    /** Null after reporting a type that does not exist. A list is stored as the array type, where one is given. */
    @Nullable
    Type resolve(Call call, TypeOptions options, boolean strict, Syntax.@Nullable Name arrayType) {
        String word = call.name().text();
        Syntax.Definition declared = context.definitions().get(word);
        if (SCALARS.containsKey(word)) {
            return SCALARS.get(word);
        } else if (context.settings().types().containsKey(word)) {
            return requireNonNull(context.settings().types().get(word)).base();
        } else if (word.equals("enum")) {
            return enumeration(null, subjects(call), call.at());
        } else if (word.equals("list")) {
            return list(call, options, strict, arrayType);
        } else if (RELATIONS.contains(word)) {
            context.mistake(call.at(), "a list cannot hold a relation", "use `hasMany(...)` as the field's type");
        } else if (declared instanceof Syntax.Enumeration) {
            return context.enumerations().get(word);
        } else if (declared instanceof Syntax.Struct struct && struct.kind() == Syntax.Kind.MIXIN) {
            context.mistake(call.at(), "`" + word + "` is a mixin, not a type", "write `@include(" + word + ")`");
        } else if (declared != null) {
            return new Type.Nested(word);
        } else {
            String ours = FOREIGN_SPELLINGS.get(word.toLowerCase(Locale.ROOT));
            if (ours != null) {
                context.mistake(call.at(), "unknown type `" + word + "`", "did you mean `" + ours + "`?");
            } else if (!context.mistakes().isFull()) {
                List<String> known = new ArrayList<>(SCALARS.keySet());
                known.addAll(List.of("enum", "list", "belongsTo", "hasOne", "hasMany"));
                known.addAll(context.definitions().keySet());
                known.addAll(context.settings().types().keySet());
                context.mistakes().addUnknown("type", call.name(), known);
            }
        }
        return null;
    }

    private @Nullable Type list(Call call, TypeOptions options, boolean strict, Syntax.@Nullable Name arrayType) {
        List<Argument> subjects = subjects(call);
        if (subjects.isEmpty() || !(subjects.get(0).value() instanceof Call itemType)) {
            context.mistake(call.at(), "a list needs the type of its items", "write `list(string)`");
            return null;
        }
        TypeOptions itemOptions = options(itemType, context);
        ValueModel item =
                new ValueResolver(context, itemOptions).element(arrayType).resolve(itemType, strict);
        itemOptions.refuseRest("a list's items");
        return new Type.ListOf(item, options.flag("distinct"), options.flag("nullableItems"));
    }

    Type.@Nullable Enumeration enumeration(@Nullable String name, List<Argument> arguments, Position at) {
        Map<String, Syntax.Expression> written = new LinkedHashMap<>();
        Map<String, Syntax.Expression> former = new HashMap<>();
        for (Argument argument : arguments) {
            Syntax.Expression value = argument.value() instanceof Call word
                            && (word.isRenamedMember()
                                    || (argument.name() == null
                                            && word.arguments().isEmpty()))
                    ? new Syntax.Literal(word.name().text(), word.at())
                    : argument.value();
            if (!(value instanceof Syntax.Literal literal) || literal.value() == null) {
                context.mistake(value.at(), "an enum's member must be a literal", "write `\"name\"` or `name: 1`");
                continue;
            }
            Syntax.Name member =
                    requireNonNullElse(argument.name(), new Syntax.Name(Values.text(literal.value()), value.at()));
            if (written.putIfAbsent(member.text(), value) != null) {
                context.duplicate("member", member);
            } else if (argument.value() instanceof Call word && word.isRenamedMember()) {
                former.put(member.text(), word.arguments().get(0).value());
            }
        }
        if (written.isEmpty()) {
            context.mistake(
                    at, "an enum needs at least one value", "list them in double quotes, as `enum(\"a\", \"b\")`");
            return null;
        }
        Scalar base = baseOf(written.values().stream().map(context::constant).toList());
        Map<String, Object> members = new LinkedHashMap<>();
        written.forEach((member, expression) -> {
            Object value = context.valueOf(expression, base);
            if (value != null) {
                members.put(member, value);
            }
        });
        return members.isEmpty()
                ? null
                : new Type.Enumeration(name, base, Collections.unmodifiableMap(members), formerValues(members, former));
    }

    /** A former value cannot be a present one, since {@code was} may stay in the file after its migration. */
    private Map<Object, Object> formerValues(Map<String, Object> members, Map<String, Syntax.Expression> written) {
        Map<Object, Object> former = new LinkedHashMap<>();
        members.forEach((member, value) -> {
            Syntax.Expression expression = written.get(member);
            Syntax.Name was = expression == null ? null : context.name(expression, "the former value");
            if (was != null && (members.containsValue(was.text()) || former.containsValue(was.text()))) {
                context.mistake(
                        was.at(),
                        "`" + was.text() + "` is the former value of one member, and the value of another",
                        "rename it in one migration, and use it again in a later one");
            } else if (was != null) {
                former.put(value, was.text());
            }
        });
        return Collections.unmodifiableMap(former);
    }

    private static Scalar baseOf(List<@Nullable Object> values) {
        if (values.stream().allMatch(Number.class::isInstance)) {
            return values.stream().allMatch(Long.class::isInstance) ? Scalar.INT : Scalar.DECIMAL;
        }
        return values.stream().allMatch(Boolean.class::isInstance) ? Scalar.BOOL : Scalar.STRING;
    }
}

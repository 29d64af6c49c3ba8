package dev.rubric.internal.resolve;

import dev.rubric.internal.model.Names;
import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.model.Type;
import dev.rubric.internal.model.ValueModel;
import dev.rubric.internal.syntax.Mistakes;
import dev.rubric.internal.syntax.Position;
import dev.rubric.internal.syntax.Spelling;
import dev.rubric.internal.syntax.Syntax;
import dev.rubric.internal.value.FrozenList;
import dev.rubric.internal.value.Numbers;
import dev.rubric.internal.value.Settings;
import dev.rubric.internal.value.Temporals;
import dev.rubric.internal.value.UncastValue;
import dev.rubric.internal.value.Values;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What every part of the resolver can see. */
record ResolverContext(
        Map<String, Syntax.Definition> definitions,
        Map<String, Type.Enumeration> enumerations,
        Settings settings,
        Mistakes mistakes,
        NestedPaths paths) {

    void mistake(Position at, String problem, String fix) {
        mistakes.add(at, problem, fix);
    }

    /** A literal, list or dictionary as an immutable value. */
    @Nullable
    Object constant(Syntax.Expression expression) {
        if (expression instanceof Syntax.Literal literal) {
            return literal.value() instanceof BigDecimal number ? Numbers.canonical(number) : literal.value();
        } else if (expression instanceof Syntax.Sequence sequence) {
            return new FrozenList(sequence.items().stream().map(this::constant).toArray());
        } else if (expression instanceof Syntax.Dictionary dictionary) {
            return dictionary(dictionary.entries());
        }
        mistake(expression.at(), "expected a literal here", "put text in double quotes");
        return null;
    }

    Map<String, @Nullable Object> dictionary(List<Syntax.Argument> entries) {
        Map<String, @Nullable Object> map = new LinkedHashMap<>();
        for (Syntax.Argument entry : entries) {
            Syntax.Name key = entry.name();
            if (key == null) {
                mistake(entry.value().at(), "this entry has no key", "write `key: value`");
            } else if (map.containsKey(key.text())) {
                duplicate("key", key);
            } else {
                map.put(key.text(), constant(entry.value()));
            }
        }
        return Collections.unmodifiableMap(map);
    }

    /** A literal as a value of the type; null after reporting why it is not one. */
    @Nullable
    Object valueOf(Syntax.Expression expression, Type type) {
        int before = mistakes.count();
        Object given = constant(expression);
        ValueModel model = ValueModel.of(type);
        if (type == Scalar.DATETIME && given instanceof String day && Temporals.date(day) != null) {
            given = day + "T00:00";
        }
        Object value = given == null ? null : settings.cast(model).apply(given);
        boolean storable = !(value instanceof String text) || Values.unstorable(text, settings.limits()) == null;
        if (value != null && !(value instanceof UncastValue) && storable) {
            return value;
        } else if (mistakes.count() == before) {
            String fix = type instanceof Type.Enumeration members
                    ? Spelling.suggest(String.valueOf(given), members.members().keySet())
                    : "write it like " + example(model.stored());
            mistake(expression.at(), "this is not a value of the field's type, `" + model.typeName() + "`", fix);
        }
        return null;
    }

    private static String example(Scalar type) {
        return switch (type) {
            case INT -> "12";
            case FLOAT, DECIMAL, MONEY -> "12.5";
            case BOOL -> "true";
            case DATE -> "\"2024-03-25\"";
            case TIME -> "\"09:30:00\"";
            case DATETIME -> "\"2024-03-25T09:30:00Z\"";
            case UUID -> "\"0190c1a2-7b3d-7e4f-8a5b-6c7d8e9f0a1b\"";
            case BYTES -> "\"AAEC\", in base64";
            default -> "\"text\"";
        };
    }

    /** A bare name, or one in quotes; null after reporting anything else. */
    Syntax.@Nullable Name name(Syntax.Expression expression, String what) {
        if (expression instanceof Syntax.Call call && call.arguments().isEmpty()) {
            return call.name();
        } else if (expression instanceof Syntax.Literal literal && literal.value() instanceof String text) {
            return new Syntax.Name(text, literal.at());
        }
        mistake(expression.at(), "expected " + what + " here", "write its name");
        return null;
    }

    /** The names in a list of arguments, any of which may itself be a list. */
    List<Syntax.Name> names(List<Syntax.Argument> arguments, String what) {
        List<Syntax.Name> names = new ArrayList<>();
        for (Syntax.Argument argument : arguments) {
            if (argument.name() != null) {
                mistake(argument.name().at(), "expected " + what + " here", "list only names, separated by commas");
            } else {
                names.addAll(names(argument.value(), what));
            }
        }
        return names;
    }

    List<Syntax.Name> names(Syntax.Expression expression, String what) {
        List<Syntax.Expression> items = expression instanceof Syntax.Sequence list ? list.items() : List.of(expression);
        return items.stream()
                .flatMap(item -> Stream.ofNullable(name(item, what)))
                .toList();
    }

    /** The name of a table, a column or a database schema; null after reporting one that PostgreSQL cannot hold. */
    @Nullable
    String identifier(Syntax.@Nullable Name name) {
        if (name == null) {
            return null;
        }
        String text = name.text();
        if (text.isEmpty()
                || Names.byteLength(text) > Names.MAX_BYTES
                || Values.unstorable(text, settings.limits()) != null) {
            mistake(name.at(), "PostgreSQL cannot hold this name", "use 1 to " + Names.MAX_BYTES + " bytes of text");
            return null;
        }
        return text;
    }

    void duplicate(String what, Syntax.Name name) {
        mistake(name.at(), "duplicate " + what + " `" + name.text() + "`", "remove or rename one of them");
    }
}

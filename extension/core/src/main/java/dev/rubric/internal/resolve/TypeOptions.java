package dev.rubric.internal.resolve;

import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.Names;
import dev.rubric.internal.syntax.Spelling;
import dev.rubric.internal.syntax.Syntax;
import dev.rubric.internal.syntax.Syntax.Argument;
import dev.rubric.internal.syntax.Syntax.Expression;
import dev.rubric.internal.syntax.Syntax.Name;
import dev.rubric.internal.value.Numbers;
import dev.rubric.internal.value.Values;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The constraints in a type's brackets. Each is taken by the code that it concerns; what is left is a mistake. */
final class TypeOptions {
    private static final List<String> CONSTRAINTS = List.of(
            "required",
            "min",
            "max",
            "exclusiveMin",
            "exclusiveMax",
            "default",
            "pattern",
            "format",
            "oneOf",
            "const",
            "distinct",
            "nullableItems",
            "coerce",
            "strict",
            "lenient",
            "readOnly",
            "unique",
            "primary",
            "auto",
            "references",
            "column",
            "sqlType",
            "was",
            "precision",
            "scale",
            "by",
            "through",
            "onDelete",
            "index",
            "sqlDefault",
            "sqlGenerated",
            "collation",
            "ignoreCase",
            "to",
            "onUpdate",
            "deferrable",
            "owned",
            "orderBy",
            "acrossTenants");

    private final ResolverContext context;
    private final Map<String, Option> options = new LinkedHashMap<>();
    private final Set<String> asked = new LinkedHashSet<>();

    /** A bare flag has the value true. */
    record Option(Name name, Expression value) {}

    TypeOptions(List<Argument> arguments, ResolverContext context) {
        this.context = context;
        for (Argument argument : arguments) {
            if (argument.name() != null) {
                add(new Option(argument.name(), argument.value()));
            } else if (argument.value() instanceof Syntax.Call call
                    && call.arguments().isEmpty()) {
                add(new Option(call.name(), new Syntax.Literal(true, call.at())));
            } else {
                context.mistake(
                        argument.value().at(), "expected a constraint here", "write it as `required` or `max: 20`");
            }
        }
    }

    private void add(Option option) {
        if (options.putIfAbsent(option.name.text(), option) != null) {
            context.duplicate("constraint", option.name);
        }
    }

    /** Takes over what a relation says about its key field. The field's own word stands. */
    void absorb(TypeOptions other) {
        other.options.forEach(options::putIfAbsent);
    }

    @Nullable
    Option take(String name) {
        asked.add(name);
        return options.remove(name);
    }

    @Nullable
    Option peek(String name) {
        return options.get(name);
    }

    boolean flag(String name) {
        return flag(name, false);
    }

    boolean flag(String name, boolean otherwise) {
        Option option = take(name);
        if (option == null) {
            return otherwise;
        } else if (option.value instanceof Syntax.Literal literal && literal.value() instanceof Boolean flag) {
            return flag;
        }
        context.mistake(
                option.value.at(), "`" + name + "` is a flag", "write `" + name + "` alone, or give it true or false");
        return otherwise;
    }

    @Nullable
    Name name(String name, String what) {
        Option option = take(name);
        return option == null ? null : context.name(option.value, what);
    }

    /** The names that an option gives, alone or in a list. */
    List<Name> names(String name, String what) {
        Option option = take(name);
        return option == null ? List.of() : context.names(option.value, what);
    }

    /** SQL that the schema's author wrote, which only the database can judge. */
    @Nullable
    String sql(String name) {
        Option option = take(name);
        if (option == null) {
            return null;
        } else if (option.value instanceof Syntax.Literal literal
                && literal.value() instanceof String text
                && !text.isBlank()
                && Values.unstorable(text, context.settings().limits()) == null) {
            return text.strip();
        }
        context.mistake(option.value.at(), "`" + name + "` needs SQL", "write it in double quotes");
        return null;
    }

    /** One of a few words; null if the option is absent, or after reporting another. */
    @Nullable
    String choice(String name, String what, List<String> words) {
        Name word = name(name, "one of " + String.join(", ", words));
        if (word != null && !words.contains(word.text())) {
            context.mistakes().addUnknown(what, word, words);
            return null;
        }
        return word == null ? null : word.text();
    }

    EntityModel.@Nullable OnDelete action(String name) {
        String action = choice(name, "action", List.of("restrict", "cascade", "setNull"));
        return action == null
                ? null
                : EntityModel.OnDelete.valueOf(Names.snakeCase(action).toUpperCase(Locale.ROOT));
    }

    EntityModel.@Nullable Deferral deferral() {
        Option option = peek("deferrable");
        if (option != null && !(option.value instanceof Syntax.Literal literal && literal.value() instanceof Boolean)) {
            return choice("deferrable", "mode", List.of("deferred")) == null ? null : EntityModel.Deferral.DEFERRED;
        }
        boolean deferrable = flag("deferrable");
        return option == null
                ? null
                : deferrable ? EntityModel.Deferral.DEFERRABLE : EntityModel.Deferral.NOT_DEFERRABLE;
    }

    /** Moves one option to a set of its own. */
    TypeOptions split(String name) {
        TypeOptions part = new TypeOptions(List.of(), context);
        Option option = take(name);
        if (option != null) {
            part.add(option);
        }
        return part;
    }

    /** A whole number within the range. */
    @Nullable
    Long count(@Nullable Option option, long least, long most) {
        if (option == null) {
            return null;
        } else if (option.value instanceof Syntax.Literal literal && literal.value() instanceof BigDecimal number) {
            Long whole = Numbers.whole(number);
            if (whole != null && whole >= least && whole <= most) {
                return whole;
            }
        }
        context.mistake(
                option.value.at(),
                "`" + option.name.text() + "` cannot have this value",
                "give it a whole number from " + least + (most >= Integer.MAX_VALUE ? "" : " to " + most));
        return null;
    }

    /** Reports each constraint that nothing took. */
    void refuseRest(String subject) {
        for (Option option : options.values()) {
            String name = option.name.text();
            if (CONSTRAINTS.contains(name)) {
                context.mistake(
                        option.name.at(),
                        "`" + name + "` does not fit " + subject,
                        "remove it" + (asked.isEmpty() ? "" : "; what fits here is " + String.join(", ", asked)));
            } else {
                boolean near = Spelling.nearest(name, CONSTRAINTS).isPresent()
                        && Spelling.nearest(name, asked).isEmpty();
                context.mistakes().addUnknown("constraint", option.name, near ? CONSTRAINTS : asked);
            }
        }
        options.clear();
    }

    /** For a field whose type is unknown, so that no constraint can be said not to fit. */
    void forgiveKnown() {
        options.keySet().removeAll(CONSTRAINTS);
    }
}

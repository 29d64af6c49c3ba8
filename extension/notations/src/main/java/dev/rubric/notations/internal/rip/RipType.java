package dev.rubric.notations.internal.rip;

import dev.rubric.internal.syntax.Position;
import dev.rubric.internal.syntax.Spelling;
import dev.rubric.internal.syntax.Syntax;
import dev.rubric.internal.syntax.Syntax.Argument;
import dev.rubric.internal.syntax.Syntax.Name;
import dev.rubric.internal.value.Coercers;
import dev.rubric.notations.internal.text.LiteralReader;
import dev.rubric.notations.internal.text.SyntaxNodes;
import dev.rubric.notations.internal.text.TextCursor;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The type slot of a field, lowered.
 *
 * @param written its name in Rip
 * @param arguments those that the type itself brings: an item type, an enum's values, a constant, a coercer or a flag
 */
record RipType(Form form, String written, Name lowered, List<Argument> arguments) {
    static final List<String> BUILT_IN = List.of(
            "string",
            "text",
            "email",
            "url",
            "uuid",
            "phone",
            "zip",
            "number",
            "integer",
            "boolean",
            "date",
            "datetime",
            "json",
            "any");
    private static final Map<String, String> RENAMED = Map.of("number", "float", "integer", "int", "boolean", "bool");
    private static final Set<String> COERCIBLE = Set.of("integer", "number", "boolean", "date", "datetime");
    private static final Set<String> CAPPED = Set.of("string", "email", "url", "phone", "zip");
    private static final Set<String> UNRANGED = Set.of("date", "datetime", "boolean", "uuid", "json", "any");

    enum Form {
        PLAIN,
        ARRAY,
        LITERALS,
        COERCED
    }

    /** Reads the slot. An empty one is a string. */
    static RipType read(TextCursor in, Set<String> declared) {
        Position at = in.at();
        if (new LiteralReader(in).seesString()) {
            return literals(in);
        } else if (!in.sees("~>") && in.accept("~")) {
            RipType coerced = in.sees(":") ? namedCoercer(RipValues.symbol(in), at) : coercible(in);
            if (in.sees("[]")) {
                throw in.fail(at, "`~` does not apply to arrays", "use a named coercer, such as `~:ids`");
            }
            return coerced;
        } else if (!in.seesName()) {
            return of(Form.PLAIN, new Name("string", at));
        }
        Name name = in.name("a type", "");
        // A capital may be a schema of another file, which only the resolver knows.
        if (Character.isLowerCase(name.text().charAt(0))
                && !BUILT_IN.contains(name.text())
                && !declared.contains(name.text())) {
            String fix = RENAMED.entrySet().stream()
                    .filter(renamed -> renamed.getValue().equals(name.text()))
                    .map(renamed -> "did you mean `" + renamed.getKey() + "`?")
                    .findFirst()
                    .orElseGet(() -> Spelling.suggest(name.text(), BUILT_IN));
            throw in.fail(at, "unknown type `" + name.text() + "`", fix);
        }
        RipType type = of(Form.PLAIN, name);
        for (int depth = 0; in.accept("[]"); depth++) {
            if (depth >= in.limits().depth()) {
                throw in.tooDeep();
            }
            type = new RipType(
                    Form.ARRAY, "array", new Name("list", at), List.of(SyntaxNodes.unnamed(type.call(List.of()))));
        }
        if (in.sees("|")) {
            throw mixedUnion(in);
        }
        return type;
    }

    private static RipType of(Form form, Name name) {
        return new RipType(
                form, name.text(), new Name(RENAMED.getOrDefault(name.text(), name.text()), name.at()), List.of());
    }

    private static RipType literals(TextCursor in) {
        Position at = in.at();
        List<Argument> values = new ArrayList<>();
        do {
            in.skipBlanks();
            if (!new LiteralReader(in).seesString()) {
                throw mixedUnion(in);
            }
            values.add(SyntaxNodes.unnamed(RipValues.literal(in, "")));
        } while (in.accept("|"));
        if (in.sees("[]")) {
            throw in.fail(
                    in.at(), "a literal union cannot be an array", "declare a `schema :enum`, and write `Name[]`");
        }
        return values.size() == 1
                ? new RipType(
                        Form.LITERALS,
                        "literal",
                        new Name("string", at),
                        List.of(SyntaxNodes.named("const", at, values.get(0).value())))
                : new RipType(Form.LITERALS, "literal union", new Name("enum", at), values);
    }

    private static TextCursor.Abandoned mixedUnion(TextCursor in) {
        return in.fail(
                in.at(),
                "a literal union holds only string literals, with no base types",
                "write `\"a\" | \"b\"`, and `?` after the name for an optional field");
    }

    private static RipType coercible(TextCursor in) {
        String fix = "use ~integer, ~number, ~boolean, ~date or a named coercer such as `~:phone`";
        Name name = in.name("a type", fix);
        if (!COERCIBLE.contains(name.text())) {
            throw in.fail(name.at(), "`~" + name.text() + "` is not a coercible type", fix);
        }
        return name.text().startsWith("date")
                ? new RipType(Form.COERCED, name.text(), name, List.of(SyntaxNodes.flag("lenient", name.at())))
                : of(Form.COERCED, name);
    }

    /** What the application's own coercer yields is not known, so its field holds anything. */
    private static RipType namedCoercer(String written, Position at) {
        String coercer = written.equals("money") ? "cents" : written;
        List<Argument> arguments = new ArrayList<>();
        String type = switch (coercer) {
            case "id", "cents" -> "int";
            case "ids" -> "list";
            default -> Coercers.BUILT_IN.containsKey(coercer) ? "string" : "any";
        };
        if (type.equals("list")) {
            arguments.add(SyntaxNodes.flag("int", at));
        }
        arguments.add(SyntaxNodes.literal("coerce", at, coercer));
        return new RipType(Form.COERCED, ":" + written, new Name(type, at), arguments);
    }

    boolean takesRange() {
        return form != Form.LITERALS && !UNRANGED.contains(written);
    }

    boolean takesDefaultMax() {
        return form == Form.PLAIN && CAPPED.contains(written);
    }

    Syntax.Call call(List<Argument> constraints) {
        List<Argument> all = new ArrayList<>(arguments);
        all.addAll(constraints);
        if (form != Form.COERCED) {
            all.add(SyntaxNodes.flag("strict", lowered.at()));
        }
        return new Syntax.Call(lowered, List.copyOf(all));
    }
}

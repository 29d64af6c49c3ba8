package dev.rubric.notations.internal.text;

import dev.rubric.internal.syntax.Position;
import dev.rubric.internal.syntax.Syntax;
import dev.rubric.internal.syntax.Syntax.Argument;
import dev.rubric.internal.syntax.Syntax.Call;
import dev.rubric.internal.syntax.Syntax.Expression;
import dev.rubric.internal.syntax.Syntax.Name;
import java.util.List;

/** Makes the nodes that the {@code .schema} parser would make, at the place of the text that they stand for. */
public final class SyntaxNodes {
    private SyntaxNodes() {}

    public static Call call(String name, Position at, List<Argument> arguments) {
        return new Call(new Name(name, at), List.copyOf(arguments));
    }

    public static Call word(Name name) {
        return new Call(name, List.of());
    }

    public static Argument flag(String name, Position at) {
        return unnamed(word(new Name(name, at)));
    }

    public static Argument unnamed(Expression value) {
        return new Argument(null, value);
    }

    public static Argument named(String name, Position at, Expression value) {
        return new Argument(new Name(name, at), value);
    }

    public static Argument literal(String name, Position at, Object value) {
        return named(name, at, new Syntax.Literal(value, at));
    }

    public static List<Argument> words(List<Name> names) {
        return names.stream().map(name -> unnamed(word(name))).toList();
    }

    /** {@code id: int}. */
    public static Syntax.Field generatedKey(Position at) {
        return new Syntax.Field(new Name("id", at), call("int", at, List.of()), List.of());
    }

    public static Syntax.Directive directive(String name, Position at, List<Argument> arguments) {
        return new Syntax.Directive(call(name, at, arguments));
    }
}

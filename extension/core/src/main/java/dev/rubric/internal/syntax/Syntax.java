package dev.rubric.internal.syntax;

import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The nodes of the syntax tree. They say what was written; what it means is the resolver's business. */
public final class Syntax {
    private Syntax() {}

    public record Name(String text, Position at) {}

    /** What a file holds. */
    public sealed interface Item {}

    /** What the braces of a schema, shape or mixin hold. */
    public sealed interface Member {}

    /** A remark for the printer to write. The parser drops comments; readers of other notations may add them. */
    public record Comment(String text) implements Item, Member {}

    public sealed interface Definition extends Item {
        Name name();
    }

    public enum Kind {
        SCHEMA,
        SHAPE,
        MIXIN
    }

    public record Struct(Kind kind, Name name, List<Member> members) implements Definition {}

    /** Each member is a literal or a word, with the member's name where that differs from its value. */
    public record Enumeration(Name name, List<Argument> members) implements Definition {}

    public record Union(Name name, Name tag, List<Name> variants) implements Definition {}

    /** {@code let name = source.step(…).step(…)}. */
    public record Derivation(Name name, Name source, List<Call> steps) implements Definition {}

    /** {@code name: type(constraints) | {metadata}}. An inline enum's values are the type's first arguments. */
    public record Field(Name name, Call type, List<Argument> metadata) implements Member {}

    /** {@code @name(arguments)}. */
    public record Directive(Call call) implements Member {}

    /** {@code name: value}, or a value alone. */
    public record Argument(@Nullable Name name, Expression value) {
        /** Whether it is a value of an inline enum, and not the first of its constraints. */
        public boolean isEnumValue() {
            return name == null && (value instanceof Literal || (value instanceof Call call && call.isRenamedMember()));
        }
    }

    public sealed interface Expression {
        Position at();
    }

    /** A {@code String}, a {@code BigDecimal}, a {@code Boolean} or null. */
    public record Literal(@Nullable Object value, Position at) implements Expression {}

    /** A bare word, or a word with arguments: {@code required}, {@code now}, {@code slug(max: 20)}. */
    public record Call(Name name, List<Argument> arguments) implements Expression {
        /** Among an enum's members, whether this is one with a former value: {@code "closed"(was: "done")}. */
        public boolean isRenamedMember() {
            Name option = arguments.size() == 1 ? arguments.get(0).name() : null;
            return option != null && option.text().equals("was");
        }

        @Override
        public Position at() {
            return name.at();
        }
    }

    /** A way into a nested value: {@code home.city}. It has at least two steps. */
    public record Path(List<Name> steps) implements Expression {
        public String text() {
            return steps.stream().map(Name::text).collect(Collectors.joining("."));
        }

        @Override
        public Position at() {
            return steps.get(0).at();
        }
    }

    public record Sequence(List<Expression> items, Position at) implements Expression {}

    public record Dictionary(List<Argument> entries, Position at) implements Expression {}

    /**
     * A predicate. The operator is a comparison or {@code in} with two operands; {@code not}, {@code is null} or
     * {@code is not null} with one; {@code and} or {@code or} with two or more.
     */
    public record Operation(String operator, List<Expression> operands, Position at) implements Expression {}
}

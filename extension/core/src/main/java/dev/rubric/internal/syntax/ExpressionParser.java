package dev.rubric.internal.syntax;

import dev.rubric.internal.syntax.Syntax.Argument;
import dev.rubric.internal.syntax.Syntax.Call;
import dev.rubric.internal.syntax.Syntax.Expression;
import dev.rubric.internal.syntax.Syntax.Literal;
import dev.rubric.internal.syntax.Syntax.Name;
import dev.rubric.internal.syntax.Syntax.Operation;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** Parses what stands in brackets: literals, types with their constraints, and predicates. */
final class ExpressionParser {
    private static final Set<String> COMPARISONS = Set.of("==", "!=", "<", "<=", ">", ">=");
    private static final int SIGNS_IN_A_NUMBER = 16;

    private final TokenCursor tokens;
    private final Limits limits;
    private final Mistakes mistakes;
    private int depth;

    ExpressionParser(TokenCursor tokens, Limits limits, Mistakes mistakes) {
        this.tokens = tokens;
        this.limits = limits;
        this.mistakes = mistakes;
    }

    /** A word and the arguments that follow it on its line. An inline enum has two pairs of brackets. */
    Call call(Name name) {
        List<Argument> arguments = new ArrayList<>();
        refuseQuestionMark();
        for (int group = name.text().equals("enum") ? 2 : 1; group > 0; group--) {
            if (!tokens.current().startsLine() && tokens.acceptSign("(")) {
                arguments.addAll(arguments(")"));
                refuseQuestionMark();
            }
        }
        return new Call(name, List.copyOf(arguments));
    }

    private void refuseQuestionMark() {
        if (tokens.current().isSign("?")) {
            mistakes.add(
                    tokens.advance().at(),
                    "a type takes no `?`",
                    "fields are optional unless `required`, so remove it");
        }
    }

    /** The arguments up to a closing sign, separated by commas or, within braces, newlines. */
    List<Argument> arguments(String close) {
        return nested(() -> {
            List<Argument> arguments = new ArrayList<>();
            while (!tokens.acceptSign(close)) {
                arguments.add(argument());
                boolean separated = tokens.acceptSign(",")
                        || (close.equals("}") && tokens.current().startsLine());
                if (!separated && !tokens.current().isSign(close)) {
                    throw tokens.expected(
                            "`,` or `" + close + "`",
                            tokens.current().isSign("=")
                                    ? "write `name: value`, or `==` to compare"
                                    : "part the items with commas, and close the bracket");
                }
            }
            return List.copyOf(arguments);
        });
    }

    private Argument argument() {
        SchemaToken.Kind kind = tokens.current().kind();
        if ((kind == SchemaToken.Kind.WORD || kind == SchemaToken.Kind.STRING)
                && tokens.following().isSign(":")) {
            Name name = TokenCursor.name(tokens.advance());
            tokens.advance();
            return new Argument(name, disjunction());
        }
        return new Argument(null, disjunction());
    }

    private Expression disjunction() {
        return junction("or", () -> junction("and", this::negation));
    }

    private Expression junction(String operator, Supplier<Expression> operand) {
        Expression first = operand.get();
        if (!isOperator(operator)) {
            return first;
        }
        List<Expression> operands = new ArrayList<>(List.of(first));
        while (isOperator(operator)) {
            tokens.advance();
            operands.add(operand.get());
        }
        return new Operation(operator, List.copyOf(operands), first.at());
    }

    /** Keywords are not reserved, so one that is followed by a colon or a comma is a name. */
    private boolean isOperator(String word) {
        SchemaToken next = tokens.following();
        return tokens.current().isWord(word)
                && (next.kind() != SchemaToken.Kind.SIGN || next.isSign("(") || next.isSign("["));
    }

    private Expression negation() {
        if (isOperator("not")) {
            Position at = tokens.advance().at();
            return new Operation("not", List.of(nested(this::negation)), at);
        }
        Expression left = primary();
        SchemaToken next = tokens.current();
        if ((next.kind() == SchemaToken.Kind.SIGN && COMPARISONS.contains(next.text())) || isOperator("in")) {
            tokens.advance();
            return new Operation(next.text(), List.of(left, primary()), left.at());
        } else if (next.isWord("not") && tokens.following().isWord("in")) {
            tokens.advance();
            tokens.advance();
            return new Operation("not", List.of(new Operation("in", List.of(left, primary()), left.at())), left.at());
        } else if (isOperator("is")) {
            tokens.advance();
            String operator = tokens.acceptWord("not") ? "is not null" : "is null";
            if (!tokens.acceptWord("null")) {
                throw tokens.expected("`null`", "write `is null` or `is not null`, and `==` to compare");
            }
            return new Operation(operator, List.of(left), left.at());
        }
        return left;
    }

    private Expression primary() {
        SchemaToken token = tokens.current();
        Position at = token.at();
        if (token.kind() == SchemaToken.Kind.STRING) {
            Name text = TokenCursor.name(tokens.advance());
            boolean renamed = !tokens.current().startsLine()
                    && tokens.current().isSign("(")
                    && tokens.following().isWord("was");
            return renamed && tokens.acceptSign("(") ? new Call(text, arguments(")")) : new Literal(text.text(), at);
        } else if (token.kind() == SchemaToken.Kind.NUMBER) {
            return new Literal(number(), at);
        } else if (token.isWord("true") || token.isWord("false")) {
            return new Literal(Boolean.valueOf(tokens.advance().text()), at);
        } else if (tokens.acceptWord("null")) {
            return new Literal(null, at);
        } else if (token.kind() == SchemaToken.Kind.WORD) {
            Name word = TokenCursor.name(tokens.advance());
            return tokens.current().isSign(".") ? path(word) : call(word);
        } else if (tokens.acceptSign("[")) {
            return sequence(at);
        } else if (tokens.acceptSign("{")) {
            return new Syntax.Dictionary(arguments("}"), at);
        } else if (tokens.acceptSign("(")) {
            Expression inner = nested(this::disjunction);
            tokens.expectSign(")", "close the bracket");
            return inner;
        }
        throw tokens.expected("a value", "write a name, a number, a string in double quotes or a list");
    }

    private Expression path(Name first) {
        List<Name> steps = new ArrayList<>(List.of(first));
        while (tokens.acceptSign(".")) {
            if (steps.size() > limits.depth()) {
                throw tokens.fail(
                        "this path is too long", "keep within " + limits.depth() + " levels, or raise maxDepth");
            }
            steps.add(tokens.expectName("a field", "write a path as `home.city`"));
        }
        return new Syntax.Path(List.copyOf(steps));
    }

    private Expression sequence(Position at) {
        List<Argument> items = arguments("]");
        for (Argument item : items) {
            if (item.name() != null) {
                mistakes.add(item.name().at(), "a list's items have no names", "use braces for a dictionary");
            }
        }
        return new Syntax.Sequence(items.stream().map(Argument::value).toList(), at);
    }

    private BigDecimal number() {
        String text = tokens.current().text();
        try {
            BigDecimal number = text.length() - SIGNS_IN_A_NUMBER > 2L * limits.digits() ? null : new BigDecimal(text);
            if (number != null && limits.allows(number)) {
                tokens.advance();
                return number;
            }
        } catch (NumberFormatException exponentOverflow) {
            // Reported below, as any other number past the limit.
        }
        throw tokens.fail("this number is too long", "keep within " + limits.digits() + " digits, or raise maxDigits");
    }

    private <T> T nested(Supplier<T> part) {
        if (depth >= limits.depth()) {
            throw tokens.fail(
                    "this is nested too deeply", "keep within " + limits.depth() + " levels, or raise maxDepth");
        }
        depth++;
        try {
            return part.get();
        } finally {
            depth--;
        }
    }
}

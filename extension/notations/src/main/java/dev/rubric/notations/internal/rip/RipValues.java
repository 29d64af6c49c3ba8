package dev.rubric.notations.internal.rip;

import dev.rubric.internal.syntax.Literals;
import dev.rubric.internal.syntax.Position;
import dev.rubric.internal.syntax.Syntax.Literal;
import dev.rubric.notations.internal.text.LiteralReader;
import dev.rubric.notations.internal.text.TextCursor;
import java.math.BigDecimal;
import java.util.List;

/** Reads Rip's literals, which add symbols and {@code undefined} to the common ones. */
final class RipValues {
    private RipValues() {}

    static Literal literal(TextCursor in, String fix) {
        Position at = in.at();
        if (in.sees(":")) {
            return new Literal(symbol(in), at);
        } else if (in.acceptWords("undefined")) {
            return new Literal(null, at);
        }
        Literal literal = new LiteralReader(in).scalar(fix);
        String written = in.textSince(at);
        if (written.startsWith("\"") && written.contains("#{")) {
            throw in.fail(
                    at, "a string with `#{...}` is code, not a literal", "put it in single quotes to keep it as text");
        }
        return literal;
    }

    static String symbol(TextCursor in) {
        String form = "write a symbol as `:name`, or as `:\"any text\"`";
        in.expect(":", form);
        LiteralReader literals = new LiteralReader(in);
        return literals.seesString()
                ? literals.string(form)
                : in.name("a symbol's name", form).text();
    }

    /** What follows the {@code [} of a default. The retired forms that held bounds or a pattern get their fix. */
    static Literal defaultValue(TextCursor in, Position open) {
        if (in.sees("/")) {
            Position start = in.at();
            RipRegex.read(in);
            throw in.fail(open, "a regex no longer goes in brackets", "replace it with `" + in.textSince(start) + "`");
        }
        String fix = "a default is one literal: a number, a string, a boolean, null or a :symbol";
        List<Literal> values = new LiteralReader(in).items("]", () -> literal(in, fix));
        if (values.size() == 1) {
            return values.get(0);
        } else if (values.isEmpty()
                || values.size() > 3
                || !values.stream().limit(2).allMatch(bound -> bound.value() instanceof BigDecimal)) {
            throw in.fail(open, "these brackets must hold one default", fix);
        }
        List<String> texts =
                values.stream().map(value -> Literals.of(value.value())).toList();
        String range = texts.get(0) + ".." + texts.get(1) + (texts.size() > 2 ? ", [" + texts.get(2) + "]" : "");
        throw in.fail(open, "a range no longer goes in brackets", "replace it with `" + range + "`");
    }
}

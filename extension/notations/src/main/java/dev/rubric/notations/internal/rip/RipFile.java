package dev.rubric.notations.internal.rip;

import dev.rubric.internal.syntax.Position;
import dev.rubric.internal.syntax.Spelling;
import dev.rubric.internal.syntax.Syntax;
import dev.rubric.internal.syntax.Syntax.Name;
import dev.rubric.notations.internal.text.LiteralReader;
import dev.rubric.notations.internal.text.SyntaxNodes;
import dev.rubric.notations.internal.text.TextCursor;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the top level of a file: declarations, derivations and the pragma. All else there is host code. */
final class RipFile {
    private static final String PRAGMA = "defaultMaxString";
    private static final List<String> STEPS = List.of("pick", "omit", "partial", "required", "extend");
    private static final Pattern LIST_OF_SCHEMA = Pattern.compile("\\w\\.array\\b");
    private static final Pattern NESTED_PRAGMA = Pattern.compile("\\bschema\\.defaultMaxString[ \\t]*+=");

    private final TextCursor in;
    private final LiteralReader literals;
    private final List<Syntax.Item> items = new ArrayList<>();
    private final Set<String> declared = new HashSet<>();
    private BigDecimal defaultMaxString = BigDecimal.ZERO;
    private int unnamed;

    RipFile(TextCursor in) {
        this.in = in;
        this.literals = new LiteralReader(in);
    }

    List<Syntax.Item> read() {
        in.eachEntry(TextCursor.OUTSIDE, this::statement);
        return ModelKeys.addTo(items);
    }

    private void statement(int indent) {
        Position start = in.at();
        if (in.acceptWords("import") || (in.acceptWords("export") && (in.sees("{") || in.sees("*")))) {
            in.skipBlock(indent);
            return;
        }
        Name name = in.seesName() ? in.name("a name", "") : null;
        if (name != null && name.text().equals("schema") && in.accept(".") && pragma()) {
            return;
        } else if (name != null && !in.sees("==") && in.accept("=") && definition(name, indent)) {
            in.expectLineEnd("start the next declaration on a line of its own");
            return;
        }
        in.returnTo(start);
        hostCode(start, indent);
    }

    private void hostCode(Position start, int indent) {
        in.skipLine();
        String fix = LIST_OF_SCHEMA.matcher(in.textSince(start)).find()
                ? "validate a list in Java with `Schema.parseList`, or declare a field of the type `Name[]`"
                : "write it in Java, on `Schemas` or a `RecordStore`";
        items.add(HostCode.skip(in, start, indent, "this statement", fix));
        Matcher nested = NESTED_PRAGMA.matcher(in.textSince(start));
        if (nested.find()) {
            in.mistakes()
                    .add(
                            start.source().at(start.offset() + nested.start()),
                            "the pragma `schema.defaultMaxString` must be declared at file top level",
                            "move it out of this block, because it would also affect later schemas");
        }
    }

    private boolean pragma() {
        Name key = in.name("a pragma", "write `schema." + PRAGMA + " = 500`");
        if (!in.accept("=")) {
            return false;
        } else if (!key.text().equals(PRAGMA)) {
            throw in.fail(
                    key.at(),
                    "unknown pragma `schema." + key.text() + "`",
                    Spelling.suggest(key.text(), List.of(PRAGMA)));
        }
        Position at = in.at();
        BigDecimal value = literals.seesNumber() ? literals.number("") : null;
        if (value == null || value.signum() < 0 || value.scale() > 0 || !in.atLineEnd()) {
            throw in.fail(
                    at,
                    "`schema." + PRAGMA + "` takes a non-negative integer literal",
                    "write a length such as 500, or 0 for none");
        }
        defaultMaxString = value;
        return true;
    }

    /** Reads what follows {@code Name =}, or says that it is no schema. */
    private boolean definition(Name name, int indent) {
        Position start = in.at();
        if (acceptSchema()) {
            declare(name, indent);
            return true;
        } else if (!in.seesName()) {
            return false;
        }
        Name source = in.name("a schema", "");
        if (!seesStep(name, indent)) {
            in.returnTo(start);
            return false;
        }
        derive(name, source, indent);
        return true;
    }

    private boolean acceptSchema() {
        Position start = in.at();
        if (in.acceptWords("schema") && !in.sees(".")) {
            return true;
        }
        in.returnTo(start);
        return false;
    }

    private void declare(Name name, int indent) {
        declared.add(name.text());
        items.addAll(new RipBody(in, name, defaultMaxString, declared).read(indent));
    }

    /** A misspelled step is taken for one where the result is named like a schema, so that the fix is a suggestion. */
    private boolean seesStep(Name result, int indent) {
        Position start = in.at();
        String step = acceptDot(indent) && in.seesName() ? in.name("a step", "").text() : "";
        in.returnTo(start);
        return STEPS.contains(step)
                || (Character.isUpperCase(result.text().charAt(0))
                        && Spelling.nearest(step, STEPS).isPresent());
    }

    private boolean acceptDot(int indent) {
        Position start = in.at();
        in.enterLine(indent - 1);
        if (in.accept(".")) {
            return true;
        }
        in.returnTo(start);
        return false;
    }

    private void derive(Name name, Name source, int indent) {
        List<Syntax.Call> steps = new ArrayList<>();
        while (acceptDot(indent)) {
            Name step = in.name("a step", "use one of: " + String.join(", ", STEPS));
            List<Name> arguments = step.text().equals("extend") ? List.of(operand(name, indent)) : fields();
            steps.add(new Syntax.Call(step, SyntaxNodes.words(arguments)));
        }
        declared.add(name.text());
        items.add(new Syntax.Derivation(name, source, List.copyOf(steps)));
    }

    private List<Name> fields() {
        List<List<Name>> groups = new ArrayList<>();
        if (in.accept("(")) {
            groups.addAll(literals.items(")", () -> FieldNames.read(in)));
        } else if (!in.atLineEnd() && !in.sees(".") && !in.sees(")")) {
            groups.add(FieldNames.readAll(in));
        }
        return groups.stream().flatMap(List::stream).toList();
    }

    /** The argument of {@code extend}. One that is written in place is declared under a name of its own. */
    private Name operand(Name result, int indent) {
        boolean bracketed = in.accept("(");
        Position at = in.at();
        Name operand;
        int reported = in.mistakes().count();
        if (acceptSchema()) {
            operand = extensionOf(result, at);
            declare(operand, indent);
        } else {
            operand = in.name("a schema", "write `.extend(Other)`");
            if (bracketed && in.sees(".")) {
                Name source = operand;
                Name derived = extensionOf(result, at);
                operand = in.nested(() -> {
                    derive(derived, source, indent);
                    return derived;
                });
            }
        }
        if (bracketed) {
            Position end = in.at();
            in.enterLine(indent - 1);
            if (!in.accept(")")) {
                in.returnTo(end);
                // A skipped line takes the closing bracket with it.
                if (in.mistakes().count() == reported) {
                    throw in.expected("`)`", "close the bracket");
                }
            }
        }
        return operand;
    }

    private Name extensionOf(Name result, Position at) {
        String name = result.text() + "Extension";
        return new Name(declared.add(name) ? name : name + ++unnamed, at);
    }
}

package dev.rubric.internal.syntax;

import dev.rubric.internal.syntax.Syntax.Argument;
import dev.rubric.internal.syntax.Syntax.Call;
import dev.rubric.internal.syntax.Syntax.Expression;
import dev.rubric.internal.syntax.Syntax.Name;
import dev.rubric.internal.syntax.Syntax.Operation;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Writes a syntax tree as {@code .schema} text that parses to the same tree. */
public final class Printer {
    private static final String INDENT = "    ";
    private static final List<String> LOOSEST_FIRST = List.of("or", "and", "not");

    private Printer() {}

    public static String print(List<? extends Syntax.Item> items) {
        StringBuilder text = new StringBuilder();
        boolean afterDefinition = false;
        for (Syntax.Item item : items) {
            text.append(afterDefinition ? "\n" : "").append(item(item)).append('\n');
            afterDefinition = item instanceof Syntax.Definition;
        }
        return text.toString();
    }

    private static String item(Syntax.Item item) {
        if (item instanceof Syntax.Struct struct) {
            return "@" + struct.kind().name().toLowerCase(Locale.ROOT) + " "
                    + struct.name().text() + " {\n"
                    + struct.members().stream()
                            .map(member -> member(member) + "\n")
                            .collect(Collectors.joining())
                    + "}";
        } else if (item instanceof Syntax.Enumeration enumeration) {
            return "@enum " + enumeration.name().text() + " { "
                    + enumeration.members().stream().map(Printer::enumMember).collect(Collectors.joining(", ")) + " }";
        } else if (item instanceof Syntax.Union union) {
            return "@union " + union.name().text() + "(on: " + union.tag().text() + ") { "
                    + union.variants().stream().map(Name::text).collect(Collectors.joining(", ")) + " }";
        } else if (item instanceof Syntax.Derivation derivation) {
            return "let " + derivation.name().text() + " = "
                    + derivation.source().text()
                    + derivation.steps().stream()
                            .map(step -> "." + step.name().text() + "(" + arguments(step.arguments()) + ")")
                            .collect(Collectors.joining());
        }
        return comment((Syntax.Comment) item, "");
    }

    private static String member(Syntax.Member member) {
        if (member instanceof Syntax.Field field) {
            return INDENT + field.name().text() + ": " + call(field.type())
                    + (field.metadata().isEmpty() ? "" : " | {" + arguments(field.metadata()) + "}");
        } else if (member instanceof Syntax.Directive directive) {
            return INDENT + "@" + call(directive.call());
        }
        return comment((Syntax.Comment) member, INDENT);
    }

    private static String comment(Syntax.Comment comment, String indent) {
        return indent + "// " + comment.text().replaceAll("\\R", "\n" + indent + "// ");
    }

    private static String call(Call call) {
        List<Argument> arguments = call.arguments();
        int values = 0;
        while (call.name().text().equals("enum")
                && values < arguments.size()
                && arguments.get(values).isEnumValue()) {
            values++;
        }
        return Literals.key(call.name().text())
                + Literals.arguments(arguments.subList(0, values).stream().map(Printer::enumMember))
                + Literals.arguments(arguments.stream().skip(values).map(Printer::argument));
    }

    private static String enumMember(Argument member) {
        if (member.value() instanceof Call call && call.isRenamedMember()) {
            Syntax.Literal value = new Syntax.Literal(call.name().text(), call.at());
            return argument(new Argument(member.name(), value)) + "(" + arguments(call.arguments()) + ")";
        }
        return argument(member);
    }

    private static String arguments(List<Argument> arguments) {
        return arguments.stream().map(Printer::argument).collect(Collectors.joining(", "));
    }

    private static String argument(Argument argument) {
        Name name = argument.name();
        return (name == null ? "" : Literals.key(name.text()) + ": ") + expression(argument.value());
    }

    public static String expression(Expression expression) {
        if (expression instanceof Syntax.Literal literal) {
            return Literals.of(literal.value());
        } else if (expression instanceof Call call) {
            return call(call);
        } else if (expression instanceof Syntax.Path path) {
            return path.text();
        } else if (expression instanceof Syntax.Sequence sequence) {
            return sequence.items().stream().map(Printer::expression).collect(Collectors.joining(", ", "[", "]"));
        } else if (expression instanceof Syntax.Dictionary dictionary) {
            return "{" + arguments(dictionary.entries()) + "}";
        }
        Operation operation = (Operation) expression;
        List<String> operands = operation.operands().stream()
                .map(operand -> operand instanceof Operation inner && binding(inner) <= binding(operation)
                        ? "(" + expression(operand) + ")"
                        : expression(operand))
                .toList();
        if (operands.size() > 1) {
            return String.join(" " + operation.operator() + " ", operands);
        }
        return operation.operator().equals("not")
                ? "not " + operands.get(0)
                : operands.get(0) + " " + operation.operator();
    }

    private static int binding(Operation operation) {
        int rank = LOOSEST_FIRST.indexOf(operation.operator());
        return rank < 0 ? LOOSEST_FIRST.size() : rank;
    }
}

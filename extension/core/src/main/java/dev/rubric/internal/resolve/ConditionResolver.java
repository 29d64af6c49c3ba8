package dev.rubric.internal.resolve;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.model.Condition;
import dev.rubric.internal.model.Condition.Operator;
import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.model.SchemaModel;
import dev.rubric.internal.model.Type;
import dev.rubric.internal.model.ValueModel;
import dev.rubric.internal.syntax.Syntax;
import dev.rubric.internal.syntax.Syntax.Argument;
import dev.rubric.internal.syntax.Syntax.Call;
import dev.rubric.internal.syntax.Syntax.Expression;
import dev.rubric.internal.syntax.Syntax.Operation;
import dev.rubric.internal.value.Numbers;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Resolves and type-checks the predicates of one schema. Null stands for one that has a mistake. */
final class ConditionResolver {
    private final ResolverContext context;
    private final SchemaDraft draft;

    private record Operand(String field, ValueModel value) {}

    ConditionResolver(ResolverContext context, SchemaDraft draft) {
        this.context = context;
        this.draft = draft;
    }

    List<SchemaModel.Check> checks() {
        List<SchemaModel.Check> checks = new ArrayList<>();
        for (Call call : draft.directives("check")) {
            List<Argument> arguments = call.arguments();
            Object message = !arguments.isEmpty() && arguments.get(0).value() instanceof Syntax.Literal text
                    ? text.value()
                    : null;
            if (!(message instanceof String wording) || arguments.size() < 2 || arguments.size() > 3) {
                context.mistake(
                        call.at(),
                        "`@check` needs a message and a predicate",
                        "write `@check(\"message\", field, a <= b)`; the field is optional");
                continue;
            }
            Operand field = arguments.size() == 3 ? operand(arguments.get(1).value()) : null;
            Condition condition = resolve(arguments.get(arguments.size() - 1).value());
            if (condition != null) {
                checks.add(new SchemaModel.Check(wording, field == null ? "" : field.field, condition));
            }
        }
        return List.copyOf(checks);
    }

    Map<String, Condition> scopes() {
        Map<String, Condition> scopes = new LinkedHashMap<>();
        for (Call call : draft.directives("scope")) {
            if (call.arguments().size() != 2) {
                context.mistake(call.at(), "`@scope` needs a name and a predicate", "write `@scope(name, a == 1)`");
                continue;
            }
            Syntax.Name name = context.name(call.arguments().get(0).value(), "the scope's name");
            Condition condition = resolve(call.arguments().get(1).value());
            if (name != null && condition != null && scopes.put(name.text(), condition) != null) {
                context.duplicate("scope", name);
            }
        }
        return Collections.unmodifiableMap(scopes);
    }

    @Nullable
    Condition defaultScope() {
        Call call = draft.directive("defaultScope").orElse(null);
        if (call != null && call.arguments().size() != 1) {
            context.mistake(
                    call.at(), "`@defaultScope` needs one predicate", "write `@defaultScope(a == 1 and b == 2)`");
            return null;
        }
        return call == null ? null : resolve(call.arguments().get(0).value());
    }

    @Nullable
    Condition resolve(Expression expression) {
        if (!(expression instanceof Operation operation)) {
            Operand flag = operand(expression);
            if (flag != null && flag.value.stored() != Scalar.BOOL) {
                context.mistake(
                        expression.at(),
                        "`" + flag.field + "` alone is not a predicate",
                        "compare it, or write `" + flag.field + " is not null`");
            }
            return flag == null || flag.value.stored() != Scalar.BOOL
                    ? null
                    : new Condition.CompareValue(flag.field, Operator.EQUAL, true);
        }
        List<Expression> operands = operation.operands();
        return switch (operation.operator()) {
            case "and", "or" -> {
                List<Condition> parts = operands.stream()
                        .flatMap(part -> Stream.ofNullable(resolve(part)))
                        .toList();
                yield parts.size() < operands.size()
                        ? null
                        : new Condition.Junction(operation.operator().equals("and"), parts);
            }
            case "not" -> negated(resolve(operands.get(0)));
            case "is null" -> isNull(operands.get(0));
            case "is not null" -> negated(isNull(operands.get(0)));
            case "in" -> in(operands.get(0), operands.get(1));
            default -> {
                Operator operator = Stream.of(Operator.values())
                        .filter(each -> each.symbol().equals(operation.operator()))
                        .findFirst()
                        .orElseThrow();
                yield operands.get(0) instanceof Syntax.Literal
                        ? compare(operands.get(1), operator.mirrored(), operands.get(0))
                        : compare(operands.get(0), operator, operands.get(1));
            }
        };
    }

    private static @Nullable Condition negated(@Nullable Condition condition) {
        return condition == null ? null : new Condition.Not(condition);
    }

    private @Nullable Condition isNull(Expression expression) {
        Operand operand = operand(expression);
        return operand == null ? null : new Condition.IsNull(operand.field);
    }

    private @Nullable Condition in(Expression left, Expression right) {
        Operand operand = comparable(left, Operator.EQUAL);
        if (!(right instanceof Syntax.Sequence list) || list.items().isEmpty()) {
            context.mistake(right.at(), "`in` needs a list of at least one value", "write `in [1, 2]`");
            return null;
        } else if (operand == null) {
            return null;
        }
        List<Object> values = list.items().stream()
                .flatMap(item -> Stream.ofNullable(literal(item, operand)))
                .toList();
        return values.size() < list.items().size() ? null : new Condition.In(operand.field, values);
    }

    private @Nullable Condition compare(Expression left, Operator operator, Expression right) {
        Operand first = comparable(left, operator);
        if (first == null) {
            return null;
        } else if (!(right instanceof Call || right instanceof Syntax.Path)) {
            Object value = literal(right, first);
            return value == null ? null : new Condition.CompareValue(first.field, operator, value);
        }
        Operand second = comparable(right, operator);
        if (second == null) {
            return null;
        }
        Scalar a = first.value.stored();
        Scalar b = second.value.stored();
        if (a.javaType() != b.javaType() && !(a.isNumber() && b.isNumber())) {
            context.mistake(
                    right.at(),
                    "a `" + a.keyword() + "` cannot be compared with a `" + b.keyword() + "`",
                    "compare fields of one type");
            return null;
        }
        return new Condition.CompareFields(first.field, operator, second.field);
    }

    private @Nullable Object literal(Expression expression, Operand facing) {
        Object written = expression instanceof Syntax.Literal literal ? literal.value() : expression;
        if (written == null) {
            context.mistake(
                    expression.at(),
                    "nothing compares with null",
                    "write `" + facing.field + " is null` or `is not null`");
            return null;
        }
        Type type = facing.value.type();
        boolean fractional =
                type == Scalar.INT && written instanceof BigDecimal number && Numbers.whole(number) == null;
        return context.valueOf(expression, fractional ? Scalar.DECIMAL : type);
    }

    private @Nullable Operand comparable(Expression expression, Operator operator) {
        Operand operand = operand(expression);
        Scalar type = operand == null ? Scalar.INT : operand.value.stored();
        // Text that stands for another type is in that type's order, which Java does not know.
        boolean ordered = type.isNumber()
                || type.isTemporal()
                || (type.isText() && operand != null && !operand.value.hasTextForm());
        if (type.isJson() || (operator.orders() && !ordered)) {
            context.mistake(
                    expression.at(),
                    "`" + operator.symbol() + "` does not fit this field's type",
                    type.isJson() ? "use `is null`, or an `ensure` rule in Java" : "use `==` or `!=`");
            return null;
        }
        return operand;
    }

    private @Nullable Operand operand(Expression expression) {
        if (expression instanceof Syntax.Path path) {
            NestedPaths.Found found = context.paths().follow(path, draft, context);
            return found == null ? null : new Operand(found.field(), found.value());
        }
        if (!(expression instanceof Call word) || !word.arguments().isEmpty()) {
            context.mistake(
                    expression.at(),
                    "expected a field here",
                    "a predicate compares fields and literals, and has no functions");
            return null;
        }
        FieldDraft field = draft.field(word.name());
        return field == null ? null : new Operand(field.name.text(), requireNonNull(field.value));
    }
}

package dev.rubric.internal.resolve;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.model.Type;
import dev.rubric.internal.model.ValueModel;
import dev.rubric.internal.model.ValueModel.Bound;
import dev.rubric.internal.resolve.TypeOptions.Option;
import dev.rubric.internal.syntax.Spelling;
import dev.rubric.internal.syntax.Syntax;
import dev.rubric.internal.syntax.Syntax.Name;
import dev.rubric.internal.value.Patterns;
import dev.rubric.internal.value.Values;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Applies the constraints that concern a value to its type. */
final class ValueResolver {
    /** PostgreSQL's largest; it is what a scale with no precision gets. */
    private static final int MOST_DIGITS = 1000;

    private static final int MONEY_PRECISION = 19;
    private static final int MONEY_SCALE = 4;

    private final ResolverContext context;
    private final TypeOptions options;
    private @Nullable Name sqlTypeName;
    private boolean isElement;

    ValueResolver(ResolverContext context, TypeOptions options) {
        this.context = context;
        this.options = options;
    }

    /** For a field, which has a column, unlike a list's item. */
    ValueResolver stored() {
        sqlTypeName = options.name("sqlType", "a type");
        return this;
    }

    /** For the items of a list that is stored as an array. */
    ValueResolver element(@Nullable Name arrayType) {
        sqlTypeName = arrayType;
        isElement = true;
        return this;
    }

    ValueModel resolve(Syntax.Call call, boolean strictByDefault) {
        boolean strict = options.flag("strict", strictByDefault);
        boolean array = !isElement
                && sqlTypeName != null
                && SqlType.parse(sqlTypeName.text()).filter(SqlType::isArray).isPresent();
        Type type = new TypeResolver(context).resolve(call, options, strict, array ? sqlTypeName : null);
        if (type == null) {
            options.forgiveKnown();
            return ValueModel.of(Scalar.ANY);
        }
        String word = call.name().text();
        return constrain(ValueModel.of(type), strict, context.settings().types().containsKey(word) ? word : null);
    }

    /** For the key that a {@code belongsTo} adds: it can hold what its target's key can. */
    ValueModel like(ValueModel key, boolean strictByDefault) {
        SqlType sqlType = key.sqlType() == null || sqlTypeName != null
                ? null
                : key.sqlType().plain();
        Bound length = key.isSized() && sqlTypeName == null ? key.max() : null;
        return constrain(
                new ValueModel(
                        key.type(),
                        null,
                        length,
                        null,
                        null,
                        List.of(),
                        List.of(),
                        false,
                        key.precision(),
                        key.scale(),
                        sqlType),
                options.flag("strict", strictByDefault),
                key.applicationType());
    }

    private ValueModel constrain(ValueModel base, boolean strict, @Nullable String applicationType) {
        Type type = base.type();
        Scalar scalar = type instanceof Scalar own ? own : Scalar.JSON;
        SqlType sqlType = sqlTypeName == null ? base.sqlType() : sqlType(sqlTypeName, base);
        Bound min = null;
        Bound max = base.max();
        if (scalar.isNumber() || scalar.isTemporal() || (base.isSized() && !(type instanceof Type.Enumeration))) {
            Option lower = oneOfTwo("min", "exclusiveMin");
            Option upper = oneOfTwo("max", "exclusiveMax");
            min = bound(lower, base, 1);
            max = upper == null ? max : bound(upper, base, -1);
            int order = min == null || max == null ? -1 : Values.compare(min.value(), max.value());
            if (lower != null
                    && min != null
                    && max != null
                    && (order > 0 || (order == 0 && (min.exclusive() || max.exclusive())))) {
                context.mistake(
                        lower.name().at(),
                        "`min` is above `max`, so no value can pass",
                        "lower the one or raise the other");
            }
        }
        Integer length = sqlType == null ? null : sqlType.length();
        if (length != null && (max == null || (Long) max.value() > length)) {
            max = new Bound((long) length, false);
        }
        List<Integer> digits = base.stored().isDecimal() ? digits(base, sqlType) : List.of();
        return new ValueModel(
                type,
                min,
                max,
                scalar.isText() ? pattern() : null,
                scalar.isText() ? format() : null,
                base.stored().isJson() ? List.of() : oneOf(type),
                coercers(),
                strict,
                digits.isEmpty() ? null : digits.get(0),
                digits.isEmpty() ? null : digits.get(1),
                sqlType,
                (scalar == Scalar.DATE || scalar == Scalar.DATETIME) && lenient(strict),
                applicationType);
    }

    private boolean lenient(boolean strict) {
        Option option = options.peek("lenient");
        boolean lenient = options.flag("lenient");
        if (option != null && lenient && strict) {
            context.mistake(
                    option.name().at(), "a `strict` field cannot be `lenient`", "remove it, or write `strict: false`");
        }
        return lenient;
    }

    private @Nullable Option oneOfTwo(String first, String second) {
        Option one = options.take(first);
        Option other = options.take(second);
        if (one != null && other != null) {
            context.mistake(
                    other.name().at(), "`" + first + "` and `" + second + "` are both given", "keep one of them");
        }
        return one == null ? other : one;
    }

    /** A size is whole, so its exclusive bound becomes an inclusive one, a step inward. */
    private @Nullable Bound bound(@Nullable Option option, ValueModel base, int inward) {
        if (option == null) {
            return null;
        }
        boolean exclusive = option.name().text().startsWith("exclusive");
        if (base.isSized()) {
            Long size = options.count(option, exclusive && inward < 0 ? 1 : 0, Integer.MAX_VALUE);
            return size == null ? null : new Bound(size + (exclusive ? inward : 0), false);
        }
        Object value = context.valueOf(option.value(), base.type());
        return value == null ? null : new Bound(value, exclusive);
    }

    private @Nullable SqlType sqlType(Name name, ValueModel value) {
        SqlType written = SqlType.parse(name.text()).orElse(null);
        if (written == null) {
            context.mistakes().addUnknown("sqlType", name, SqlType.knownNames());
            return null;
        }
        SqlType type = isElement ? written.element() : written;
        String fix = SqlTypeFit.fix(type, value, isElement);
        if (fix != null) {
            context.mistake(
                    name.at(),
                    "a column of type `" + written + "` does not fit `"
                            + (isElement ? "list(" + value.typeName() + ")" : value.typeName()) + "`",
                    fix);
        }
        return fix == null ? type : null;
    }

    /** Precision and scale, or nothing. */
    private List<Integer> digits(ValueModel base, @Nullable SqlType sqlType) {
        Option scaleOption = options.take("scale");
        Long precision = options.count(options.take("precision"), 1, MOST_DIGITS);
        Long scale = options.count(scaleOption, 0, MOST_DIGITS);
        boolean money = base.type() == Scalar.MONEY;
        List<Integer> digits = List.of();
        if (precision != null || scale != null) {
            digits = List.of(
                    precision != null ? precision.intValue() : money ? MONEY_PRECISION : MOST_DIGITS,
                    scale != null
                            ? scale.intValue()
                            : money
                                    ? Math.min(
                                            MONEY_SCALE,
                                            requireNonNull(precision).intValue())
                                    : 0);
        } else if (base.precision() != null && base.scale() != null) {
            digits = List.of(base.precision(), base.scale());
        } else if (money) {
            digits = List.of(MONEY_PRECISION, MONEY_SCALE);
        }
        if (scaleOption != null && !digits.isEmpty() && digits.get(1) > digits.get(0)) {
            context.mistake(
                    scaleOption.name().at(),
                    "`scale` is above `precision`",
                    "precision counts all the digits, so raise it");
        }
        if (sqlType == null || sqlType.modifiers().isEmpty() || sqlType.scalar().isEmpty()) {
            return digits;
        } else if (sqlTypeName != null && (precision != null || scale != null) && !digits.equals(sqlType.modifiers())) {
            context.mistake(sqlTypeName.at(), "this disagrees with `precision` and `scale`", "say the digits once");
        }
        return sqlType.modifiers();
    }

    private @Nullable String pattern() {
        Option option = options.take("pattern");
        if (option == null) {
            return null;
        } else if (!(option.value() instanceof Syntax.Literal literal && literal.value() instanceof String regex)) {
            context.mistake(option.value().at(), "expected a pattern here", "write it as /[a-z]+/ or in double quotes");
            return null;
        } else {
            try {
                Predicate<String> unused = Patterns.compile(regex);
                return regex;
            } catch (IllegalArgumentException bad) {
                context.mistake(
                        literal.at(),
                        "bad pattern: " + bad.getMessage(),
                        "use RE2 syntax, which has no look-around and no back-references, and `max` for long lengths");
                return null;
            }
        }
    }

    private @Nullable String format() {
        Name name = options.name("format", "a format");
        return name != null
                        && isRegistered(
                                "format", name, context.settings().formats().keySet())
                ? name.text()
                : null;
    }

    private List<String> coercers() {
        Option option = options.take("coerce");
        return option == null
                ? List.of()
                : context.names(option.value(), "a coercer").stream()
                        .filter(name -> isRegistered(
                                "coercer", name, context.settings().coercers().keySet()))
                        .map(Name::text)
                        .toList();
    }

    private boolean isRegistered(String what, Name name, Set<String> known) {
        if (known.contains(name.text()) || context.settings().tolerated().test(name.text())) {
            return true;
        }
        String suggestion = what.equals("coercer") && name.text().equals("money")
                ? "did you mean `cents`?"
                : Spelling.suggest(name.text(), known);
        context.mistake(
                name.at(),
                "unknown " + what + " `" + name.text() + "`",
                suggestion + " (register your own with Schemas.builder()." + what + "(...))");
        return false;
    }

    private List<Object> oneOf(Type type) {
        Option option = oneOfTwo("oneOf", "const");
        if (option == null) {
            return List.of();
        }
        List<Syntax.Expression> items = List.of(option.value());
        if (option.name().text().equals("oneOf")) {
            items = option.value() instanceof Syntax.Sequence sequence ? sequence.items() : List.of();
            if (items.isEmpty()) {
                context.mistake(
                        option.value().at(), "`oneOf` needs a list of at least one value", "write `oneOf: [1, 2]`");
            }
        }
        return items.stream()
                .flatMap(item -> Stream.ofNullable(context.valueOf(item, type)))
                .distinct()
                .toList();
    }
}

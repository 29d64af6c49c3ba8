package dev.rubric.jpa.internal.query;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.internal.column.ColumnType;
import dev.rubric.internal.column.ScalarColumn;
import dev.rubric.internal.column.TextFormColumn;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.model.Type;
import dev.rubric.internal.model.ValueModel;
import dev.rubric.internal.value.Numbers;
import dev.rubric.jpa.internal.entity.EntityMapping;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A column of a grouped result: a value that rows are grouped by, or a figure over each group's rows.
 *
 * @param path null for a count
 */
record GroupColumn(Kind kind, @Nullable FieldPath path) {
    static final GroupColumn COUNT = new GroupColumn(Kind.COUNT, null);

    private static final Pattern FIGURE = Pattern.compile("(sum|avg|min|max)\\((.*)\\)", Pattern.CASE_INSENSITIVE);

    enum Kind {
        KEY("group by"),
        COUNT("count"),
        SUM("sum"),
        AVG("average"),
        MIN("take the minimum of"),
        MAX("take the maximum of");

        private final String verb;

        Kind(String verb) {
            this.verb = verb;
        }
    }

    static GroupColumn of(Kind kind, String text, EntityMapping root) {
        FieldPath path = FieldPath.parse(text, root, kind.verb);
        ValueModel value = path.value().field().model().value();
        ColumnType column = path.value().columnType();
        Scalar type = value.stored();
        boolean fits = switch (kind) {
            case SUM, AVG -> type.isNumber() && value.type() instanceof Scalar;
            case MIN, MAX ->
                (type.isNumber() || type.isTemporal() || type.isText()) && !(column instanceof TextFormColumn);
            case KEY, COUNT -> column.comparable("").isEmpty();
        };
        if (!fits) {
            throw new IllegalArgumentException(
                    "Cannot " + kind.verb + " " + root.schema().name() + "." + path.name()
                            + ", which is "
                            + (value.type() instanceof Type.Enumeration
                                    ? "an enum"
                                    : "of type " + (value.sqlType() == null ? value.typeName() : value.sqlType())));
        }
        return new GroupColumn(kind, path);
    }

    /** {@code count}, or such as {@code sum(total)}. */
    static GroupColumn figure(String text, EntityMapping root) {
        Matcher call = FIGURE.matcher(text);
        if (call.matches()) {
            return of(Kind.valueOf(call.group(1).toUpperCase(Locale.ROOT)), call.group(2), root);
        } else if (text.equalsIgnoreCase("count") || text.equalsIgnoreCase("count(*)")) {
            return COUNT;
        }
        throw new IllegalArgumentException(
                "`" + text + "` is neither grouped by nor a figure; write count, or sum, avg,"
                        + " min or max with a field in brackets, such as sum(total)");
    }

    /** What to group or to sort by, given the expression of a path's value. */
    String expression(Function<FieldPath, String> values) {
        if (path == null) {
            return "count(*)";
        }
        String value = values.apply(path);
        boolean floating = path.value().field().model().value().stored() == Scalar.FLOAT;
        boolean single = path.value().columnType() instanceof ScalarColumn column
                && (column.form() == ScalarColumn.Form.SINGLE || (floating && column.isDomain()));
        String wide = single ? SqlFunction.WIDENED.of(value) : value;
        return switch (kind) {
            case SUM -> (floating ? SqlFunction.FLOAT_SUM : SqlFunction.SUM).of(wide);
            case AVG -> (floating ? SqlFunction.FLOAT_AVERAGE : SqlFunction.AVERAGE).of(wide);
            case MIN -> SqlFunction.LEAST.of(value);
            case MAX -> SqlFunction.GREATEST.of(value);
            case KEY, COUNT -> value;
        };
    }

    /** What to read. JPQL does not know the type of a nested value, so that comes as the server prints it. */
    String readable(Function<FieldPath, String> values) {
        if (path == null || !path.value().isNested() || kind == Kind.SUM || kind == Kind.AVG) {
            return expression(values);
        }
        String printed = SqlFunction.PRINTED.of(expression(values));
        return kind == Kind.KEY ? SqlFunction.LEAST.of(printed) : printed;
    }

    /** The value of that, as a record would show it. */
    @Nullable
    Object read(@Nullable Object cell) {
        if (cell == null || path == null) {
            return cell;
        }
        CompiledField field = path.value().field();
        if (kind == Kind.SUM || kind == Kind.AVG) {
            return cell instanceof BigDecimal number ? exact(number, path) : cell;
        }
        return field.shown(
                path.value().isNested()
                        ? field.cast(path.value().columnType().parse((String) cell))
                        : path.target().codec(field).toSlot(cell));
    }

    private Number exact(BigDecimal number, FieldPath of) {
        ValueModel value = of.value().field().model().value();
        if (kind == Kind.SUM && value.stored() == Scalar.INT) {
            Long whole = Numbers.whole(number);
            if (whole == null) {
                throw new ArithmeticException("The sum of "
                        + of.target().schema().name() + "." + of.value().name()
                        + " does not fit an int, which has 64 bits; declare the field as a decimal");
            }
            return whole;
        }
        BigDecimal shortest = kind == Kind.AVG ? number.stripTrailingZeros() : number;
        return shortest.setScale(Math.max(shortest.scale(), requireNonNullElse(value.scale(), 0)));
    }
}

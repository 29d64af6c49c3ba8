package dev.rubric.internal.column;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.model.Type;
import dev.rubric.internal.model.ValueModel;
import dev.rubric.internal.value.SpecialValue;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * What one column's type means for its values. They are those of a record's slots, and a {@link SpecialValue} may
 * stand for any of them.
 */
public abstract sealed class ColumnType permits ScalarColumn, EnumColumn, TextFormColumn, ArrayColumn {
    private static final long LONGEST_VARCHAR = 10_485_760;

    private final SqlType declared;

    ColumnType(SqlType declared) {
        this.declared = declared.plain();
    }

    public static ColumnType of(ValueModel value, ZoneId zone) {
        SqlType type = sqlTypeOf(value);
        if (value.isArray() && value.type() instanceof Type.ListOf list) {
            return new ArrayColumn(type, of(list.item(), zone));
        } else if (value.isDatabaseEnum() && value.type() instanceof Type.Enumeration enumeration) {
            return new EnumColumn(type, enumeration);
        }
        return value.hasTextForm() ? new TextFormColumn(type) : new ScalarColumn(type, value.stored(), zone);
    }

    private static SqlType sqlTypeOf(ValueModel value) {
        SqlType declared = value.sqlType();
        ValueModel.Bound max = value.max();
        Integer precision = value.precision();
        if (declared != null) {
            return declared;
        } else if (value.stored().isText() && max != null && max.value() instanceof Long length) {
            return length > 0 && length <= LONGEST_VARCHAR
                    ? SqlType.of("varchar", length.intValue())
                    : SqlType.of("text");
        } else if (precision != null) {
            return SqlType.of("numeric", precision, requireNonNull(value.scale()));
        }
        return SqlType.of(value.stored().sqlName());
    }

    /** Never a serial type. */
    public final SqlType declared() {
        return declared;
    }

    /** The value as the server's input function reads it, in any zone, date style and locale. */
    public final String text(Object value) {
        return value instanceof SpecialValue special ? special.text() : ordinaryText(value);
    }

    abstract String ordinaryText(Object value);

    /** The value that the server printed so. JSON comes as plain maps and lists, not yet as nested records. */
    public abstract Object parse(String text);

    /** The special value that an export spells so; null for any other text. */
    public @Nullable SpecialValue special(String text) {
        return null;
    }

    /** A constant for this column. It has no cast, which would cut what an assignment refuses and need the type to exist. */
    public String literal(Object value) {
        return SqlText.quoted(text(value));
    }

    /** An expression of this type as one that {@code =} compares exactly. Not every type has such an operator. */
    public String comparable(String expression) {
        return expression;
    }

    /** Whether writing one value over the other would change nothing that a reader sees. */
    public final boolean same(@Nullable Object left, @Nullable Object right) {
        if (left == null || right == null) {
            return left == null && right == null;
        }
        return left.equals(right)
                || (!(left instanceof SpecialValue) && !(right instanceof SpecialValue) && alike(left, right));
    }

    /** For two ordinary values that are not equal. */
    boolean alike(Object left, Object right) {
        return false;
    }

    /** Text that is equal for two values that a unique index takes for one, as far as Java can tell. */
    public final String identity(Object value) {
        return value instanceof SpecialValue special ? special.text() : ordinaryIdentity(value);
    }

    String ordinaryIdentity(Object value) {
        return ordinaryText(value);
    }

    /** Whether the server may refuse or respell a value that is valid in Java. */
    public abstract boolean isJudgedByDatabase();
}

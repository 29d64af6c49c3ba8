package dev.rubric.jpa.internal.entity;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.column.ArrayColumn;
import dev.rubric.internal.column.ScalarColumn;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.model.Scalar;
import dev.rubric.jpa.internal.jdbc.ColumnCodec;
import jakarta.persistence.AttributeConverter;
import java.io.Serializable;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.util.List;
import java.util.Properties;
import org.hibernate.type.descriptor.WrapperOptions;
import org.hibernate.usertype.EnhancedUserType;
import org.hibernate.usertype.ParameterizedType;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes the columns that Hibernate's own types would get wrong. Hibernate instantiates it by class, so each
 * unit has a subclass in its own loader, through which it finds the schemas.
 */
public class CodecType implements EnhancedUserType<Object>, ParameterizedType {
    static final String GENERATED = EntityMapping.PACKAGE + "Column$type";
    static final String SCHEMA = "schema";
    static final String FIELD = "field";

    private @Nullable ColumnCodec codec;

    private boolean postgres;

    @Override
    public void setParameterValues(Properties parameters) {
        EntityLoader unit = (EntityLoader) getClass().getClassLoader();
        EntityMapping mapping = unit.mapping(parameters.getProperty(SCHEMA));
        codec = mapping.codec(mapping.schema().field(parameters.getProperty(FIELD)));

        postgres = unit.isPostgres();
    }

    private ColumnCodec codec() {
        return requireNonNull(codec);
    }

    private Scalar scalar() {
        return codec().column().field().model().value().stored();
    }

    @Override
    public int getSqlType() {
        if (scalar().isJson()) {
            return ServerText.CODE;
        }
        if (!(codec().type() instanceof ScalarColumn column)) {
            return Types.VARCHAR;
        }
        return switch (column.form()) {
            case SINGLE -> Types.REAL;
            case DOUBLE -> Types.DOUBLE;
            case TIME -> Types.TIME;
            case INSTANT, LOCAL_INSTANT -> Types.TIMESTAMP;
            case BYTES -> Types.VARBINARY;
            default -> Types.VARCHAR;
        };
    }

    @Override
    @SuppressWarnings("unchecked")
    public Class<Object> returnedClass() {
        // Hibernate guesses the type of a parameter that faces an Object.
        Class<?> type = codec().type() instanceof ArrayColumn ? List.class : scalar().javaType();
        return (Class<Object>) type;
    }

    @Override
    public @Nullable Object nullSafeGet(ResultSet row, int position, WrapperOptions options) throws SQLException {
        return codec().toAttribute(codec().read(row, position));
    }

    @Override
    public void nullSafeSet(PreparedStatement statement, @Nullable Object value, int position, WrapperOptions options)
            throws SQLException {

        codec().bind(statement, position, value, postgres);
    }

    @Override
    public @Nullable AttributeConverter<Object, ?> getValueConverter() {
        return scalar().isJson() ? new ServerText.Converter(codec()) : null;
    }

    @Override
    public boolean equals(@Nullable Object left, @Nullable Object right) {
        return codec().same(left, right);
    }

    @Override
    public int hashCode(Object value) {
        return codec().identity(value).hashCode();
    }

    @Override
    public @Nullable Object deepCopy(@Nullable Object value) {
        return value;
    }

    @Override
    public String toSqlLiteral(Object value) {
        return "'" + toString(value).replace("'", "''") + "'";
    }

    @Override
    public String toString(Object value) {
        return codec().text(value);
    }

    @Override
    public @Nullable Object fromStringValue(CharSequence text) {
        CompiledField field = codec().column().field();
        return field.cast(field.fromText(text.toString()));
    }

    @Override
    public boolean isMutable() {
        return false;
    }

    @Override
    public @Nullable Serializable disassemble(@Nullable Object value) {
        return value != null && scalar().isJson() ? codec().text(value) : (Serializable) value;
    }

    @Override
    public @Nullable Object assemble(@Nullable Serializable cached, Object owner) {
        return cached != null && scalar().isJson() ? codec().toAttribute(codec().parse((String) cached)) : cached;
    }
}

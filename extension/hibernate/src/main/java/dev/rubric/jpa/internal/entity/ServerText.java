package dev.rubric.jpa.internal.entity;

import dev.rubric.jpa.internal.jdbc.ColumnCodec;
import dev.rubric.jpa.internal.jdbc.DriverText;
import jakarta.persistence.AttributeConverter;
import java.sql.CallableStatement;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Types;
import org.hibernate.type.descriptor.ValueBinder;
import org.hibernate.type.descriptor.ValueExtractor;
import org.hibernate.type.descriptor.WrapperOptions;
import org.hibernate.type.descriptor.java.JavaType;
import org.hibernate.type.descriptor.jdbc.BasicBinder;
import org.hibernate.type.descriptor.jdbc.VarcharJdbcType;
import org.jspecify.annotations.Nullable;

/**
 * Carries JSON and arrays as text, whose type the server takes from the column. Hibernate's query cache keeps values as the driver
 * gave them, and may serialize them, which text allows and a nested record does not.
 */
final class ServerText extends VarcharJdbcType {
    /** Beyond the codes of JDBC and Hibernate. */
    static final int CODE = 77_001;

    private static final long serialVersionUID = 1;

    private final boolean postgres;

    ServerText(boolean postgres) {
        this.postgres = postgres;
    }

    @Override
    public int getDefaultSqlTypeCode() {
        return CODE;
    }

    @Override
    public int getDdlTypeCode() {
        return Types.VARCHAR;
    }

    @Override
    public <X> ValueBinder<X> getBinder(JavaType<X> javaType) {
        int type = postgres ? Types.OTHER : Types.VARCHAR;
        return new BasicBinder<>(javaType, this) {
            private static final long serialVersionUID = 1;

            @Override
            protected void doBind(PreparedStatement statement, X text, int index, WrapperOptions options)
                    throws SQLException {
                statement.setObject(index, text, type);
            }

            @Override
            protected void doBind(CallableStatement statement, X text, String name, WrapperOptions options)
                    throws SQLException {
                statement.setObject(name, text, type);
            }

            @Override
            protected void doBindNull(PreparedStatement statement, int index, WrapperOptions options)
                    throws SQLException {
                statement.setNull(index, type);
            }
        };
    }

    @Override
    public <X> ValueExtractor<X> getExtractor(JavaType<X> javaType) {
        return UnboundedTypes.extractor(javaType, this, DriverText::read);
    }

    /** Between that text and a field's value. */
    record Converter(ColumnCodec codec) implements AttributeConverter<Object, String> {
        @Override
        public @Nullable String convertToDatabaseColumn(@Nullable Object value) {
            return value == null ? null : codec.text(value);
        }

        @Override
        public @Nullable Object convertToEntityAttribute(@Nullable String text) {
            return text == null ? null : codec.toAttribute(codec.parse(text));
        }
    }
}

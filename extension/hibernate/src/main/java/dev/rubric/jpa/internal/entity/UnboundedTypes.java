package dev.rubric.jpa.internal.entity;

import dev.rubric.jpa.internal.jdbc.ColumnCodec;
import dev.rubric.jpa.internal.jdbc.StandIns;
import java.math.BigDecimal;
import java.sql.CallableStatement;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.time.Instant;
import java.time.OffsetDateTime;
import org.hibernate.type.descriptor.ValueBinder;
import org.hibernate.type.descriptor.ValueExtractor;
import org.hibernate.type.descriptor.WrapperOptions;
import org.hibernate.type.descriptor.java.JavaType;
import org.hibernate.type.descriptor.jdbc.BasicBinder;
import org.hibernate.type.descriptor.jdbc.BasicExtractor;
import org.hibernate.type.descriptor.jdbc.JdbcType;
import org.hibernate.type.descriptor.jdbc.NumericJdbcType;
import org.hibernate.type.descriptor.jdbc.TimestampUtcAsOffsetDateTimeJdbcType;
import org.jspecify.annotations.Nullable;

/** Hibernate's types for numerics and timestamps, extended to carry NaN and the infinities as their {@link StandIns}. */
public final class UnboundedTypes {
    private UnboundedTypes() {}

    /** A {@code numeric}. */
    public static final class Decimal extends NumericJdbcType {
        private static final long serialVersionUID = 1;

        @Override
        public <X> ValueBinder<X> getBinder(JavaType<X> javaType) {
            return binder(javaType, this, (statement, index, value, options) -> {
                BigDecimal number = javaType.unwrap(value, BigDecimal.class, options);
                if (StandIns.isUnbounded(number)) {
                    statement.setObject(index, number.toString(), Types.OTHER);
                } else {
                    statement.setBigDecimal(index, number);
                }
            });
        }

        @Override
        public <X> ValueExtractor<X> getExtractor(JavaType<X> javaType) {
            return extractor(javaType, this, ColumnCodec::readDecimal);
        }
    }

    /** A {@code timestamptz}. The usual type makes a Calendar for each value, which is slow, and Julian before 1582. */
    public static final class Timestamp extends TimestampUtcAsOffsetDateTimeJdbcType {
        private static final long serialVersionUID = 1;

        @Override
        public <X> ValueBinder<X> getBinder(JavaType<X> javaType) {
            return binder(
                    javaType,
                    this,
                    (statement, index, value, options) -> statement.setObject(
                            index,
                            StandIns.withOffset(
                                    value instanceof Instant instant
                                            ? instant
                                            : javaType.unwrap(value, OffsetDateTime.class, options)
                                                    .toInstant()),
                            Types.TIMESTAMP_WITH_TIMEZONE));
        }

        @Override
        public <X> ValueExtractor<X> getExtractor(JavaType<X> javaType) {
            boolean ofInstants = javaType.getJavaTypeClass() == Instant.class;
            return extractor(javaType, this, (row, at) -> {
                OffsetDateTime read = row.getObject(at, OffsetDateTime.class);
                return read != null && ofInstants ? StandIns.instant(read) : read;
            });
        }
    }

    /** Sets a parameter that is not null. */
    private interface Writer<X> {
        void write(PreparedStatement statement, int index, X value, WrapperOptions options) throws SQLException;
    }

    /** Takes a column of a result. */
    interface Reader {
        @Nullable
        Object read(ResultSet row, int at) throws SQLException;
    }

    private static <X> ValueBinder<X> binder(JavaType<X> javaType, JdbcType jdbcType, Writer<X> writer) {
        return new BasicBinder<>(javaType, jdbcType) {
            private static final long serialVersionUID = 1;

            @Override
            protected void doBind(PreparedStatement statement, X value, int index, WrapperOptions options)
                    throws SQLException {
                writer.write(statement, index, value, options);
            }

            @Override
            protected void doBind(CallableStatement statement, X value, String name, WrapperOptions options)
                    throws SQLException {
                statement.setObject(name, value);
            }
        };
    }

    static <X> ValueExtractor<X> extractor(JavaType<X> javaType, JdbcType jdbcType, Reader reader) {
        return new BasicExtractor<>(javaType, jdbcType) {
            private static final long serialVersionUID = 1;

            @Override
            protected X doExtract(ResultSet row, int at, WrapperOptions options) throws SQLException {
                return javaType.wrap(reader.read(row, at), options);
            }

            @Override
            protected X doExtract(CallableStatement call, int at, WrapperOptions options) throws SQLException {
                return javaType.wrap(call.getObject(at), options);
            }

            @Override
            protected X doExtract(CallableStatement call, String name, WrapperOptions options) throws SQLException {
                return javaType.wrap(call.getObject(name), options);
            }
        };
    }
}

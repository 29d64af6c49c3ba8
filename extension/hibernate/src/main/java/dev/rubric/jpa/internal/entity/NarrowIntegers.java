package dev.rubric.jpa.internal.entity;

import java.sql.Types;
import java.util.Map;
import org.hibernate.type.descriptor.jdbc.BigIntJdbcType;

/** Integer columns that are bound as longs, so that no value is cut, but pass schema validation as what they are. */
public final class NarrowIntegers {
    static final Map<String, Class<?>> BY_TYPE = Map.of("int2", Int2.class, "int4", Int4.class);

    private NarrowIntegers() {}

    /** A {@code smallint}. */
    public static final class Int2 extends BigIntJdbcType {
        private static final long serialVersionUID = 1;

        @Override
        public int getDdlTypeCode() {
            return Types.SMALLINT;
        }
    }

    /** An {@code integer}. */
    public static final class Int4 extends BigIntJdbcType {
        private static final long serialVersionUID = 1;

        @Override
        public int getDdlTypeCode() {
            return Types.INTEGER;
        }
    }
}

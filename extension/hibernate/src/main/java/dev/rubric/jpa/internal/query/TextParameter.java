package dev.rubric.jpa.internal.query;

import dev.rubric.internal.column.ArrayText;
import dev.rubric.jpa.internal.jdbc.ColumnCodec;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Types;
import java.util.List;
import org.hibernate.type.descriptor.WrapperOptions;
import org.hibernate.usertype.UserType;

/** Binds what Hibernate has no type for, a JSON value or an array, as text whose type the server takes from the column. */
record TextParameter(boolean postgres) implements UserType<TextParameter.Literal> {
    record Literal(String text) {
        static Literal array(ColumnCodec codec, List<Object> values) {
            return new Literal(ArrayText.of(values.stream().filter(codec::fits).toList(), codec::text));
        }
    }

    @Override
    public int getSqlType() {
        return postgres ? Types.OTHER : Types.VARCHAR;
    }

    @Override
    public Class<Literal> returnedClass() {
        return Literal.class;
    }

    @Override
    public void nullSafeSet(PreparedStatement statement, Literal literal, int position, WrapperOptions options)
            throws SQLException {
        statement.setObject(position, literal.text, getSqlType());
    }

    @Override
    public Literal deepCopy(Literal literal) {
        return literal;
    }

    @Override
    public boolean isMutable() {
        return false;
    }
}

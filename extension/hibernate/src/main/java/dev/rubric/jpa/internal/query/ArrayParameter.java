package dev.rubric.jpa.internal.query;

import dev.rubric.jpa.internal.jdbc.Codec;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Types;
import java.util.List;
import java.util.StringJoiner;
import org.hibernate.type.descriptor.WrapperOptions;
import org.hibernate.usertype.UserType;

/** Binds any number of a column's values as one PostgreSQL array, whose type the server takes from the column. */
final class ArrayParameter implements UserType<ArrayParameter.Items> {
    record Items(Codec codec, List<Object> values) {}

    @Override
    public int getSqlType() {
        return Types.OTHER;
    }

    @Override
    public Class<Items> returnedClass() {
        return Items.class;
    }

    @Override
    public void nullSafeSet(PreparedStatement statement, Items items, int position, WrapperOptions options)
            throws SQLException {
        StringJoiner literal = new StringJoiner(",", "{", "}");
        items.values.forEach(value ->
                literal.add('"' + items.codec.text(value).replace("\\", "\\\\").replace("\"", "\\\"") + '"'));
        statement.setObject(position, literal.toString(), Types.OTHER);
    }

    @Override
    public Items deepCopy(Items items) {
        return items;
    }

    @Override
    public boolean isMutable() {
        return false;
    }
}

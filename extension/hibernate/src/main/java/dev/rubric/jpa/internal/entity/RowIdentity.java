package dev.rubric.jpa.internal.entity;

import dev.rubric.internal.column.SqlText;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import org.hibernate.type.descriptor.WrapperOptions;
import org.hibernate.usertype.EnhancedUserType;
import org.jspecify.annotations.Nullable;

/**
 * The id of an entity whose view has no key. In SQL it is a digest of the row, so rows compare by their values. In Java
 * each read gives a new one, so Hibernate never takes two equal rows for one.
 */
public final class RowIdentity implements EnhancedUserType<String> {
    /** The name of the attribute, and of its column. */
    public static final String NAME = "row$id";

    /** A query cache may be shared with other processes. */
    private static final String PROCESS = UUID.randomUUID() + "/";

    private static final AtomicLong READS = new AtomicLong();

    /** PostgreSQL merges this into the query around it, and works the digest out only where that uses it. */
    static String rowsOf(String table, boolean postgres) {
        return "select row$.*, %s as %s from %s row$"
                .formatted(postgres ? "md5(cast(row$ as text))" : "rownum()", EntityClass.quoted(NAME), table);
    }

    @Override
    public int getSqlType() {
        return Types.VARCHAR;
    }

    @Override
    public Class<String> returnedClass() {
        return String.class;
    }

    @Override
    public @Nullable String nullSafeGet(ResultSet row, int position, WrapperOptions options) throws SQLException {
        return row.getString(position) == null ? null : PROCESS + READS.incrementAndGet();
    }

    @Override
    public void nullSafeSet(PreparedStatement statement, @Nullable String id, int position, WrapperOptions options) {
        throw new IllegalStateException(
                "A row of a @view with no key cannot be found again; query it by its fields, or declare a key with @primary");
    }

    @Override
    public String toSqlLiteral(String id) {
        return SqlText.quoted(id);
    }

    @Override
    public String toString(String id) {
        return id;
    }

    @Override
    public String fromStringValue(CharSequence id) {
        return id.toString();
    }

    @Override
    public String deepCopy(String id) {
        return id;
    }

    @Override
    public boolean isMutable() {
        return false;
    }
}

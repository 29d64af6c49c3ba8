package dev.rubric.jpa.internal.jdbc;

import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The text of a statement on one row, and its parameters. */
public final class BoundSql {
    private final StringBuilder text = new StringBuilder(512);
    private final List<ColumnCodec> codecs = new ArrayList<>();
    private final List<@Nullable Object> values = new ArrayList<>();

    public BoundSql add(String sql) {
        text.append(sql);
        return this;
    }

    public BoundSql parameter(ColumnCodec codec, @Nullable Object value) {
        codecs.add(codec);
        values.add(value);
        return add("?");
    }

    String text() {
        return text.toString();
    }

    void bind(PreparedStatement statement, boolean postgres) throws SQLException {
        for (int i = 0; i < codecs.size(); i++) {
            codecs.get(i).bind(statement, i + 1, values.get(i), postgres);
        }
    }
}

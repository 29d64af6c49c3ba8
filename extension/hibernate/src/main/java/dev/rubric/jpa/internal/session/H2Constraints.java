package dev.rubric.jpa.internal.session;

import dev.rubric.internal.table.TableSpec;
import dev.rubric.jpa.internal.entity.EntityLoader;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.jdbc.Broken;
import java.sql.SQLException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** H2 names a violated constraint only in its message, where the name comes before any of the row's values. */
final class H2Constraints {
    private static final String DUPLICATE = "23505";

    private H2Constraints() {}

    static @Nullable Broken find(SQLException failure, EntityLoader entities) {
        String message = String.valueOf(failure.getMessage()).replace("\"", "").split(" VALUES |; SQL statement", 2)[0];
        Broken primaryKey = null;
        for (EntityMapping mapping : entities.mappings()) {
            TableSpec table = mapping.table();
            for (Map.Entry<String, Broken> constraint : Broken.byName(table).entrySet()) {
                if (mentions(message, constraint.getKey())) {
                    return constraint.getValue();
                }
            }
            if (DUPLICATE.equals(failure.getSQLState())
                    && message.contains("." + table.name().table() + "(")) {
                primaryKey = Broken.of(table, table.primaryKey());
            }
        }
        return primaryKey;
    }

    private static boolean mentions(String message, String name) {
        return message.contains("." + name) || message.contains(" " + name);
    }
}

package dev.rubric.jpa.internal.catalog;

import dev.rubric.internal.table.TableSpec;
import dev.rubric.jpa.internal.jdbc.SqlStates;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** H2 names a violated constraint only in its message, where the name comes before any of the row's values. */
final class H2Constraints {
    private H2Constraints() {}

    static @Nullable ViolatedConstraint find(SQLException failure, List<TableSpec> tables) {
        String message = String.valueOf(failure.getMessage()).replace("\"", "").split(" VALUES |; SQL statement", 2)[0];
        ViolatedConstraint primaryKey = null;
        for (TableSpec table : tables) {
            String name = table.name().table();
            for (Map.Entry<String, ConstraintRules.FieldRule> constraint :
                    ConstraintRules.byName(table).entrySet()) {
                if (message.contains("." + constraint.getKey()) || message.contains(" " + constraint.getKey())) {
                    return new ViolatedConstraint(
                            table, name, "constraint " + constraint.getKey(), constraint.getValue());
                }
            }
            if (SqlStates.is(failure, SqlStates.UNIQUE) && message.contains("." + name + "(")) {
                primaryKey = new ViolatedConstraint(table, name, "primary key", ConstraintRules.of(table.primaryKey()));
            }
        }
        return primaryKey;
    }
}

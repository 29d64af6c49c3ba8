package dev.rubric.tests.persistence;

import dev.rubric.Behaviour;
import dev.rubric.SchemaRecord;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** Every hook of a schema. Each notes its call, and a before-hook then does what a test has asked of it. */
final class RecordedHooks {
    final List<String> calls = new ArrayList<>();
    final Map<String, UnaryOperator<SchemaRecord>> actions = new HashMap<>();

    Behaviour attachTo(Behaviour schema) {
        return schema.beforeValidation(before("beforeValidation"))
                .afterValidation(after("afterValidation"))
                .beforeSave(before("beforeSave"))
                .beforeCreate(before("beforeCreate"))
                .afterCreate(after("afterCreate"))
                .beforeUpdate(before("beforeUpdate"))
                .afterUpdate(after("afterUpdate"))
                .afterSave(after("afterSave"))
                .beforeDestroy(before("beforeDestroy"))
                .afterDestroy(after("afterDestroy"))
                .afterCommit(after("afterCommit"))
                .afterRollback(after("afterRollback"));
    }

    void reset() {
        calls.clear();
        actions.clear();
    }

    private UnaryOperator<SchemaRecord> before(String name) {
        return record -> {
            calls.add(name);
            return actions.getOrDefault(name, same -> same).apply(record);
        };
    }

    private Consumer<SchemaRecord> after(String name) {
        return record -> calls.add(name);
    }
}

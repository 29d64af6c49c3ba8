package dev.rubric.liquibase.internal.diff;

import dev.rubric.liquibase.internal.sql.ReversibleChange;
import java.util.ArrayList;
import java.util.List;

/** Gathers statements for one change, and those that undo them in the opposite order. */
final class UndoableSql {
    private final List<String> sql = new ArrayList<>();
    private final List<String> undo = new ArrayList<>();

    void add(List<String> statements, List<String> undoing) {
        sql.addAll(statements);
        undo.addAll(0, undoing);
    }

    void add(String statement, String undoing) {
        add(List.of(statement), List.of(undoing));
    }

    void add(UndoableSql more) {
        add(more.sql, more.undo);
    }

    boolean isEmpty() {
        return sql.isEmpty() && undo.isEmpty();
    }

    ReversibleChange change(ReversibleChange.Phase phase, String comment) {
        return new ReversibleChange(phase, comment, List.copyOf(sql), List.copyOf(undo));
    }
}

package dev.rubric.jpa.internal.bulk;

import dev.rubric.jpa.WriteResult;
import java.util.ArrayList;
import java.util.List;

/** What a batch comes to. */
final class Plan {
    /** In the order of the input. */
    final List<Change> inserts = new ArrayList<>();

    final List<Change> updates = new ArrayList<>();
    final List<Change> deletes = new ArrayList<>();
    final List<Row> refused = new ArrayList<>();
    int updated;
    int deleted;
    int unchanged;
    /** Whether some row of the batch was stored already. */
    boolean matched;

    WriteResult result() {
        return new WriteResult(inserts.size(), updated, deleted, unchanged, refused.size());
    }
}

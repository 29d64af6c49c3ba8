package dev.rubric.bulk;

import dev.rubric.jpa.BulkOptions;
import java.util.ArrayList;
import java.util.List;

/** Collects the rows that a write leaves out. */
final class Rejects {
    final List<BulkOptions.Reject> rows = new ArrayList<>();

    BulkOptions options() {
        return BulkOptions.defaults().rejectsTo(rows::add);
    }

    List<String> places() {
        return Unit.places(
                rows.stream().flatMap(reject -> reject.errors().stream()).toList());
    }
}

package dev.rubric.liquibase.internal.diff;

import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.LiveCatalog;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import dev.rubric.liquibase.internal.diff.StepDraft.Grade;
import dev.rubric.liquibase.internal.sql.Ddl;
import dev.rubric.liquibase.internal.sql.StepGuard;
import java.util.List;
import java.util.Optional;

/** What a plan says of views, which no step creates, changes or drops. */
public final class ViewFindings {
    private ViewFindings() {}

    /** On each {@code @view} that the database lacks, or that lacks a declared column. */
    public static List<String> notes(LiveCatalog catalog, List<TableSpec> wanted) {
        return wanted.stream()
                .filter(TableSpec::isView)
                .flatMap(view -> note(catalog, view).stream())
                .toList();
    }

    private static Optional<String> note(LiveCatalog catalog, TableSpec view) {
        String named = "view " + view.name() + ", which " + view.schema().name() + " reads";
        Optional<LiveTable> live = catalog.findView(view.name()).or(() -> catalog.find(view.name()));
        if (live.isEmpty()) {
            return Optional.of(
                    "the database has no " + named + ". Migrations do not create views; " + StepGuard.BY_HAND);
        }
        List<String> lacking = Ddl.names(view.columns()).stream()
                .filter(column -> live.get().findColumn(column).isEmpty())
                .toList();
        return lacking.isEmpty()
                ? Optional.empty()
                : Optional.of("the " + named + ", has no column " + String.join(", ", lacking));
    }

    /** For a table to be created, whose name a view has. */
    static StepDraft inTheWay(TableSpec table) {
        return new StepDraft(table.name(), Grade.BLOCKED, "replace view " + table.name() + " by a table")
                .note("migrations leave views alone. Declare it with `@view`, or drop it first; " + StepGuard.BY_HAND);
    }
}

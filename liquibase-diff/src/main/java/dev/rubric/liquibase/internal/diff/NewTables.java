package dev.rubric.liquibase.internal.diff;

import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.diff.Proposal.Grade;
import dev.rubric.liquibase.internal.sql.Change;
import dev.rubric.liquibase.internal.sql.Change.Phase;
import dev.rubric.liquibase.internal.sql.Ddl;
import dev.rubric.liquibase.internal.sql.Rows;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Creates tables in the order declared. A reference to a later table is added once all stand, so cycles work. */
public final class NewTables {
    private final Set<String> toCome = new HashSet<>();
    private final List<TableSpec> tables;

    public NewTables(List<TableSpec> tables) {
        this.tables = tables;
        tables.forEach(table -> toCome.add(table.schema().name()));
    }

    public List<Proposal> steps() {
        List<Proposal> steps = new ArrayList<>();
        for (TableSpec table : tables) {
            Proposal step = new Proposal(table.name(), Grade.SAFE, "create table " + table.name());
            create(table).forEach(step::doing);
            steps.add(step);
        }
        return steps;
    }

    private List<Change> create(TableSpec table) {
        toCome.remove(table.schema().name());
        TableSpec.Name name = table.name();
        List<Change> changes = new ArrayList<>();
        List<TableSpec.ForeignKey> inline = new ArrayList<>();
        for (TableSpec.ForeignKey key : table.foreignKeys()) {
            if (toCome.contains(key.target())) {
                changes.add(new Change(
                        Phase.LINK,
                        "make " + name + "." + key.column().name() + " refer to " + key.targetTable(),
                        Ddl.addConstraint(name, key.name(), Ddl.definition(key)),
                        Ddl.dropConstraint(name, key.name())));
            } else {
                inline.add(key);
            }
        }
        List<String> undo = new ArrayList<>(List.of("DROP TABLE " + name.sql()));
        undo.addAll(Ddl.dropSchema(name.schema()));
        changes.add(new Change(Phase.CREATE, "create table " + name, Ddl.create(table, inline), undo)
                .discardingWhenUndone(List.of(new Rows(name, "true", name.toString(), "would be dropped"))));
        return changes;
    }
}

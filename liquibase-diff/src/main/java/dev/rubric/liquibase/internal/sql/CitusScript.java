package dev.rubric.liquibase.internal.sql;

import dev.rubric.internal.column.SqlText;
import dev.rubric.internal.model.EntityModel.OnDelete;
import dev.rubric.internal.table.Sql;
import dev.rubric.internal.table.TableSpec;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The statements that spread existing tables over a Citus cluster, each after those that it refers to. */
public final class CitusScript {
    private static final String HEAD = """
            -- Run this once on the coordinator, after the tables are created. Later migrations distribute their own new tables.
            -- Citus refuses a table that has a trigger, so drop any trigger first.
            """;

    private final Map<TableSpec.Name, TableSpec> tables = new LinkedHashMap<>();
    private final Set<TableSpec.Name> visited = new HashSet<>();
    private final List<TableSpec> ordered = new ArrayList<>();
    private final Set<TableSpec.Name> placed = new HashSet<>();
    private final List<String> notes = new ArrayList<>();
    private final List<String> unlinks = new ArrayList<>();
    private final List<String> links = new ArrayList<>();

    private CitusScript(List<TableSpec> tables) {
        tables.forEach(table -> this.tables.put(table.name(), table));
    }

    /** Throws an {@link IllegalArgumentException} that lists all that Citus would refuse. */
    public static String of(List<TableSpec> tables) {
        TableSpec first = tables.stream()
                .filter(table -> table.tenant().isPresent())
                .findFirst()
                .orElseThrow(
                        () -> new IllegalArgumentException(
                                "No schema has a @tenant, so there is no column to shard by; add @tenant(field) to those to distribute"));
        List<String> obstacles = new ArrayList<>();
        tables.forEach(table -> table.tenant().ifPresent(tenant -> findObstacles(table, tenant, first, obstacles)));
        tables.stream()
                .filter(table -> table.history().isPresent())
                .forEach(
                        table -> obstacles.add(
                                table.schema().name()
                                        + " has @history, which triggers write, and Citus refuses those on its tables; leave @history out"));
        if (!obstacles.isEmpty()) {
            throw new IllegalArgumentException(
                    "Citus cannot distribute these schemas:\n  " + String.join("\n  ", obstacles));
        }
        CitusScript script = new CitusScript(tables);
        tables.stream().filter(table -> table.tenant().isEmpty()).forEach(script::visit);
        tables.forEach(script::visit);
        return script.text();
    }

    private static void findObstacles(TableSpec table, TableSpec.Column tenant, TableSpec first, List<String> found) {
        String schema = table.schema().name() + ".";
        TableSpec.Column model = first.tenant().orElseThrow();
        if (!tenant.type().name().equals(model.type().name())) {
            found.add(schema + tenant.field().name() + " is a " + tenant.type() + " and "
                    + first.schema().name() + "." + model.field().name() + " a " + model.type()
                    + ", so their rows cannot share a node; give both one column type");
        }
        for (TableSpec.Key key : table.uniqueKeys()) {
            if (!key.columns().contains(tenant)) {
                found.add(schema + key.field() + " is unique acrossTenants, which no single shard can check;"
                        + " make it unique within the tenant, or move it to a shared schema");
            }
        }
        for (TableSpec.ForeignKey key : table.foreignKeys()) {
            if (key.columns().contains(tenant) && writesColumns(key.onDelete(), false)) {
                found.add(schema + key.field() + " has onDelete: setNull, which Citus refuses on a key with the"
                        + " tenant; use restrict or cascade");
            }
            if (key.columns().contains(tenant) && writesColumns(key.onUpdate(), true)) {
                found.add(schema + key.field() + " has an onUpdate that changes rows, which Citus refuses on a key"
                        + " with the tenant; leave it out");
            }
        }
    }

    private static boolean writesColumns(@Nullable OnDelete action, boolean updating) {
        return action != null && action != OnDelete.RESTRICT && (updating || action != OnDelete.CASCADE);
    }

    private void visit(TableSpec table) {
        if (!visited.add(table.name())) {
            return;
        }
        for (TableSpec.ForeignKey key : table.foreignKeys()) {
            TableSpec target = tables.get(key.targetTable());
            if (target == null) {
                notes.add(table.schema().name() + "." + key.field() + " refers to " + key.targetTable()
                        + ", which Rubric does not manage: distribute that table first.");
            } else if (!target.name().equals(table.name())) {
                visit(target);
                if (!placed.contains(target.name())) {
                    // In a cycle, one table must go before another that it refers to.
                    unlinks.add(Ddl.alter(table.name(), "DROP CONSTRAINT " + Sql.name(key.name())));
                    links.add(Ddl.addConstraint(table.name(), key.name(), Ddl.definition(table, key)));
                }
            }
        }
        placed.add(table.name());
        ordered.add(table);
    }

    private String text() {
        List<String> statements = new ArrayList<>(
                List.of("BEGIN", "SET LOCAL " + CitusDdl.MODE + " = " + CitusDdl.SEQUENTIAL, CitusDdl.KEEP_LOCAL));
        statements.addAll(unlinks);
        String sibling = null;
        for (TableSpec table : ordered) {
            statements.add(
                    "SELECT " + CitusDdl.distribute(table, SqlText.quoted(sibling == null ? "default" : sibling)));
            if (sibling == null && table.tenant().isPresent()) {
                sibling = table.name().sql();
            }
        }
        // The rows were copied to the shards. Those left on the coordinator would stand in the way of later
        // constraints.
        ordered.forEach(table -> statements.add("SELECT truncate_local_data_after_distributing_table("
                + SqlText.quoted(table.name().sql()) + ")"));
        statements.addAll(links);
        statements.add("COMMIT");
        StringBuilder text = new StringBuilder(HEAD);
        notes.forEach(note -> text.append("-- ").append(TextEscapes.line(note)).append('\n'));
        statements.forEach(sql -> text.append(TextEscapes.sql(sql)).append(";\n"));
        return text.toString();
    }
}

package dev.rubric.liquibase.internal.introspect;

import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.Names;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.CatalogReader;
import dev.rubric.liquibase.internal.catalog.ExpressionComparer;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Prints a database's tables as schema text. */
public final class Introspector {

    private static final Set<String> LIQUIBASES_OWN = Set.of("databasechangelog", "databasechangeloglock");

    private static final Pattern UNSAID_CLAUSE = Pattern.compile(" (MATCH FULL|ON UPDATE|DEFERRABLE)\\b");

    /** Views, triggers and policies, which no schema declares. */
    private static final String OTHERS = """
            SELECT pg_describe_object(class, thing, 0) FROM (
                SELECT tableoid, oid, oid FROM pg_class WHERE relkind IN ('v', 'm', 'f')
                UNION ALL SELECT tableoid, oid, tgrelid FROM pg_trigger WHERE NOT tgisinternal
                UNION ALL SELECT tableoid, oid, polrelid FROM pg_policy) AS things(class, thing, relation)
            JOIN pg_class c ON c.oid = relation JOIN pg_namespace n ON n.oid = c.relnamespace
            WHERE %s AND NOT EXISTS (SELECT FROM pg_depend WHERE objid = c.oid AND deptype = 'e')
            ORDER BY 1""";

    private final Connection connection;
    private final boolean ownOnly;
    private final Map<TableSpec.Name, SchemaDraft> drafts = new LinkedHashMap<>();
    private final List<String> leftOut = new ArrayList<>();

    /** With {@code ownOnly}, it keeps to the current schema. */
    public Introspector(Connection connection, boolean ownOnly) {
        this.ownOnly = ownOnly;
        this.connection = connection;
    }

    public String print() throws SQLException {
        DeclaredNames names = new DeclaredNames();
        ExpressionComparer expressions = new ExpressionComparer();
        // The connection's own schema has the first pick of names.
        for (LiveTable table : CatalogReader.readAll(connection).tables().values().stream()
                .filter(table -> !LIQUIBASES_OWN.contains(table.name().table()))
                .filter(table -> !ownOnly || table.name().schema() == null)
                .sorted(Comparator.comparing(table -> table.name().schema() != null))
                .toList()) {
            Optional<String> obstacle = SchemaDraft.obstacleTo(table);
            if (obstacle.isPresent()) {
                leftOut.add("table " + table.name() + ": " + obstacle.get());
            } else {
                SchemaDraft draft = new SchemaDraft(
                        table, names.claim(DeclaredNames.schema(table.name().table())));
                new RuleReader(draft, connection, expressions).read();
                drafts.put(table.name(), draft);
            }
        }
        drafts.values().forEach(draft -> draft.table.foreignKeys().forEach(key -> relate(draft, key)));
        readOthers();
        return Stream.concat(
                        drafts.values().stream().map(SchemaDraft::text),
                        Stream.of(SchemaDraft.remarks(leftOut)).filter(text -> !text.isEmpty()))
                .collect(Collectors.joining("\n"));
    }

    private void relate(SchemaDraft child, LiveTable.ForeignKey key) {
        SchemaDraft parent = drafts.get(key.target());
        SchemaDraft.Field by = child.fields.get(key.columns().get(0));
        EntityModel.OnDelete onDelete = key.onDelete();
        if (parent == null
                || by == null
                || onDelete == null
                || !fits(key, child, parent)
                || !child.referring.add(by.name())) {
            child.leaveOut(key);
            return;
        }
        String stem = by.name().replaceFirst("(?<=.)Id$", "");
        String one = child.names.claim(stem.equals(by.name()) ? stem + "Record" : stem);
        String action = switch (onDelete) {
            case RESTRICT -> "";
            case CASCADE -> ", onDelete: cascade";
            case SET_NULL -> ", onDelete: setNull";
        };
        if (UNSAID_CLAUSE.matcher(key.definition()).find()) {
            child.leftOut.add("the other clauses of constraint " + key.name() + " " + key.definition());
        }
        // An index that it has is declared on its own.
        child.relations.add(
                one + ": belongsTo(" + parent.name + ", by: " + by.name() + ", index: false" + action + ")");
        boolean alone = child.table.foreignKeys().stream()
                        .filter(other -> other.target().equals(key.target()))
                        .count()
                == 1;
        String many = DeclaredNames.field(Names.plural(Names.snakeCase(child.name)))
                + (alone && !child.equals(parent) ? "" : "By" + DeclaredNames.capital(stem));
        parent.relations.add(parent.names.claim(many) + ": hasMany(" + child.name + ", by: " + by.name() + ")");
    }

    private static boolean fits(LiveTable.ForeignKey key, SchemaDraft child, SchemaDraft parent) {
        LiveTable.Column column = child.table.column(key.columns().get(0));
        return key.valid()
                && key.columns().size() == 1
                && key.targetColumns().equals(parent.key)
                && SchemaDraft.scalarOf(column) == SchemaDraft.scalarOf(parent.table.column(parent.key.get(0)))
                && (column.nullable() || key.onDelete() != EntityModel.OnDelete.SET_NULL);
    }

    private void readOthers() throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(
                        OTHERS.formatted(ownOnly ? "n.nspname = current_schema()" : CatalogReader.USER_SCHEMA))) {
            while (rows.next()) {
                leftOut.add(rows.getString(1));
            }
        }
    }
}

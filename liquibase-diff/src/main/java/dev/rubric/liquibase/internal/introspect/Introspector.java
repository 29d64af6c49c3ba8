package dev.rubric.liquibase.internal.introspect;

import dev.rubric.DeclarationException;
import dev.rubric.Schemas;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.catalog.CatalogReader;
import dev.rubric.liquibase.internal.catalog.ExpressionComparer;
import dev.rubric.liquibase.internal.catalog.LiveCatalog;
import dev.rubric.liquibase.internal.catalog.LiveHistory;
import dev.rubric.liquibase.internal.catalog.LiveTable;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Prints a database's tables and views as schema text, with a comment for all that the text does not declare. */
public final class Introspector {
    private static final Set<String> LIQUIBASES_OWN = Set.of("databasechangelog", "databasechangeloglock");

    private final Connection connection;
    private final boolean ownOnly;

    /** With {@code ownOnly}, it keeps to the current schema. */
    public Introspector(Connection connection, boolean ownOnly) {
        this.ownOnly = ownOnly;
        this.connection = connection;
    }

    public String print() throws SQLException {
        LiveCatalog catalog = CatalogReader.readAll(connection);
        Set<TableSpec.Name> histories = catalog.tables().keySet().stream()
                .flatMap(name -> LiveHistory.of(catalog, name).stream())
                .map(history -> history.table().name())
                .collect(Collectors.toSet());
        // Tables have the first pick of names, and among them those of the connection's own schema.
        List<LiveTable> tables = Stream.concat(catalog.tables().values().stream(), catalog.views().values().stream())
                .filter(table -> !LIQUIBASES_OWN.contains(table.name().table()) && !histories.contains(table.name()))
                .filter(table -> !ownOnly || table.name().schema() == null)
                .sorted(Comparator.comparing((LiveTable table) -> table.kind() != LiveTable.Kind.TABLE)
                        .thenComparing(table -> table.key().isEmpty())
                        .thenComparing(table -> table.name().schema() != null))
                .toList();
        DeclaredNames names = new DeclaredNames();
        List<String> schemaNames = tables.stream()
                .map(table -> names.claim(DeclaredNames.schema(table.name().table())))
                .toList();
        FieldTypes types = new FieldTypes(tables, names);
        InsertTriggers triggers = new InsertTriggers(connection, catalog);
        ExpressionComparer expressions = new ExpressionComparer();
        Map<TableSpec.Name, SchemaDraft> drafts = new LinkedHashMap<>();
        List<String> leftOut = new ArrayList<>();
        TenantReader tenants = new TenantReader(connection, expressions, types);
        for (int i = 0; i < tables.size(); i++) {
            LiveTable table = tables.get(i);
            TableSpec.Name stored = storedName(table, catalog);
            String name = schemaNames.get(i);
            SchemaDraft draft =
                    tenants.read(table, stored, name).orElseGet(() -> SchemaDraft.of(table, stored, name, types));
            Optional<String> obstacle = obstacleTo(draft);
            if (obstacle.isPresent()) {
                leftOut.add((table.kind() == LiveTable.Kind.TABLE ? "table " : "view ") + table.name() + ": "
                        + obstacle.get());
                leftOut.addAll(draft.leftOut);
                continue;
            }
            GuessTrials guesses = new GuessTrials(draft, connection, expressions);
            new ColumnReader(draft, guesses, triggers).read();
            new RuleReader(draft, guesses).read();
            LiveHistory.of(catalog, table.name()).ifPresent(draft::addHistory);
            drafts.put(table.name(), draft);
        }
        drafts.values().forEach(new RelationReader(drafts, types.sharedEnums())::read);
        OtherObjects.addDetails(connection, catalog, drafts);
        leftOut.addAll(
                OtherObjects.list(connection, ownOnly ? "n.nspname = current_schema()" : CatalogReader.USER_SCHEMA));
        return Stream.of(
                        drafts.values().stream().map(SchemaDraft::text),
                        Stream.of(types.sharedEnums(), SchemaDraft.remarks(leftOut)))
                .flatMap(texts -> texts)
                .filter(text -> !text.isEmpty())
                .collect(Collectors.joining("\n"));
    }

    /** Beside a table of {@code public}, the language would take one of the same name and no schema for that one. */
    private TableSpec.Name storedName(LiveTable table, LiveCatalog catalog) {
        TableSpec.Name twin = new TableSpec.Name("public", table.name().table());
        boolean ambiguous = !ownOnly
                && table.name().schema() == null
                && (catalog.tables().containsKey(twin) || catalog.views().containsKey(twin));
        return ambiguous ? new TableSpec.Name(catalog.currentSchema(), twin.table()) : table.name();
    }

    private static Optional<String> obstacleTo(SchemaDraft draft) {
        if (draft.fields.isEmpty()) {
            return Optional.of("it has no column to declare");
        }
        try {
            Schemas unused = Schemas.parse(draft.alone());
            return Optional.empty();
        } catch (DeclarationException refused) {
            return Optional.of(refused.mistakes().get(0).problem());
        }
    }
}

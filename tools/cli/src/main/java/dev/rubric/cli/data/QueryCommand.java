package dev.rubric.cli.data;

import dev.rubric.cli.frame.CommandAction;
import dev.rubric.cli.frame.CommandCall;
import dev.rubric.cli.frame.CommandFailure;
import dev.rubric.cli.frame.ExitStatus;
import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.CompiledSchemas;
import dev.rubric.internal.load.SchemaLoader;
import dev.rubric.internal.syntax.Mistakes;
import dev.rubric.internal.syntax.Syntax;
import dev.rubric.jpa.Records;
import dev.rubric.jpa.internal.catalog.RowSecurity;
import jakarta.persistence.PersistenceException;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.hibernate.JDBCException;
import org.hibernate.Session;
import org.hibernate.SessionFactory;
import org.hibernate.cfg.JdbcSettings;
import org.hibernate.jpa.HibernatePersistenceConfiguration;
import org.hibernate.query.IllegalSelectQueryException;
import org.hibernate.resource.jdbc.spi.StatementInspector;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "query", description = "Runs a JPQL select in a read-only transaction.")
final class QueryCommand implements CommandAction {
    private static final String READ_ONLY_VIOLATION = "25006";
    private static final String SYNTAX_OR_ACCESS = "42";
    /** A missing table, column or privilege is the database's failing, not the query's. */
    private static final List<String> NOT_THE_QUERYS = List.of("42P01", "42703", "42501");

    @Parameters(paramLabel = "JPQL", description = "Such as \"select c.name as name from Customer c\".")
    String jpql = "";

    @Mixin
    TenantOptions tenants = new TenantOptions();

    @Override
    public ExitStatus run(CommandCall call) throws SQLException {
        if (jpql.isBlank()) {
            throw new CommandFailure(ExitStatus.WRONG_CALL, "the query is empty; give one such as \"from Customer\"");
        }
        CompiledSchemas schemas = withoutApplicationClasses(call);
        List<Map<String, @Nullable Object>> rows = select(schemas, call);
        if (call.json()) {
            rows.forEach(call::printJson);
        } else {
            // As JSON has them, a stored `infinity` is not shown as its stand-in.
            new TextTable(rows.stream()
                            .map(row -> row instanceof ArrayRecord record ? record.jsonView() : row)
                            .toList())
                    .print(call.out());
            call.out().flush();
            call.err().println(RowReport.rows(rows.size()) + ".");
        }
        return ExitStatus.DONE;
    }

    /** The class behind an {@code @external} schema is not here, so its table is read through the declared fields. */
    private static CompiledSchemas withoutApplicationClasses(CommandCall call) {
        SchemaLoader loader = call.loader().text("schemas", call.schemas().print());
        Mistakes mistakes = new Mistakes();
        List<Syntax.Item> items = loader.read(mistakes).stream()
                .map(item -> item instanceof Syntax.Struct struct ? asOurs(struct) : item)
                .toList();
        return loader.compile(items, mistakes);
    }

    private static Syntax.Item asOurs(Syntax.Struct struct) {
        List<Syntax.Member> members = struct.members().stream()
                .filter(member -> !(member instanceof Syntax.Directive directive
                        && directive.call().name().text().equals("external")))
                .toList();
        return new Syntax.Struct(struct.kind(), struct.name(), members);
    }

    private List<Map<String, @Nullable Object>> select(CompiledSchemas schemas, CommandCall call) throws SQLException {
        Object tenant = tenants.tenant == null ? null : tenants.value(schemas, tenants.tenant);
        // Connecting first reports a database that is down as itself, not as a failure to start Hibernate.
        try (DataConnection opened = DataConnection.open(call);
                SessionFactory factory = new HibernatePersistenceConfiguration("rubric")
                        .property(JdbcSettings.JAKARTA_NON_JTA_DATASOURCE, call.database())
                        .property(JdbcSettings.STATEMENT_INSPECTOR, (StatementInspector) opened::inspect)
                        .property(Records.SCHEMAS, schemas)
                        .createEntityManagerFactory();
                Session session = factory.withOptions()
                        .connection(opened.forQueries())
                        .tenantIdentifier(tenant)
                        .openSession()) {
            session.beginTransaction();
            try {
                session.createNativeMutationQuery("set transaction read only").executeUpdate();
                Records records = tenants.all ? Records.of(session).acrossTenants() : Records.of(session);
                return records.query(jpql.strip().replaceFirst(";$", ""));
            } catch (IllegalArgumentException | PersistenceException failure) {
                throw explain(failure);
            } finally {
                session.getTransaction().rollback();
            }
        }
    }

    private static RuntimeException explain(RuntimeException failure) {
        Throwable cause = failure instanceof IllegalArgumentException && failure.getCause() != null
                ? failure.getCause()
                : failure;
        String state = cause instanceof JDBCException database ? String.valueOf(database.getSQLState()) : "";
        if (RowSecurity.hidesRows(failure)) {
            return failure;
        } else if (cause instanceof IllegalSelectQueryException || state.equals(READ_ONLY_VIOLATION)) {
            return new CommandFailure(
                    ExitStatus.WRONG_CALL, "a query may only read; to change rows, use `rubric import`", failure);
        } else if (cause instanceof JDBCException database) {
            return state.startsWith(SYNTAX_OR_ACCESS) && !NOT_THE_QUERYS.contains(state)
                    ? wrong(database.getErrorMessage(), failure)
                    : failure;
        }
        return wrong(cause.getMessage(), failure);
    }

    private static CommandFailure wrong(@Nullable String problem, RuntimeException failure) {
        return new CommandFailure(ExitStatus.WRONG_CALL, "the query is invalid: " + problem, failure);
    }
}

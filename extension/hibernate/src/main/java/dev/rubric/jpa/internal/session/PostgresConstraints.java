package dev.rubric.jpa.internal.session;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.internal.table.TableSpec;
import dev.rubric.jpa.internal.entity.EntityLoader;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.jdbc.Broken;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.hibernate.engine.jdbc.connections.spi.JdbcConnectionAccess;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.engine.spi.SessionImplementor;
import org.jspecify.annotations.Nullable;
import org.postgresql.util.PSQLException;
import org.postgresql.util.ServerErrorMessage;

/**
 * Finds the rule behind a violation by the error's fields, never by its text. An adopted or renamed table's
 * constraints have names of their own, so those are matched by their columns in the catalog.
 */
final class PostgresConstraints {
    /** A partition's constraints are listed under its root, since that is the table that a schema declares. */
    private static final String CATALOG = """
            with tables as (
                select t.oid, n.nspname, t.relname, r.relname as root
                from pg_class t
                join pg_namespace n on n.oid = t.relnamespace
                join pg_class r on r.oid = coalesce(pg_partition_root(t.oid), t.oid)
                where t.relkind in ('r', 'p') and r.relname = any(?)
            ), rules as (
                select conrelid as rel, conname as name, case contype when 'f' then 'REFERENCE' else 'CHECK' end as kind, conkey as keys
                from pg_constraint where contype in ('f', 'c')
                union all
                select i.indrelid, x.relname, 'UNIQUE', (i.indkey::int2[])[0:i.indnkeyatts - 1] || array(
                    select refobjsubid::int2 from pg_depend
                    where i.indexprs is not null and classid = 'pg_class'::regclass and objid = i.indexrelid)
                from pg_index i join pg_class x on x.oid = i.indexrelid where i.indisunique
            )
            select t.nspname, t.relname, t.root, r.name, r.kind, array(
                select attname::text from pg_attribute where attrelid = t.oid and attnum = any(r.keys) order by attnum)
            from tables t join rules r on r.rel = t.oid""";

    private final SessionFactoryImplementor factory;
    private final EntityLoader entities;
    private volatile @Nullable Map<List<String>, Entry> catalog;

    private record Entry(String table, Broken.Kind kind, List<String> columns) {}

    PostgresConstraints(SessionFactoryImplementor factory, EntityLoader entities) {
        this.factory = factory;
        this.entities = entities;
    }

    void prepare(SessionImplementor session) {
        if (catalog == null) {
            catalog = session.doReturningWork(this::read);
        }
    }

    String tableOf(SQLException failure) {
        ServerErrorMessage error = serverError(failure);
        return error == null || error.getTable() == null ? "another table" : error.getTable();
    }

    @Nullable
    Broken find(SQLException failure) {
        ServerErrorMessage error = serverError(failure);
        if (error == null || error.getTable() == null) {
            return null;
        }
        String schema = requireNonNullElse(error.getSchema(), "");
        TableSpec table = table(schema, error.getTable());
        if (table != null && error.getColumn() != null) {
            return Broken.byColumns(
                    table, Broken.Kind.REQUIRED, List.of(error.getColumn()), "column " + error.getColumn());
        } else if (error.getConstraint() == null) {
            return null;
        }
        Broken named = table == null ? null : Broken.byName(table).get(error.getConstraint());
        if (named != null) {
            return named;
        }
        List<String> place = List.of(schema, error.getTable(), error.getConstraint());
        Map<List<String>, Entry> known = catalog;
        Entry entry = known == null ? null : known.get(place);
        if (entry == null && table != null) {
            entry = reread(failure).get(place);
        }
        table = entry == null ? null : table(schema, entry.table);
        return entry == null || table == null
                ? null
                : Broken.byColumns(table, entry.kind, entry.columns, "constraint " + error.getConstraint());
    }

    private static @Nullable ServerErrorMessage serverError(SQLException failure) {
        return failure instanceof PSQLException postgres ? postgres.getServerErrorMessage() : null;
    }

    /** A table that declares the database schema comes before one of the same name that declares none. */
    private @Nullable TableSpec table(String schema, String name) {
        return entities.mappings().stream()
                .map(EntityMapping::table)
                .filter(table -> !table.isExternal() && table.name().table().equals(name))
                .filter(table -> table.name().schema() == null
                        || schema.equals(table.name().schema()))
                .min(Comparator.comparing(table -> table.name().schema() == null))
                .orElse(null);
    }

    /** For a constraint made since the catalog was read. It takes another connection, as the failed one cannot query. */
    private Map<List<String>, Entry> reread(SQLException failure) {
        JdbcConnectionAccess access = factory.getJdbcServices().getBootstrapJdbcConnectionAccess();
        catalog = null;
        try {
            Connection connection = access.obtainConnection();
            try {
                Map<List<String>, Entry> fresh = read(connection);
                catalog = fresh;
                if (!connection.getAutoCommit()) {
                    connection.rollback();
                }
                return fresh;
            } finally {
                access.releaseConnection(connection);
            }
        } catch (SQLException | RuntimeException unavailable) {
            failure.addSuppressed(unavailable);
            return Map.of();
        }
    }

    private Map<List<String>, Entry> read(Connection connection) throws SQLException {
        Object[] names = entities.mappings().stream()
                .map(mapping -> mapping.table().name().table())
                .toArray();
        Map<List<String>, Entry> entries = new HashMap<>();
        try (PreparedStatement statement = connection.prepareStatement(CATALOG)) {
            statement.setArray(1, connection.createArrayOf("text", names));
            try (ResultSet row = statement.executeQuery()) {
                while (row.next()) {
                    entries.put(
                            List.of(row.getString(1), row.getString(2), row.getString(4)),
                            new Entry(row.getString(3), Broken.Kind.valueOf(row.getString(5)), List.of((String[])
                                    row.getArray(6).getArray())));
                }
            }
        }
        return entries;
    }
}

package dev.rubric.jpa.internal.store;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.jpa.internal.bulk.TableWriter;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.entity.GeneratedEntity;
import dev.rubric.jpa.internal.jdbc.Statements;
import dev.rubric.jpa.internal.query.StaleEntities;
import dev.rubric.jpa.internal.session.ManagedEntities;
import dev.rubric.jpa.internal.session.Refusals;
import jakarta.persistence.CacheRetrieveMode;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.hibernate.Hibernate;
import org.hibernate.engine.spi.EntityHolder;
import org.hibernate.engine.spi.SessionImplementor;
import org.jspecify.annotations.Nullable;

/**
 * Writes single rows through their entities, where Hibernate's listeners and caches see them. An entity that the
 * application does not hold is detached afterwards, so a loop of writes does not grow the session.
 */
final class EntityRows {
    private final ManagedEntities managed;
    private final SessionImplementor session;
    private final EntityMapping mapping;

    /** A managed entity; closing it lets it go, unless the application held it before. */
    record Row(SessionImplementor session, GeneratedEntity entity, boolean held) implements AutoCloseable {
        @Override
        public void close() {
            if (!held && session.getPersistenceContextInternal().isEntryFor(entity)) {
                session.detach(entity);
            }
        }
    }

    EntityRows(ManagedEntities managed, EntityMapping mapping) {
        this.managed = managed;
        this.session = managed.session();
        this.mapping = mapping;
    }

    /** The row as the database has it now, or null. */
    @Nullable
    Row load(List<@Nullable Object> key, boolean withDeleted) {
        managed.flush();
        String name = mapping.entityName(withDeleted);
        Object id = mapping.identifier(key);
        EntityHolder holder = session.getPersistenceContextInternal()
                .getEntityHolder(session.generateEntityKey(id, managed.persister(name)));
        if (holder != null && holder.getEntity() instanceof GeneratedEntity known) {
            StaleEntities.refresh(managed, List.of(known));
        }
        Object found = session.find(managed.persister(name).getMappedClass(), id, CacheRetrieveMode.BYPASS);
        if (found == null) {
            return null;
        }
        GeneratedEntity entity = (GeneratedEntity) Hibernate.unproxy(found);
        if (session.isReadOnly(entity)) {
            // Hibernate would drop the change without a word.
            session.setReadOnly(entity, false);
        }
        return new Row(session, entity, holder != null);
    }

    /** Inserts a valid record as this new entity, which then holds the stored values. */
    void insert(GeneratedEntity entity, ArrayRecord record) {
        @Nullable Object[] values = new Object[mapping.schema().compiledFields().size()];
        Instant now = mapping.now();
        for (CompiledField field : mapping.schema().compiledFields()) {
            Object value = record.slot(field.index());
            switch (field.model().role()) {
                case GENERATED_KEY -> entity.notes().giveKey(value);
                case CREATED_AT, UPDATED_AT -> values[field.index()] = requireNonNullElse(value, now);
                case DATA, DELETED_AT -> values[field.index()] = value == null ? nextSerial(field) : value;
                case VERSION -> values[field.index()] = null;
            }
        }
        entity.assign(values);
        entity.notes().approve();
        managed.flush();
        managed.attempt(new Refusals.Attempt(mapping, false, record), () -> {
            if (entity.notes().givenKey() instanceof Long given) {
                session.doWork(connection -> passGivenKey(connection, given));
            }
            session.persist(entity);
            if (session.asEventSource().getActionQueue().numberOfInsertions() > 0) {
                session.flush();
            }
            return entity;
        });
    }

    /** Hibernate would write null over a serial column that is not the key. Null for any other column. */
    private @Nullable Long nextSerial(CompiledField field) {
        TableSpec.Column column = mapping.codec(field).column();
        if (column.generation() != TableSpec.Generation.SERIAL
                || !managed.unit().isPostgres()) {
            return null;
        }
        List<String> place = List.of(mapping.table().name().sql(), column.name());
        return session.doReturningWork(connection -> Long.valueOf(new Statements(connection)
                .texts("SELECT nextval(pg_get_serial_sequence(?, ?))", place)
                .get(0)));
    }

    private void passGivenKey(Connection connection, long given) throws SQLException {
        TableSpec table = mapping.table();
        if (managed.unit().isPostgres()) {
            new TableWriter(table).passGivenKey(connection, given);
            return;
        }
        TableSpec.Column key = table.primaryKey().columns().get(0);
        String behind = "select 1 from information_schema.columns where table_schema = coalesce(?, current_schema)"
                + " and table_name = ? and column_name = ? and identity_base <= ?";
        try (PreparedStatement query = connection.prepareStatement(behind);
                Statement restart = connection.createStatement()) {
            query.setString(1, table.name().schema());
            query.setString(2, table.name().table());
            query.setString(3, key.name());
            query.setLong(4, given);
            if (given < Long.MAX_VALUE && query.executeQuery().next()) {
                restart.execute("alter table " + table.name().sql() + " alter column " + key.sql() + " restart with "
                        + (given + 1));
            }
        }
    }

    /** Sets an entity to these values and stamps it, unless it has them already. */
    void update(Row row, @Nullable Object[] values, Map<String, ?> shown) {
        GeneratedEntity entity = row.entity;
        if (mapping.changes(entity.values(), values).isEmpty()) {
            return;
        }
        entity.assign(mapping.touched(values));
        entity.notes().approve();
        flush(new Refusals.Attempt(mapping, false, shown));
        if (row.held) {
            managed.relink(entity);
        }
    }

    void remove(Row row) {
        managed.unlink(row.entity);
        row.entity.notes().approveRemoval();
        session.remove(row.entity);
        flush(new Refusals.Attempt(mapping, true, Map.of()));
        StaleEntities.settle(managed, mapping, true);
    }

    private void flush(Refusals.Attempt attempt) {
        managed.attempt(attempt, () -> {
            session.flush();
            return attempt;
        });
    }
}

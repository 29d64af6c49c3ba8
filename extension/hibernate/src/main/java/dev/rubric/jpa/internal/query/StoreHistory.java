package dev.rubric.jpa.internal.query;

import static java.util.Objects.requireNonNull;

import dev.rubric.jpa.HistoryEntry;
import dev.rubric.jpa.internal.change.TenantScope;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.history.PastRows;
import dev.rubric.jpa.internal.history.TableHistory;
import dev.rubric.jpa.internal.session.ManagedEntities;
import dev.rubric.jpa.internal.session.SessionSource;
import dev.rubric.jpa.internal.session.SessionSql;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import org.hibernate.FlushMode;
import org.jspecify.annotations.Nullable;

/** Runs a store's calls on its history in a session. */
public final class StoreHistory {
    private final SessionSource sessions;
    private final EntityMapping mapping;
    private final TenantScope scope;

    public StoreHistory(SessionSource sessions, EntityMapping mapping) {
        mapping.requireHistory();
        new RowSelection(mapping).requireTenant(sessions);
        this.sessions = sessions;
        this.mapping = mapping;
        this.scope = sessions.scope();
    }

    public List<HistoryEntry> entries(Object key) {
        List<@Nullable Object> parts = parts(key);
        SessionSource later = sessions.anchored();
        return sessions.read(session -> {
            if (session.getHibernateFlushMode() != FlushMode.MANUAL && SessionSource.isActive(session)) {
                new ManagedEntities(sessions.unit(), session).flush();
            }
            return new SessionSql(sessions.unit(), session)
                    .read(
                            mapping,
                            table -> new TableHistory(mapping.layout(), table.sql(), scopeOf(key))
                                    .entries(parts, at -> RecordGroup.reading(later, mapping, new PastRows(at))));
        });
    }

    public long erase(Object key, List<String> fields) {
        List<@Nullable Object> parts = parts(key);
        return write(table -> new TableHistory(mapping.layout(), table.sql(), scopeOf(key)).erase(parts, fields));
    }

    public long deleteBefore(Instant instant) {
        requireNonNull(instant, "instant");
        return write(table -> new TableHistory(mapping.layout(), table.sql(), scope).deleteBefore(instant));
    }

    private long write(SessionSql.TableWork<Long> work) {
        return sessions.write(session -> {
            new ManagedEntities(sessions.unit(), session).flush();
            return new SessionSql(sessions.unit(), session).run(mapping, null, work);
        });
    }

    /** A record of another tenant names no row here, as a key of nulls does not. */
    private List<@Nullable Object> parts(Object key) {
        List<@Nullable Object> parts = RecordKeys.parts(mapping, key);
        Object tenant = scope.valueFor(mapping.table());
        return tenant != null && RecordKeys.isAnothers(mapping, key, tenant)
                ? Collections.<@Nullable Object>nCopies(parts.size(), null)
                : parts;
    }

    /** Across tenants, a record names the row of its own. */
    private TenantScope scopeOf(Object key) {
        Object own = RecordKeys.tenantIn(mapping, key);
        return scope.isAll() && own != null ? TenantScope.of(own) : scope;
    }
}

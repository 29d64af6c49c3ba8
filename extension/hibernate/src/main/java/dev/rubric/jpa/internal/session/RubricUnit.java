package dev.rubric.jpa.internal.session;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.internal.engine.CompiledSchemas;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.jpa.Records;
import dev.rubric.jpa.internal.catalog.TableCatalog;
import dev.rubric.jpa.internal.change.TenantScope;
import dev.rubric.jpa.internal.entity.EntityLoader;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.observe.CallObserver;
import dev.rubric.jpa.internal.observe.StoreCalls;
import jakarta.transaction.TransactionManager;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.engine.spi.SessionImplementor;
import org.hibernate.engine.transaction.jta.platform.spi.JtaPlatform;
import org.jspecify.annotations.Nullable;

/** What Rubric keeps for one session factory. */
public final class RubricUnit {
    /** Tenants may be many, and a catalog is soon read again. */
    private static final int MOST_CATALOGS = 1000;

    private final SessionFactoryImplementor factory;
    private final EntityLoader entities;
    private final List<TableSpec> tables;
    private final Map<Optional<Object>, TableCatalog> catalogs = new ConcurrentHashMap<>();
    private final OpenTransactions transactions = new OpenTransactions(this);
    private final SkippedHooks skippedHooks = new SkippedHooks();
    private final UnitLinks links = new UnitLinks();
    private final SessionTenants tenants;
    private final UnitAuthors authors;
    private final UnitSettings settings;
    private final StoreCalls calls;
    private final boolean defersPersist;
    private final boolean hasViews;

    @SuppressWarnings("ThreadLocalUsage") // One for each factory, and removed after each use.
    private final ThreadLocal<@Nullable Ambient> ambient = new ThreadLocal<>();

    /**
     * What this thread is in the middle of.
     *
     * @param session that of the write or transaction in progress, which calls with no session of their own join
     * @param afterOutcome whether a commit or rollback hook is running, when the application's session is unusable
     * @param tenant that of the write in progress or just ended, which its hooks and rules work for
     */
    record Ambient(
            @Nullable SessionImplementor session,
            boolean afterOutcome,
            @Nullable Object tenant) {
        static final Ambient NONE = new Ambient(null, false, null);
    }

    public RubricUnit(SessionFactoryImplementor factory, EntityLoader entities) {
        this.factory = factory;
        this.entities = entities;
        this.tables = entities.mappings().stream().map(EntityMapping::table).toList();
        this.tenants = new SessionTenants(factory, tables);
        this.authors = new UnitAuthors(factory.getProperties().get(Records.ACTOR), tables, entities.isPostgres());
        this.settings = new UnitSettings(factory, tables, entities.isPostgres(), authors);
        this.calls = new StoreCalls(factory.getProperties().get(CallObserver.SETTING));
        this.hasViews = tables.stream().anyMatch(TableSpec::isView);
        this.defersPersist = defersPersist(factory.getProperties().get(Records.PERSIST));
    }

    private static boolean defersPersist(@Nullable Object setting) {
        return switch (String.valueOf(requireNonNullElse(setting, "immediate"))
                .strip()
                .toLowerCase(Locale.ROOT)) {
            case "immediate" -> false;
            case "deferred" -> true;
            default ->
                throw new IllegalArgumentException(
                        Records.PERSIST + " is `" + setting + "`; set it to immediate or deferred");
        };
    }

    public SessionFactoryImplementor factory() {
        return factory;
    }

    public CompiledSchemas schemas() {
        return entities.schemas();
    }

    public EntityMapping mapping(String schema) {
        return entities.mapping(schema);
    }

    public Collection<EntityMapping> mappings() {
        return entities.mappings();
    }

    public boolean isPostgres() {
        return entities.isPostgres();
    }

    public boolean defersPersist() {
        return defersPersist;
    }

    /** Whether any schema has {@code @tenant}. */
    public boolean hasTenants() {
        return tenants.areInColumns();
    }

    SessionTenants tenants() {
        return tenants;
    }

    /** Calls in the work that choose no tenant are for this one. A scope of all tenants is never handed on. */
    public <T extends @Nullable Object> T inScope(TenantScope scope, Supplier<T> work) {
        Object tenant = scope.tenant();
        Ambient outer = ambient();
        return tenant == null
                ? work.get()
                : within(new Ambient(outer.session, outer.afterOutcome, tenants.identifier(tenant)), work);
    }

    public boolean hasViews() {
        return hasViews;
    }

    public OpenTransactions transactions() {
        return transactions;
    }

    public UnitAuthors authors() {
        return authors;
    }

    public UnitSettings settings() {
        return settings;
    }

    public StoreCalls calls() {
        return calls;
    }

    public UnitLinks links() {
        return links;
    }

    public SkippedHooks skippedHooks() {
        return skippedHooks;
    }

    /** Each tenant may have tables of its own. */
    TableCatalog catalog(SessionImplementor session) {
        if (catalogs.size() > MOST_CATALOGS) {
            catalogs.clear();
        }
        boolean shared = hasTenants() && !tenants.haveOwnConnections();
        return catalogs.computeIfAbsent(
                Optional.ofNullable(shared ? null : session.getTenantIdentifierValue()),
                tenant -> new TableCatalog(tables));
    }

    /** Null unless the unit's transactions are JTA's, and Hibernate can reach their manager. */
    @Nullable
    TransactionManager jta(SessionImplementor session) {
        return isJta(session)
                ? factory.getServiceRegistry().requireService(JtaPlatform.class).retrieveTransactionManager()
                : null;
    }

    static boolean isJta(SessionImplementor session) {
        return session.getTransactionCoordinator()
                .getTransactionCoordinatorBuilder()
                .isJta();
    }

    Ambient ambient() {
        return requireNonNullElse(ambient.get(), Ambient.NONE);
    }

    <T extends @Nullable Object> T within(Ambient inner, Supplier<T> work) {
        Ambient outer = ambient.get();
        ambient.set(inner);
        try {
            return work.get();
        } finally {
            if (outer == null) {
                ambient.remove();
            } else {
                ambient.set(outer);
            }
        }
    }
}

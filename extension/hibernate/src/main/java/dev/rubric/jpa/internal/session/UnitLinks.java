package dev.rubric.jpa.internal.session;

import dev.rubric.Schema;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.model.EntityModel;
import dev.rubric.jpa.Records;
import dev.rubric.jpa.internal.entity.EntityMapping;
import dev.rubric.jpa.internal.entity.RelationEnds;
import jakarta.persistence.EntityManager;
import java.lang.reflect.Proxy;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.engine.spi.SessionImplementor;

/** The other persistence units that one unit's relations may lead to. */
public final class UnitLinks {
    private final Map<Optional<String>, SessionSource> linked = new ConcurrentHashMap<>();

    public static void link(SessionSource one, SessionSource other) {
        String name = one.unit().schemas().unit();
        if (Objects.equals(name, other.unit().schemas().unit())) {
            throw new IllegalArgumentException("Both Records belong to " + EntityModel.unitPhrase(name)
                    + "; set the property " + Records.UNIT + " of the other to the name in its schemas' @unit");
        }
        requireSameFields(one.unit(), other.unit());
        requireSameFields(other.unit(), one.unit());
        one.unit().links().add(other);
        other.unit().links().add(one);
    }

    /** A query on the far unit is written from the near one's declarations. */
    private static void requireSameFields(RubricUnit near, RubricUnit far) {
        String name = far.schemas().unit();
        for (CompiledSchema known : near.schemas().entities()) {
            if (Objects.equals(known.model().requireEntity().unit(), name)
                    && far.schemas()
                            .find(known.name())
                            .filter(Schema::isEntity)
                            .map(CompiledSchema::of)
                            .filter(far.schemas()::isInUnit)
                            .filter(own ->
                                    own.model().fields().equals(known.model().fields()))
                            .isEmpty()) {
                throw new IllegalArgumentException(known.name() + " is not declared alike in "
                        + EntityModel.unitPhrase(name) + " and in "
                        + EntityModel.unitPhrase(near.schemas().unit()) + "; give both the same schemas");
            }
        }
    }

    /** A link outlives any one session and serves every thread, so it keeps only a container's shared proxy. */
    private void add(SessionSource source) {
        EntityManager given = source.entityManager();
        boolean shared =
                given != null && !(given instanceof SessionImplementor && !Proxy.isProxyClass(given.getClass()));
        linked.put(
                Optional.ofNullable(source.unit().schemas().unit()),
                new SessionSource(source.unit(), shared ? given : null, null, null));
    }

    /** Where the targets of a relation to another unit are read: for the owners' tenant, if that unit has tenants too. */
    public SessionSource towards(RelationEnds ends, SessionSource owners) {
        EntityMapping target = ends.target();
        String name = target.entity().unit();
        SessionSource source = linked.get(Optional.ofNullable(name));
        if (source == null) {
            throw new IllegalStateException(
                    ends + " leads to " + EntityModel.unitPhrase(name) + ", which is not linked;"
                            + " at start-up, call records.link(other) with the Records of that unit");
        }
        SessionFactoryImplementor factory = source.unit().factory();
        boolean hasTenants = factory.getSessionFactoryOptions().isMultiTenancyEnabled()
                || factory.getCurrentTenantIdentifierResolver() != null;
        boolean inColumns = source.unit().hasTenants() || owners.unit().hasTenants();
        Object tenant = hasTenants || inColumns ? owners.tenant() : null;
        return new SessionSource(source.unit(), source.entityManager(), null, tenant)
                .choosing(inColumns ? owners.scope() : null)
                .anchored();
    }
}

package dev.rubric.jpa.internal.session;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.hibernate.HibernateException;
import org.hibernate.SessionFactory;
import org.hibernate.SessionFactoryObserver;
import org.hibernate.engine.extension.spi.ExtensionIntegration;
import org.hibernate.engine.extension.spi.ExtensionIntegrationContext;
import org.hibernate.engine.extension.spi.ExtensionIntegrationService;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.jspecify.annotations.Nullable;

/** Hibernate calls it for each session that opens, whoever opens it. Only those of a watched factory get anything. */
public final class SettingsIntegration implements ExtensionIntegration<SessionSettings> {
    private final Map<SessionFactory, UnitSettings> watched = new ConcurrentHashMap<>();

    static void watch(SessionFactoryImplementor factory, UnitSettings settings) {
        for (ExtensionIntegration<?> integration : factory.getServiceRegistry()
                .requireService(ExtensionIntegrationService.class)
                .extensionIntegrations()) {
            if (integration instanceof SettingsIntegration ours) {
                ours.add(factory, settings);
                return;
            }
        }
        throw new HibernateException("rowSecurity and @history need META-INF/services/"
                + ExtensionIntegration.class.getName() + " of rubric-hibernate; keep that file when you merge jars");
    }

    @SuppressWarnings("serial") // A factory is serialized by its name, without its observers.
    private void add(SessionFactoryImplementor factory, UnitSettings settings) {
        watched.put(factory, settings);
        factory.addObserver(new SessionFactoryObserver() {
            @Override
            public void sessionFactoryCreated(SessionFactory created) {
                settings.warnOfBypass();
            }

            @Override
            public void sessionFactoryClosed(SessionFactory closed) {
                watched.remove(factory);
            }
        });
    }

    @Override
    public Class<SessionSettings> getExtensionType() {
        return SessionSettings.class;
    }

    @Override
    public @Nullable SessionSettings createExtension(ExtensionIntegrationContext context) {
        UnitSettings settings = watched.get(context.getSession().getFactory());
        return settings == null ? null : SessionSettings.attach(context.getSession(), settings);
    }
}

package dev.rubric.spring.internal.unit;

import dev.rubric.jpa.Records;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.context.ApplicationContext;
import org.springframework.orm.jpa.AbstractEntityManagerFactoryBean;
import org.springframework.transaction.ConfigurableTransactionManager;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.util.ClassUtils;

/** Tells each persistence unit who is acting, unless it has its own {@value Records#ACTOR}. */
public final class ActorSetting implements BeanPostProcessor {
    private final ApplicationContext context;
    private @Nullable EarlyActor auditor;

    public ActorSetting(ApplicationContext context) {
        this.context = context;
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String name) {
        if (bean instanceof AbstractEntityManagerFactoryBean unit) {
            unit.getJpaPropertyMap().computeIfAbsent(Records.ACTOR, property -> actor());
        } else if (bean instanceof ConfigurableTransactionManager manager
                && bean instanceof PlatformTransactionManager
                && hasAuditor()) {
            manager.addListener(auditor());
        }
        return bean;
    }

    /** Each source is a class of its own, which is loaded only where its library is. */
    private Supplier<@Nullable String> actor() {
        if (hasAuditor()) {
            return auditor()::name;
        }
        return isSecured() ? new SecurityUser(context)::name : () -> null;
    }

    private synchronized EarlyActor auditor() {
        if (auditor == null) {
            auditor = new EarlyActor(context, new CurrentAuditor(context, isSecured())::name);
        }
        return auditor;
    }

    private boolean hasAuditor() {
        return isPresent("org.springframework.data.domain.AuditorAware") && CurrentAuditor.isDeclared(context);
    }

    private boolean isSecured() {
        return isPresent("org.springframework.security.core.context.SecurityContextHolder");
    }

    private boolean isPresent(String type) {
        return ClassUtils.isPresent(type, context.getClassLoader());
    }
}

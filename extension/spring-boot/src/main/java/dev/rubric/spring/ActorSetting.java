package dev.rubric.spring;

import dev.rubric.jpa.Records;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.context.ApplicationContext;
import org.springframework.orm.jpa.AbstractEntityManagerFactoryBean;
import org.springframework.util.ClassUtils;

/** Tells each persistence unit who is acting, unless it has its own {@value Records#ACTOR}. */
record ActorSetting(ApplicationContext context) implements BeanPostProcessor {
    @Override
    public Object postProcessBeforeInitialization(Object bean, String name) {
        if (bean instanceof AbstractEntityManagerFactoryBean unit) {
            unit.getJpaPropertyMap().computeIfAbsent(Records.ACTOR, property -> actor());
        }
        return bean;
    }

    /** Each source is a class of its own, which is loaded only where its library is. */
    private Supplier<@Nullable String> actor() {
        boolean secured = isPresent("org.springframework.security.core.context.SecurityContextHolder");
        if (isPresent("org.springframework.data.domain.AuditorAware") && CurrentAuditor.isDeclared(context)) {
            return new CurrentAuditor(context, secured)::name;
        }
        return secured ? new SecurityUser(context)::name : () -> null;
    }

    private boolean isPresent(String type) {
        return ClassUtils.isPresent(type, context.getClassLoader());
    }
}

package dev.rubric.spring.internal.unit;

import jakarta.persistence.EntityManagerFactory;
import java.security.Principal;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanCurrentlyInCreationException;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.NoUniqueBeanDefinitionException;
import org.springframework.context.ApplicationContext;
import org.springframework.data.domain.AuditorAware;

/**
 * The actor as the {@link AuditorAware} bean gives it. The bean is looked up late, since it may need a repository.
 *
 * @param secured whether Spring Security is on the class path
 */
record CurrentAuditor(ApplicationContext context, boolean secured) {
    static boolean isDeclared(ApplicationContext context) {
        return BeanFactoryUtils.beanNamesForTypeIncludingAncestors(context, AuditorAware.class, true, false).length > 0;
    }

    @Nullable
    String name() {
        Object auditor = RequestValue.orNull(this::auditor);
        return auditor == null ? null : nameOf(auditor);
    }

    private @Nullable Object auditor() {
        AuditorAware<?> bean;
        try {
            bean = context.getBean(AuditorAware.class);
        } catch (BeanCurrentlyInCreationException starting) {
            return null;
        } catch (NoUniqueBeanDefinitionException several) {
            throw new IllegalStateException(
                    "The AuditorAware beans " + several.getBeanNamesFound()
                            + " could each give the actor; mark one of them @Primary",
                    several);
        }
        return bean.getCurrentAuditor().orElse(null);
    }

    /** Never any object's {@code toString}, which may be an address in memory, or hold a password. */
    private String nameOf(Object auditor) {
        if (auditor instanceof CharSequence
                || auditor instanceof Number
                || auditor instanceof UUID
                || auditor instanceof Enum) {
            return auditor.toString();
        } else if (auditor instanceof Principal principal) {
            return principal.getName();
        }
        return (secured ? SecurityUser.nameOf(auditor) : Optional.<String>empty())
                .or(() -> context.getBeanProvider(EntityManagerFactory.class).stream()
                        .flatMap(unit -> identifier(unit, auditor).stream())
                        .findFirst()
                        .map(this::nameOf))
                .orElseThrow(() -> new IllegalStateException("The AuditorAware bean gave a "
                        + auditor.getClass().getName() + ", which does not name an actor; give text, a number, a UUID,"
                        + " a Principal, a UserDetails or a stored entity, or set the unit's property rubric.actor"));
    }

    private static Optional<Object> identifier(EntityManagerFactory unit, Object auditor) {
        try {
            return Optional.ofNullable(unit.getPersistenceUnitUtil().getIdentifier(auditor));
        } catch (IllegalArgumentException notItsEntity) {
            return Optional.empty();
        }
    }
}

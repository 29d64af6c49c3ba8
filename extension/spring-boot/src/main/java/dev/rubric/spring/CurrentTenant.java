package dev.rubric.spring;

import org.jspecify.annotations.Nullable;

/**
 * A bean that gives the current tenant, to schemas with {@code @tenant} and to ordinary entities with {@code @TenantId}.
 *
 * <pre>{@code
 * CurrentTenant currentTenant(HttpServletRequest request) {
 *     return () -> request.getAttribute("org");
 * }
 * }</pre>
 *
 * Hibernate needs it to start, so one that uses a repository or {@code Records} takes an {@code ObjectProvider} of it.
 */
@FunctionalInterface
public interface CurrentTenant {
    /**
     * The tenant as a number, a UUID or text, or null if there is none. It is asked whenever a session opens. Where it
     * reads the request, or a bean of the request's scope, there is no tenant outside a request.
     */
    @Nullable
    Object get();
}

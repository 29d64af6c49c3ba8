package dev.rubric.spring.internal.unit;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.security.authentication.AuthenticationTrustResolver;
import org.springframework.security.authentication.AuthenticationTrustResolverImpl;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextHolderStrategy;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.util.function.SingletonSupplier;

/** The actor as Spring Security knows it. The anonymous user is none. */
final class SecurityUser {
    private static final AuthenticationTrustResolver TRUST = new AuthenticationTrustResolverImpl();

    private final SingletonSupplier<Optional<SecurityContextHolderStrategy>> ownStrategy;

    SecurityUser(ApplicationContext context) {
        ownStrategy = SingletonSupplier.of(() -> Optional.ofNullable(
                context.getBeanProvider(SecurityContextHolderStrategy.class).getIfUnique()));
    }

    @Nullable
    String name() {
        Authentication user = ownStrategy
                .obtain()
                .orElseGet(SecurityContextHolder::getContextHolderStrategy)
                .getContext()
                .getAuthentication();
        return user != null && TRUST.isAuthenticated(user) ? user.getName() : null;
    }

    static Optional<String> nameOf(Object auditor) {
        return auditor instanceof UserDetails user ? Optional.of(user.getUsername()) : Optional.empty();
    }
}

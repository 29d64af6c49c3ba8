package dev.rubric.examples.shop;

import java.util.Optional;
import org.springframework.data.domain.AuditorAware;
import org.springframework.stereotype.Component;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/** The shop has no log-in, so it knows only which way a change came in. With Spring Security this bean can go. */
@Component
class RequestActor implements AuditorAware<String> {
    @Override
    public Optional<String> getCurrentAuditor() {
        if (RequestContextHolder.getRequestAttributes() instanceof ServletRequestAttributes current) {
            return Optional.of(
                    current.getRequest().getServletPath().startsWith("/api/") ? "API client" : "web visitor");
        }
        return Optional.empty();
    }
}

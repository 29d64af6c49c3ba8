package dev.rubric.liquibase.internal.catalog;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A column's type as {@code pg_catalog} describes it.
 *
 * @param sql as a schema would spell it: with its modifiers, and qualified if it lies outside the connection's schema
 * @param printed as {@code format_type} prints it, which leaves out any schema on the search path
 * @param inner an array's element, or a domain's base type
 * @param labels an enum's, in order
 * @param notNull whether a domain, or one that it is based on, refuses null
 * @param defaultSql a domain's
 * @param checks a domain's own, each as {@code CHECK (…)}
 */
public record LiveType(
        Kind kind,
        String sql,
        String printed,
        @Nullable LiveType inner,
        List<String> labels,
        boolean notNull,
        @Nullable String defaultSql,
        List<String> checks) {

    public enum Kind {
        ENUM,
        ARRAY,
        DOMAIN,
        OTHER
    }

    /** What lies under any number of domains. */
    public LiveType base() {
        return kind == Kind.DOMAIN && inner != null ? inner.base() : this;
    }
}

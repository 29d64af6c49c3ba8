package dev.rubric.liquibase.internal.catalog;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A table's row security, as {@code pg_catalog} describes it. */
public record RowSecurity(boolean enabled, boolean forced, List<Policy> policies) {
    /** The name of the policy that {@code rowSecurity} declares. */
    public static final String TENANT_POLICY = "rubric_tenant";

    /** The scope of that policy. */
    public static final String EVERYONE = "AS PERMISSIVE FOR ALL TO PUBLIC";

    /**
     * One policy.
     *
     * @param scope its clauses {@code AS}, {@code FOR} and {@code TO}
     */
    public record Policy(
            String name,
            String scope,
            @Nullable String using,
            @Nullable String check) {
        public boolean isPermissive() {
            return scope.startsWith("AS PERMISSIVE");
        }

        public List<String> predicates() {
            return Stream.concat(Stream.ofNullable(using), Stream.ofNullable(check))
                    .toList();
        }

        /** Those of the columns that it names. */
        public List<String> reads(List<String> columns) {
            return SqlWords.columnsIn(String.join(", ", predicates()), columns);
        }

        public Policy renamed(List<String> columns, UnaryOperator<String> newName) {
            return new Policy(
                    name,
                    scope,
                    using == null ? null : SqlWords.renamed(using, columns, newName),
                    check == null ? null : SqlWords.renamed(check, columns, newName));
        }
    }

    public Optional<Policy> tenantPolicy() {
        return policies.stream()
                .filter(policy -> policy.name.equals(TENANT_POLICY))
                .findFirst();
    }

    /** Whether the policies bind the table's owner too. */
    public boolean bindsOwner() {
        return enabled && forced;
    }

    /** Whether another policy lets rows through, since a row need pass only one that is permissive. */
    public boolean isWidened() {
        return policies.stream().anyMatch(policy -> policy.isPermissive() && !policy.name.equals(TENANT_POLICY));
    }
}

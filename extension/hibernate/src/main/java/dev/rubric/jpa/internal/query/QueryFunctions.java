package dev.rubric.jpa.internal.query;

import org.hibernate.boot.model.FunctionContributions;
import org.hibernate.boot.model.FunctionContributor;

/** Makes each {@link SqlFunction} known to Hibernate. */
public final class QueryFunctions implements FunctionContributor {
    @Override
    public void contributeFunctions(FunctionContributions contributions) {
        for (SqlFunction function : SqlFunction.values()) {
            contributions
                    .getFunctionRegistry()
                    .registerPattern(
                            function.functionName,
                            function.pattern,
                            contributions.getTypeConfiguration().getBasicTypeForJavaType(function.type));
        }
    }
}

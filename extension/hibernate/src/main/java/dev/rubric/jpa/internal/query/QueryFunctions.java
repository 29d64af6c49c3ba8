package dev.rubric.jpa.internal.query;

import dev.rubric.internal.column.NestedForm;
import org.hibernate.boot.model.FunctionContributions;
import org.hibernate.boot.model.FunctionContributor;
import org.hibernate.query.sqm.produce.function.StandardFunctionReturnTypeResolvers;
import org.jspecify.annotations.Nullable;

/** Makes each {@link SqlFunction} known to Hibernate. */
public final class QueryFunctions implements FunctionContributor {
    @Override
    public void contributeFunctions(FunctionContributions contributions) {
        for (SqlFunction function : SqlFunction.values()) {
            register(contributions, function.functionName, function.pattern, function.type);
        }
        for (NestedForm form : NestedForm.values()) {
            register(contributions, SqlFunction.nameOf(form), form.pattern(), String.class);
        }
    }

    private static void register(FunctionContributions to, String name, String pattern, @Nullable Class<?> type) {
        to.getFunctionRegistry()
                .patternDescriptorBuilder(name, pattern)
                .setReturnTypeResolver(
                        type == null
                                ? StandardFunctionReturnTypeResolvers.useArgType(1)
                                : StandardFunctionReturnTypeResolvers.invariant(
                                        to.getTypeConfiguration().getBasicTypeForJavaType(type)))
                .register();
    }
}

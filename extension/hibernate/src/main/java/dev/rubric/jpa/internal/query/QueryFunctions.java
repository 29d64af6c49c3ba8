package dev.rubric.jpa.internal.query;

import org.hibernate.boot.model.FunctionContributions;
import org.hibernate.boot.model.FunctionContributor;
import org.hibernate.query.sqm.function.SqmFunctionRegistry;
import org.hibernate.type.BasicTypeRegistry;
import org.hibernate.type.StandardBasicTypes;

/** The SQL that filters need and JPQL cannot say. */
public final class QueryFunctions implements FunctionContributor {
    static final String AMONG = "rubric_among";
    static final String BY_CODE_POINT = "rubric_by_code_point";

    /** Keeps a parameter from taking the type of the column that it faces. */
    static final String DECIMAL = "rubric_decimal";

    /** As {@link #DECIMAL}, for JSON text. */
    static final String JSON = "rubric_json";

    static final String AS_JSONB = "rubric_as_jsonb";

    @Override
    public void contributeFunctions(FunctionContributions contributions) {
        SqmFunctionRegistry functions = contributions.getFunctionRegistry();
        BasicTypeRegistry types = contributions.getTypeConfiguration().getBasicTypeRegistry();
        functions.registerPattern(AMONG, "(?1 = any(?2))", types.resolve(StandardBasicTypes.BOOLEAN));
        functions.registerPattern(BY_CODE_POINT, "?1 collate \"C\"", types.resolve(StandardBasicTypes.STRING));
        functions.registerPattern(DECIMAL, "(?1)", types.resolve(StandardBasicTypes.BIG_DECIMAL));
        functions.registerPattern(JSON, "(?1)", types.resolve(StandardBasicTypes.STRING));
        functions.registerPattern(AS_JSONB, "cast(?1 as jsonb)", types.resolve(StandardBasicTypes.STRING));
    }
}

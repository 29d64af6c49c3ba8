package dev.rubric.spring.data;

import dev.rubric.SchemaRecord;
import dev.rubric.TypedRecord;
import dev.rubric.jpa.Records;
import dev.rubric.jpa.internal.store.JpqlChecks;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.dao.IncorrectResultSizeDataAccessException;
import org.springframework.util.Assert;

/** Runs a {@link Query} that selects values, such as a sum or some columns. */
final class ValueFinder {
    private final RepositoryMethod method;
    private final Records records;
    private final JpqlParameters parameters;
    private final Function<Map<String, @Nullable Object>, @Nullable Object> result;

    ValueFinder(RepositoryMethod method, JpqlText text, Records records, ProjectionMapper projections) {
        this.method = method;
        this.records = records;
        this.parameters = new JpqlParameters(method, text.whole());
        String what = "A @Query that selects values rather than records";
        method.requirePlain(what);
        Assert.isTrue(
                method.shape() == RepositoryMethod.Shape.ONE || method.shape() == RepositoryMethod.Shape.MANY,
                what + " returns one result, an Optional, a List or a Set");
        Class<?> selected = JpqlChecks.parse(records, parameters.sample());
        JpqlChecks.sources(records, parameters.sample()).forEach(source -> requireUnscoped(source, records));
        requireUnscoped(TypedTable.of(method.domainType(), records).schema().name(), records);
        Class<?> element = method.element();
        boolean single = text.items().size() == 1;
        if (TypedRecord.class.isAssignableFrom(element) && single) {
            requireUnscoped(TypedTable.of(element, records).schema().name(), records);
        }
        if (element.equals(Map.class)) {
            this.result = row -> row;
        } else if (ProjectionMapper.isProjection(element) && !element.isAssignableFrom(selected)) {
            this.result = projections.ofColumns(text.columnNames(), element)::apply;
        } else {
            Assert.isTrue(
                    single, "The @Query selects several columns; return a record, an interface of getters or a Map");
            String kind = kindOf(selected);
            Assert.isTrue(
                    kind.isEmpty() || kindOf(element).isEmpty() || kind.equals(kindOf(element)),
                    () -> "The @Query selects " + kind + ", but the method returns " + element.getSimpleName());
            List<String> name = text.columnNames();
            ResolvableType type =
                    method.elementType().hasGenerics() ? method.elementType() : ResolvableType.forClass(element);
            this.result = row -> JavaValues.shown(onlyValue(row, name, element), type);
        }
    }

    /** Empty for the types that are checked only when a value is read. */
    private static String kindOf(Class<?> type) {
        if (type.equals(String.class) || type.equals(Boolean.class)) {
            return "a " + type.getSimpleName();
        }
        return JavaValues.isNumber(type) ? "a number" : "";
    }

    /** JPQL does not see a default scope, and only a query of whole records can be given one afterwards. */
    static void requireUnscoped(String schema, Records records) {
        if (JpqlChecks.hasDefaultScope(records, schema)) {
            throw new IllegalArgumentException("This @Query would not apply the @defaultScope of " + schema
                    + ". Select whole records of " + schema + ", write only the condition and return long for a count,"
                    + " or call store().sum(...) or groupBy(...) in a default method");
        }
    }

    /** A row of the schema's own columns arrives as a partial record, which may hold computed fields too. */
    private static @Nullable Object onlyValue(Map<String, @Nullable Object> row, List<String> name, Class<?> element) {
        if (row instanceof SchemaRecord record) {
            boolean column = !name.isEmpty()
                    && record.schema().descriptor().findField(name.get(0)).isPresent();
            return column && !TypedRecord.class.isAssignableFrom(element) ? record.get(name.get(0)) : record;
        }
        return row.values().iterator().next();
    }

    @Nullable
    Object read(RepositoryMethod.MethodCall call) {
        JpqlParameters.Bound bound = parameters.bind(call.values(), ":p");
        Map<String, @Nullable Object> named = new HashMap<>();
        bound.values().forEach(value -> named.put("p" + (named.size() + 1), value));
        List<@Nullable Object> results = new ArrayList<>();
        records.query(bound.text(), named).forEach(row -> results.add(result.apply(row)));
        if (method.shape() == RepositoryMethod.Shape.MANY) {
            return results;
        } else if (results.size() > 1) {
            throw new IncorrectResultSizeDataAccessException(1, results.size());
        }
        Class<?> returned = method.declaration().getReturnType();
        Object only = results.isEmpty() ? null : results.get(0);
        return returned.isPrimitive() ? JavaValues.shown(only, returned) : only;
    }
}

package dev.rubric.spring.data;

import jakarta.persistence.LockModeType;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.data.repository.core.RepositoryInformation;

/** Finds the annotations on a repository's methods that would have no effect. */
final class MethodAnnotations {
    private static final String JPA = "org.springframework.data.jpa.repository.";
    private static final String LOCK = JPA + "Lock";
    private static final String QUERY = JPA + "Query";
    private static final Set<String> OF_QUERIES = Set.of(LOCK, QUERY, Query.class.getName(), Includes.class.getName());
    private static final String NO_SQL = "declare a @view, or run the SQL in a custom fragment";
    private static final Map<String, String> INSTEAD = Map.of(
            JPA + "EntityGraph", "use @Includes",
            JPA + "Modifying", "write a default method that calls store().where(...).updateAll(...) or deleteAll()",
            JPA + "NativeQuery", NO_SQL);

    private MethodAnnotations() {}

    static void check(RepositoryInformation repository) {
        for (Method method : repository.getRepositoryInterface().getMethods()) {
            String problem = method.isBridge() ? null : problemOf(method, repository);
            if (problem != null) {
                throw new IllegalStateException(
                        repository.getRepositoryInterface().getName() + "." + method.getName() + ": " + problem);
            }
        }
    }

    private static @Nullable String problemOf(Method method, RepositoryInformation repository) {
        boolean query = repository.isQueryMethod(method);
        for (MergedAnnotation<Annotation> annotation : MergedAnnotations.from(method)) {
            Class<?> type = annotation.getType();
            String name = "@" + type.getSimpleName();
            if (OF_QUERIES.contains(type.getName())) {
                if (!query) {
                    return name + " works only on a method whose query is derived from its name or given by @Query;"
                            + " declare such a method under another name";
                } else if (type.getName().equals(QUERY)) {
                    String unsupported = unsupportedIn(annotation);
                    if (unsupported != null) {
                        return unsupported;
                    }
                }
            } else if (type.getName().startsWith(JPA)) {
                return "Spring Data JPA's " + name + " has no effect on a Rubric repository; "
                        + INSTEAD.getOrDefault(type.getName(), "remove it");
            }
        }
        boolean inherited = !query
                && !method.isDefault()
                && !repository.isCustomMethod(method)
                && method.getName().startsWith("find");
        return inherited && !repository.getReturnedDomainClass(method).isAssignableFrom(repository.getDomainType())
                ? "an inherited method cannot return a projection; name it like findAllBy or findSummaryById"
                : null;
    }

    /** Of Spring Data JPA's {@code @Query}, only the text can be used. */
    private static @Nullable String unsupportedIn(MergedAnnotation<Annotation> query) {
        if (query.getBoolean("nativeQuery")) {
            return "A Rubric repository runs no native query; " + NO_SQL;
        }
        return query.asMap().keySet().stream()
                .filter(attribute -> !attribute.equals("value") && query.hasNonDefaultValue(attribute))
                .map(attribute -> "`" + attribute + "` of @Query has no effect on a Rubric repository; remove it")
                .findFirst()
                .orElse(null);
    }

    /** The text of Rubric's {@code @Query} or of Spring Data JPA's. */
    static @Nullable String jpqlOf(Method method) {
        MergedAnnotations annotations = MergedAnnotations.from(method, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY);
        return annotations
                .get(Query.class)
                .getValue("value", String.class)
                .or(() -> annotations.get(QUERY).getValue("value", String.class))
                .orElse(null);
    }

    /** Spring Data JPA's {@code @Lock}, which need not be on the class path. */
    static LockModeType lockOf(Method method) {
        return MergedAnnotations.from(method)
                .get(LOCK)
                .getValue("value", LockModeType.class)
                .orElse(LockModeType.NONE);
    }
}

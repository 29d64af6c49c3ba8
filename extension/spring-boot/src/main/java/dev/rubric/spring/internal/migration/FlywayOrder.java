package dev.rubric.spring.internal.migration;

import static java.util.Objects.requireNonNull;

import dev.rubric.Schemas;
import dev.rubric.internal.bridge.FailureCauses;
import dev.rubric.internal.bridge.SchemaAccess;
import dev.rubric.jpa.internal.entity.SchemaSource;
import dev.rubric.spring.internal.startup.RubricProperties;
import java.sql.SQLException;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.boot.diagnostics.FailureAnalyzer;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;

/** Explains a Flyway script that failed because a schema's table was not there yet. Other failures stay Flyway's. */
record FlywayOrder(Environment environment) implements FailureAnalyzer {
    private static final String UNDEFINED_TABLE = "42P01";

    @Override
    public @Nullable FailureAnalysis analyze(Throwable failure) {
        List<Throwable> fromFlyway = FailureCauses.of(failure)
                .dropWhile(cause -> !cause.getClass().getName().startsWith("org.flywaydb."))
                .toList();
        return fromFlyway.stream()
                .filter(cause -> cause instanceof SQLException sql && UNDEFINED_TABLE.equals(sql.getSQLState()))
                .flatMap(cause -> tablesIn(String.valueOf(cause.getMessage())).stream())
                .findFirst()
                .map(table -> new FailureAnalysis(
                        "A Flyway script needs the table " + table + ", which belongs to a Rubric schema and does not"
                                + " exist yet.\n\n" + fromFlyway.get(0).getMessage(),
                        """
                        If Rubric runs the changelog, set rubric.migrations.before-flyway=true, so that it runs first.
                        If Flyway is to run everything, export the changelog with `rubric flyway`, and give your script a
                        version after the script that creates the table.\
                        """,
                        failure))
                .orElse(null);
    }

    /** A context that has failed makes no beans, so the files are read again. Boot ignores an analyzer that throws. */
    private Schemas declared() {
        Schemas.Builder builder = SchemaAccess.tolerantBuilder();
        SchemaSource.addPlaces(
                builder,
                Binder.get(environment)
                        .bindOrCreate("rubric", RubricProperties.class)
                        .schemas(),
                requireNonNull(ClassUtils.getDefaultClassLoader()));
        return builder.build();
    }

    /** The server quotes the name in every language, though not always with the same marks. */
    private List<String> tablesIn(String message) {
        return declared().all().stream()
                .filter(schema -> !schema.descriptor().isView())
                .flatMap(schema -> schema.descriptor().table().stream())
                .filter(table -> Pattern.compile("[\"«»]\\h?(\\w+\\.)?" + Pattern.quote(table) + "\\h?[\"«»]")
                        .matcher(message)
                        .find())
                .toList();
    }
}

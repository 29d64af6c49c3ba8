package dev.rubric.spring.internal.migration;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.MigrationInfo;
import org.flywaydb.core.api.MigrationState;
import org.springframework.context.ApplicationContext;
import org.springframework.util.ClassUtils;

/**
 * What the application's Flyway knows.
 *
 * @param runsChangelog whether it has scripts that were exported from a changelog
 * @param future the scripts that the database has run, and that are newer than this application
 */
record FlywayHistory(boolean present, boolean runsChangelog, List<String> pending, List<String> future) {
    private static final Pattern EXPORTED = Pattern.compile("V\\d+\\.\\d{4}\\.\\d+__rubric_");

    static FlywayHistory of(ApplicationContext context) {
        return ClassUtils.isPresent("org.flywaydb.core.Flyway", FlywayHistory.class.getClassLoader())
                ? Reader.read(context)
                : new FlywayHistory(false, false, List.of(), List.of());
    }

    /** A class apart, since Flyway is optional. */
    static final class Reader {
        private Reader() {}

        private static FlywayHistory read(ApplicationContext context) {
            return read(context.getBeanProvider(Flyway.class).stream().toList());
        }

        static FlywayHistory read(List<Flyway> runners) {
            List<MigrationInfo> scripts = runners.stream()
                    .flatMap(flyway -> Stream.of(flyway.info().all()))
                    .toList();
            return new FlywayHistory(
                    !runners.isEmpty(),
                    scripts.stream().map(MigrationInfo::getScript).anyMatch(EXPORTED.asPredicate()),
                    named(scripts, List.of(MigrationState.PENDING, MigrationState.IGNORED)),
                    named(scripts, List.of(MigrationState.FUTURE_SUCCESS)));
        }

        private static List<String> named(List<MigrationInfo> scripts, List<MigrationState> states) {
            return scripts.stream()
                    .filter(script -> states.contains(script.getState()))
                    .map(MigrationInfo::getScript)
                    .toList();
        }
    }
}

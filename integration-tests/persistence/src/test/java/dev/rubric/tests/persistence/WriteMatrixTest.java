package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.Schemas;
import dev.rubric.ValidationError;
import dev.rubric.jpa.Records;
import dev.rubric.testing.TestDatabase;
import dev.rubric.tests.persistence.WritePath.Route;
import dev.rubric.tests.persistence.WriteRule.Trial;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.hibernate.context.spi.CurrentTenantIdentifierResolver;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Every one of {@link WriteRules} on every one of {@link WritePaths}. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class WriteMatrixTest {
    private static final String RESOLVER = "hibernate.tenant_identifier_resolver";

    private final FixedTenant tenant = new FixedTenant(Long.toString(MemberTable.OWN_TENANT));
    private final RecordedHooks hooks = new RecordedHooks();
    private final Schemas schemas = MemberTable.schemas(hooks, onH2());
    private final List<WritePath> paths = new ArrayList<>(WritePaths.all());
    private TestDatabase postgres;
    private Database immediate;
    private Database deferred;

    private record FixedTenant(String tenant) implements CurrentTenantIdentifierResolver<String> {
        @Override
        public String resolveCurrentTenantIdentifier() {
            return tenant;
        }

        @Override
        public boolean validateExistingCurrentSessions() {
            return false;
        }
    }

    static class OnH2Test extends WriteMatrixTest {
        @Override
        boolean onH2() {
            return true;
        }
    }

    boolean onH2() {
        return false;
    }

    @BeforeAll
    void open(@TempDir Path folder) throws IOException {
        String url = "jdbc:h2:mem:matrix";
        paths.add(WritePaths.DEFERRED_PERSIST);
        if (!onH2()) {
            postgres = Database.migrated(schemas);
            url = postgres.url();
            paths.addAll(new ImportPaths(folder, MemberTable.declarations(false), url).all());
        }
        immediate = new Database(url, schemas, Map.of(RESOLVER, tenant, Records.ACTOR, AuthorRules.SUPPLIER));
        deferred = new Database(
                url,
                schemas,
                Map.of(
                        "rubric.persist",
                        "deferred",
                        "hibernate.hbm2ddl.auto",
                        "none",
                        RESOLVER,
                        tenant,
                        Records.ACTOR,
                        AuthorRules.SUPPLIER));
        immediate.sql("insert into \"teams\" (\"id\") values (1), (2)");
    }

    @AfterAll
    void close() {
        deferred.close();
        immediate.close();
        if (postgres != null) {
            postgres.close();
        }
    }

    Stream<Arguments> cells() {
        return Stream.of(WriteRules.all().stream(), ColumnRules.all(), TenantRules.all(), AuthorRules.all())
                .flatMap(rules -> rules)
                .flatMap(rule -> paths.stream()
                        .filter(path -> rule.appliesTo(path, onH2()))
                        .map(path -> Arguments.of(rule, path)));
    }

    @ParameterizedTest(name = "{0}, by {1}")
    @MethodSource("cells")
    void aRuleHasOneResultOnEveryPath(WriteRule rule, WritePath path) {
        Trial trial = rule.check(path, path.route() == Route.DEFERRED_RECORD ? deferred : immediate, hooks);

        WriteReport report = trial.report();
        if (report.affected() != null) {
            assertThat(report.affected())
                    .as("the count")
                    .isEqualTo(trial.touchedKeys().size());
        }
        if (report.returned() != null) {
            assertThat(report.returned())
                    .as("the returned record")
                    .isEqualTo(trial.after().get(report.returned().get("id")));
        }
        if (report.refusal() != null) {
            assertThat(report.refusal().schemaName())
                    .isEqualTo(trial.store().schema().name());
            assertThat(report.refusal().errors())
                    .extracting(ValidationError::row)
                    .containsOnly(path.route() == Route.MANY_RECORDS ? 0 : ValidationError.NO_ROW);
        }
    }
}

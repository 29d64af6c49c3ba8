package dev.rubric.tests.persistence;

import static dev.rubric.tests.persistence.MemberTable.FOREIGN;
import static dev.rubric.tests.persistence.MemberTable.OTHER_TENANT;
import static dev.rubric.tests.persistence.MemberTable.OWN_TENANT;
import static dev.rubric.tests.persistence.MemberTable.STORED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.tests.persistence.WritePath.Route;
import dev.rubric.tests.persistence.WritePath.Verb;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** The rules of a write in a tenant. {@link WriteRule} checks after each that the other tenant's rows are as they were. */
final class TenantRules {
    private TenantRules() {}

    static Stream<WriteRule> all() {
        return Stream.concat(
                Stream.of(MemberTable.TENANT, MemberTable.TENANT_HOOKED).flatMap(TenantRules::in), hooks());
    }

    private static Stream<WriteRule> in(MemberTable table) {
        Function<String, WriteRule> creating = name -> on(table, WriteRule.creating(name + ", in " + table));
        Function<String, WriteRule> changing = name -> on(table, WriteRule.changing(name + ", in " + table));
        Function<String, WriteRule> deleting = name -> on(table, WriteRule.deleting(name + ", in " + table));
        return Stream.concat(
                Stream.of(creating, changing).flatMap(TenantRules::either),
                Stream.of(
                        creating.apply("a request's tenant is ignored")
                                .given("org", OTHER_TENANT)
                                .asRequest()
                                .stores("org", OWN_TENANT),
                        creating.apply("another tenant's key and code are free")
                                .where(path -> path.verb() != Verb.MERGE)
                                .given("id", FOREIGN, "code", "zed")
                                .stores("id", FOREIGN, "org", OWN_TENANT),
                        changing.apply("another tenant's row is missing")
                                .where(path -> path.verb() == Verb.UPDATE && path.route() != Route.COMMAND)
                                .given("id", FOREIGN, "name", "Taken")
                                .writesNothing(),
                        changing.apply("a record that was read keeps its tenant")
                                .asRead(record -> record.set("org", OTHER_TENANT))
                                .isRefusedInJava("org CHECK"),
                        deleting.apply("only the tenant's row goes")
                                .then(trial -> assertThat(trial.touchedKeys()).containsExactly(STORED)),
                        deleting.apply("another tenant's row is missing")
                                .given("id", FOREIGN)
                                .writesNothing(),
                        deleting.apply("a contrary tenant is an error")
                                .where(WritePath::takesRecords)
                                .given("org", OTHER_TENANT)
                                .isRefusedInJava("org CHECK")));
    }

    private static Stream<WriteRule> either(Function<String, WriteRule> writing) {
        return Stream.of(
                writing.apply("the tenant is filled in, and another's unique values are free")
                        .given("email", "zed@example.com", "teamId", 2, "seat", 5)
                        .stores("org", OWN_TENANT, "email", "zed@example.com"),
                writing.apply("a contrary tenant is an error")
                        .notBy(Route.QUERY)
                        .given("org", OTHER_TENANT, "note", "moved")
                        .isRefusedInJava("org CHECK"),
                writing.apply("a unique value is taken, and the message names no tenant")
                        .given("email", "bob@example.com")
                        .isRefusedByDatabase("email UNIQUE")
                        .then(trial -> Optional.ofNullable(trial.report().refusal())
                                .ifPresent(refusal -> assertThat(
                                                refusal.errors().get(0).message())
                                        .doesNotContainIgnoringCase("org"))),
                writing.apply("a value may be taken across tenants")
                        .given("card", "z-card")
                        .isRefusedByDatabase("card UNIQUE"),
                writing.apply("a reference cannot reach another tenant's row")
                        .given("mentorId", FOREIGN)
                        .isRefusedByDatabase("mentorId REFERENCE"));
    }

    private static Stream<WriteRule> hooks() {
        return Stream.<Function<String, WriteRule>>of(WriteRule::creating, WriteRule::changing)
                .flatMap(writing -> Stream.of(
                        writing.apply("a hook sees the tenant")
                                .hook("beforeValidation", record -> record.set("note", "of " + record.get("org")))
                                .stores("note", "of " + OWN_TENANT),
                        writing.apply("a hook cannot change the tenant")
                                .hook("beforeSave", record -> record.set("org", OTHER_TENANT))
                                .isRefusedInJava("org CHECK")))
                .map(rule ->
                        on(MemberTable.TENANT_HOOKED, rule).given("high", 20).notBy(Route.QUERY));
    }

    private static WriteRule on(MemberTable table, WriteRule rule) {
        return rule.in(table).where(ColumnRules::isDistinct);
    }
}

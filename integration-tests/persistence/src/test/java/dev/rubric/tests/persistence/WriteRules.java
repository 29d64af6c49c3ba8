package dev.rubric.tests.persistence;

import static dev.rubric.tests.persistence.MemberTable.DELETED;
import static dev.rubric.tests.persistence.MemberTable.HARD;
import static dev.rubric.tests.persistence.MemberTable.HOOKED;
import static dev.rubric.tests.persistence.MemberTable.HOOKED_IN_BULK;
import static dev.rubric.tests.persistence.MemberTable.LONG_AGO;
import static dev.rubric.tests.persistence.MemberTable.RIVAL;
import static dev.rubric.tests.persistence.MemberTable.RULED;
import static dev.rubric.tests.persistence.MemberTable.STORED;
import static dev.rubric.tests.persistence.MemberTable.STORED_VERSION;
import static dev.rubric.tests.persistence.WritePath.Route.COMMAND;
import static dev.rubric.tests.persistence.WritePath.Route.ENTITY;
import static dev.rubric.tests.persistence.WritePath.Route.MANY_RECORDS;
import static dev.rubric.tests.persistence.WritePath.Route.QUERY;
import static dev.rubric.tests.persistence.WriteRule.changing;
import static dev.rubric.tests.persistence.WriteRule.creating;
import static dev.rubric.tests.persistence.WriteRule.deleting;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.SchemaRecord;
import dev.rubric.jpa.RecordStore;
import dev.rubric.tests.persistence.WritePath.Verb;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** The rules of a write, on the rows of {@link MemberTable}. A rule leaves out a path only where the manual does. */
final class WriteRules {
    private static final String EARLIER = "2011-02-03T04:05:06.000007Z";
    private static final String LATER = "2012-03-04T05:06:07Z";

    private static final String CREATE_HOOKS =
            "beforeValidation afterValidation beforeSave beforeCreate afterCreate afterSave afterCommit";
    private static final String UPDATE_HOOKS =
            "beforeValidation afterValidation beforeSave beforeUpdate afterUpdate afterSave afterCommit";
    private static final String SAVE_HOOKS = "beforeValidation afterValidation beforeSave afterSave afterCommit";
    private static final String DESTROY_HOOKS = "beforeDestroy afterDestroy afterCommit";

    private WriteRules() {}

    static List<WriteRule> all() {
        return Stream.of(
                        either(WriteRules::validation),
                        either(WriteRules::constraints),
                        either(WriteRules::beforeHooks),
                        suppliedFields(),
                        keys(),
                        stamps(),
                        deletes(),
                        transforms(),
                        hookOrder())
                .flatMap(rules -> rules)
                .toList();
    }

    private static SchemaRecord veto(SchemaRecord record) {
        return record.withError("name", "VETO", "Not this one");
    }

    private static SchemaRecord stamp(SchemaRecord record) {
        return record.set("note", "stamped");
    }

    /** Rules that hold alike for a new row and a stored one. */
    private static Stream<WriteRule> either(Function<Function<String, WriteRule>, Stream<WriteRule>> rules) {
        return Stream.concat(rules.apply(WriteRule::creating), rules.apply(WriteRule::changing));
    }

    private static Stream<WriteRule> validation(Function<String, WriteRule> writing) {
        return Stream.of(
                writing.apply("a required field cannot be null")
                        .given("name", null)
                        .isRefusedInJava("name REQUIRED"),
                writing.apply("a value must be of its type").given("low", "few").isRefusedInJava("low TYPE"),
                writing.apply("an enum has only its members")
                        .given("tier", "tin")
                        .isRefusedInJava("tier ENUM"),
                writing.apply("a decimal is never rounded")
                        .given("fee", "1.005")
                        .isRefusedInJava("fee PRECISION"),
                writing.apply("every field's error is reported")
                        .given("name", "x", "email", "nobody", "tags", List.of("ok", "Not Ok"), "low", -1)
                        .isRefusedInJava("name MIN_LENGTH", "email FORMAT", "tags[1] FORMAT", "low MIN_VALUE"),
                writing.apply("a check holds")
                        .given("low", 7, "high", 6)
                        .isRefused("high CHECK")
                        .notBy(QUERY),
                writing.apply("values are coerced and cast")
                        .given("email", " NEW@Example.com ", "high", "12", "tags", List.of("x", "y"))
                        .stores("email", "new@example.com", "high", 12, "tags", List.of("x", "y")),
                writing.apply("text stays text")
                        .given("note", "'; \\N\t\"{a,b}\"\n?")
                        .stores("note", "'; \\N\t\"{a,b}\"\n?"),
                writing.apply("empty text is not null").given("note", "").stores("note", ""),
                writing.apply("a null sets the default").given("tier", null).stores("tier", "basic"),
                writing.apply("a field rule in Java holds")
                        .in(RULED)
                        .given("note", "rude")
                        .isRefusedInJava("note RUDE"),
                writing.apply("the caller's own error refuses")
                        .given("note", "x")
                        .asRecord(WriteRules::veto)
                        .isRefusedInJava("name VETO"));
    }

    private static Stream<WriteRule> constraints(Function<String, WriteRule> writing) {
        return Stream.of(
                writing.apply("a unique value is taken")
                        .given("email", "bob@example.com")
                        .isRefusedByDatabase("email UNIQUE"),
                writing.apply("a value is taken within its scope")
                        .given("teamId", 1, "seat", 2)
                        .isRefusedByDatabase("seat UNIQUE"),
                writing.apply("the value is free in another scope")
                        .given("teamId", 2, "seat", 2)
                        .stores("teamId", 2, "seat", 2),
                writing.apply("a reference needs its target")
                        .given("teamId", 9)
                        .isRefusedByDatabase("teamId REFERENCE"),
                writing.apply("a deleted row's unique value is free")
                        .notOnH2()
                        .given("email", "cy@example.com")
                        .stores("email", "cy@example.com"));
    }

    private static Stream<WriteRule> beforeHooks(Function<String, WriteRule> writing) {
        Function<String, WriteRule> hooked =
                name -> writing.apply(name).in(HOOKED).given("high", 20).notBy(QUERY);
        Function<String, WriteRule> inBulk =
                name -> hooked.apply("under hooksInBulk, " + name).in(HOOKED_IN_BULK);
        return Stream.of(
                hooked.apply("beforeValidation may fix the input")
                        .given("name", "x")
                        .hook("beforeValidation", record -> record.set("name", "Fixed"))
                        .stores("name", "Fixed"),
                hooked.apply("beforeValidation may refuse")
                        .hook("beforeValidation", WriteRules::veto)
                        .isRefusedInJava("name VETO"),
                hooked.apply("beforeSave may change a field")
                        .where(WritePath::runsSaveHooks)
                        .hook("beforeSave", WriteRules::stamp)
                        .stores("note", "stamped"),
                hooked.apply("beforeSave may refuse")
                        .where(WritePath::runsSaveHooks)
                        .hook("beforeSave", WriteRules::veto)
                        .isRefusedInJava("name VETO"),
                hooked.apply("beforeCreate or beforeUpdate may refuse")
                        .where(WritePath::runsEveryHook)
                        .hook("beforeCreate", WriteRules::veto)
                        .hook("beforeUpdate", WriteRules::veto)
                        .isRefusedInJava("name VETO"),
                inBulk.apply("beforeSave may change a field")
                        .hook("beforeSave", WriteRules::stamp)
                        .stores("note", "stamped", "high", 20),
                inBulk.apply("beforeCreate or beforeUpdate may change a field")
                        .hook("beforeCreate", WriteRules::stamp)
                        .hook("beforeUpdate", WriteRules::stamp)
                        .stores("note", "stamped"),
                inBulk.apply("what a hook changes is validated")
                        .hook("beforeSave", record -> record.set("name", "x"))
                        .isRefusedInJava("name MIN_LENGTH"),
                inBulk.apply("beforeSave may refuse")
                        .hook("beforeSave", WriteRules::veto)
                        .isRefusedInJava("name VETO"));
    }

    private static Stream<WriteRule> suppliedFields() {
        return Stream.of(
                creating("a required field cannot be absent").without("name").isRefusedInJava("name REQUIRED"),
                creating("an absent field has its default, or is null")
                        .stores("tier", "basic", "note", null, "deletedAt", null),
                changing("an absent field is kept, though it has a default")
                        .given("name", "Lady")
                        .changesOnly("name"),
                changing("a null clears a field")
                        .given("note", null)
                        .stores("note", null)
                        .changesOnly("note"),
                changing("a record that was read writes what changed")
                        .asRead(read -> read.set("high", 10))
                        .changesOnly("high"),
                changing("a record that was read and not changed is not written")
                        .asRead(read -> read)
                        .writesNothing(),
                changing("an unchanged record with the caller's error is refused")
                        .asRead(WriteRules::veto)
                        .isRefusedInJava("name VETO"),
                changing("the stored values again are not written")
                        .notBy(QUERY)
                        .given("name", "Ada", "email", " ADA@example.com", "tags", List.of("a"), "fee", "1.5")
                        .writesNothing(),
                changing("a check sees the patch laid over the row")
                        .notBy(QUERY)
                        .given("high", 4)
                        .isRefused("high CHECK"),
                changing("the table holds a check that Java cannot see")
                        .where(path -> path.route() == QUERY)
                        .notOnH2()
                        .given("high", 4)
                        .isRefusedByDatabase("high CHECK"),
                creating("an ensure holds").in(RULED).given("tier", "gold").isRefusedInJava("note CHECK"),
                changing("an ensure sees the patch laid over the row")
                        .in(RULED)
                        .notBy(QUERY)
                        .given("note", null)
                        .isRefusedInJava("note CHECK"));
    }

    private static Stream<WriteRule> keys() {
        return Stream.of(
                creating("a key is generated")
                        .then(trial ->
                                assertThat(trial.row().get("id", Long.class)).isGreaterThanOrEqualTo(100)),
                creating("a null key is generated")
                        .given("id", null)
                        .then(trial ->
                                assertThat(trial.row().get("id", Long.class)).isGreaterThanOrEqualTo(100)),
                creating("a given key is kept, and never generated later")
                        .prepared(WriteRules::withTheKeyAfterNext)
                        .then(trial -> {
                            assertThat(trial.row().get("id"))
                                    .isEqualTo(trial.input().get("id"));
                            assertThat(List.of(generatedKey(trial.store(), "x"), generatedKey(trial.store(), "y")))
                                    .doesNotContain(trial.row().get("id", Long.class));
                        }),
                creating("a stored key is taken")
                        .where(path -> path.verb() == Verb.INSERT || path.verb() == Verb.UPSERT)
                        .given("id", RIVAL)
                        .isRefusedByDatabase("id UNIQUE"),
                creating("a deleted row's key is taken").given("id", DELETED).isRefused("id UNIQUE"),
                creating("a deleted row's code makes a new row")
                        .notOnH2()
                        .given("code", "cy")
                        .stores("code", "cy", "version", 0),
                updatingOnly("a missing row is left missing")
                        .given("id", 77L, "name", "Nobody")
                        .writesNothing(),
                updatingOnly("a deleted row is absent")
                        .given("id", DELETED, "name", "Ghost")
                        .writesNothing());
    }

    /** The command's {@code --update} refuses a row that it cannot find. */
    private static WriteRule updatingOnly(String name) {
        return changing(name).where(path -> path.verb() == Verb.UPDATE).notBy(COMMAND);
    }

    private static Map<String, ?> withTheKeyAfterNext(RecordStore store, Map<String, Object> data) {
        data.put("id", generatedKey(store, "probe") + 2);
        return data;
    }

    private static long generatedKey(RecordStore store, String code) {
        return store.insert(Map.of("code", code, "name", "Probe")).get("id", Long.class);
    }

    /** A query has no version to check, and JPA leaves that of a managed entity to Hibernate. */
    private static Stream<WriteRule> stamps() {
        return Stream.of(
                creating("it has version 0, and one instant as both timestamps")
                        .stores("version", 0)
                        .then(trial -> assertThat(trial.row().get("createdAt", Instant.class))
                                .isAfter(LONG_AGO)
                                .isEqualTo(trial.row().get("updatedAt"))),
                creating("a supplied version is kept")
                        .notBy(ENTITY)
                        .given("version", 7)
                        .stores("version", 7),
                creating("supplied timestamps are kept")
                        .given("createdAt", EARLIER, "updatedAt", LATER)
                        .stores("createdAt", Instant.parse(EARLIER), "updatedAt", Instant.parse(LATER)),
                creating("a request gives neither version nor timestamps")
                        .given("version", 7, "createdAt", EARLIER)
                        .asRequest()
                        .stores("version", 0)
                        .then(trial -> assertThat(trial.row().get("createdAt", Instant.class))
                                .isAfter(LONG_AGO)),
                changing("a changed createdAt is written")
                        .given("createdAt", EARLIER)
                        .stores("createdAt", Instant.parse(EARLIER))
                        .changesOnly("createdAt"),
                changing("the current version passes")
                        .notBy(QUERY, ENTITY)
                        .given("version", STORED_VERSION, "name", "Lady")
                        .changesOnly("name"),
                changing("the current version alone writes nothing")
                        .notBy(QUERY, ENTITY)
                        .given("version", STORED_VERSION)
                        .writesNothing(),
                changing("a stale version is refused")
                        .notBy(QUERY, ENTITY)
                        .given("version", 2, "name", "Lady")
                        .isRefused("version STALE"),
                changing("a stale version alone is refused")
                        .notBy(QUERY, ENTITY)
                        .given("version", 2)
                        .isRefused("version STALE"),
                changing("a stale version with the stored values is refused")
                        .notBy(QUERY, ENTITY)
                        .given("version", 2, "name", "Ada")
                        .isRefused("version STALE"),
                changing("a request's stale version is refused")
                        .given("version", 2, "name", "Lady")
                        .where(WritePath::takesRecords)
                        .prepared((store, data) ->
                                store.schema().recordFromRequest(data).set("id", STORED))
                        .isRefused("version STALE"));
    }

    private static Stream<WriteRule> deletes() {
        return Stream.of(
                deleting("a soft delete stamps the row").changesOnly("deletedAt"),
                deleting("any other removes it").in(HARD).then(trial -> {
                    assertThat(trial.row()).isNull();
                    assertThat(trial.touchedKeys()).containsExactly(STORED);
                }),
                deleting("a row that is referred to stays")
                        .in(HARD)
                        .given("id", RIVAL)
                        .isRefusedByDatabase("id REFERENCE"),
                deleting("a missing row counts for nothing").given("id", 77L).writesNothing(),
                deleting("a deleted row is absent").given("id", DELETED).writesNothing(),
                deleting("the current version passes").asRead(read -> read).changesOnly("deletedAt"),
                deleting("other fields are not written")
                        .asRead(read -> read.set("name", "Lady"))
                        .changesOnly("deletedAt"),
                deleting("a stale version is refused")
                        .notBy(QUERY, ENTITY)
                        .given("version", 2)
                        .isRefused("version STALE"),
                deleting("a stale version is refused with no soft delete")
                        .in(HARD)
                        .notBy(QUERY, ENTITY)
                        .given("version", 2)
                        .isRefused("version STALE"),
                deleting("beforeDestroy may refuse")
                        .in(HOOKED)
                        .where(WritePath::runsEveryHook)
                        .hook("beforeDestroy", WriteRules::veto)
                        .isRefusedInJava("name VETO"),
                deleting("under hooksInBulk, beforeDestroy may refuse")
                        .in(HOOKED_IN_BULK)
                        .notBy(QUERY)
                        .hook("beforeDestroy", WriteRules::veto)
                        .isRefusedInJava("name VETO"));
    }

    private static Stream<WriteRule> transforms() {
        return Stream.of(
                creating("a transform makes its field")
                        .in(RULED)
                        .where(WritePath::takesRecords)
                        .given("first", "new", "last", "comer")
                        .stores("slug", "new-comer"),
                changing("a transform whose keys are supplied changes its field")
                        .in(RULED)
                        .where(WritePath::takesRecords)
                        .given("first", "ada", "last", "byron")
                        .stores("slug", "ada-byron")
                        .changesOnly("slug"),
                changing("a transform with none of its keys leaves its field")
                        .in(RULED)
                        .given("name", "Lady")
                        .changesOnly("name"),
                changing("so it does for a record that was read")
                        .in(RULED)
                        .asRead(read -> read.set("name", "Lady"))
                        .changesOnly("name"));
    }

    private static Stream<WriteRule> hookOrder() {
        return Stream.of(
                        hookOrder(WriteRule::creating, CREATE_HOOKS, "beforeValidation"),
                        hookOrder(name -> changing(name).given("name", "Lady"), UPDATE_HOOKS, "beforeValidation"),
                        hookOrder(WriteRule::deleting, DESTROY_HOOKS, ""))
                .flatMap(rules -> rules);
    }

    private static Stream<WriteRule> hookOrder(Function<String, WriteRule> writing, String every, String forMany) {
        return Stream.of(
                writing.apply("one record runs every hook")
                        .in(HOOKED)
                        .where(WritePath::runsEveryHook)
                        .runs(every),
                writing.apply("save and upsert of one record run the save hooks")
                        .in(HOOKED)
                        .where(path -> path.runsSaveHooks() && !path.runsEveryHook())
                        .runs(SAVE_HOOKS),
                writing.apply("many records run no hook past beforeValidation")
                        .in(HOOKED)
                        .where(path -> path.route() == MANY_RECORDS)
                        .runs(forMany),
                writing.apply("under hooksInBulk, every hook runs")
                        .in(HOOKED_IN_BULK)
                        .notBy(QUERY)
                        .runs(every),
                writing.apply("a query runs no hook, even under hooksInBulk")
                        .in(HOOKED_IN_BULK)
                        .where(path -> path.route() == QUERY)
                        .runs(""));
    }
}

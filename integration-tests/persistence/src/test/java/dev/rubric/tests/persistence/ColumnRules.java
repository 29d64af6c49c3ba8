package dev.rubric.tests.persistence;

import static dev.rubric.tests.persistence.WritePath.Route.ENTITY;
import static dev.rubric.tests.persistence.WritePath.Route.QUERY;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.tests.persistence.WritePath.Verb;
import java.util.function.Function;
import java.util.stream.Stream;

/** The rules of a write on columns that the database fills or judges, with and without hooks. */
final class ColumnRules {
    private ColumnRules() {}

    static Stream<WriteRule> all() {
        return Stream.of(MemberTable.FILLED, MemberTable.FILLED_HOOKED).flatMap(ColumnRules::in);
    }

    private static Stream<WriteRule> in(MemberTable table) {
        Function<String, WriteRule> creating =
                name -> WriteRule.creating(name + ", in " + table).in(table).where(ColumnRules::isDistinct);
        Function<String, WriteRule> changing =
                name -> WriteRule.changing(name + ", in " + table).in(table).where(ColumnRules::isDistinct);
        return Stream.of(
                creating.apply("the database fills what is absent")
                        .stores("mark", "M", "rank", 7, "shout", "NEWCOMER")
                        .then(trial -> assertThat(trial.row().get("ticket")).isNotNull()),
                creating.apply("a given value is kept, unless it is generated")
                        .given("mark", "own", "rank", 2, "ticket", -5, "shout", "stale")
                        .stores("mark", "own", "rank", 2, "ticket", -5, "shout", "NEWCOMER"),
                creating.apply("a null is stored where it can be")
                        .notBy(ENTITY)
                        .given("mark", null, "rank", null)
                        .stores("mark", "M", "rank", null),
                creating.apply("a code is taken in any case")
                        .where(path -> path.verb() != Verb.UPSERT)
                        .given("code", "BOB")
                        .isRefusedByDatabase("code UNIQUE"),
                changing.apply("a generated column follows, and a JSON null stays")
                        .given("name", "Lady")
                        .stores("shout", "LADY")
                        .changesOnly("name", "shout"),
                changing.apply("a generated value that comes along is ignored")
                        .notBy(QUERY, ENTITY)
                        .given("name", "Lady", "shout", "ADA")
                        .stores("shout", "LADY"),
                changing.apply("a generated value cannot be changed")
                        .notBy(QUERY, WritePath.Route.COMMAND)
                        .given("shout", "QUIET")
                        .isRefusedInJava("shout CHECK"),
                changing.apply("nor in a record that was read")
                        .asRead(read -> read.set("name", "Lady").set("shout", "QUIET"))
                        .isRefusedInJava("shout CHECK"),
                changing.apply("a null is no default in a stored row")
                        .given("mark", null)
                        .isRefused("mark REQUIRED"),
                changing.apply("an upsert ignores case, and keeps the stored spelling")
                        .where(path -> path.verb() == Verb.UPSERT)
                        .given("code", "ADA", "rank", null)
                        .changesOnly("rank"),
                changing.apply("another spelling, or a null over a JSON null, is no change")
                        .notBy(QUERY, ENTITY)
                        .given("origin", "10.0.0.1/32", "prefs", null)
                        .writesNothing());
    }

    static boolean isDistinct(WritePath path) {
        return !path.name().startsWith("typed") && !path.name().endsWith("(stream)");
    }
}

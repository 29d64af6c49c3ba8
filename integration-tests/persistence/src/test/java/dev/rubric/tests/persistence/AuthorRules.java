package dev.rubric.tests.persistence;

import dev.rubric.tests.persistence.WritePath.Route;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The rules of {@code @authors}. The stored row was made by "founder" and last changed by "previous". */
final class AuthorRules {
    private static final String EDITOR = "O'Hara \\ \"?\"\t;";
    private static final ThreadLocal<String> ACTOR = new ThreadLocal<>();

    static final Supplier<String> SUPPLIER = ACTOR::get;

    private AuthorRules() {}

    static Stream<WriteRule> all() {
        MemberTable plain = MemberTable.AUTHORED;
        return Stream.of(
                        stamps(plain, EDITOR),
                        stamps(plain, null),
                        stamps(MemberTable.AUTHORED_HOOKED, EDITOR),
                        Stream.of(by(plain, EDITOR, WriteRule.changing("an unchanged row keeps its authors"))
                                .notBy(Route.QUERY)
                                .given("name", "Ada", "createdBy", "forged", "updatedBy", "forged")
                                .writesNothing()))
                .flatMap(rules -> rules);
    }

    private static Stream<WriteRule> stamps(MemberTable table, String actor) {
        String which = (actor == null ? "nobody" : "the actor") + ", whatever is supplied, in " + table;
        return Stream.of(
                        WriteRule.creating("both authors are " + which)
                                .given("createdBy", "forged", "updatedBy", "forged")
                                .stores("createdBy", actor, "updatedBy", actor),
                        WriteRule.changing("updatedBy is " + which)
                                .given("name", "Lady", "createdBy", "forged", "updatedBy", "forged")
                                .stores("createdBy", "founder", "updatedBy", actor)
                                .changesOnly("name", "updatedBy"),
                        WriteRule.deleting("updatedBy is " + which)
                                .stores("createdBy", "founder", "updatedBy", actor)
                                .changesOnly("deletedAt", "updatedBy"))
                .map(rule -> by(table, actor, rule));
    }

    private static WriteRule by(MemberTable table, String actor, WriteRule rule) {
        return rule.in(table).where(ColumnRules::isDistinct).prepared((store, data) -> {
            ACTOR.set(actor);
            return data;
        });
    }
}

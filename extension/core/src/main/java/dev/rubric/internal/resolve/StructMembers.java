package dev.rubric.internal.resolve;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.internal.syntax.Syntax;
import dev.rubric.internal.syntax.Syntax.Call;
import dev.rubric.internal.syntax.Syntax.Name;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The fields and directives of a schema, shape or mixin, with those of the mixins that it includes. */
final class StructMembers {
    private static final List<String> ANYWHERE = List.of("include", "strict", "check");
    static final List<String> ON_ENTITIES = List.of(
            "table",
            "view",
            "tenant",
            "primary",
            "unique",
            "index",
            "external",
            "unit",
            "idStart",
            "timestamps",
            "softDelete",
            "version",
            "authors",
            "history",
            "scope",
            "defaultScope");
    private static final Set<String> REPEATABLE = Set.of("include", "check", "unique", "index", "scope");
    private static final Set<String> BARE =
            Set.of("strict", "timestamps", "softDelete", "version", "authors", "history");

    private final String ownName;
    private final ResolverContext context;
    private final Map<String, List<Call>> directives = new HashMap<>();
    private final Map<String, Member> members = new LinkedHashMap<>();
    private final Set<String> included = new HashSet<>();

    /** @param lender the included mixin that brought the field; null for one of the struct's own */
    record Member(Syntax.Field field, @Nullable String lender) {}

    StructMembers(Syntax.Struct struct, ResolverContext context) {
        this.ownName = struct.name().text();
        this.context = context;
        gather(struct, null, List.of(ownName));
    }

    /** By name, in the order written. Relations are among them. */
    Map<String, Member> fields() {
        return members;
    }

    List<Call> directives(String directive) {
        return directives.getOrDefault(directive, List.of());
    }

    private void gather(Syntax.Struct struct, @Nullable String lender, List<String> path) {
        for (Syntax.Member member : struct.members()) {
            if (member instanceof Syntax.Field field) {
                if (members.putIfAbsent(field.name().text(), new Member(field, lender)) != null) {
                    context.duplicate("field", field.name());
                }
            } else if (member instanceof Syntax.Directive directive) {
                if (directive.call().name().text().equals("include")) {
                    include(directive.call(), lender, path);
                } else {
                    addDirective(directive.call(), struct);
                }
            }
        }
    }

    private void include(Call directive, @Nullable String lender, List<String> path) {
        if (directive.arguments().isEmpty()) {
            context.mistake(directive.at(), "this needs a mixin", "write `@include(Name)`");
        }
        for (Name name : context.names(directive.arguments(), "a mixin")) {
            Syntax.Definition definition = context.definitions().get(name.text());
            List<String> deeper =
                    Stream.concat(path.stream(), Stream.of(name.text())).toList();
            if (definition == null) {
                context.mistakes()
                        .addUnknown("mixin", name, context.definitions().keySet());
            } else if (!(definition instanceof Syntax.Struct mixin && mixin.kind() == Syntax.Kind.MIXIN)) {
                context.mistake(
                        name.at(),
                        "`" + name.text() + "` is not a mixin",
                        "declare it with `@mixin`, or use `.extend(...)`");
            } else if (path.contains(name.text())) {
                if (name.text().equals(ownName)) {
                    context.mistake(
                            name.at(), "mixin cycle: " + String.join(" -> ", deeper), "remove one of these includes");
                }
            } else if (path.size() > context.settings().limits().depth()) {
                context.mistake(name.at(), "mixins are included too deeply", "shorten the chain, or raise maxDepth");
            } else if (included.add(name.text())) {
                gather(mixin, requireNonNullElse(lender, name.text()), deeper);
            }
        }
    }

    private void addDirective(Call call, Syntax.Struct owner) {
        String word = call.name().text();
        if (!ANYWHERE.contains(word) && !ON_ENTITIES.contains(word)) {
            List<String> known = Stream.concat(ANYWHERE.stream(), ON_ENTITIES.stream())
                    .map(each -> "@" + each)
                    .toList();
            context.mistakes().addUnknown("directive", new Name("@" + word, call.at()), known);
        } else if (owner.kind() == Syntax.Kind.MIXIN) {
            context.mistake(
                    call.at(),
                    "a mixin holds only fields and `@include`",
                    "move `@" + word + "` to the schemas that include it");
        } else if (directives.containsKey(word) && !REPEATABLE.contains(word)) {
            context.duplicate("directive", new Name("@" + word, call.at()));
        } else {
            if (BARE.contains(word) && !call.arguments().isEmpty()) {
                context.mistake(call.at(), "`@" + word + "` takes no arguments", "remove the brackets");
            }
            directives.computeIfAbsent(word, unused -> new ArrayList<>()).add(call);
        }
    }
}

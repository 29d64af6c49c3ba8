package dev.rubric.notations.internal.english;

import dev.rubric.internal.model.Names;
import dev.rubric.internal.syntax.Mistakes;
import dev.rubric.internal.syntax.Syntax;
import dev.rubric.internal.syntax.Syntax.Argument;
import dev.rubric.internal.syntax.Syntax.Name;
import dev.rubric.notations.internal.text.SyntaxNodes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Lowers one record, once all its fields are known: scopes and relationships name other fields. */
final class EnglishRecord {
    private static final Map<String, String> TYPES =
            Map.of("number", "float", "integer", "int", "boolean", "bool", "array", "list", "timestamp", "datetime");
    private static final Set<String> TEMPORAL = Set.of("date", "time", "datetime");

    private final Name name;
    private final List<EnglishField> fields;
    private final Mistakes mistakes;
    private final Map<String, EnglishField> byColumn = new HashMap<>();
    private final List<Name> key;
    private final List<Syntax.Member> directives = new ArrayList<>();

    EnglishRecord(Name name, List<EnglishField> fields, Mistakes mistakes) {
        this.name = name;
        this.fields = fields;
        this.mistakes = mistakes;
        fields.forEach(field -> byColumn.putIfAbsent(Names.snakeCase(field.name.text()), field));
        this.key = fields.stream()
                .filter(field -> field.flag("primary").isPresent())
                .map(field -> field.name)
                .toList();
    }

    Syntax.Struct lower() {
        List<Syntax.Member> members = new ArrayList<>();
        if (key.isEmpty() && !byColumn.containsKey("id") && fields.stream().anyMatch(EnglishField::needsTable)) {
            members.add(SyntaxNodes.generatedKey(name.at()));
        }
        for (EnglishField field : fields) {
            EnglishField.Relationship relationship = field.relationship;
            Optional<Syntax.Call> type = relationship != null
                    ? belongsTo(field, relationship)
                    : Optional.ofNullable(field.type).map(written -> stored(field, written));
            type.ifPresent(call -> members.add(new Syntax.Field(field.name, call, title(field))));
        }
        if (key.size() > 1) {
            members.add(SyntaxNodes.directive("primary", key.get(1).at(), SyntaxNodes.words(key)));
        }
        members.addAll(directives);
        return new Syntax.Struct(Syntax.Kind.SCHEMA, name, List.copyOf(members));
    }

    private static List<Argument> title(EnglishField field) {
        String name = field.name.text();
        boolean saysMore = !field.label.equals(name) && !field.label.equals(Names.titleCase(name));
        return saysMore && field.relationship == null
                ? List.of(SyntaxNodes.literal("title", field.name.at(), field.label))
                : List.of();
    }

    private Syntax.Call stored(EnglishField field, Name written) {
        String type = TYPES.getOrDefault(written.text(), written.text());
        List<Argument> arguments = new ArrayList<>();
        if (type.equals("list")) {
            arguments.add(SyntaxNodes.flag("any", written.at()));
            arguments.add(SyntaxNodes.flag("nullableItems", written.at()));
        }
        field.flag("primary")
                .filter(at -> key.size() == 1)
                .ifPresent(at -> arguments.add(SyntaxNodes.flag("primary", at)));
        field.flag("required").ifPresent(at -> arguments.add(SyntaxNodes.flag("required", at)));
        unique(field).ifPresent(arguments::add);
        defaultOf(field, type).ifPresent(arguments::add);
        for (EnglishField.Rule rule : field.rules) {
            MustPhrase validation = rule.validation();
            if (validation.fits(type)) {
                arguments.add(SyntaxNodes.named(validation.constraint, rule.at(), rule.value()));
            } else {
                mistakes.add(
                        rule.at(),
                        "`" + validation.phrase + "` does not fit the " + written.text() + " field `"
                                + field.name.text() + "`",
                        "it applies to " + validation.fitting);
            }
        }
        Name target = field.references;
        if (target != null) {
            arguments.add(SyntaxNodes.named("references", target.at(), SyntaxNodes.word(target)));
        }
        return SyntaxNodes.call(type, written.at(), arguments);
    }

    private static Optional<Argument> defaultOf(EnglishField field, String type) {
        Syntax.Expression value = field.defaultValue;
        if (value instanceof Syntax.Literal literal && literal.value() == null) {
            return Optional.empty();
        } else if (value instanceof Syntax.Literal literal
                && "now".equals(literal.value())
                && TEMPORAL.contains(type)) {
            value = SyntaxNodes.word(new Name("now", literal.at()));
        }
        return Optional.ofNullable(value).map(given -> SyntaxNodes.named("default", given.at(), given));
    }

    /** A field has one {@code unique}, so each further scope is a directive. A globally unique value needs none. */
    private Optional<Argument> unique(EnglishField field) {
        List<Name> scopes =
                field.scopes.stream().flatMap(scope -> fieldOf(scope).stream()).toList();
        if (field.flag("primary").isPresent() && key.size() == 1) {
            return Optional.empty();
        } else if (field.flag("unique").isPresent() || scopes.isEmpty()) {
            return field.flag("unique").map(at -> SyntaxNodes.flag("unique", at));
        }
        scopes.stream()
                .skip(1)
                .forEach(scope -> directives.add(
                        SyntaxNodes.directive("unique", scope.at(), SyntaxNodes.words(List.of(field.name, scope)))));
        return Optional.of(SyntaxNodes.named("unique", scopes.get(0).at(), SyntaxNodes.word(scopes.get(0))));
    }

    /** For {@code "Tenant"}: {@code tenant_id}, else the one field that references Tenant, else {@code tenant}. */
    private Optional<Name> fieldOf(EnglishField.Scope scope) {
        if (scope.field() != null) {
            return Optional.of(scope.field());
        }
        String written = scope.name().text();
        String column = Names.snakeCase(written);
        Optional<EnglishField> found = Optional.ofNullable(byColumn.get(column + "_id"))
                .or(() -> soleReferenceTo(written))
                .or(() -> Optional.ofNullable(byColumn.get(column)));
        if (found.isEmpty()) {
            mistakes.add(
                    scope.name().at(),
                    name.text() + " has no field for the scope `" + written + "`",
                    "add a field `" + column + "_id`, or name one on the next line with `scope field is name`");
        }
        return found.map(field -> new Name(field.name.text(), scope.name().at()));
    }

    private Optional<EnglishField> soleReferenceTo(String target) {
        List<EnglishField> referring =
                fields.stream().filter(field -> refersTo(field, target)).toList();
        return referring.size() == 1 ? Optional.of(referring.get(0)) : Optional.empty();
    }

    private static boolean refersTo(EnglishField field, String target) {
        return field.references != null && field.references.text().equals(target);
    }

    private Optional<Syntax.Call> belongsTo(EnglishField field, EnglishField.Relationship relationship) {
        Name by = relationship.by();
        String target = relationship.target().text();
        EnglishField foreignKey = byColumn.get(Names.snakeCase(by.text()));
        if (!field.rules.isEmpty()
                || !field.flags.isEmpty()
                || !field.scopes.isEmpty()
                || field.defaultValue != null
                || field.references != null) {
            mistakes.add(
                    field.name.at(),
                    "the relationship `" + field.name.text() + "` stores nothing, so it takes no rules",
                    "move them to `" + by.text() + "`");
        }
        if (foreignKey == null) {
            mistakes.addUnknown("field", by, byColumn.keySet());
        } else if (!refersTo(foreignKey, target)) {
            mistakes.add(
                    by.at(),
                    "`" + by.text() + "` is not a foreign key to " + target,
                    "give it the rule `references \"" + target + "\"`");
        } else {
            Name keyField = new Name(foreignKey.name.text(), by.at());
            return Optional.of(SyntaxNodes.call(
                    "belongsTo",
                    relationship.target().at(),
                    List.of(
                            SyntaxNodes.unnamed(SyntaxNodes.word(relationship.target())),
                            SyntaxNodes.named("by", by.at(), SyntaxNodes.word(keyField)))));
        }
        return Optional.empty();
    }
}

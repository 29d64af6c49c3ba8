package dev.rubric.internal.resolve;

import dev.rubric.internal.model.EntityModel.Relation;
import dev.rubric.internal.model.Names;
import dev.rubric.internal.syntax.Literals;
import dev.rubric.internal.syntax.Syntax;
import dev.rubric.internal.syntax.Syntax.Call;
import dev.rubric.internal.syntax.Syntax.Name;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gathers one schema's relations and foreign keys, and adds the fields that a {@code belongsTo} lacks. */
final class RelationDrafts {
    private final ResolverContext context;
    private final Map<String, FieldDraft> declared;
    private final Map<String, FieldDraft> fields;
    private final Set<String> memberNames;
    private final List<RelationDraft> relations = new ArrayList<>();
    private final Map<List<FieldDraft>, ReferenceDraft> references = new LinkedHashMap<>();

    /** Fields are added to {@code fields}, which holds those that precede the member being read. */
    RelationDrafts(
            ResolverContext context,
            Map<String, FieldDraft> declared,
            Map<String, FieldDraft> fields,
            Set<String> memberNames) {
        this.context = context;
        this.declared = declared;
        this.fields = fields;
        this.memberNames = memberNames;
    }

    List<RelationDraft> all() {
        return relations;
    }

    /** In the order of their first fields. */
    List<ReferenceDraft> references() {
        List<FieldDraft> order = List.copyOf(fields.values());
        return references.values().stream()
                .sorted(Comparator.comparingInt(reference -> order.indexOf(reference.fields.get(0))))
                .toList();
    }

    /** The key fields of the {@code belongsTo} of this name; any other name itself. */
    List<Name> keyOf(Name name) {
        return relations.stream()
                .filter(relation -> relation.kind() == Relation.Kind.BELONGS_TO
                        && relation.name().text().equals(name.text()))
                .map(relation -> relation.by().stream()
                        .map(by -> new Name(by.text(), name.at()))
                        .toList())
                .findFirst()
                .orElse(List.of(name));
    }

    void takeReference(FieldDraft field) {
        Name target = field.options.name("references", "a schema");
        if (target != null) {
            refer(List.of(field), target).take(field.options, false);
        }
    }

    private ReferenceDraft refer(List<FieldDraft> from, Name target) {
        ReferenceDraft reference = references.computeIfAbsent(from, unused -> new ReferenceDraft(from, target));
        if (!reference.target.text().equals(target.text())) {
            context.mistake(
                    target.at(),
                    "`" + reference.spelling() + "` already refers to `" + reference.target.text() + "`",
                    "use another field");
        }
        from.stream()
                .filter(field -> field.reference == null || from.size() == 1)
                .forEach(field -> field.reference = reference);
        return reference;
    }

    void add(Syntax.Field member, @Nullable String lender) {
        Name name = member.name();
        Call type = member.type();
        String word = type.name().text();
        TypeOptions options = TypeResolver.options(type, context);
        Name target = context.names(TypeResolver.subjects(type), "a schema").stream()
                .findFirst()
                .orElse(null);
        if (target == null) {
            context.mistake(type.at(), "a relation needs its target", "write `" + word + "(Name)`");
            return;
        }
        List<Name> by = options.names("by", "a field");
        Relation.Kind kind = Relation.Kind.valueOf(Names.snakeCase(word).toUpperCase(Locale.ROOT));
        if (kind == Relation.Kind.BELONGS_TO) {
            Name usual = new Name(name.text() + (name.text().contains("_") ? "_id" : "Id"), name.at());
            belongsTo(member, lender, target, by.isEmpty() ? List.of(usual) : by, options);
        } else {
            relations.add(new RelationDraft(
                    name,
                    kind,
                    target,
                    by,
                    options.name("through", "a schema"),
                    options.action("onDelete"),
                    options.flag("owned"),
                    kind == Relation.Kind.HAS_MANY ? options.names("orderBy", "a field") : List.of()));
            options.refuseRest("`" + word + "`");
        }
    }

    /** A key of one field takes any of the relation's constraints; one of several takes only {@code required}. */
    private void belongsTo(
            Syntax.Field member, @Nullable String lender, Name target, List<Name> by, TypeOptions options) {
        boolean single = by.size() == 1;
        List<FieldDraft> key = new ArrayList<>();
        for (Name name : by) {
            FieldDraft field = keyField(name, single ? options : new TypeOptions(List.of(), context), lender);
            if (field == null) {
                return;
            } else if (key.contains(field)) {
                context.duplicate("field", name);
                return;
            }
            key.add(field);
        }
        refer(List.copyOf(key), target).take(options, true);
        TypeOptions shared = single ? options : options.split("required");
        key.forEach(field -> field.options.absorb(shared));
        if (!single) {
            options.refuseRest("a `belongsTo` of several fields");
        } else if (key.get(0).metadata.isEmpty()) {
            key.get(0).metadata = member.metadata();
        }
        if (single && standsFor(key.get(0), member.name().text())) {
            key.get(0).relation = member.name().text();
        }
        relations.add(new RelationDraft(
                member.name(),
                Relation.Kind.BELONGS_TO,
                target,
                key.stream().map(field -> field.name).toList(),
                null,
                null,
                false,
                List.of()));
    }

    /** A field that is declared under a name of its own, such as {@code isoCode}, keeps that name as its title. */
    private static boolean standsFor(FieldDraft key, String relation) {
        return (key.type == null && key.relation == null)
                || Names.snakeCase(key.name.text()).equals(Names.snakeCase(relation) + "_id");
    }

    private @Nullable FieldDraft keyField(Name name, TypeOptions optionsIfNew, @Nullable String lender) {
        FieldDraft field = Stream.of(name.text(), Names.snakeCase(name.text()))
                .flatMap(spelling -> Stream.of(FieldDraft.find(spelling, declared), fields.get(spelling)))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
        if (field != null) {
            return field;
        } else if (memberNames.contains(name.text()) || !Literals.isName(name.text())) {
            context.mistake(
                    name.at(), "`" + name.text() + "` cannot be this relation's key", "name another field with `by:`");
            return null;
        }
        FieldDraft added = new FieldDraft(name, null, optionsIfNew, List.of(), lender);
        fields.put(name.text(), added);
        return added;
    }
}

package dev.rubric.internal.resolve;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.EntityModel.Relation;
import dev.rubric.internal.syntax.Position;
import dev.rubric.internal.syntax.Syntax.Name;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds each relation's target, and the fields that it goes by. */
final class RelationResolver {
    private static final Pattern SORT_TERM = Pattern.compile("(?i)(-)?([^\\s.]+)(?:\\s+(asc|desc))?");

    private final ResolverContext context;
    private final Map<String, SchemaDraft> drafts;

    RelationResolver(ResolverContext context, Map<String, SchemaDraft> drafts) {
        this.context = context;
        this.drafts = drafts;
    }

    List<Relation> resolve(SchemaDraft owner) {
        List<Relation> resolved = new ArrayList<>();
        for (RelationDraft draft : owner.relations.all()) {
            Relation relation = resolve(owner, draft);
            if (relation != null && relation.owned()) {
                checkOwned(owner, draft, relation, resolved);
            }
            if (relation != null) {
                checkUnits(owner, draft, relation);
                resolved.add(relation);
            }
        }
        return List.copyOf(resolved);
    }

    private void checkUnits(SchemaDraft owner, RelationDraft draft, Relation relation) {
        SchemaDraft target = requireNonNull(drafts.get(relation.target()));
        if (relation.owned() && !owner.sharesUnit(target)) {
            context.mistake(
                    draft.name().at(),
                    "`" + target.name() + "` is in another persistence unit, and no transaction spans two, so this"
                            + " relation cannot be `owned`",
                    "remove `owned`, and save each through the store of its unit");
        } else if (!target.sharesUnit(requireNonNull(drafts.get(relation.holder())))) {
            context.mistake(
                    draft.name().at(),
                    "`" + relation.holder() + "` and `" + target.name()
                            + "` are in different persistence units, which no" + " query can join",
                    "write `hasMany(" + relation.holder() + ")`, and follow its `belongsTo`");
        }
    }

    private void checkOwned(SchemaDraft owner, RelationDraft draft, Relation relation, List<Relation> before) {
        Stream.of(owner, requireNonNull(drafts.get(relation.holder())))
                .filter(schema ->
                        schema.isView() || schema.directive("external").isPresent())
                .findFirst()
                .ifPresent(schema -> context.mistake(
                        draft.name().at(),
                        "Rubric does not write `" + schema.name() + "`, so this relation cannot be `owned`",
                        "remove `owned`"));
        before.stream()
                .filter(other -> other.owned()
                        && other.holder().equals(relation.holder())
                        && other.fields().equals(relation.fields()))
                .findFirst()
                .ifPresent(other -> context.mistake(
                        draft.name().at(),
                        "`" + other.name() + "` already owns these rows of `" + relation.holder() + "`",
                        "keep `owned` on one of the two"));
    }

    private List<EntityModel.Order> order(List<Name> written, SchemaDraft target) {
        List<EntityModel.Order> order = new ArrayList<>();
        for (Name terms : written) {
            for (String term : terms.text().split(",", -1)) {
                Matcher parts = SORT_TERM.matcher(term.strip());
                FieldDraft field = parts.matches() ? target.field(new Name(parts.group(2), terms.at())) : null;
                if (field != null) {
                    order.add(new EntityModel.Order(
                            field.name.text(), parts.group(1) != null || "desc".equalsIgnoreCase(parts.group(3))));
                } else if (!parts.matches()) {
                    context.mistake(terms.at(), "this is not an order", "write `position` or `\"position desc\"`");
                }
            }
        }
        return List.copyOf(order);
    }

    private @Nullable Relation resolve(SchemaDraft owner, RelationDraft relation) {
        String name = relation.name().text();
        SchemaDraft target = entity(relation.target());
        if (target == null) {
            return null;
        }
        boolean belongsTo = relation.kind() == Relation.Kind.BELONGS_TO;
        Name through = relation.through();
        SchemaDraft holder = belongsTo ? owner : through == null ? target : entity(through);
        ReferenceDraft by =
                holder == null ? null : referrer(holder, belongsTo ? target : owner, relation.by(), null, relation);
        if (holder == null || by == null) {
            return null;
        }
        passOnDelete(relation, by);
        ReferenceDraft onward = through == null ? null : referrer(holder, target, List.of(), by, relation);
        if (through != null && onward == null) {
            return null;
        }
        EntityModel.Through join = onward == null
                ? null
                : new EntityModel.Through(holder.name(), onward.fieldNames(), FieldDraft.names(referred(onward)));
        return new Relation(
                name,
                relation.kind(),
                target.name(),
                by.fieldNames(),
                FieldDraft.names(referred(by)),
                join,
                relation.owned(),
                order(relation.order(), target));
    }

    /** {@code onDelete} belongs to the foreign key, on whichever side it is written. */
    private void passOnDelete(RelationDraft relation, ReferenceDraft by) {
        if (relation.onDelete() != null && by.onDelete != null && by.onDelete != relation.onDelete()) {
            context.mistake(
                    relation.name().at(), "`onDelete` disagrees with that of `" + by.spelling() + "`", "say it once");
        } else if (relation.onDelete() != null) {
            by.onDelete = relation.onDelete();
        }
    }

    /** The one foreign key of the holder that refers to the schema, and has the named fields. */
    private @Nullable ReferenceDraft referrer(
            SchemaDraft holder,
            SchemaDraft referred,
            List<Name> by,
            @Nullable ReferenceDraft taken,
            RelationDraft relation) {
        List<FieldDraft> listed = holder.fields(by);
        if (listed.size() < by.size()) {
            return null;
        }
        List<FieldDraft> named = holder.withoutTenant(listed);
        List<ReferenceDraft> candidates = holder.relations.references().stream()
                .filter(reference -> reference.target.text().equals(referred.name()))
                .filter(reference -> !reference.equals(taken) && reference.fields.containsAll(named))
                .toList();
        ReferenceDraft exact = candidates.stream()
                .filter(reference -> candidates.size() == 1 || reference.fields.equals(named))
                .findFirst()
                .orElse(null);
        if (exact != null) {
            return exact;
        }
        Position at = by.isEmpty() ? relation.name().at() : by.get(0).at();
        if (candidates.isEmpty() && relation.kind() != Relation.Kind.BELONGS_TO) {
            context.mistake(
                    at,
                    (by.isEmpty()
                                    ? "no field of `" + holder.name() + "` refers"
                                    : "`" + by.stream().map(Name::text).collect(Collectors.joining(", "))
                                            + "` does not refer")
                            + " to `" + referred.name() + "`",
                    "add a `belongsTo(" + referred.name() + ")` to `" + holder.name() + "`");
        } else if (!candidates.isEmpty()) {
            context.mistake(
                    at,
                    "several fields of `" + holder.name() + "` refer to `" + referred.name() + "`",
                    taken != null
                            ? "use a join schema with one of them"
                            : candidates.stream()
                                    .map(reference -> "`by: " + reference.spelling() + "`")
                                    .collect(Collectors.joining(" or ", "choose with ", "")));
        }
        return null;
    }

    /** The target's fields, one for each of the reference's; empty after reporting that they do not match. */
    List<FieldDraft> referred(ReferenceDraft reference) {
        SchemaDraft target = entity(reference.target);
        if (target == null) {
            return List.of();
        }
        List<FieldDraft> key = reference.to.isEmpty() ? target.key : target.withoutTenant(target.fields(reference.to));
        if (key.size() == reference.fields.size()) {
            return key;
        }
        Position at = reference.target.at();
        String name = "`" + target.name() + "`";
        if (!reference.to.isEmpty()) {
            if (key.size() >= reference.to.size()) {
                context.mistake(at, "`by` and `to` differ in their number of fields", "name as many in each");
            }
        } else if (key.isEmpty()) {
            context.mistake(at, name + " has no key to refer to", "mark its unique fields with `@primary(...)`");
        } else if (reference.fields.size() == 1) {
            context.mistake(
                    at,
                    name + " has a key of several fields, which one field cannot refer to",
                    "use a `belongsTo` with `by: " + FieldDraft.names(key) + "`");
        } else {
            context.mistake(
                    at,
                    "the key of " + name + " is " + FieldDraft.names(key) + ", which these fields do not match",
                    "name one field for each, or name a unique key with `to:`");
        }
        return List.of();
    }

    @Nullable
    SchemaDraft entity(Name name) {
        SchemaDraft target = drafts.get(name.text());
        if (target != null && target.isEntity()) {
            return target;
        } else if (context.definitions().containsKey(name.text())) {
            context.mistake(
                    name.at(),
                    "`" + name.text() + "` is not an entity",
                    "make it a `@schema` with a key, or use it as the field's type to nest it");
        } else {
            context.mistakes().addUnknown("schema", name, drafts.keySet());
        }
        return null;
    }
}

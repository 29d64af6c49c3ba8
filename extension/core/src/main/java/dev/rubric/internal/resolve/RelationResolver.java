package dev.rubric.internal.resolve;

import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.EntityModel.Relation;
import dev.rubric.internal.syntax.Position;
import dev.rubric.internal.syntax.Syntax.Name;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds each relation's target, and the fields that it goes by. */
final class RelationResolver {
    private final ResolverContext context;
    private final Map<String, SchemaDraft> drafts;

    RelationResolver(ResolverContext context, Map<String, SchemaDraft> drafts) {
        this.context = context;
        this.drafts = drafts;
    }

    List<Relation> resolve(SchemaDraft owner) {
        return owner.relations.all().stream()
                .flatMap(relation -> Stream.ofNullable(resolve(owner, relation)))
                .toList();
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
                name, relation.kind(), target.name(), by.fieldNames(), FieldDraft.names(referred(by)), join);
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
        List<FieldDraft> named = holder.fields(by);
        if (named.size() < by.size()) {
            return null;
        }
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
        List<FieldDraft> key = reference.to.isEmpty() ? target.key : target.fields(reference.to);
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

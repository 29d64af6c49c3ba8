package dev.rubric.internal.resolve;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.EntityModel.Relation;
import dev.rubric.internal.syntax.Position;
import dev.rubric.internal.syntax.Syntax.Name;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds each relation's target, and the field that it goes by. */
final class RelationResolver {
    private final ResolverContext context;
    private final Map<String, SchemaDraft> drafts;

    RelationResolver(ResolverContext context, Map<String, SchemaDraft> drafts) {
        this.context = context;
        this.drafts = drafts;
    }

    List<Relation> resolve(SchemaDraft owner) {
        return owner.relations.stream()
                .flatMap(relation -> Stream.ofNullable(resolve(owner, relation)))
                .toList();
    }

    private @Nullable Relation resolve(SchemaDraft owner, RelationDraft relation) {
        String name = relation.name().text();
        boolean belongsTo = relation.kind() == Relation.Kind.BELONGS_TO;
        SchemaDraft target = belongsTo ? referable(relation.target()) : entity(relation.target());
        if (target == null) {
            return null;
        } else if (belongsTo) {
            return new Relation(
                    name,
                    relation.kind(),
                    target.name(),
                    requireNonNull(relation.by()).text(),
                    null);
        }
        Name through = relation.through();
        SchemaDraft holder = through == null ? target : entity(through);
        FieldDraft by = holder == null ? null : referrer(holder, owner, relation.by(), null, relation);
        if (holder == null || by == null) {
            return null;
        }
        passOnDelete(relation, by);
        if (through == null) {
            return new Relation(name, relation.kind(), target.name(), by.name.text(), null);
        }
        FieldDraft onward = referrer(holder, target, null, by, relation);
        return onward == null
                ? null
                : new Relation(
                        name,
                        relation.kind(),
                        target.name(),
                        by.name.text(),
                        new EntityModel.Through(holder.name(), onward.name.text()));
    }

    /** {@code onDelete} belongs to the foreign key, on whichever side it is written. */
    private void passOnDelete(RelationDraft relation, FieldDraft by) {
        if (relation.onDelete() != null && by.onDelete != null && by.onDelete != relation.onDelete()) {
            context.mistake(
                    relation.name().at(), "`onDelete` disagrees with that of `" + by.name.text() + "`", "say it once");
        } else if (relation.onDelete() != null) {
            by.onDelete = relation.onDelete();
        }
    }

    /** The one field of the holder that refers to the schema. */
    private @Nullable FieldDraft referrer(
            SchemaDraft holder,
            SchemaDraft referred,
            @Nullable Name by,
            @Nullable FieldDraft taken,
            RelationDraft relation) {
        FieldDraft named = by == null ? null : holder.field(by);
        if (by != null && named == null) {
            return null;
        }
        List<FieldDraft> candidates = holder.fields.values().stream()
                .filter(field -> field.target != null && field.target.text().equals(referred.name()))
                .filter(field -> !field.equals(taken) && (named == null || field.equals(named)))
                .toList();
        if (candidates.size() == 1) {
            return candidates.get(0);
        }
        Position at = by == null ? relation.name().at() : by.at();
        if (candidates.isEmpty()) {
            context.mistake(
                    at,
                    (by == null ? "no field of `" + holder.name() + "` refers" : "`" + by.text() + "` does not refer")
                            + " to `" + referred.name() + "`",
                    "add a `belongsTo(" + referred.name() + ")` to `" + holder.name() + "`");
        } else {
            context.mistake(
                    at,
                    "several fields of `" + holder.name() + "` refer to `" + referred.name() + "`",
                    taken != null
                            ? "use a join schema with one of them"
                            : candidates.stream()
                                    .map(field -> "`by: " + field.name.text() + "`")
                                    .collect(Collectors.joining(" or ", "choose with ", "")));
        }
        return null;
    }

    /** An entity whose key is one field; null after reporting anything else. */
    @Nullable
    SchemaDraft referable(Name name) {
        SchemaDraft target = entity(name);
        if (target != null && target.key.size() > 1) {
            context.mistake(
                    name.at(),
                    "`" + name.text() + "` has a key of several fields, which one field cannot refer to",
                    "give it an `id`, and keep those fields `@unique`");
            return null;
        }
        return target;
    }

    private @Nullable SchemaDraft entity(Name name) {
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

package dev.rubric.internal.resolve;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.syntax.Position;
import java.util.List;
import java.util.Map;

/** Checks that nothing which the schemas declare could link one tenant's rows to another's. */
final class TenantRules {
    private final ResolverContext context;
    private final Map<String, SchemaDraft> drafts;

    TenantRules(ResolverContext context, Map<String, SchemaDraft> drafts) {
        this.context = context;
        this.drafts = drafts;
    }

    /** Takes the tenant field out of the references that list it, since the table spec adds it to them all. */
    void shortenReferences() {
        for (SchemaDraft draft : drafts.values()) {
            FieldDraft tenant = draft.tenant;
            for (ReferenceDraft reference : draft.relations.references()) {
                SchemaDraft target = drafts.get(reference.target.text());
                boolean takesItsType = tenant != null && tenant.type == null && reference.equals(tenant.reference);
                if (target != null && target.tenant != null && !takesItsType) {
                    reference.fields = draft.withoutTenant(reference.fields);
                }
            }
        }
    }

    void check(List<ResolvedSchema> resolved, RelationResolver targets) {
        for (ResolvedSchema schema : resolved) {
            SchemaDraft draft = requireNonNull(drafts.get(schema.model().name()));
            FieldDraft tenant = draft.tenant;
            if (tenant != null) {
                checkField(draft, tenant, schema.model().field(tenant.name.text()));
            }
            if (draft.isEntity()) {
                draft.relations.references().forEach(reference -> checkReference(draft, reference, targets));
            }
        }
    }

    private void checkField(SchemaDraft draft, FieldDraft tenant, FieldModel model) {
        Position at = tenant.name.at();
        if (!(model.value().type() instanceof Scalar type
                && (type == Scalar.INT || type == Scalar.UUID || type.isText()))) {
            context.mistake(at, "`" + model.name() + "` cannot hold a tenant", "make it an int, a uuid or a string");
        } else if (model.defaultValue() != null
                || model.isGenerated()
                || model.traits().sequence()
                || model.traits().ignoreCase()) {
            context.mistake(
                    at,
                    "a write fills the tenant field with its tenant, exactly as given",
                    "remove its `default`, `auto`, `sqlGenerated` or `ignoreCase`");
        } else if (draft.directive("external").isPresent()) {
            context.mistake(
                    at,
                    "`@tenant` does not fit an `@external` schema",
                    "remove it; the entity's own `@TenantId` holds");
        }
    }

    private void checkReference(SchemaDraft draft, ReferenceDraft reference, RelationResolver targets) {
        SchemaDraft target = drafts.get(reference.target.text());
        FieldDraft theirs = target == null ? null : target.tenant;
        FieldDraft own = draft.tenant;
        if (target == null || theirs == null) {
            return;
        }
        Position at = reference.target.at();
        if (own == null) {
            context.mistake(
                    at,
                    "`" + draft.name() + "` is shared by all tenants, so it cannot refer to `" + target.name()
                            + "`, which has `@tenant`",
                    "give `" + draft.name() + "` a `@tenant` too");
        } else if (requireNonNull(own.value).stored().javaType()
                != requireNonNull(theirs.value).stored().javaType()) {
            context.mistake(
                    at,
                    "the tenant fields of `" + draft.name() + "` and `" + target.name() + "` differ in type",
                    "give them one type");
        } else if (!targets.referred(reference).isEmpty()
                && reference.fields.indexOf(own) != targets.referred(reference).indexOf(theirs)) {
            context.mistake(
                    at,
                    "this could lead to another tenant's `" + target.name() + "`",
                    "let only `" + own.name.text() + "` refer to its `" + theirs.name.text() + "`");
        } else if (reference.onUpdate == EntityModel.OnDelete.SET_NULL) {
            context.mistake(at, "`onUpdate: setNull` would clear the tenant field too", "use `cascade` or `restrict`");
        }
    }
}

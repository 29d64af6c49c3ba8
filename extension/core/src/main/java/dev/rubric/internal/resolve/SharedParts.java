package dev.rubric.internal.resolve;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.model.Names;
import dev.rubric.internal.model.SchemaModel;
import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.model.Type;
import dev.rubric.internal.model.ValueModel;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Checks what several tables must agree on: the keys that they refer to, and the PostgreSQL enums that they share. */
final class SharedParts {
    private final ResolverContext context;
    private final Map<String, SchemaDraft> drafts;
    private final Map<String, SchemaModel> models = new LinkedHashMap<>();

    private record EnumUse(String field, Type.Enumeration enumeration) {}

    SharedParts(ResolverContext context, Map<String, SchemaDraft> drafts, List<ResolvedSchema> resolved) {
        this.context = context;
        this.drafts = drafts;
        resolved.forEach(schema -> models.put(schema.model().name(), schema.model()));
    }

    void check(RelationResolver targets) {
        Map<List<String>, EnumUse> enums = new HashMap<>();
        for (SchemaDraft draft : drafts.values()) {
            if (draft.isEntity()) {
                draft.relations.references().forEach(reference -> checkUnique(reference, targets));
                draft.fields.values().forEach(field -> checkEnum(draft, field, enums));
            }
        }
    }

    private void checkUnique(ReferenceDraft reference, RelationResolver targets) {
        Set<String> referred = Set.copyOf(FieldDraft.names(targets.referred(reference)));
        if (reference.to.isEmpty() || referred.isEmpty()) {
            return;
        }
        SchemaModel target = requireNonNull(models.get(reference.target.text()));
        EntityModel entity = target.requireEntity();
        boolean plain = target.field(FieldModel.Role.DELETED_AT).isEmpty()
                && referred.stream()
                        .noneMatch(field -> target.field(field).traits().ignoreCase());
        boolean unique = entity.uniqueKeys().stream()
                .filter(key -> key.where() == null
                        && !key.acrossTenants()
                        && (key.deferral() == null || key.deferral() == EntityModel.Deferral.NOT_DEFERRABLE))
                .anyMatch(key -> referred.equals(Set.copyOf(key.fields())));
        if (!referred.equals(Set.copyOf(entity.key())) && !(plain && unique)) {
            context.mistake(
                    reference.to.get(0).at(),
                    "this is not a key of `" + target.name() + "` that can be referred to",
                    "make it `unique` there, with no `where`, `ignoreCase`, `acrossTenants`, `deferrable` or `@softDelete`");
        }
    }

    /** A view only reads its columns, so it may list fewer values. */
    private void checkEnum(SchemaDraft draft, FieldDraft field, Map<List<String>, EnumUse> enums) {
        ValueModel value = requireNonNull(field.value);
        ValueModel item = value.type() instanceof Type.ListOf list ? list.item() : value;
        if (draft.isView() || !item.isDatabaseEnum() || !(item.type() instanceof Type.Enumeration enumeration)) {
            return;
        }
        SqlType type = requireNonNull(item.sqlType());
        if (enumeration.members().values().stream()
                .anyMatch(label -> Names.byteLength((String) label) > Names.MAX_BYTES)) {
            context.mistake(
                    field.name.at(),
                    "a value of the PostgreSQL enum " + type + " is too long",
                    "keep each within " + Names.MAX_BYTES + " bytes");
        }
        EnumUse first =
                enums.putIfAbsent(type.nameParts(), new EnumUse(draft.name() + "." + field.name.text(), enumeration));
        if (first != null
                && !List.copyOf(first.enumeration.members().values())
                        .equals(List.copyOf(enumeration.members().values()))) {
            context.mistake(
                    field.name.at(),
                    "`" + first.field + "` gives the PostgreSQL enum " + type + " other values",
                    "declare them once, in an `@enum` that both fields use");
        }
    }
}

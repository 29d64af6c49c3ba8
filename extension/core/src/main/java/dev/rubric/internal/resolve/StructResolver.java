package dev.rubric.internal.resolve;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.model.SchemaModel;
import dev.rubric.internal.model.Type;
import dev.rubric.internal.model.ValueModel;
import dev.rubric.internal.syntax.Position;
import dev.rubric.internal.syntax.Syntax;
import dev.rubric.internal.value.Keys;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Resolves the schemas, shapes and mixins together, since a key's type and a relation's field cross between them. */
final class StructResolver {
    private static final Set<Type> GENERATED = Set.of(Scalar.INT, Scalar.UUID, Scalar.ULID, Scalar.STRING);

    private final ResolverContext context;
    private final Map<String, SchemaDraft> drafts = new LinkedHashMap<>();
    private final Set<FieldDraft> resolving = new HashSet<>();

    StructResolver(ResolverContext context) {
        this.context = context;
        context.definitions().forEach((name, definition) -> {
            if (definition instanceof Syntax.Struct struct) {
                drafts.put(name, new SchemaDraft(struct, context));
            }
        });
    }

    List<ResolvedSchema> resolve() {
        TenantRules tenants = new TenantRules(context, drafts);
        tenants.shortenReferences();
        RelationResolver relations = new RelationResolver(context, drafts);
        Map<SchemaDraft, List<EntityModel.Relation>> resolvedRelations = new HashMap<>();
        drafts.values().stream()
                .filter(SchemaDraft::isEntity)
                .forEach(draft -> resolvedRelations.put(draft, relations.resolve(draft)));
        List<ResolvedSchema> resolved = drafts.values().stream()
                .map(draft -> resolve(draft, resolvedRelations.get(draft), relations))
                .toList();
        new SharedParts(context, drafts, resolved).check(relations);
        tenants.check(resolved, relations);
        return resolved;
    }

    private ResolvedSchema resolve(
            SchemaDraft draft, @Nullable List<EntityModel.Relation> relations, RelationResolver targets) {
        Map<FieldDraft, FieldModel> fields = new LinkedHashMap<>();
        Map<String, String> lenders = new HashMap<>();
        Map<String, Position> defaults = new HashMap<>();
        draft.fields.forEach((name, field) -> {
            ValueModel value = valueOf(draft, field, targets);
            settleKey(draft, field, value);

            fields.put(field, field.finish(value, context));
            if (field.lender != null) {
                lenders.put(name, field.lender);
            }
            if (field.defaultAt != null) {
                defaults.put(name, field.defaultAt);
            }
        });
        draft.relations.references().forEach(reference -> checkReference(reference, targets));
        ConditionResolver conditions = new ConditionResolver(context, draft);
        EntityModel entity = relations == null
                ? null
                : new EntityResolver(context, draft, fields).resolve(relations, conditions, targets);
        SchemaModel.Kind kind = entity != null
                ? SchemaModel.Kind.ENTITY
                : draft.syntax.kind() == Syntax.Kind.MIXIN ? SchemaModel.Kind.MIXIN : SchemaModel.Kind.SHAPE;
        SchemaModel model = new SchemaModel(
                draft.name(), kind, List.copyOf(fields.values()), conditions.checks(), entity, null, null, null);
        return new ResolvedSchema(model, draft.syntax, lenders, defaults);
    }

    private ValueModel valueOf(SchemaDraft draft, FieldDraft field, RelationResolver targets) {
        if (field.value != null) {
            return field.value;
        } else if (resolving.size() >= context.settings().limits().depth() || !resolving.add(field)) {
            context.mistake(
                    field.name.at(),
                    "the type of this key depends on itself, or on too long a chain",
                    "declare the field `" + field.name.text() + "` with its type");
            return ValueModel.of(Scalar.INT);
        }
        boolean strict = draft.directive("strict").isPresent();
        ValueResolver resolver = new ValueResolver(context, field.options).stored();
        ValueModel value = field.type != null
                ? resolver.resolve(field.type, strict)
                : resolver.like(
                        requireNonNullElse(
                                referredValue(requireNonNull(field.reference), field, targets),
                                ValueModel.of(Scalar.INT)),
                        strict);
        resolving.remove(field);
        field.value = value;
        return value;
    }

    private @Nullable ValueModel referredValue(ReferenceDraft reference, FieldDraft field, RelationResolver targets) {
        SchemaDraft target = targets.entity(reference.target);
        List<FieldDraft> referred = targets.referred(reference);
        return target == null || referred.isEmpty()
                ? null
                : valueOf(target, referred.get(reference.fields.indexOf(field)), targets);
    }

    private void checkReference(ReferenceDraft reference, RelationResolver targets) {
        for (FieldDraft field : reference.fields) {
            ValueModel key = referredValue(reference, field, targets);
            if (key != null
                    && key.stored().javaType()
                            != requireNonNull(field.value).stored().javaType()) {
                context.mistake(
                        reference.target.at(),
                        "`" + field.name.text() + "` cannot hold the key of `" + reference.target.text() + "`",
                        "make it a `" + key.typeName() + "`");
            }
        }
    }

    private void settleKey(SchemaDraft draft, FieldDraft field, ValueModel value) {
        boolean refers = field.reference != null && field.reference.fields.size() == 1;
        boolean generable = field.key
                && draft.key.size() == 1
                && !refers
                && GENERATED.contains(value.type())
                && !draft.isView()
                && field.role != FieldModel.Role.TENANT;
        boolean filledBySql = field.options.peek("sqlDefault") != null || field.options.peek("sqlGenerated") != null;
        boolean serial = value.sqlType() != null && value.sqlType().isSerial();
        boolean usual = generable
                && field.name.text().equals("id")
                && !filledBySql
                && !value.hasTextForm()
                && value.applicationType() == null;
        boolean said = field.options.peek("auto") != null;
        boolean auto = field.options.flag("auto", usual);
        if (auto && generable) {
            field.role = FieldModel.Role.GENERATED_KEY;
            checkRoomForUlid(field, value);
        } else if (auto && draft.isEntity() && (value.type() != Scalar.INT || refers)) {
            context.mistake(
                    field.name.at(),
                    "`" + field.name.text() + "` cannot be generated",
                    "`auto` fits an int, or a key of one uuid, ulid or string field, that refers to nothing; for any other use `sqlDefault`");
        } else {
            field.sequence = draft.isEntity() && (said ? auto : serial && field.options.peek("default") == null);
        }
        if (field.key
                && ((value.stored().isJson() && !value.isArray())
                        || (field.role != FieldModel.Role.DATA && field.role != FieldModel.Role.TENANT && !auto))) {
            context.mistake(
                    field.name.at(),
                    "`" + field.name.text() + "` cannot be a key",
                    "use a number, text, a uuid or a date of your own");
        }
    }

    private void checkRoomForUlid(FieldDraft field, ValueModel value) {
        ValueModel.Bound max = value.max();
        if (value.stored().isText() && max != null && (Long) max.value() < Keys.ULID_LENGTH) {
            context.mistake(
                    field.name.at(),
                    "a generated key needs " + Keys.ULID_LENGTH + " characters",
                    "raise `max`, or write `auto: false` and give the keys yourself");
        }
    }
}

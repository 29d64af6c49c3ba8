package dev.rubric.internal.resolve;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.model.Names;
import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.syntax.Literals;
import dev.rubric.internal.syntax.Syntax;
import dev.rubric.internal.syntax.Syntax.Call;
import dev.rubric.internal.syntax.Syntax.Name;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Resolves what an entity says about its table. */
final class EntityResolver {
    private static final Set<String> SYSTEM_COLUMNS = Set.of("tableoid", "xmin", "cmin", "xmax", "cmax", "ctid");
    private static final int MOST_COLUMNS = 1600;

    private final ResolverContext context;
    private final SchemaDraft draft;
    private final Map<FieldDraft, FieldModel> fields;

    EntityResolver(ResolverContext context, SchemaDraft draft, Map<FieldDraft, FieldModel> fields) {
        this.context = context;
        this.draft = draft;
        this.fields = fields;
    }

    EntityModel resolve(List<EntityModel.Relation> relations, ConditionResolver conditions, RelationResolver targets) {
        checkColumns();
        checkView();
        Call table = draft.directive("view").or(() -> draft.directive("table")).orElse(null);
        List<Syntax.Argument> arguments = table == null ? List.of() : table.arguments();
        boolean named = !arguments.isEmpty() && arguments.get(0).name() == null;
        String name = named ? context.identifier(context.name(arguments.get(0).value(), "a table")) : null;
        TypeOptions options = new TypeOptions(arguments.subList(named ? 1 : 0, arguments.size()), context);
        String was = draft.isView() ? null : context.identifier(options.name("was", "the former table"));
        String databaseSchema = context.identifier(options.name("schema", "a database schema"));
        options.refuseRest(draft.isView() ? "`@view`" : "`@table`");
        if (table != null && arguments.isEmpty() && !draft.isView()) {
            context.mistake(table.at(), "this needs the table's name", "write `@table(\"name\")`");
        }
        KeyResolver keys = new KeyResolver(context, draft, fields, conditions);
        return new EntityModel(
                requireNonNullElse(name, Names.table(draft.name())),
                was,
                databaseSchema,
                draft.directive("external")
                        .map(call -> externalClass(call, named))
                        .orElse(null),
                draft.unit,
                draft.isView(),
                tenant(),
                draft.directive("history").map(this::checkHistory).isPresent(),
                FieldDraft.names(draft.key),
                draft.directive("idStart")
                        .filter(call -> !draft.isView())
                        .map(this::idStart)
                        .orElse(null),
                keys.uniqueKeys(),
                keys.indexes(),
                references(targets),
                relations,
                conditions.scopes(),
                conditions.defaultScope());
    }

    private EntityModel.@Nullable Tenant tenant() {
        if (draft.tenant == null) {
            return null;
        }
        List<Syntax.Argument> arguments =
                draft.directive("tenant").orElseThrow().arguments();
        TypeOptions options = new TypeOptions(arguments.subList(1, arguments.size()), context);
        boolean rowSecurity = !draft.isView() && options.flag("rowSecurity");
        options.refuseRest(draft.isView() ? "a view" : "`@tenant`");
        return new EntityModel.Tenant(draft.tenant.name.text(), rowSecurity);
    }

    private Call checkHistory(Call directive) {
        if (draft.directive("external").isPresent()) {
            context.mistake(
                    directive.at(),
                    "Rubric does not change an `@external` table, so it cannot keep its history",
                    "remove `@history`");
        }
        fields.forEach((field, model) -> {
            if (model.hidden() && (draft.key.contains(field) || field.equals(draft.tenant))) {
                context.mistake(
                        field.name.at(),
                        "history keeps no hidden field, and needs this one to find a row's entries",
                        "remove `hidden`");
            } else if (model.column().startsWith("rubric_") || model.column().matches(".*\\$\\d+")) {
                context.mistake(
                        field.name.at(),
                        "the history table keeps the name `" + model.column() + "` for itself",
                        "give the field another `column:`");
            }
        });
        return directive;
    }

    private void checkView() {
        Stream.of("table", "external", "index", "idStart", "history")
                .filter(word -> draft.isView())
                .flatMap(word -> draft.directives(word).stream())
                .forEach(call -> context.mistake(
                        call.at(), "`@" + call.name().text() + "` does not fit a `@view`", "remove it"));
        if (fields.isEmpty()) {
            context.mistake(draft.syntax.name().at(), "a view needs at least one field", "declare its columns");
        }
    }

    private void checkColumns() {
        Map<String, String> owners = new HashMap<>();
        fields.forEach((field, model) -> {
            String other = owners.putIfAbsent(model.column(), model.name());
            if (other != null) {
                context.mistake(
                        field.name.at(),
                        "`" + other + "` and `" + model.name() + "` map to one column, `" + model.column() + "`",
                        "rename one, or give it a `column:`");
            } else if (SYSTEM_COLUMNS.contains(model.column()) && !draft.isView()) {
                context.mistake(
                        field.name.at(),
                        "PostgreSQL keeps the column `" + model.column() + "` for itself",
                        "give the field another `column:`");
            }
        });
        if (fields.size() > MOST_COLUMNS) {
            context.mistake(
                    draft.syntax.name().at(),
                    "a table holds at most " + MOST_COLUMNS + " columns",
                    "nest some of the fields");
        }
    }

    private @Nullable String externalClass(Call call, boolean tableNamed) {
        List<Name> names = context.names(call.arguments(), "a class");
        boolean wellFormed = names.size() == 1
                && Stream.of(names.get(0).text().split("[.$]", -1)).allMatch(Literals::isName);
        if (!wellFormed || !tableNamed) {
            context.mistake(
                    call.at(),
                    "`@external` needs the entity's class and its table",
                    "write `@external(\"com.acme.Account\")` and `@table(\"account\")`");
        }
        return wellFormed ? names.get(0).text() : null;
    }

    private @Nullable Long idStart(Call call) {
        FieldModel key = requireNonNull(fields.get(draft.key.get(0)));
        if (key.role() != FieldModel.Role.GENERATED_KEY || key.value().type() != Scalar.INT) {
            context.mistake(call.at(), "`@idStart` needs a generated int key", "declare `id: int`, or remove it");
        } else if (call.arguments().size() != 1) {
            context.mistake(call.at(), "`@idStart` needs one number", "write `@idStart(10001)`");
        } else {
            return new TypeOptions(List.of(), context)
                    .count(
                            new TypeOptions.Option(
                                    call.name(), call.arguments().get(0).value()),
                            1,
                            Long.MAX_VALUE);
        }
        return null;
    }

    private List<EntityModel.Reference> references(RelationResolver targets) {
        List<EntityModel.Reference> references = new ArrayList<>();
        for (ReferenceDraft reference : draft.relations.references()) {
            List<String> referred = FieldDraft.names(targets.referred(reference));
            EntityModel.OnDelete onDelete = requireNonNullElse(reference.onDelete, EntityModel.OnDelete.RESTRICT);
            checkEnforceable(reference, targets);
            checkClearable(reference, "onDelete", onDelete);
            checkClearable(reference, "onUpdate", reference.onUpdate);
            if (!referred.isEmpty()) {
                references.add(new EntityModel.Reference(
                        reference.fieldNames(),
                        reference.target.text(),
                        referred,
                        onDelete,
                        reference.onUpdate,
                        reference.deferral,
                        reference.indexed));
            }
        }
        return List.copyOf(references);
    }

    private void checkEnforceable(ReferenceDraft reference, RelationResolver targets) {
        SchemaDraft target = targets.entity(reference.target);
        if (target != null
                && !target.sharesUnit(draft)
                && (reference.onDelete != null || reference.onUpdate != null || reference.deferral != null)) {
            context.mistake(
                    reference.target.at(),
                    "`" + target.name()
                            + "` is in another persistence unit, so there is no foreign key to keep this rule",
                    "remove `onDelete`, `onUpdate` and `deferrable` from both ends");
        }
    }

    private void checkClearable(ReferenceDraft reference, String event, EntityModel.@Nullable OnDelete action) {
        reference.fields.stream()
                .filter(field -> action == EntityModel.OnDelete.SET_NULL
                        && requireNonNull(fields.get(field)).traits().notNull())
                .findFirst()
                .ifPresent(field -> context.mistake(
                        field.name.at(),
                        "`" + event + ": setNull` cannot clear a required field",
                        "make it optional, or use `cascade`"));
    }
}

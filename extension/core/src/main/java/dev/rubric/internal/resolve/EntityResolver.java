package dev.rubric.internal.resolve;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.EntityModel.UniqueKey;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.model.Names;
import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.syntax.Literals;
import dev.rubric.internal.syntax.Syntax;
import dev.rubric.internal.syntax.Syntax.Call;
import dev.rubric.internal.syntax.Syntax.Name;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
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
        Call table = draft.directive("table").orElse(null);
        List<Syntax.Argument> arguments = table == null ? List.of() : table.arguments();
        boolean named = !arguments.isEmpty() && arguments.get(0).name() == null;
        String name = named ? context.identifier(context.name(arguments.get(0).value(), "a table")) : null;
        TypeOptions options = new TypeOptions(arguments.subList(named ? 1 : 0, arguments.size()), context);
        String was = context.identifier(options.name("was", "the former table"));
        String databaseSchema = context.identifier(options.name("schema", "a database schema"));
        options.refuseRest("`@table`");
        if (table != null && arguments.isEmpty()) {
            context.mistake(table.at(), "this needs the table's name", "write `@table(\"name\")`");
        }
        return new EntityModel(
                requireNonNullElse(name, Names.table(draft.name())),
                was,
                databaseSchema,
                draft.directive("external")
                        .map(call -> externalClass(call, named))
                        .orElse(null),
                names(draft.key),
                draft.directive("idStart").map(this::idStart).orElse(null),
                uniqueKeys(),
                draft.directives("index").stream()
                        .map(call -> names(draft.listedIn(call)))
                        .filter(on -> !on.isEmpty())
                        .distinct()
                        .toList(),
                references(targets),
                relations,
                conditions.scopes(),
                conditions.defaultScope());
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
            } else if (SYSTEM_COLUMNS.contains(model.column())) {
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

    private List<UniqueKey> uniqueKeys() {
        Map<Set<String>, UniqueKey> keys = new LinkedHashMap<>();
        for (FieldDraft field : fields.keySet()) {
            Syntax.Expression scope = field.unique == null ? null : field.unique.value();
            Object flag = scope instanceof Syntax.Literal literal ? literal.value() : null;
            if (scope != null && !Boolean.FALSE.equals(flag)) {
                Set<FieldDraft> on = new LinkedHashSet<>(
                        Boolean.TRUE.equals(flag) ? List.of() : draft.fields(context.names(scope, "a field")));
                on.add(field);
                keys.putIfAbsent(Set.copyOf(names(on)), new UniqueKey(names(on), field.name.text()));
            }
        }
        for (Call call : draft.directives("unique")) {
            List<String> on = names(draft.listedIn(call));
            if (!on.isEmpty()) {
                keys.putIfAbsent(Set.copyOf(on), new UniqueKey(on, on.get(0)));
            }
        }
        keys.remove(Set.copyOf(names(draft.key)));
        return List.copyOf(keys.values());
    }

    private List<EntityModel.Reference> references(RelationResolver targets) {
        List<EntityModel.Reference> references = new ArrayList<>();
        fields.forEach((field, model) -> {
            SchemaDraft target = field.target == null ? null : targets.referable(field.target);
            if (target != null) {
                EntityModel.OnDelete onDelete = requireNonNullElse(field.onDelete, EntityModel.OnDelete.RESTRICT);
                if (onDelete == EntityModel.OnDelete.SET_NULL && model.required()) {
                    context.mistake(
                            field.name.at(),
                            "`onDelete: setNull` cannot clear a required field",
                            "make it optional, or use `cascade`");
                }
                references.add(new EntityModel.Reference(model.name(), target.name(), onDelete, field.indexed));
            }
        });
        return List.copyOf(references);
    }

    private static List<String> names(Collection<FieldDraft> fields) {
        return fields.stream().map(field -> field.name.text()).toList();
    }
}

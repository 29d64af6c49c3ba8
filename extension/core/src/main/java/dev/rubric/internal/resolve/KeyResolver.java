package dev.rubric.internal.resolve;

import dev.rubric.internal.model.Condition;
import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.EntityModel.UniqueKey;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.syntax.Position;
import dev.rubric.internal.syntax.Syntax;
import dev.rubric.internal.syntax.Syntax.Argument;
import dev.rubric.internal.syntax.Syntax.Call;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Resolves an entity's unique keys and indexes. */
final class KeyResolver {
    private static final Set<String> FLAGS = Set.of("deferrable", "acrossTenants");

    private final ResolverContext context;
    private final SchemaDraft draft;
    private final Map<FieldDraft, FieldModel> fields;
    private final ConditionResolver conditions;

    /** What makes two unique keys the same one. */
    private record Scope(Set<String> fields, @Nullable Condition where, boolean acrossTenants) {}

    KeyResolver(
            ResolverContext context,
            SchemaDraft draft,
            Map<FieldDraft, FieldModel> fields,
            ConditionResolver conditions) {
        this.context = context;
        this.draft = draft;
        this.fields = fields;
        this.conditions = conditions;
    }

    List<UniqueKey> uniqueKeys() {
        Map<Scope, UniqueKey> keys = new LinkedHashMap<>();
        for (FieldDraft field : fields.keySet()) {
            Syntax.Expression scope = field.unique == null ? null : field.unique.value();
            Object flag = scope instanceof Syntax.Literal literal ? literal.value() : null;
            if (scope != null && !Boolean.FALSE.equals(flag)) {
                Set<FieldDraft> on = new LinkedHashSet<>(
                        Boolean.TRUE.equals(flag) ? List.of() : draft.fields(context.names(scope, "a field")));
                on.add(field);
                add(
                        keys,
                        new UniqueKey(
                                FieldDraft.names(draft.withoutTenant(on)),
                                field.name.text(),
                                false,
                                null,
                                null,
                                acrossTenants(field.acrossTenants, field.name.at())));
            } else if (field.acrossTenants) {
                context.mistake(field.name.at(), "`acrossTenants` concerns a unique key", "add `unique`, or remove it");
            }
        }
        draft.directives("unique").stream()
                .map(this::uniqueKey)
                .filter(Objects::nonNull)
                .forEach(key -> add(keys, key));
        List<String> primary = FieldDraft.names(draft.key);
        if (!ignoresCase(primary)) {
            keys.remove(new Scope(Set.copyOf(primary), null, false));
        }
        fields.forEach((field, model) -> {
            if (model.traits().ignoreCase()
                    && keys.keySet().stream().noneMatch(key -> key.fields.contains(model.name()))) {
                context.mistake(
                        field.name.at(),
                        "`ignoreCase` concerns unique keys, and `" + model.name() + "` is in none",
                        "add `unique`, or remove it");
            }
        });
        return List.copyOf(keys.values());
    }

    /** A key that is said twice stands once, with the options of either. */
    private static void add(Map<Scope, UniqueKey> keys, UniqueKey key) {
        keys.merge(
                new Scope(Set.copyOf(key.fields()), key.where(), key.acrossTenants()),
                key,
                (first, next) -> new UniqueKey(
                        first.fields(),
                        first.reportedOn(),
                        first.nullsEqual() || next.nullsEqual(),
                        first.where(),
                        first.deferral() == null ? next.deferral() : first.deferral(),
                        first.acrossTenants()));
    }

    private @Nullable UniqueKey uniqueKey(Call call) {
        List<Argument> listed = listed(call);
        List<String> on = FieldDraft.names(draft.withoutTenant(draft.listedIn(call, listed)));
        TypeOptions options = optionsAfter(listed, call);
        UniqueKey key = new UniqueKey(
                on,
                on.stream().findFirst().orElse(""),
                "equal".equals(options.choice("nulls", "choice", List.of("equal", "distinct"))),
                where(options),
                options.deferral(),
                acrossTenants(options.flag("acrossTenants"), call.at()));
        options.refuseRest("`@unique`");
        boolean isIndex = key.where() != null
                || ignoresCase(on)
                || draft.directive("softDelete").isPresent();
        if (isIndex && key.deferral() != null && key.deferral() != EntityModel.Deferral.NOT_DEFERRABLE) {
            context.mistake(
                    call.at(),
                    "PostgreSQL cannot defer a key that has `where`, `ignoreCase` or `@softDelete`",
                    "remove `deferrable`");
        }
        return on.isEmpty() ? null : key;
    }

    private boolean acrossTenants(boolean said, Position at) {
        if (said && draft.tenant == null) {
            context.mistake(
                    at,
                    "`acrossTenants` needs a schema with `@tenant`",
                    "remove it; this key holds for all rows already");
        }
        return said;
    }

    List<EntityModel.Index> indexes() {
        return draft.directives("index").stream()
                .map(this::index)
                .filter(Objects::nonNull)
                .distinct()
                .toList();
    }

    private EntityModel.@Nullable Index index(Call call) {
        List<Argument> listed = listed(call);
        TypeOptions options = optionsAfter(listed, call);
        boolean bySql = options.peek("sql") != null;
        if (bySql && !listed.isEmpty()) {
            context.mistake(call.at(), "an index takes fields or `sql`, not both", "list its columns in `sql` too");
        }
        List<String> on = bySql ? List.of() : indexed(call, listed);
        String sql = options.sql("sql");
        Syntax.Name method = options.name("using", "an index method");
        if (method != null && !method.text().matches("\\w+")) {
            context.mistake(method.at(), "this is not an index method", "write one such as \"gin\"");
        }
        String using = method == null ? "btree" : method.text().toLowerCase(Locale.ROOT);
        Condition where = where(options);
        options.refuseRest("`@index`");
        return on.isEmpty() && sql == null
                ? null
                : new EntityModel.Index(on, sql, using.equals("btree") ? null : using, where);
    }

    /** The fields that an index lists, and its paths into nested values. */
    private List<String> indexed(Call call, List<Argument> listed) {
        if (listed.stream().noneMatch(argument -> argument.value() instanceof Syntax.Path)) {
            return FieldDraft.names(draft.listedIn(call, listed));
        }
        return listed.stream()
                .flatMap(argument -> argument.value() instanceof Syntax.Path path
                        ? Stream.ofNullable(context.paths().follow(path, draft, context))
                                .map(NestedPaths.Found::field)
                        : FieldDraft.names(draft.listedIn(call, List.of(argument))).stream())
                .toList();
    }

    /** The arguments before the first option. A flag is one, unless a field has that name. */
    private List<Argument> listed(Call call) {
        return call.arguments().stream()
                .takeWhile(argument -> argument.name() == null
                        && !(argument.value() instanceof Call word
                                && FLAGS.contains(word.name().text())
                                && !draft.fields.containsKey(word.name().text())))
                .toList();
    }

    private TypeOptions optionsAfter(List<Argument> listed, Call call) {
        return new TypeOptions(
                call.arguments().subList(listed.size(), call.arguments().size()), context);
    }

    private @Nullable Condition where(TypeOptions options) {
        TypeOptions.Option option = options.take("where");
        return option == null ? null : conditions.resolve(option.value());
    }

    private boolean ignoresCase(List<String> names) {
        return fields.values().stream().anyMatch(field -> field.traits().ignoreCase() && names.contains(field.name()));
    }
}

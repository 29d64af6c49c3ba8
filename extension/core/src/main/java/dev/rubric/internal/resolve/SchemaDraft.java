package dev.rubric.internal.resolve;

import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.syntax.Position;
import dev.rubric.internal.syntax.Syntax;
import dev.rubric.internal.syntax.Syntax.Call;
import dev.rubric.internal.syntax.Syntax.Name;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A schema, shape or mixin with its mixins expanded, and its fields, relations and directives sorted out. */
final class SchemaDraft {
    final Syntax.Struct syntax;
    final Map<String, FieldDraft> fields = new LinkedHashMap<>();
    final RelationDrafts relations;
    final @Nullable FieldDraft tenant;
    final List<FieldDraft> key = new ArrayList<>();
    final @Nullable String unit;

    private final ResolverContext context;
    private final StructMembers members;

    SchemaDraft(Syntax.Struct syntax, ResolverContext context) {
        this.syntax = syntax;
        this.context = context;
        this.members = new StructMembers(syntax, context);
        Map<String, FieldDraft> declared = new LinkedHashMap<>();
        members.fields().forEach((name, member) -> {
            Call type = member.field().type();
            if (!TypeResolver.RELATIONS.contains(type.name().text())) {
                declared.put(
                        name,
                        new FieldDraft(
                                member.field().name(),
                                type,
                                TypeResolver.options(type, context),
                                member.field().metadata(),
                                member.lender()));
            }
        });
        this.relations =
                new RelationDrafts(context, declared, fields, members.fields().keySet());
        members.fields().forEach((name, member) -> {
            FieldDraft field = declared.get(name);
            if (field != null) {
                fields.put(name, field);
                relations.takeReference(field);
            } else {
                relations.add(member.field(), member.lender());
            }
        });
        addManaged("timestamps", "createdAt", "datetime", FieldModel.Role.CREATED_AT);
        addManaged("timestamps", "updatedAt", "datetime", FieldModel.Role.UPDATED_AT);
        addManaged("softDelete", "deletedAt", "datetime", FieldModel.Role.DELETED_AT);
        addManaged("version", "version", "int", FieldModel.Role.VERSION);
        addManaged("authors", "createdBy", "string", FieldModel.Role.CREATED_BY);
        addManaged("authors", "updatedBy", "string", FieldModel.Role.UPDATED_BY);
        findKey();
        this.tenant = findTenant();
        this.unit = directive("unit").map(this::unitOf).orElse(null);
    }

    private @Nullable String unitOf(Call directive) {
        List<Name> names = context.names(directive.arguments(), "a persistence unit");
        if (names.size() == 1 && names.get(0).text().matches("[\\p{L}\\p{N}_.-]+")) {
            return names.get(0).text();
        }
        context.mistake(
                directive.at(),
                "`@unit` needs one name of letters, digits, `_`, `.` and `-`",
                "write `@unit(\"analytics\")`");
        return null;
    }

    boolean sharesUnit(SchemaDraft other) {
        return Objects.equals(unit, other.unit);
    }

    String name() {
        return syntax.name().text();
    }

    boolean isEntity() {
        return !key.isEmpty() || isView();
    }

    boolean isView() {
        return syntax.kind() == Syntax.Kind.SCHEMA && directive("view").isPresent();
    }

    List<Call> directives(String directive) {
        return members.directives(directive);
    }

    Optional<Call> directive(String directive) {
        return directives(directive).stream().findFirst();
    }

    /** A field by its name, or by that of the {@code belongsTo} that it is the key of; null after reporting. */
    @Nullable
    FieldDraft field(Name name) {
        List<Name> named = relations.keyOf(name);
        FieldDraft field = FieldDraft.find((named.size() == 1 ? named.get(0) : name).text(), fields);
        if (field == null) {
            context.mistakes().addUnknown("field", name, fields.keySet());
        }
        return field;
    }

    /** The distinct fields that the names stand for. */
    List<FieldDraft> fields(List<Name> names) {
        Set<FieldDraft> found = new LinkedHashSet<>();
        for (Name name :
                names.stream().flatMap(each -> relations.keyOf(each).stream()).toList()) {
            FieldDraft field = field(name);
            if (field != null && !found.add(field)) {
                context.duplicate("field", name);
            }
        }
        return List.copyOf(found);
    }

    /** The fields among a directive's arguments. */
    List<FieldDraft> listedIn(Call directive, List<Syntax.Argument> arguments) {
        if (arguments.isEmpty()) {
            context.mistake(
                    directive.at(),
                    "this needs at least one field",
                    "write `@" + directive.name().text() + "(a, b)`");
        }
        return fields(context.names(arguments, "a field"));
    }

    private void addManaged(String directive, String name, String type, FieldModel.Role role) {
        directive(directive).ifPresent(call -> {
            StructMembers.Member clash = members.fields().get(name);
            if (clash != null || fields.containsKey(name)) {
                Position at = clash == null ? call.at() : clash.field().name().at();
                context.mistake(
                        at, "duplicate field `" + name + "`, which `@" + directive + "` adds", "remove one of them");
                return;
            }
            Call word = new Call(new Name(type, call.at()), List.of());
            FieldDraft field = new FieldDraft(
                    new Name(name, call.at()), word, new TypeOptions(List.of(), context), List.of(), null);
            field.role = role;
            fields.put(name, field);
        });
    }

    private @Nullable FieldDraft findTenant() {
        Call call = directive("tenant").filter(unused -> isEntity()).orElse(null);
        if (call == null) {
            return null;
        }
        List<FieldDraft> named =
                listedIn(call, call.arguments().stream().limit(1).toList());
        if (named.size() > 1 || named.stream().anyMatch(field -> field.role != FieldModel.Role.DATA)) {
            context.mistake(call.at(), "the tenant must be one field of your own", "write `@tenant(org)`");
        } else if (!named.isEmpty()) {
            FieldDraft field = named.get(0);
            field.role = FieldModel.Role.TENANT;
            if (key.size() > 1) {
                key.remove(field);
            }
            return field;
        }
        return null;
    }

    /** The tenant field goes without saying in a key that has others. */
    List<FieldDraft> withoutTenant(Collection<FieldDraft> listed) {
        return listed.stream()
                .filter(field -> listed.size() == 1 || !field.equals(tenant))
                .toList();
    }

    private void findKey() {
        List<FieldDraft> marked = new ArrayList<>();
        FieldDraft id = fields.get("id");
        if (id != null && isView() && id.options.peek("primary") != null) {
            // A view's id may repeat, which `primary: false` says.
            id = null;
        }
        for (FieldDraft field : fields.values()) {
            if (field.options.flag("primary")) {
                marked.add(field);
            }
        }
        directive("primary").ifPresent(call -> key.addAll(listedIn(call, call.arguments())));
        if (marked.size() > 1 || (!key.isEmpty() && !key.containsAll(marked))) {
            context.mistake(
                    marked.get(marked.size() - 1).name.at(),
                    "there is more than one primary key",
                    "write one of several fields as `@primary(a, b)`");
        }
        if (key.isEmpty()) {
            key.addAll(!marked.isEmpty() ? marked.subList(0, 1) : id != null ? List.of(id) : List.of());
        }
        if (syntax.kind() != Syntax.Kind.SCHEMA) {
            key.clear();
        }
        key.forEach(field -> field.key = true);
        if (!isEntity() && syntax.kind() != Syntax.Kind.MIXIN) {
            String fix = syntax.kind() == Syntax.Kind.SHAPE
                    ? "declare `" + name() + "` with `@schema`"
                    : "give `" + name() + "` a key, such as `id: int`";
            StructMembers.ON_ENTITIES.forEach(word -> directives(word)
                    .forEach(call -> context.mistake(call.at(), "`@" + word + "` needs an entity", fix)));
            relations
                    .all()
                    .forEach(relation -> context.mistake(relation.name().at(), "a relation needs an entity", fix));
        }
    }
}

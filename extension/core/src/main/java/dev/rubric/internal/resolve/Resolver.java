package dev.rubric.internal.resolve;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.rubric.internal.model.EntityModel;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.model.Names;
import dev.rubric.internal.model.SchemaModel;
import dev.rubric.internal.model.Type;
import dev.rubric.internal.syntax.Mistakes;
import dev.rubric.internal.syntax.Position;
import dev.rubric.internal.syntax.Syntax;
import dev.rubric.internal.syntax.Syntax.Name;
import dev.rubric.internal.value.Settings;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Resolves a set of declarations, which may refer forward and across files. */
public final class Resolver {
    private final ResolverContext context;
    private final Map<String, ResolvedSchema> resolved = new HashMap<>();
    private final Set<String> deriving = new HashSet<>();

    private Resolver(ResolverContext context) {
        this.context = context;
    }

    /** The declarations in their order. Even after mistakes, every name that they hold is among them. */
    public static List<ResolvedSchema> resolve(List<Syntax.Item> items, Settings settings, Mistakes mistakes) {
        NestedPaths paths = new NestedPaths();
        List<ResolvedSchema> first = resolve(items, settings, mistakes, paths);
        return paths.learn(first) && mistakes.isSound() ? resolve(items, settings, mistakes, paths) : first;
    }

    private static List<ResolvedSchema> resolve(
            List<Syntax.Item> items, Settings settings, Mistakes mistakes, NestedPaths paths) {
        ResolverContext context =
                new ResolverContext(new LinkedHashMap<>(), new HashMap<>(), settings, mistakes, paths);
        for (Syntax.Item item : items) {
            if (item instanceof Syntax.Definition definition) {
                Name name = definition.name();
                Syntax.Definition first = context.definitions().putIfAbsent(name.text(), definition);
                if (first != null && !mistakes.isFull()) {
                    mistakes.add(
                            name.at(),
                            "duplicate schema `" + name.text() + "`",
                            "rename it, or remove the one at " + first.name().at());
                } else if (TypeResolver.isBuiltIn(name.text())) {
                    mistakes.add(
                            name.at(), "`" + name.text() + "` is a built-in type", "begin the name with a capital");
                } else if (settings.types().containsKey(name.text())) {
                    mistakes.add(
                            name.at(), "`" + name.text() + "` is a type of the application's", "rename one of them");
                }
            }
        }
        return new Resolver(context).resolveAll();
    }

    private List<ResolvedSchema> resolveAll() {
        Collection<Syntax.Definition> definitions = context.definitions().values();
        for (Syntax.Definition definition : definitions) {
            if (definition instanceof Syntax.Enumeration enumeration) {
                resolved.put(definition.name().text(), enumeration(enumeration));
            }
        }
        new StructResolver(context)
                .resolve()
                .forEach(struct -> resolved.put(struct.model().name(), struct));
        List<ResolvedSchema> all = definitions.stream().map(this::resolve).toList();
        checkTables(all);
        checkHistoryTables(all);
        all.forEach(new HiddenParts(context, resolved)::check);
        new NestingCycles(context, resolved).check();
        return all;
    }

    private ResolvedSchema resolve(Syntax.Definition definition) {
        String name = definition.name().text();
        ResolvedSchema known = resolved.get(name);
        if (known != null) {
            return known;
        } else if (deriving.size() >= context.settings().limits().depth() || !deriving.add(name)) {
            context.mistake(
                    definition.name().at(),
                    "`" + name + "` is made from itself, or by too long a chain",
                    "start from a declared schema");
            return ResolvedSchema.standIn(definition);
        }
        ResolvedSchema made =
                definition instanceof Syntax.Union union ? union(union) : derivation((Syntax.Derivation) definition);
        deriving.remove(name);
        // A chain that failed must not leave links that later steps would follow.
        ResolvedSchema kept = context.mistakes().isSound() ? made : ResolvedSchema.of(made.model(), definition);
        resolved.put(name, kept);
        return kept;
    }

    private @Nullable SchemaModel lookUp(Name name) {
        Syntax.Definition definition = context.definitions().get(name.text());
        if (definition == null) {
            context.mistakes().addUnknown("schema", name, context.definitions().keySet());
            return null;
        }
        return resolve(definition).model();
    }

    private ResolvedSchema enumeration(Syntax.Enumeration syntax) {
        String name = syntax.name().text();
        Type.Enumeration type = new TypeResolver(context)
                .enumeration(name, syntax.members(), syntax.name().at());
        if (type == null) {
            return ResolvedSchema.standIn(syntax);
        }
        context.enumerations().put(name, type);
        return ResolvedSchema.of(
                new SchemaModel(name, SchemaModel.Kind.ENUM, List.of(), List.of(), null, type, null, null), syntax);
    }

    private ResolvedSchema derivation(Syntax.Derivation syntax) {
        String name = syntax.name().text();
        SchemaModel source = lookUp(syntax.source());
        SchemaModel shape = source == null
                ? null
                : step(name, source, "omit", List.of(), null, syntax.source().at());
        if (source == null || shape == null) {
            return ResolvedSchema.standIn(syntax);
        }
        Map<String, String> lenders = new HashMap<>();
        source.fieldNames().forEach(field -> lenders.put(field, source.name()));
        SchemaModel from = source;
        for (Syntax.Call call : syntax.steps()) {
            String step = call.name().text();
            List<Name> arguments = context.names(call.arguments(), "a name");
            SchemaModel other = step.equals("extend") && arguments.size() == 1 ? lookUp(arguments.get(0)) : null;
            if (!DerivedShapes.STEPS.contains(step)) {
                context.mistakes().addUnknown("step", call.name(), DerivedShapes.STEPS);
            } else if (step.equals("extend") ? arguments.size() != 1 : step.equals("partial") && !arguments.isEmpty()) {
                context.mistake(
                        call.at(), "`" + step + "` has the wrong arguments", "write `.partial()` and `.extend(Other)`");
            } else if (other != null || !step.equals("extend")) {
                Position at = arguments.isEmpty() ? call.at() : placeOfFault(from, arguments);
                shape = step(
                        name, from, step, arguments.stream().map(Name::text).toList(), other, at);
                if (shape == null) {
                    return ResolvedSchema.standIn(syntax);
                } else if (other != null) {
                    other.fieldNames().forEach(field -> lenders.put(field, other.name()));
                }
                from = shape;
            }
        }
        lenders.keySet().retainAll(Set.copyOf(shape.fieldNames()));
        return new ResolvedSchema(shape, syntax, lenders, Map.of());
    }

    private static Position placeOfFault(SchemaModel from, List<Name> arguments) {
        return arguments.stream()
                .filter(name -> from.findField(name.text()).isEmpty())
                .findFirst()
                .orElse(arguments.get(0))
                .at();
    }

    private @Nullable SchemaModel step(
            String name,
            SchemaModel from,
            String step,
            List<String> arguments,
            @Nullable SchemaModel other,
            Position at) {
        try {
            return DerivedShapes.apply(name, from, step, arguments, other);
        } catch (IllegalArgumentException unfit) {
            String[] problemAndFix = requireNonNull(unfit.getMessage()).split("; ", 2);
            context.mistake(at, problemAndFix[0], problemAndFix[1]);
            return null;
        }
    }

    private ResolvedSchema union(Syntax.Union syntax) {
        String tag = syntax.tag().text();
        Map<Object, String> variants = new LinkedHashMap<>();
        for (Name name : syntax.variants()) {
            SchemaModel variant = lookUp(name);
            FieldModel field = variant == null || variant.kind() == SchemaModel.Kind.MIXIN
                    ? null
                    : variant.findField(tag).orElse(null);
            if (field != null && field.value().allowed().size() == 1) {
                String other = variants.putIfAbsent(field.value().allowed().get(0), name.text());
                if (other != null) {
                    context.mistake(
                            name.at(),
                            "`" + other + "` and `" + name.text() + "` have the same `" + tag + "`",
                            "give each variant its own `const`");
                }
            } else if (variant != null) {
                context.mistake(
                        name.at(),
                        "`" + name.text() + "` is not a schema or shape with a constant `" + tag + "`",
                        "give it `" + tag + ": string(required, const: \"...\")`");
            }
        }
        if (syntax.variants().size() < 2) {
            context.mistake(syntax.name().at(), "a union needs at least two variants", "list them in its braces");
        }
        SchemaModel.Union union = new SchemaModel.Union(tag, Collections.unmodifiableMap(variants));
        return variants.isEmpty()
                ? ResolvedSchema.standIn(syntax)
                : ResolvedSchema.of(
                        new SchemaModel(
                                syntax.name().text(),
                                SchemaModel.Kind.UNION,
                                List.of(),
                                List.of(),
                                null,
                                null,
                                union,
                                null),
                        syntax);
    }

    private void checkTables(List<ResolvedSchema> all) {
        Map<List<String>, String> owners = new HashMap<>();
        for (ResolvedSchema schema : all) {
            EntityModel entity = schema.model().entity();
            String name = schema.model().name();
            String other = entity == null
                    ? null
                    : owners.putIfAbsent(
                            List.of(
                                    requireNonNullElse(entity.unit(), ""),
                                    requireNonNullElse(entity.databaseSchema(), "public"),
                                    entity.table()),
                            name);
            if (entity != null && other != null) {
                context.mistake(
                        schema.syntax().name().at(),
                        "`" + other + "` and `" + name + "` map to one table, `" + entity.table() + "`",
                        "rename one, or give it a `@table`");
            }
        }
    }

    private void checkHistoryTables(List<ResolvedSchema> all) {
        for (ResolvedSchema schema : all) {
            EntityModel entity = schema.model().entity();
            if (entity == null || !entity.history()) {
                continue;
            }
            String table = Names.historyTable(entity.table());
            for (ResolvedSchema other : all) {
                EntityModel rival = other.model().entity();
                if (rival != null
                        && !rival.view()
                        && rival.table().equals(table)
                        && Objects.equals(rival.databaseSchema(), entity.databaseSchema())
                        && rival.sharesUnit(entity)) {
                    context.mistake(
                            other.syntax().name().at(),
                            "`" + table + "` is the history table of `"
                                    + schema.model().name() + "`",
                            "give one of them another `@table`");
                }
            }
        }
    }
}

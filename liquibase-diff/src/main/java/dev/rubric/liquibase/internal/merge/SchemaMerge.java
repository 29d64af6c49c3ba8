package dev.rubric.liquibase.internal.merge;

import dev.rubric.Schemas;
import dev.rubric.internal.engine.CompiledSchemas;
import dev.rubric.internal.load.SchemaLoader;
import dev.rubric.internal.syntax.Mistakes;
import dev.rubric.internal.syntax.Printer;
import dev.rubric.internal.syntax.Syntax;
import dev.rubric.internal.table.TableSpec;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A three-way merge of snapshots, member by member. Snapshots also differ in what no database holds, such as titles, so
 * where both sides changed a member, that side is taken which gives the parts that the files have left.
 */
final class SchemaMerge {
    /** What makes no column, and might name one that the other side removed. */
    private static final Set<String> UNSTORED = Set.of("hasMany", "hasOne", "scope", "defaultScope");

    private static final Pattern WORD = Pattern.compile("\"(?:[^\"\\\\]++|\\\\.)*+\"|(?U:\\w+)");

    /**
     * The joint schemas, if the merged text loads.
     *
     * @param misfits the parts in which they differ from what the files have left
     */
    record MergedSchemas(Optional<Schemas> schemas, List<StoredPart> misfits) {
        private int faults() {
            return schemas.isEmpty() ? Integer.MAX_VALUE : misfits.size();
        }
    }

    private final Supplier<SchemaLoader> loader;
    private final Map<List<String>, StoredPart> expected;
    private final Map<String, Syntax.Item> base;
    private final Map<String, Syntax.Item> ours;
    private final Map<String, Syntax.Item> theirs;
    private final Set<String> entities = new HashSet<>();
    private final Set<String> conflicts = new LinkedHashSet<>();
    private final Set<String> settledForOurs = new HashSet<>();

    SchemaMerge(
            Supplier<SchemaLoader> loader,
            Schemas base,
            Schemas ours,
            Schemas theirs,
            Map<List<String>, StoredPart> expected) {
        this.loader = loader;
        this.expected = expected;
        Map<String, String> renamed = new HashMap<>(renamedEntities(base, ours));
        renamed.putAll(renamedEntities(base, theirs));
        this.base = definitions(base, renamed);
        this.ours = definitions(ours, renamed);
        this.theirs = definitions(theirs, renamed);
    }

    /** A view makes no table, so like a shape it is kept only where an entity uses it. */
    private static List<TableSpec> tables(Schemas schemas) {
        return TableSpec.all(schemas).stream().filter(table -> !table.isView()).toList();
    }

    /** Those that have a new name in Java and the same table. */
    private static Map<String, String> renamedEntities(Schemas base, Schemas side) {
        Map<TableSpec.Name, String> names = new HashMap<>();
        tables(base).forEach(table -> names.put(table.name(), table.schema().name()));
        Map<String, String> renamed = new HashMap<>();
        for (TableSpec table : tables(side)) {
            String former = names.get(table.name());
            if (former != null && side.find(former).isEmpty()) {
                renamed.put(former, table.schema().name());
            }
        }
        return renamed;
    }

    private Map<String, Syntax.Item> definitions(Schemas schemas, Map<String, String> renamed) {
        tables(schemas).stream()
                .map(table -> table.schema().name())
                .forEach(name -> entities.add(renamed.getOrDefault(name, name)));
        String text = WORD.matcher(CompiledSchemas.of(schemas).printWithBaseTypes())
                .replaceAll(word -> Matcher.quoteReplacement(renamed.getOrDefault(word.group(), word.group())));
        Map<String, Syntax.Item> definitions = new LinkedHashMap<>();
        for (Syntax.Item item : loader.get().text("snapshot.schema", text).read(new Mistakes())) {
            if (item instanceof Syntax.Definition definition) {
                definitions.put(definition.name().text(), item);
            }
        }
        return definitions;
    }

    MergedSchemas merge() {
        MergedSchemas best = attempt();
        for (String conflict : List.copyOf(conflicts)) {
            if (best.faults() > 0) {
                settledForOurs.add(conflict);
                MergedSchemas other = attempt();
                if (other.faults() < best.faults()) {
                    best = other;
                } else {
                    settledForOurs.remove(conflict);
                }
            }
        }
        return best;
    }

    private MergedSchemas attempt() {
        Map<String, Syntax.Item> merged = merge("", base, ours, theirs, SchemaMerge::print);
        merged.replaceAll((name, item) -> item instanceof Syntax.Struct struct ? mergeMembers(struct) : item);
        Mistakes mistakes = new Mistakes();
        Schemas schemas = loader.get().compile(usedByEntities(merged), mistakes);
        return mistakes.count() > 0
                ? new MergedSchemas(Optional.empty(), List.of())
                : new MergedSchemas(
                        Optional.of(schemas),
                        PartChange.between(expected, StoredParts.of(schemas)).stream()
                                .filter(change -> !StoredPart.same(change.before(), change.after()))
                                .map(PartChange::part)
                                .toList());
    }

    private Syntax.Item mergeMembers(Syntax.Struct chosen) {
        String name = chosen.name().text();
        Map<String, Syntax.Member> members = merge(
                name + ".",
                members(base.get(name)),
                members(ours.getOrDefault(name, chosen)),
                members(theirs.getOrDefault(name, chosen)),
                member -> print(chosen, member));
        return new Syntax.Struct(chosen.kind(), chosen.name(), List.copyOf(members.values()));
    }

    /** A field goes by its name, and so does the one {@code @table}, {@code @view} or {@code @tenant}; any other directive goes by its text. */
    private static Map<String, Syntax.Member> members(Syntax.@Nullable Item item) {
        Map<String, Syntax.Member> members = new LinkedHashMap<>();
        for (Syntax.Member member :
                item instanceof Syntax.Struct struct ? struct.members() : List.<Syntax.Member>of()) {
            if (member instanceof Syntax.Field field
                    && !UNSTORED.contains(field.type().name().text())) {
                members.put(field.name().text(), member);
            } else if (member instanceof Syntax.Directive directive) {
                String name = directive.call().name().text();
                if (!UNSTORED.contains(name)) {
                    members.put(
                            "@"
                                    + (name.equals("table") || name.equals("view") || name.equals("tenant")
                                            ? name
                                            : Printer.expression(directive.call())),
                            member);
                }
            }
        }
        return members;
    }

    private <T> Map<String, T> merge(
            String owner, Map<String, T> base, Map<String, T> ours, Map<String, T> theirs, Function<T, String> print) {
        Set<String> keys = new LinkedHashSet<>(ours.keySet());
        keys.addAll(theirs.keySet());
        Map<String, T> merged = new LinkedHashMap<>();
        for (String key : keys) {
            Optional<String> before = Optional.ofNullable(base.get(key)).map(print);
            Optional<String> our = Optional.ofNullable(ours.get(key)).map(print);
            Optional<String> their = Optional.ofNullable(theirs.get(key)).map(print);
            if (!before.equals(our) && !before.equals(their) && !our.equals(their)) {
                conflicts.add(owner + key);
            }
            T chosen = before.equals(their) || settledForOurs.contains(owner + key) ? ours.get(key) : theirs.get(key);
            if (chosen != null) {
                merged.put(key, chosen);
            }
        }
        return merged;
    }

    /** One side may have removed an enum or a shape that the other has begun to use. */
    private List<Syntax.Item> usedByEntities(Map<String, Syntax.Item> merged) {
        Map<String, Syntax.Item> known = new HashMap<>(ours);
        known.putAll(theirs);
        known.keySet().removeAll(entities);
        known.putAll(merged);
        Map<String, Syntax.Item> used = new LinkedHashMap<>();
        Deque<String> open = new ArrayDeque<>(merged.keySet());
        open.retainAll(entities);
        while (!open.isEmpty()) {
            String name = open.remove();
            Syntax.Item item = known.get(name);
            if (item != null && used.putIfAbsent(name, item) == null) {
                WORD.matcher(print(item)).results().forEach(word -> open.add(word.group()));
            }
        }
        return List.copyOf(used.values());
    }

    private static String print(Syntax.Struct owner, Syntax.Member member) {
        return print(new Syntax.Struct(owner.kind(), owner.name(), List.of(member)));
    }

    private static String print(Syntax.Item item) {
        return Printer.print(List.of(item));
    }
}

package dev.rubric.tests.evolution;

import dev.rubric.tests.evolution.RandomField.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Draws a set of schemas, and others that it might become. */
final class RandomSchemas {

    /** Its field {@code link} may refer to the table whose identity is {@code target}. */
    record Table(int identity, String name, String was, List<RandomField> fields, int target, Set<String> flags) {}

    private static final List<String> TABLE_FLAGS =
            List.of("@timestamps", "@softDelete", "@version", "cascade", "onUpdate", "composite");

    private final Random random;
    private int made;

    RandomSchemas(Random random) {
        this.random = random;
    }

    <T> T any(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private boolean oneIn(int chances) {
        return random.nextInt(chances) == 0;
    }

    private Set<String> toggled(Set<String> flags, List<String> among, int chances) {
        return among.stream()
                .filter(flag -> flags.contains(flag) != oneIn(chances))
                .collect(Collectors.toSet());
    }

    private Kind kind(boolean nested) {
        return any(!nested && oneIn(3) ? RandomField.COLUMN_KINDS : RandomField.KINDS);
    }

    private Set<String> fieldFlags(Set<String> flags, int chances) {
        return Stream.concat(
                        toggled(flags, RandomField.FLAGS, chances).stream(),
                        toggled(flags, RandomField.COLUMN_FLAGS, chances + 2).stream())
                .collect(Collectors.toSet());
    }

    private RandomField field() {
        boolean nested = oneIn(4);
        return new RandomField(++made, "f" + made, "", kind(nested), nested, fieldFlags(Set.of(), 5));
    }

    private Table table(int identity) {
        List<RandomField> fields =
                Stream.generate(this::field).limit(1 + random.nextInt(4)).toList();
        return new Table(identity, "t" + identity, "", fields, random.nextInt(5), toggled(Set.of(), TABLE_FLAGS, 4));
    }

    List<Table> first() {
        return IntStream.range(0, 1 + random.nextInt(3)).mapToObj(this::table).toList();
    }

    List<Table> changed(List<Table> tables) {
        List<Table> next = new ArrayList<>();
        tables.stream().filter(table -> !oneIn(8)).map(this::changed).forEach(next::add);
        if (next.isEmpty() || oneIn(4)) {
            next.add(table(3));
        }
        return next;
    }

    private Table changed(Table table) {
        List<RandomField> fields = new ArrayList<>();
        table.fields.stream().filter(field -> !oneIn(8)).map(this::changed).forEach(fields::add);
        if (oneIn(3)) {
            fields.add(field());
        }
        boolean renamed = oneIn(5);
        return new Table(
                table.identity,
                renamed ? table.name + "_new" : table.name,
                renamed ? table.name : "",
                fields,
                oneIn(5) ? random.nextInt(5) : table.target,
                toggled(table.flags, TABLE_FLAGS, 6));
    }

    private RandomField changed(RandomField field) {
        boolean renamed = oneIn(4);
        Kind kind = field.kind();
        if (kind.options().contains("#") && oneIn(2)) {
            kind = any(RandomField.COLUMN_KINDS.subList(0, 3));
        } else if (oneIn(4)) {
            kind = kind(field.nested());
        }
        return new RandomField(
                field.identity(),
                field.name() + (renamed ? "_new" : ""),
                renamed ? field.name() : "",
                kind,
                field.nested(),
                fieldFlags(field.flags(), 10));
    }

    /** With a column {@code org} in every table, which the directive may make the tenant's. */
    static String text(List<Table> tables, String directive) {
        String text =
                text(tables).replace("id: int, code: int,", "id: int, org: int, " + directive + "\n    code: int,");
        return directive.isEmpty() ? text : text.replace("onUpdate: setNull", "onUpdate: cascade");
    }

    private static String text(List<Table> tables) {
        return tables.stream().map(table -> text(table, tables)).collect(Collectors.joining());
    }

    /** Under soft delete a unique key is partial, and nothing can refer to it. */
    private static boolean isComposite(Table table, Table target) {
        return table.target == target.identity
                && table.flags.contains("composite")
                && !target.flags.contains("@softDelete");
    }

    private static String link(Table table, Table target) {
        String options = (table.flags.contains("cascade") ? ", onDelete: cascade" : "")
                + (table.flags.contains("onUpdate") ? ", onUpdate: setNull, deferrable" : "");
        return isComposite(table, target)
                ? ", parent: belongsTo(S" + target.name + ", by: [link, code], to: [id, code]" + options + ")"
                : "(references: S" + target.name + options + ")";
    }

    private static String text(Table table, List<Table> all) {
        String link = all.stream()
                .filter(other -> other.identity == table.target)
                .map(other -> link(table, other))
                .collect(Collectors.joining());
        String source = table.fields.stream()
                .filter(field -> !field.nested() && !field.isGenerated())
                .map(RandomField::name)
                .findFirst()
                .orElse("id");
        Map<Boolean, String> fields = table.fields.stream()
                .collect(Collectors.partitioningBy(
                        RandomField::nested,
                        Collectors.mapping(
                                field -> "    " + field.text(source, !table.flags.contains("@softDelete")) + "\n",
                                Collectors.joining())));
        return """
                @shape Inner%1$s { fixed: int
                %2$s}
                @schema S%1$s { id: int, code: int, link: int%3$s, inner: Inner%1$s, @table("%1$s"%4$s)%7$s
                %5$s%6$s}
                """.formatted(
                table.name,
                fields.get(true),
                link,
                table.was.isEmpty() ? "" : ", was: \"" + table.was + '"',
                fields.get(false),
                lines(table.flags.stream().filter(flag -> flag.startsWith("@")).sorted()),
                all.stream().anyMatch(other -> isComposite(other, table)) ? ", @unique(id, code)" : "");
    }

    private static String lines(Stream<String> lines) {
        return lines.map(line -> "    " + line + "\n").collect(Collectors.joining());
    }
}

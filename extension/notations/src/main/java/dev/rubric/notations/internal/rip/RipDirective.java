package dev.rubric.notations.internal.rip;

import dev.rubric.internal.model.Names;
import dev.rubric.internal.syntax.Position;
import dev.rubric.internal.syntax.Spelling;
import dev.rubric.internal.syntax.Syntax;
import dev.rubric.internal.syntax.Syntax.Argument;
import dev.rubric.internal.syntax.Syntax.Name;
import dev.rubric.notations.internal.text.LiteralReader;
import dev.rubric.notations.internal.text.SyntaxNodes;
import dev.rubric.notations.internal.text.TextCursor;
import java.util.ArrayList;
import java.util.List;

/** Reads what follows an {@code @} in a schema that has fields. */
final class RipDirective {
    private static final List<String> KNOWN = List.of(
            "mixin",
            "ensure",
            "timestamps",
            "softDelete",
            "index",
            "unique",
            "idStart",
            "scope",
            "defaultScope",
            "tableWas",
            "belongs_to",
            "has_one",
            "has_many");

    private final RipEntry entry;
    private final TextCursor in;
    private final LiteralReader literals;
    private final Name schema;
    private final Position at;

    RipDirective(RipEntry entry, Name schema) {
        this.entry = entry;
        this.in = entry.in();
        this.literals = new LiteralReader(in);
        this.schema = schema;
        this.at = entry.start();
    }

    Syntax.Member read() {
        String name = in.name("a directive", "write one such as `@timestamps`").text();
        checkFits(name);
        return switch (name) {
            case "mixin" ->
                SyntaxNodes.directive(
                        "include", at, SyntaxNodes.words(List.of(in.name("a mixin", "write `@mixin Name`"))));
            case "index", "unique" -> SyntaxNodes.directive(name, at, SyntaxNodes.words(FieldNames.readAll(in)));
            case "idStart" -> SyntaxNodes.directive(name, at, List.of(idStart()));
            case "tableWas" -> tableWas();
            case "belongs_to" -> relation("belongsTo");
            case "has_one" -> relation("hasOne");
            case "has_many" -> relation("hasMany");
            case "ensure" -> ensure();
            case "scope" ->
                entry.hostCode(
                        "`@scope`",
                        "declare `@scope(name, predicate)` in a .schema file, or "
                                + HostCode.attach("add(new Scope(name, arguments -> ...))"));
            case "defaultScope" ->
                entry.hostCode(
                        "`@defaultScope`",
                        "declare `@defaultScope(predicate)` in a .schema file, or filter with `RecordStore.where`");
            default -> SyntaxNodes.directive(name, at, List.of());
        };
    }

    private void checkFits(String name) {
        RipKind kind = entry.kind();
        if (name.equals("on")) {
            throw in.fail(at, "`@on` is :union-only", "declare `schema :union`");
        } else if (!KNOWN.contains(name)) {
            throw in.fail(
                    at,
                    "unknown directive `@" + name + "`",
                    Spelling.suggest(
                            "@" + name, KNOWN.stream().map(known -> "@" + known).toList()));
        } else if (name.equals("ensure") && kind == RipKind.MIXIN) {
            throw in.fail(
                    at,
                    ":mixin schemas are fields-only, and take no `@ensure`",
                    "move it to the schema that uses the mixin");
        } else if (kind != RipKind.MODEL && !name.equals("mixin") && !name.equals("ensure")) {
            throw in.fail(
                    at,
                    kind.symbol() + " schemas only accept `@mixin Name`, and `@" + name + "` is :model-only",
                    "declare `schema :model`, or remove it");
        }
    }

    private Argument idStart() {
        Position start = in.at();
        return SyntaxNodes.unnamed(new Syntax.Literal(literals.number("write `@idStart 10001`"), start));
    }

    private Syntax.Member tableWas() {
        String form = "write `@tableWas old_name`";
        in.accept(":");
        Position start = in.at();
        String was = literals.seesString()
                ? literals.string(form)
                : in.name("a table", form).text();
        Argument table = SyntaxNodes.unnamed(new Syntax.Literal(Names.table(schema.text()), at));
        return SyntaxNodes.directive("table", at, List.of(table, SyntaxNodes.literal("was", start, was)));
    }

    private Syntax.Member relation(String kind) {
        Name target = in.name("a model's name", "name the one model that it leads to, as in `@belongs_to User`");
        boolean optional = in.accept("?");
        List<Argument> arguments = new ArrayList<>(SyntaxNodes.words(List.of(target)));
        if (kind.equals("belongsTo") && !optional) {
            arguments.add(SyntaxNodes.flag("required", at));
        }
        String accessor =
                Character.toLowerCase(target.text().charAt(0)) + target.text().substring(1);
        Name name = new Name(kind.equals("hasMany") ? Names.plural(accessor) : accessor, target.at());
        return new Syntax.Field(name, SyntaxNodes.call(kind, at, arguments), List.of());
    }

    private Syntax.Member ensure() {
        boolean async = in.accept("!");
        if (!literals.seesString() && !in.sees("[") && !in.atLineEnd()) {
            throw in.fail(
                    in.at(),
                    "`@ensure` needs a message, as a string literal before its predicate",
                    "write `@ensure \"message\", (x) -> ...`");
        }
        return async
                ? entry.hostCode("`@ensure!`", HostCode.attach("ensureAsync(message, record -> ...)"))
                : entry.hostCode(
                        "`@ensure`",
                        HostCode.attach("ensure(message, record -> ...)")
                                + ", or declare a `@check` in a .schema file");
    }
}

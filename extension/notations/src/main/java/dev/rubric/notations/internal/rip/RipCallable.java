package dev.rubric.notations.internal.rip;

import dev.rubric.internal.syntax.Syntax;
import dev.rubric.notations.internal.text.TextCursor;

/** Reads an entry whose name has a colon: a method, a hook, a computed getter or an eagerly derived field. */
final class RipCallable {
    private RipCallable() {}

    static Syntax.Comment read(RipEntry entry, Syntax.Name member) {
        TextCursor in = entry.in();
        String name = member.text();
        boolean parameters = skipParameters(in);
        String arrow = HostCode.arrow(in).orElseThrow(() -> colon(in, member));
        boolean hook = entry.kind() == RipKind.MODEL && HostCode.isHook(name);
        String what = arrow.equals("~>")
                ? "a computed getter"
                : arrow.equals("!>") ? "an eager-derived field" : hook ? "a hook" : "a method";
        if (entry.indent() != RipEntry.INLINE) {
            if (entry.kind() == RipKind.MIXIN || (entry.kind() == RipKind.INPUT && !arrow.equals("!>"))) {
                throw entry.fieldsOnly(name, what);
            } else if (parameters && !what.equals("a method")) {
                throw in.fail(
                        member.at(),
                        "`" + name + "` is " + what + ", so it takes no parameters",
                        "remove them; only methods have parameters");
            }
        }
        String fix = switch (arrow) {
            case "~>" -> HostCode.attach("computed(\"" + name + "\", record -> ...)");
            case "!>" -> HostCode.attach("derived(\"" + name + "\", record -> ...)");
            default ->
                hook
                        ? HostCode.attach(name + "(record -> ...)")
                        : "write a Java method that takes the record, or "
                                + HostCode.attach("computed(\"" + name + "\", record -> ...)");
        };
        return entry.hostCode("`" + name + "`, " + what + ",", fix);
    }

    private static boolean skipParameters(TextCursor in) {
        if (!in.accept("(")) {
            return false;
        }
        boolean any = !in.sees(")");
        for (int open = 1; open > 0 && !in.atLineEnd(); in.advance(1)) {
            open += in.sees("(") ? 1 : in.sees(")") ? -1 : 0;
        }
        return any;
    }

    static TextCursor.Abandoned colon(TextCursor in, Syntax.Name member) {
        return in.fail(
                member.at(),
                "schema fields use `name type` (space, no colon)",
                "write `" + member.text() + "! type` or `" + member.text()
                        + "? type`; a colon is for `name: -> body` and `name: ~> body`");
    }
}

package dev.rubric.notations.internal.rip;

import dev.rubric.internal.engine.Hook;
import dev.rubric.internal.model.Names;
import dev.rubric.internal.syntax.Position;
import dev.rubric.internal.syntax.Syntax;
import dev.rubric.notations.internal.text.TextCursor;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Rip code that a schema file cannot hold. It is reported with the Java that replaces it, and kept as a comment. */
final class HostCode {
    private static final List<String> ARROWS = List.of("->", "~>", "!>", "=>");

    private HostCode() {}

    /** The arrow that comes next, which is not consumed. */
    static Optional<String> arrow(TextCursor in) {
        return ARROWS.stream().filter(in::sees).findFirst();
    }

    static boolean isHook(String name) {
        return Arrays.stream(Hook.values()).anyMatch(hook -> hook.name().equalsIgnoreCase(Names.snakeCase(name)));
    }

    /** Skips the rest of the entry that began at {@code start}. */
    static Syntax.Comment skip(TextCursor in, Position start, int indent, String what, String fix) {
        in.mistakes().addHostCode(start, what + " is host code, which a schema file cannot hold", fix);
        in.skipBlock(indent);
        return comment(fix, in.textSince(start));
    }

    static Syntax.Comment comment(String fix, String code) {
        return new Syntax.Comment("NOT CONVERTED: " + fix + "\n" + code.strip());
    }

    static String attach(String call) {
        return "attach it in Java with `Behaviour." + call + "`";
    }
}

package dev.rubric.notations.internal.rip;

import dev.rubric.internal.syntax.Position;
import dev.rubric.internal.syntax.Syntax;
import dev.rubric.notations.internal.text.TextCursor;

/**
 * One entry of a schema's body, as it is being read.
 *
 * @param indent that of its first line, or {@link #INLINE} after a {@code ;} on the schema's own line
 */
record RipEntry(TextCursor in, RipKind kind, Position start, int indent) {
    static final int INLINE = Integer.MAX_VALUE;

    /** Skips the rest of this entry, which is code. Code may hold a {@code ;}, so an inline body cannot have any. */
    Syntax.Comment hostCode(String what, String fix) {
        if (indent == INLINE) {
            throw in.fail(
                    in.at(),
                    "an inline schema body does not support `"
                            + HostCode.arrow(in).orElse("->") + "`",
                    "use the indented form, and " + fix);
        }
        return HostCode.skip(in, start, indent, what, fix);
    }

    TextCursor.Abandoned fieldsOnly(String name, String what) {
        return in.fail(
                start,
                kind.symbol() + " schemas are fields-only, and `" + name + "` is " + what,
                "move it to a :shape or :model");
    }
}

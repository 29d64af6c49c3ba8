package dev.rubric.files.internal.cell;

import dev.rubric.files.internal.input.InputFile;
import java.util.Locale;
import java.util.Set;

/** The texts that other programs write for no value. None is taken as null unasked: {@code NA} is also Namibia. */
final class NullMarks {
    private static final Set<String> USUAL = Set.of("na", "n/a", "#n/a", "nan", "null", "none", "nil", "\\n", "-", ".");

    private NullMarks() {}

    /** Names the option, if this is such a text. */
    static void suggest(InputFile input, String header, String text) {
        if (USUAL.contains(text.toLowerCase(Locale.ROOT))) {
            input.warn("the column " + InputFile.quote(header) + " has " + InputFile.quote(text)
                    + "; if that stands for no value, say so with --null (ReadOptions.nullText)");
        }
    }
}

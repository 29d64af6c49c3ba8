package dev.rubric.notations.internal.rip;

import dev.rubric.internal.syntax.Syntax.Name;
import dev.rubric.notations.internal.text.LiteralReader;
import dev.rubric.notations.internal.text.TextCursor;
import java.util.ArrayList;
import java.util.List;

/** Reads the fields that a directive or a derivation names: bare, as symbols or in quotes, alone or in brackets. */
final class FieldNames {
    private static final String FORM = "write a field as `:name`, and several as `[:a, :b]`";

    private FieldNames() {}

    /** One field, or one bracket of them. */
    static List<Name> read(TextCursor in) {
        return in.accept("[") ? new LiteralReader(in).items("]", () -> one(in)) : List.of(one(in));
    }

    /** Fields and brackets of them, separated by commas. */
    static List<Name> readAll(TextCursor in) {
        List<Name> names = new ArrayList<>(read(in));
        while (in.accept(",")) {
            in.skipBlanks();
            names.addAll(read(in));
        }
        return names;
    }

    static Name one(TextCursor in) {
        in.accept(":");
        return new LiteralReader(in).name("a field", FORM);
    }
}

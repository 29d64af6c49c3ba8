package dev.rubric.notations.internal.struct;

import dev.rubric.internal.syntax.Limits;
import dev.rubric.internal.syntax.Mistakes;
import dev.rubric.internal.syntax.Notation;
import dev.rubric.internal.syntax.Source;
import dev.rubric.internal.syntax.Syntax;
import dev.rubric.notations.internal.text.Cursor;
import java.util.List;

/** Reads {@code struct Name { field: Type? {constraints} }}. */
public final class StructNotation implements Notation {
    @Override
    public List<String> extensions() {
        return List.of(".amino", ".amn");
    }

    @Override
    public List<Syntax.Item> read(Source source, Limits limits, Mistakes mistakes) {
        List<Syntax.Struct> structs = new StructReader(new Cursor(source, limits, mistakes)).file();
        return List.copyOf(Cycles.refuse(structs, mistakes));
    }
}

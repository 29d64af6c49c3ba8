package dev.rubric.notations.internal.rip;

import dev.rubric.internal.syntax.Limits;
import dev.rubric.internal.syntax.Mistakes;
import dev.rubric.internal.syntax.Notation;
import dev.rubric.internal.syntax.Source;
import dev.rubric.internal.syntax.Syntax;
import dev.rubric.notations.internal.text.Cursor;
import java.util.List;

/** Reads {@code Name = schema :kind} declarations and the shapes derived from them. */
public final class RipNotation implements Notation {
    @Override
    public List<String> extensions() {
        return List.of(".rip");
    }

    @Override
    public List<Syntax.Item> read(Source source, Limits limits, Mistakes mistakes) {
        return new RipFile(new Cursor(source, limits, mistakes)).read();
    }
}

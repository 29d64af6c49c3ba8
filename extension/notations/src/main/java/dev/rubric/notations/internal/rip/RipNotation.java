package dev.rubric.notations.internal.rip;

import dev.rubric.internal.syntax.Limits;
import dev.rubric.internal.syntax.Mistakes;
import dev.rubric.internal.syntax.Notation;
import dev.rubric.internal.syntax.Source;
import dev.rubric.internal.syntax.Syntax;
import dev.rubric.notations.internal.text.Phrasebook;
import dev.rubric.notations.internal.text.TextCursor;
import java.util.List;
import java.util.Map;

/** Reads {@code Name = schema :kind} declarations and the shapes derived from them. */
public final class RipNotation implements Notation {
    private static final Phrasebook PHRASES = Phrasebook.UNNAMED_BOUNDS
            .with("^a bound ", "a range ")
            .with("^`pattern` does not fit", "a regex does not fit")
            .with("^`unique` does not fit", "`@unique` does not fit")
            .withTypes(Map.of("int", "integer", "float", "number", "bool", "boolean", "list", "Type[]"))
            .withTypeList(String.join(", ", RipType.BUILT_IN))
            .with(
                    "^did you mean `(bigint|decimal|money|slug|ulid|time|bytes|enum|belongsTo|hasOne|hasMany)`\\?$",
                    "use a schema's name, or one of: " + String.join(", ", RipType.BUILT_IN))
            .with("^write `@include\\((.*)\\)`$", "write `@mixin $1`")
            .with("^declare it with `@mixin`", "declare it as `schema :mixin`")
            .with("^remove one of these includes$", "remove one of these `@mixin` lines")
            .with("^make it a `@schema` with a key", "declare it as `schema :model`")
            .with("^declare `id: int`, or remove it$", "remove it, or the model's own `id`")
            .with("^add a `belongsTo\\((.*)\\)`", "add `@belongs_to $1`")
            .with("^give each variant its own `const`$", "give each variant its own string literal")
            .with("^give it `(.*): string\\(required, const: .*", "give it `$1! \"...\"`")
            .with("^list them in its braces$", "list them under `@on`, one on each line")
            .with("^list them in double quotes, .*", "list them as symbols, such as `:admin`");

    @Override
    public List<String> extensions() {
        return List.of(".rip");
    }

    @Override
    public List<Syntax.Item> read(Source source, Limits limits, Mistakes mistakes) {
        return new RipFile(new TextCursor(source, limits, mistakes)).read();
    }

    @Override
    public Mistakes.Entry reword(Mistakes.Entry mistake) {
        return PHRASES.reword(mistake);
    }
}

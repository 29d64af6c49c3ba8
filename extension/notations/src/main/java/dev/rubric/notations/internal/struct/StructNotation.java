package dev.rubric.notations.internal.struct;

import dev.rubric.internal.syntax.Limits;
import dev.rubric.internal.syntax.Mistakes;
import dev.rubric.internal.syntax.Notation;
import dev.rubric.internal.syntax.Source;
import dev.rubric.internal.syntax.Syntax;
import dev.rubric.notations.internal.text.Phrasebook;
import dev.rubric.notations.internal.text.TextCursor;
import java.util.List;
import java.util.Map;

/** Reads {@code struct Name { field: Type? {constraints} }}. */
public final class StructNotation implements Notation {
    private static final Phrasebook PHRASES = Phrasebook.COMMON
            .withTypes(Map.of("int", "Int", "float", "Float", "string", "Str", "bool", "Bool", "list", "List[Type]"))
            .withTypeList("Int, Float, Str, Bool, List[Type], decimal, money, uuid, date, time, datetime, bytes, json")
            .with("^write `@include\\(.*", "repeat its fields here")
            .with("^`(min|max)` cannot have this value$", "a bound cannot have this value")
            .with("^list them in double quotes, .*", "write `Str {oneOf: [\"a\", \"b\"]}`")
            .with(
                    "^(write `(belongsTo|hasOne|hasMany)\\(Name\\)`|declare `.*` with `@schema`)$",
                    "a struct has no relations, so name a struct as the type to nest it");

    @Override
    public List<String> extensions() {
        return List.of(".amino", ".amn");
    }

    @Override
    public List<Syntax.Item> read(Source source, Limits limits, Mistakes mistakes) {
        List<Syntax.Struct> structs = new StructReader(new TextCursor(source, limits, mistakes)).file();
        return List.copyOf(StructCycles.refuse(structs, mistakes));
    }

    @Override
    public Mistakes.Entry reword(Mistakes.Entry mistake) {
        return PHRASES.reword(mistake);
    }
}

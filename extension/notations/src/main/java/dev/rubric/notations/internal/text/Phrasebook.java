package dev.rubric.notations.internal.text;

import dev.rubric.internal.syntax.Mistakes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Puts the resolver's words, which speak {@code .schema}, into those of another notation. An entry matches a phrase and
 * not a single word, so that a user's field named {@code min} or {@code int} is left as it is.
 */
public final class Phrasebook {
    /** What no other notation can say. */
    public static final Phrasebook COMMON = new Phrasebook(List.of())
            .with("; what fits here is .*", "")
            .with("^rename one, or give it a `(column:|@table)`$", "rename one")
            .with("^give the field another `column:`$", "rename the field")
            .with("^name another field with `by:`$", "rename that field")
            .with("^choose with `by: .*", "declare this schema in a .schema file, where a relation can choose one")
            .with("^raise `max`, or write `auto: false` .*", "allow it that length")
            .with(", and `max` for long lengths$", ", and a length limit for long lengths");

    /** For a notation that has no words {@code min} and {@code max}. */
    public static final Phrasebook UNNAMED_BOUNDS = COMMON.with(
                    "^`min` is above `max`", "the lower bound is above the upper one")
            .with("^`(min|max)` cannot have this value$", "a bound cannot have this value")
            .with("^`(min|max)` does not fit", "a bound does not fit");

    private static final String BEFORE_A_TYPE =
            "(^this is not a value of the field's type, |^make it a |^did you mean |^(?:a \\w+|`\\w+`) does not fit )";

    private final List<Phrase> phrases;

    private record Phrase(Pattern said, String instead) {}

    private Phrasebook(List<Phrase> phrases) {
        this.phrases = phrases;
    }

    /** Adds a regular expression and its replacement, which apply after those before. */
    public Phrasebook with(String said, String instead) {
        List<Phrase> more = new ArrayList<>(phrases);
        more.add(new Phrase(Pattern.compile(said), instead));
        return new Phrasebook(List.copyOf(more));
    }

    /** Adds the notation's names of types, by their names in {@code .schema}. */
    public Phrasebook withTypes(Map<String, String> names) {
        Phrasebook book = this;
        for (Map.Entry<String, String> name : names.entrySet()) {
            book = book.with(BEFORE_A_TYPE + "`" + name.getKey() + "`", "$1`" + name.getValue() + "`");
        }
        return book;
    }

    /** Replaces the built-in types in the list that an unknown type is offered. */
    public Phrasebook withTypeList(String types) {
        return with("^use one of: int, float, .*?, hasMany", "use one of: " + types);
    }

    public Mistakes.Entry reword(Mistakes.Entry mistake) {
        String problem = mistake.problem();
        // Other unknown names, such as a field's, are offered the user's own words.
        boolean offersNames = mistake.fix().startsWith("did you mean") && !problem.startsWith("unknown type");
        return new Mistakes.Entry(
                mistake.at(),
                translate(problem),
                offersNames ? mistake.fix() : translate(mistake.fix()),
                mistake.hostCode());
    }

    private String translate(String text) {
        String translated = text;
        for (Phrase phrase : phrases) {
            translated = phrase.said.matcher(translated).replaceFirst(phrase.instead);
        }
        return translated;
    }
}

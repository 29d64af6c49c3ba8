package dev.rubric.jpa.internal.query;

import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.engine.ValuePath;
import dev.rubric.jpa.internal.entity.EntityMapping;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One term of an order. Unless it says otherwise, nulls sort above every value, as in PostgreSQL's indexes. */
record SortTerm(FieldPath path, boolean descending, boolean nullsFirst, boolean ignoreCase) {
    private static final Pattern LOWERED = Pattern.compile("lower\\((.+)\\)", Pattern.CASE_INSENSITIVE);
    private static final Pattern TERM =
            Pattern.compile("(-?)(\\S+)(?:\\s+(asc|desc))?(?:\\s+nulls\\s+(first|last))?", Pattern.CASE_INSENSITIVE);

    /** A term before its subject is looked up. */
    record Words(String subject, boolean descending, boolean nullsFirst) {
        static Words parse(String term) {
            Matcher words = TERM.matcher(term.strip());
            if (!words.matches()) {
                throw new IllegalArgumentException("A sort term is a field, then perhaps `asc` or `desc`, then perhaps"
                        + " `nulls first` or `nulls last`; not `" + term + "`");
            }
            boolean descending = !words.group(1).isEmpty() || "desc".equalsIgnoreCase(words.group(3));
            boolean nullsFirst =
                    words.group(4) == null ? descending : words.group(4).equalsIgnoreCase("first");
            return new Words(words.group(2), descending, nullsFirst);
        }
    }

    static SortTerm parse(String term, EntityMapping root) {
        Words words = Words.parse(term);
        Matcher lowered = LOWERED.matcher(words.subject);
        boolean ignoreCase = lowered.matches();
        FieldPath path = FieldPath.parse(ignoreCase ? lowered.group(1) : words.subject, root, "sort by");
        if (ignoreCase && !path.value().field().model().value().stored().isText()) {
            throw new IllegalArgumentException("Cannot sort by `" + words.subject + "`, since that field is not text");
        }
        return new SortTerm(path, words.descending, words.nullsFirst, ignoreCase);
    }

    static SortTerm by(EntityMapping mapping, CompiledField field, boolean descending) {
        return new SortTerm(new FieldPath(List.of(), mapping, ValuePath.of(field)), descending, descending, false);
    }

    /** Whether it sorts by this whole field of the row itself. */
    boolean isBy(CompiledField field) {
        return path.relations().isEmpty()
                && !ignoreCase
                && !path.value().isNested()
                && path.value().root().index() == field.index();
    }

    /** What follows the expression in ORDER BY. */
    static String direction(boolean descending, boolean nullsFirst) {
        return (descending ? " desc" : " asc") + (nullsFirst ? " nulls first" : " nulls last");
    }
}

package dev.rubric.notations.internal.english;

import dev.rubric.internal.syntax.Limits;
import dev.rubric.internal.syntax.Mistakes;
import dev.rubric.internal.syntax.Notation;
import dev.rubric.internal.syntax.Position;
import dev.rubric.internal.syntax.Source;
import dev.rubric.internal.syntax.Spelling;
import dev.rubric.internal.syntax.Syntax;
import dev.rubric.internal.syntax.Syntax.Name;
import dev.rubric.notations.internal.text.LiteralReader;
import dev.rubric.notations.internal.text.Phrasebook;
import dev.rubric.notations.internal.text.TextCursor;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads {@code record "Name":} blocks, and skips the rest of a program. */
public final class EnglishNotation implements Notation {
    private static final Phrasebook PHRASES = Phrasebook.UNNAMED_BOUNDS
            .with("^`pattern` does not fit", "`must match pattern` does not fit")
            .with("^`oneOf` (needs|does not fit)", "`must be one of` $1")
            .with("^`unique` does not fit", "`must be unique` does not fit")
            .withTypes(Map.of("list", "array"))
            .with("(?<=^use one of: .{1,200}), enum, list, belongsTo, hasOne, hasMany", ", number, array")
            .with("^write `oneOf: .*", "write `must be one of [1, 2]`")
            .with("^list them in double quotes, .*", "write `type is string` and `must be one of [\"a\", \"b\"]`")
            .with("^write `(belongsTo|hasOne|hasMany)\\(Name\\)`$", "write `relationship is \"Name\" by name_id`")
            .with("^write `@include\\(.*", "repeat its fields here")
            .with("^make it a `@schema` with a key", "give it a field that is the `primary key`")
            .with("^give (`.*`) a key, such as `id: int`$", "give $1 a field that is the `primary key`")
            .with("keep those fields `@unique`$", "keep those fields unique with `must be unique within`");

    private static final String RECORD_FORM = "write `record \"Name\":`";
    private static final String FIELD_FORM = "write `field \"Label\" as name:`, or `name:` under `fields:`";

    @Override
    public List<String> extensions() {
        return List.of(".ai");
    }

    @Override
    public List<Syntax.Item> read(Source source, Limits limits, Mistakes mistakes) {
        TextCursor in = new TextCursor(source, limits, mistakes);
        List<Syntax.Item> items = new ArrayList<>();
        in.eachEntry(TextCursor.OUTSIDE, indent -> {
            Name word = in.name("a block", RECORD_FORM);
            if (word.text().equals("record")) {
                items.add(record(in, indent));
            } else if (Set.of("field", "fields", "must").contains(word.text())) {
                throw in.fail(word.at(), "`" + word.text() + "` is outside any record", "indent it under its record");
            } else {
                skipOther(in, word, indent);
            }
        });
        return items;
    }

    @Override
    public Mistakes.Entry reword(Mistakes.Entry mistake) {
        return PHRASES.reword(mistake);
    }

    /** A block that is spelled almost like a record and has fields is a typo, and skipping it would lose a table. */
    private static void skipOther(TextCursor in, Name word, int indent) {
        in.skipBlock(indent);
        if (Spelling.nearest(word.text(), List.of("record")).isPresent()
                && in.textSince(word.at()).lines().anyMatch(line -> line.strip().startsWith("field"))) {
            in.mistakes().add(word.at(), "unknown block `" + word.text() + "`", "did you mean `record`?");
        }
    }

    private static Syntax.Struct record(TextCursor in, int recordIndent) {
        LiteralReader literals = new LiteralReader(in);
        in.acceptWords("is");
        Name name = literals.name("the record's name", RECORD_FORM);
        endHeading(in, RECORD_FORM);
        List<EnglishField> fields = new ArrayList<>();
        in.eachEntry(recordIndent, indent -> {
            if (in.acceptWords("frame")) {
                in.skipBlock(indent);
            } else if (in.acceptWords("fields")) {
                endHeading(in, "write `fields:`");
                in.eachEntry(indent, inner -> fields.add(field(in, literals, inner)));
            } else if (in.sees("field")) {
                fields.add(field(in, literals, indent));
            } else {
                throw in.expected("`field` or `fields:`", FIELD_FORM);
            }
        });
        return new EnglishRecord(name, fields, in.mistakes()).lower();
    }

    private static EnglishField field(TextCursor in, LiteralReader literals, int indent) {
        Position start = in.at();
        if (in.acceptWords("field") && in.sees(":")) {
            in.returnTo(start);
        }
        Position afterKeyword = in.at();
        if (in.acceptWords("is") && in.sees(":")) {
            in.returnTo(afterKeyword);
        }
        Position at = in.at();
        String label = literals.seesString()
                ? literals.string(FIELD_FORM)
                : in.name("a field", FIELD_FORM).text();
        Name name = in.acceptWords("as") ? literals.name("the field's name", FIELD_FORM) : in.asName(label, at);
        endHeading(in, FIELD_FORM);
        EnglishField field = new EnglishField(name, label);
        PhraseReader phrases = new PhraseReader(in, field);
        int mistakesBefore = in.mistakes().count();
        in.eachEntry(indent, inner -> phrases.read());
        if (field.type == null && field.relationship == null && in.mistakes().count() == mistakesBefore) {
            in.mistakes().add(name.at(), "`" + name.text() + "` has no type", "add a line such as `type is string`");
        }
        return field;
    }

    private static void endHeading(TextCursor in, String form) {
        in.expect(":", form);
        in.expectLineEnd("put what it holds on the next lines, indented");
    }
}

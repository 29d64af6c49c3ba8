package dev.rubric.notations.internal.english;

import dev.rubric.internal.syntax.Position;
import dev.rubric.internal.syntax.Spelling;
import dev.rubric.internal.syntax.Syntax;
import dev.rubric.internal.syntax.Syntax.Literal;
import dev.rubric.internal.syntax.Syntax.Name;
import dev.rubric.notations.internal.text.LiteralReader;
import dev.rubric.notations.internal.text.SyntaxNodes;
import dev.rubric.notations.internal.text.TextCursor;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the lines under a field. */
final class PhraseReader {
    private static final int LONGEST_PHRASE = 5;
    private static final List<String> PHRASES = Stream.concat(
                    Stream.of(
                            "type is",
                            "primary key",
                            "required is",
                            "default is",
                            "references",
                            "scope field is",
                            "relationship is",
                            "must be present",
                            "must be unique"),
                    Arrays.stream(MustPhrase.values()).map(validation -> validation.phrase))
            .toList();

    private final TextCursor in;
    private final LiteralReader literals;
    private final EnglishField field;

    PhraseReader(TextCursor in, EnglishField field) {
        this.in = in;
        this.literals = new LiteralReader(in);
        this.field = field;
    }

    void read() {
        Position at = in.at();
        if (opens("type")) {
            field.type = once(field.type, at, literals.name("a type", "write `type is string`"));
        } else if (opens("primary", "key") || opens("primary_key")) {
            flag("primary", at, truth());
        } else if (opens("required")) {
            flag("required", at, truth());
        } else if (in.acceptWords("must", "be", "present")) {
            flag("required", at, true);
        } else if (in.acceptWords("must", "be", "unique")) {
            unique(at);
        } else if (opens("scope", "field")) {
            scopeField(at);
        } else if (opens("default")) {
            field.defaultValue = once(field.defaultValue, at, defaultValue());
        } else if (opens("references")) {
            field.references = once(field.references, at, literals.name("a record", "write `references \"User\"`"));
        } else if (opens("relationship")) {
            field.relationship = once(field.relationship, at, relationship());
        } else {
            validation(at);
        }
        in.expectLineEnd("write one rule on each line");
    }

    private boolean opens(String... words) {
        boolean opened = in.acceptWords(words);
        if (opened) {
            in.acceptWords("is");
        }
        return opened;
    }

    private <T> T once(@Nullable T before, Position at, T value) {
        if (before != null) {
            throw in.fail(at, "`" + field.name.text() + "` says this twice", "keep one");
        }
        return value;
    }

    private boolean truth() {
        if (in.atLineEnd() || in.acceptWords("true") || in.accept("\"true\"")) {
            return true;
        } else if (in.acceptWords("false") || in.accept("\"false\"")) {
            return false;
        }
        throw in.expected("true or false", "write one of them, or nothing for true");
    }

    private void flag(String flag, Position at, boolean value) {
        Literal before = field.flags.putIfAbsent(flag, new Literal(value, at));
        if (before != null && !Objects.equals(before.value(), value)) {
            throw in.fail(at, "`" + field.name.text() + "` is declared both to be and not to be " + flag, "keep one");
        }
    }

    private void unique(Position at) {
        if (!in.acceptWords("within")) {
            flag("unique", at, true);
            return;
        }
        String form = "write `must be unique within \"Tenant\"`";
        Name scope = literals.name("a scope", form);
        field.scopes.add(new EnglishField.Scope(scope, in.acceptWords("by") ? literals.name("a field", form) : null));
    }

    /** Names the field of the scope that was stated last. */
    private void scopeField(Position at) {
        Name holder = literals.name("a field", "write `scope field is tenant_id`");
        if (field.scopes.isEmpty()) {
            throw in.fail(at, "there is no scope for this field to hold", "put it after `must be unique within`");
        }
        EnglishField.Scope last = field.scopes.remove(field.scopes.size() - 1);
        field.scopes.add(new EnglishField.Scope(last.name(), once(last.field(), at, holder)));
    }

    private Syntax.Expression defaultValue() {
        Position at = in.at();
        return in.acceptWords("now")
                ? SyntaxNodes.word(new Name("now", at))
                : literals.value("write a number, text in quotes, true, false or now");
    }

    private EnglishField.Relationship relationship() {
        String form = "write `relationship is \"User\" by user_id`";
        Name target = literals.name("a record", form);
        if (!in.acceptWords("by")) {
            throw in.expected("`by`", form);
        }
        return new EnglishField.Relationship(target, literals.name("a field", form));
    }

    private void validation(Position at) {
        for (MustPhrase validation : MustPhrase.values()) {
            if (in.acceptWords(validation.phrase.split(" ", -1))) {
                field.rules.add(new EnglishField.Rule(validation, at, valueOf(validation)));
                return;
            }
        }
        throw unknownPhrase(at);
    }

    private Syntax.Expression valueOf(MustPhrase validation) {
        Position at = in.at();
        if (validation == MustPhrase.PATTERN) {
            return new Literal(literals.string("write `must match pattern \"[a-z]+\"`"), at);
        } else if (validation != MustPhrase.ONE_OF) {
            return new Literal(literals.number("`" + validation.phrase + "` takes a literal number"), at);
        }
        String form = "write `must be one of [\"a\", \"b\"]`";
        in.expect("[", form);
        List<Syntax.Expression> values = literals.items("]", () -> literals.scalar(form));
        if (values.isEmpty()) {
            throw in.fail(at, "`must be one of` needs at least one value", form);
        }
        return new Syntax.Sequence(values, at);
    }

    private TextCursor.Abandoned unknownPhrase(Position at) {
        StringJoiner words = new StringJoiner(" ");
        Optional<String> nearest = Optional.empty();
        for (int i = 0; i < LONGEST_PHRASE && in.seesName(); i++) {
            Optional<String> shorter = nearest;
            nearest = Spelling.nearest(words.add(in.name("a word", "").text()).toString(), PHRASES)
                    .or(() -> shorter);
        }
        String fix = nearest.map(phrase -> "did you mean `" + phrase + "`?")
                .orElse("use one of: " + String.join(", ", PHRASES));
        return words.length() == 0 ? in.expected("a rule", fix) : in.fail(at, "unknown rule `" + words + "`", fix);
    }
}

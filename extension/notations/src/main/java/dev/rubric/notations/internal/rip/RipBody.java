package dev.rubric.notations.internal.rip;

import dev.rubric.internal.syntax.Position;
import dev.rubric.internal.syntax.Spelling;
import dev.rubric.internal.syntax.Syntax;
import dev.rubric.internal.syntax.Syntax.Argument;
import dev.rubric.internal.syntax.Syntax.Name;
import dev.rubric.notations.internal.text.SyntaxNodes;
import dev.rubric.notations.internal.text.TextCursor;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads one schema, from just after the word {@code schema} to the end of its indented or inline body. */
final class RipBody {
    private static final String MEMBER_FORM = "use `:admin` for a bare member or `:admin value` for a valued one";
    private static final String UNION_FORM = "write `@on :field`, then two or more schema names, one on each line";

    private final TextCursor in;
    private final Name name;
    private final BigDecimal defaultMaxString;
    private final Set<String> declared;
    private final List<Syntax.Item> items = new ArrayList<>();
    private final List<Syntax.Member> members = new ArrayList<>();
    private final List<Argument> values = new ArrayList<>();
    private final List<Name> variants = new ArrayList<>();
    private @Nullable RipKind kind;
    private @Nullable Name tag;

    RipBody(TextCursor in, Name name, BigDecimal defaultMaxString, Set<String> declared) {
        this.in = in;
        this.name = name;
        this.defaultMaxString = defaultMaxString;
        this.declared = declared;
    }

    List<Syntax.Item> read(int indent) {
        int reported = in.mistakes().count();
        try {
            heading();
            if (in.sees(";")) {
                inlineBody();
            } else if (!in.sees(")")) {
                in.expectLineEnd("put the body on the next lines, indented, or after `;`");
                in.eachEntry(indent, this::indentedEntry);
            }
        } catch (TextCursor.Abandoned abandoned) {
            in.skipBlock(indent);
        }
        definition(in.mistakes().count() == reported).ifPresent(items::add);
        return items;
    }

    private void heading() {
        if (in.accept(":")) {
            Name word = in.name("a kind", "write `schema :shape`");
            List<String> words =
                    Arrays.stream(RipKind.values()).map(RipKind::word).toList();
            if (!words.contains(word.text())) {
                throw in.fail(
                        word.at(), "unknown schema kind `:" + word.text() + "`", Spelling.suggest(word.text(), words));
            }
            kind = RipKind.valueOf(word.text().toUpperCase(Locale.ROOT));
        }
        if (in.accept(",")) {
            Position start = in.at();
            if (!in.acceptWords("on")) {
                throw in.expected("`on:`", "put the body on the next lines, indented, or after `;`");
            }
            String fix = "give this model a persistence unit of its own, with the property `rubric.schemas`";
            in.mistakes().addHostCode(start, "an adapter is host code, which a schema file cannot hold", fix);
            while (!in.atLineEnd() && !in.sees(";")) {
                in.advance(1);
            }
            items.add(HostCode.comment(fix, in.textSince(start)));
        }
    }

    private void inlineBody() {
        Position start = in.at();
        boolean empty = true;
        while (in.accept(";")) {
            if (!atEntryEnd(in)) {
                empty = false;
                entry(RipEntry.INLINE);
            }
        }
        if (empty) {
            throw in.fail(
                    start,
                    "this inline schema body is empty",
                    "add `; field; ...` entries, or switch to the indented form");
        } else if (!atEntryEnd(in)) {
            throw in.expected("`;`", "separate the entries of an inline body with `;`");
        }
    }

    private void indentedEntry(int indent) {
        do {
            entry(indent);
        } while (in.accept(";") && !atEntryEnd(in));
        if (!in.sees(")")) {
            in.expectLineEnd("write one entry on each line");
            if (in.enterLine(indent) >= 0) {
                throw in.fail(
                        in.at(),
                        "this line is indented more than the one above",
                        "line it up, or end that line with a comma to continue it");
            }
        }
    }

    static boolean atEntryEnd(TextCursor in) {
        return in.atLineEnd() || in.sees(";") || in.sees(")");
    }

    private void entry(int indent) {
        if (kind == null) {
            kind = in.sees(":") ? RipKind.ENUM : RipKind.INPUT;
        }
        RipEntry entry = new RipEntry(in, kind, in.at(), indent);
        if (kind == RipKind.ENUM) {
            enumMember();
        } else if (kind == RipKind.UNION) {
            unionEntry();
        } else if (in.accept("@")) {
            members.add(new RipDirective(entry, name).read());
        } else if (in.sees(":")) {
            throw in.fail(
                    in.at(),
                    "a :symbol is an enum member, and this is " + kind.symbol(),
                    "write a field as `name! type`, or declare `schema :enum`");
        } else {
            Name member = in.name("a field or a directive", "write a field as `name! type`");
            if (in.accept(":")) {
                members.add(RipCallable.read(entry, member));
            } else {
                members.addAll(new RipField(entry, member, defaultMaxString, declared).read());
            }
        }
    }

    private void enumMember() {
        Position at = in.at();
        if (in.accept("@")) {
            boolean ensure = in.acceptWords("ensure");
            throw in.fail(
                    at,
                    ":enum schemas take no directives",
                    ensure ? "put the `@ensure` on the schema that has a field of this enum" : MEMBER_FORM);
        } else if (!in.sees(":")) {
            String word = in.seesName() ? in.name("a member", "").text() : "admin";
            throw in.fail(at, "an enum member must be a :symbol", MEMBER_FORM.replace("admin", word));
        }
        String member = RipValues.symbol(in);
        values.add(
                atEntryEnd(in)
                        ? SyntaxNodes.unnamed(new Syntax.Literal(member, at))
                        : SyntaxNodes.named(member, at, RipValues.literal(in, MEMBER_FORM)));
    }

    private void unionEntry() {
        Position at = in.at();
        if (!in.accept("@")) {
            variants.add(in.name("a schema's name", UNION_FORM));
            if (!atEntryEnd(in)) {
                throw in.fail(at, "a :union holds schema names and no fields", UNION_FORM);
            }
        } else if (!in.acceptWords("on")) {
            throw in.fail(at, ":union schemas only accept `@on :field`", UNION_FORM);
        } else if (tag != null) {
            throw in.fail(at, "a :union has exactly one `@on`", "keep one");
        } else {
            tag = FieldNames.one(in);
        }
    }

    /** What is missing from a body that had a mistake is not reported again. */
    private Optional<Syntax.Item> definition(boolean sound) {
        if (kind == RipKind.ENUM) {
            return sound || !values.isEmpty()
                    ? Optional.of(new Syntax.Enumeration(name, List.copyOf(values)))
                    : placeholder();
        } else if (kind != RipKind.UNION) {
            Syntax.Kind lowered = kind == RipKind.MODEL
                    ? Syntax.Kind.SCHEMA
                    : kind == RipKind.MIXIN ? Syntax.Kind.MIXIN : Syntax.Kind.SHAPE;
            return Optional.of(new Syntax.Struct(lowered, name, List.copyOf(members)));
        } else if (tag != null && variants.size() >= 2) {
            return Optional.of(new Syntax.Union(name, tag, List.copyOf(variants)));
        } else if (sound) {
            in.mistakes()
                    .add(
                            name.at(),
                            tag == null
                                    ? "this :union has no `@on :field` to name its discriminator"
                                    : "a :union needs at least two constituents",
                            UNION_FORM);
        }
        return placeholder();
    }

    /** Keeps the name known, so that its uses are not reported too. */
    private Optional<Syntax.Item> placeholder() {
        return Optional.of(new Syntax.Struct(Syntax.Kind.SHAPE, name, List.of()));
    }
}

package dev.rubric.notations.internal.rip;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.internal.model.Names;
import dev.rubric.internal.syntax.Position;
import dev.rubric.internal.syntax.Syntax;
import dev.rubric.internal.syntax.Syntax.Argument;
import dev.rubric.internal.syntax.Syntax.Name;
import dev.rubric.notations.internal.text.LiteralReader;
import dev.rubric.notations.internal.text.SyntaxNodes;
import dev.rubric.notations.internal.text.TextCursor;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads what follows a field's name: {@code ! type, 1..50, [default], /regex/, {was: "old"} @unique, -> code}. */
final class RipField {
    private static final Set<String> RESERVED = Set.of(
            "save",
            "destroy",
            "ok",
            "errors",
            "toJSON",
            "savedChanges",
            "markDirty",
            "_dirty",
            "_persisted",
            "_snapshot",
            "_saving",
            "createdAt",
            "updatedAt",
            "deletedAt");

    private final RipEntry entry;
    private final TextCursor in;
    private final LiteralReader literals;
    private final Name name;
    private final BigDecimal defaultMaxString;
    private final Set<String> declared;
    private final Set<String> given = new HashSet<>();
    private final List<Argument> constraints = new ArrayList<>();
    private boolean required;
    private @Nullable Range range;

    private record Range(@Nullable BigDecimal min, @Nullable BigDecimal max, Position at) {}

    RipField(RipEntry entry, Name name, BigDecimal defaultMaxString, Set<String> declared) {
        this.entry = entry;
        this.in = entry.in();
        this.literals = new LiteralReader(in);
        this.name = name;
        this.defaultMaxString = defaultMaxString;
        this.declared = declared;
    }

    /** The field, after the comment that stands for its transform if it has one. */
    List<Syntax.Member> read() {
        if (entry.kind() == RipKind.MODEL) {
            checkModelName();
        }
        modifiers();
        if (in.sees(":")) {
            throw RipCallable.colon(in, name);
        }
        boolean separated = comma() || HostCode.arrow(in).isPresent();
        Position slot = in.at();
        RipType type = RipType.read(in, declared);
        separated &= in.at().offset() == slot.offset();
        List<Syntax.Member> members = new ArrayList<>();
        for (separated |= comma(); !RipBody.atEntryEnd(in); separated = comma()) {
            if (HostCode.arrow(in).isPresent()) {
                members.add(transform(type, separated));
            } else {
                constraint(type);
            }
        }
        List<Argument> arguments =
                new ArrayList<>(required ? List.of(SyntaxNodes.flag("required", name.at())) : List.of());
        arguments.addAll(bounds(type));
        arguments.addAll(constraints);
        members.add(new Syntax.Field(name, type.call(arguments), List.of()));
        return members;
    }

    private void checkModelName() {
        String text = name.text();
        if (RESERVED.contains(text)) {
            String fix = text.equals("deletedAt")
                    ? "use `@softDelete`"
                    : text.endsWith("At") ? "use `@timestamps`, or declare it in a mixin" : "rename the field";
            in.mistakes().add(name.at(), "`" + text + "` is a reserved ORM name", fix);
        } else if (text.matches("\\p{Lu}.*|.*\\p{Lu}\\p{Lu}.*")) {
            String words = Names.titleCase(Names.snakeCase(text)).replace(" ", "");
            in.mistakes()
                    .add(
                            name.at(),
                            "`" + text + "` is not canonical camelCase",
                            "start in lower case and put no two capitals together, as in `"
                                    + Character.toLowerCase(words.charAt(0)) + words.substring(1) + "`");
        }
    }

    /** They touch the name, which tells the modifier {@code #} from a comment. */
    private void modifiers() {
        boolean optional = false;
        for (; "!?#".indexOf(in.raw(0)) >= 0; in.advance(1)) {
            required |= in.raw(0) == '!';
            optional |= in.raw(0) == '?';
            if (in.raw(0) == '#') {
                unique(name.at());
            }
        }
        if (required && optional) {
            throw in.fail(name.at(), "`" + name.text() + "` is both required and optional", "keep `!` or `?`");
        }
    }

    /** A comma at the end of a line continues the field on the next, if that is indented more. */
    private boolean comma() {
        boolean found = in.accept(",");
        if (found) {
            in.enterLine(entry.indent());
        }
        return found;
    }

    private void constraint(RipType type) {
        Position at = in.at();
        if (literals.seesNumber() || in.sees("..")) {
            once("range", at);
            range = range(type, at);
        } else if (in.accept("[")) {
            once("default", at);
            Syntax.Literal value = RipValues.defaultValue(in, at);
            if (value.value() != null) {
                constraints.add(SyntaxNodes.named("default", at, value));
            }
        } else if (in.sees("/")) {
            once("regex", at);
            constraints.add(SyntaxNodes.literal("pattern", at, RipRegex.read(in)));
        } else if (in.accept("{")) {
            literals.items("}", this::attribute).forEach(constraints::add);
        } else if (in.acceptWords("@unique")) {
            unique(at);
        } else {
            throw in.expected(
                    "a constraint",
                    "write `min..max`, `[default]`, `/regex/`, `{was: \"old\"}` or `@unique`, after the type");
        }
    }

    private void once(String constraint, Position at) {
        if (!given.add(constraint)) {
            throw in.fail(at, "`" + name.text() + "` has more than one " + constraint, "keep one");
        }
    }

    /** Uniqueness belongs to storage, so it means nothing in a schema that is never a table. */
    private void unique(Position at) {
        if (given.add("unique") && (entry.kind() == RipKind.MODEL || entry.kind() == RipKind.MIXIN)) {
            constraints.add(SyntaxNodes.flag("unique", at));
        }
    }

    private Argument attribute() {
        String form = "the one attribute is `{was: \"old_name\"}`";
        Name key = literals.name("an attribute", form);
        if (!key.text().equals("was")) {
            throw in.fail(key.at(), "unknown attribute `" + key.text() + "`", form);
        }
        in.expect(":", form);
        return new Argument(key, RipValues.literal(in, form));
    }

    private Range range(RipType type, Position at) {
        String form = "write `min..max`, `min..` or `..max`";
        BigDecimal min = in.sees("..") ? null : literals.number(form);
        in.expect("..", form);
        BigDecimal max = literals.seesNumber() ? literals.number(form) : null;
        if (min == null && max == null) {
            throw in.fail(at, "a range needs at least one endpoint", form);
        } else if (!type.takesRange()) {
            throw in.fail(
                    at,
                    "a range does not apply to a " + type.written(),
                    type.form() == RipType.Form.LITERALS ? "remove it: membership is the bound" : "remove it");
        }
        return new Range(min, max, at);
    }

    /** A required {@code ..N} starts at 1, and the pragma closes what is left open. */
    private List<Argument> bounds(RipType type) {
        Range written = requireNonNullElse(range, new Range(null, null, name.at()));
        boolean impliedMin = required && written.min() == null && written.max() != null;
        boolean impliedMax = written.max() == null
                && type.takesDefaultMax()
                && defaultMaxString.signum() > 0
                && !given.contains("regex");
        BigDecimal min = impliedMin ? BigDecimal.ONE : written.min();
        BigDecimal max = impliedMax ? defaultMaxString : written.max();
        if (min != null && max != null && min.compareTo(max) > 0 && (impliedMin || impliedMax)) {
            String sources = impliedMin
                    ? "implicit min=1 from `!` against the range's max"
                    : "the range's min against `schema.defaultMaxString`";
            throw in.fail(
                    written.at(),
                    "`" + name.text() + "` would have impossible constraints min=" + min + " > max=" + max + " ("
                            + sources + ")",
                    "write an explicit range, or drop the conflicting pragma");
        }
        List<Argument> bounds = new ArrayList<>();
        if (min != null) {
            bounds.add(SyntaxNodes.literal("min", written.at(), min));
        }
        if (max != null) {
            bounds.add(SyntaxNodes.literal("max", written.at(), max));
        }
        return bounds;
    }

    private Syntax.Comment transform(RipType type, boolean separated) {
        if (entry.indent() != RipEntry.INLINE) {
            if (!in.sees("->")) {
                throw in.fail(
                        in.at(),
                        "only a transform, `->`, can end a field",
                        "write `name: ~> body` or `name: !> body` as an entry of its own");
            } else if (!separated) {
                throw in.fail(
                        in.at(),
                        "a comma is required before `->` when anything precedes it",
                        "write `" + name.text() + "! type, -> body`");
            } else if (type.form() == RipType.Form.COERCED) {
                throw in.fail(in.at(), "`~` does not combine with a `->` transform", "keep one of them");
            } else if (entry.kind() == RipKind.MIXIN) {
                throw entry.fieldsOnly(name.text(), "a field with a transform");
            }
        }
        return entry.hostCode(
                "the transform of `" + name.text() + "`",
                HostCode.attach("transform(\"" + name.text() + "\", input -> ...)"));
    }
}

package dev.rubric.notations.internal.struct;

import dev.rubric.internal.model.Names;
import dev.rubric.internal.syntax.Literals;
import dev.rubric.internal.syntax.Position;
import dev.rubric.internal.syntax.Syntax;
import dev.rubric.internal.syntax.Syntax.Argument;
import dev.rubric.internal.syntax.Syntax.Name;
import dev.rubric.notations.internal.text.LiteralReader;
import dev.rubric.notations.internal.text.SyntaxNodes;
import dev.rubric.notations.internal.text.TextCursor;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Lowers structs to shapes, and the fields outside any struct to a shape that is named after the file. */
final class StructReader {
    private static final String FIELD_FORM = "write a field as `name: Type {constraints}`";
    private static final Map<String, String> SCALARS =
            Map.of("Int", "int", "Float", "float", "Str", "string", "Bool", "bool");

    private final TextCursor in;
    private final LiteralReader literals;

    private record WrittenType(Name name, @Nullable WrittenType item, boolean optional, List<Argument> constraints) {}

    StructReader(TextCursor in) {
        this.in = in;
        this.literals = new LiteralReader(in);
    }

    List<Syntax.Struct> file() {
        List<Syntax.Struct> structs = new ArrayList<>();
        List<Syntax.Member> loose = new ArrayList<>();
        for (in.skipBlanks(); !in.atEnd(); in.skipBlanks()) {
            Position start = in.at();
            try {
                if (acceptStruct()) {
                    structs.add(struct());
                } else {
                    member(loose);
                }
            } catch (TextCursor.Abandoned reported) {
                skipDeclaration(start);
            }
        }
        if (!loose.isEmpty()) {
            Position at = ((Syntax.Field) loose.get(0)).name().at();
            Name name = new Name(nameAfter(at.source().file(), structs), at);
            structs.add(new Syntax.Struct(Syntax.Kind.SHAPE, name, List.copyOf(loose)));
        }
        return structs;
    }

    /** The word is not reserved, so {@code struct: Str} is a field. */
    private boolean acceptStruct() {
        Position start = in.at();
        if (in.acceptWords("struct") && !in.sees(":")) {
            return true;
        }
        in.returnTo(start);
        return false;
    }

    private Syntax.Struct struct() {
        Name name = in.name("a name", "write `struct Name { ... }`");
        if (in.sees("[")) {
            throw in.fail(in.at(), "a struct takes no type parameters", "declare a struct for each item type");
        } else if (in.acceptWords("extends")) {
            throw in.fail(name.at(), "a struct cannot extend another", "repeat its fields, or hold it in a field");
        }
        in.skipBlanks();
        in.expect("{", "open the body of `" + name.text() + "`");
        List<Syntax.Member> fields = new ArrayList<>();
        for (in.skipBlanks(); !in.accept("}"); in.skipBlanks()) {
            Position start = in.at();
            if (in.atEnd() || acceptStruct()) {
                in.returnTo(start);
                in.mistakes().add(name.at(), "the body of `" + name.text() + "` never ends", "close it with `}`");
                break;
            }
            try {
                member(fields);
            } catch (TextCursor.Abandoned reported) {
                skipMember(start);
            }
        }
        return new Syntax.Struct(Syntax.Kind.SHAPE, name, List.copyOf(fields));
    }

    private void member(List<Syntax.Member> fields) {
        Name name = in.name("a field", FIELD_FORM);
        in.expect(":", in.sees("?") ? "put the `?` after the type" : FIELD_FORM);
        if (in.accept("(")) {
            skipSignature();
        } else {
            WrittenType type = type();
            fields.add(new Syntax.Field(name, lower(type, !type.optional()), List.of()));
        }
        if (in.sees("?")) {
            throw in.fail(in.at(), "this `?` is out of place", "put one `?` between the type and its constraints");
        } else if (!in.accept(",") && !in.accept(";") && !in.sees("}")) {
            in.expectLineEnd("separate fields with commas or new lines, and put constraints in braces");
        }
    }

    private WrittenType type() {
        Name name = in.name("a type", "use Int, Float, Str, Bool, List[Type] or a struct's name");
        WrittenType item = null;
        if (name.text().equals("List")) {
            in.expect("[", "write `List[Type]`");
            item = in.nested(this::type);
            in.expect("]", "write `List[Type]`");
        } else if (in.sees("[")) {
            throw in.fail(in.at(), "`" + name.text() + "` takes no type parameters", "write a list as `List[Type]`");
        }
        boolean optional = in.accept("?");
        if (in.sees("|")) {
            throw in.fail(in.at(), "a field has one type", "declare a `@union` in a .schema file, and name it here");
        }
        List<Argument> constraints = in.accept("{")
                ? literals.items("}", () -> literals.entry("write a number, text in quotes, true, false or a list"))
                : List.of();
        return new WrittenType(name, item, optional, constraints);
    }

    private Syntax.Call lower(WrittenType type, boolean required) {
        Position at = type.name().at();
        String written = type.name().text();
        WrittenType item = type.item();
        List<Argument> arguments = new ArrayList<>();
        if (item != null) {
            arguments.add(SyntaxNodes.unnamed(lower(item, false)));
        }
        if (required) {
            arguments.add(SyntaxNodes.flag("required", at));
        }
        arguments.add(SyntaxNodes.flag("strict", at));
        if (item != null && item.optional()) {
            arguments.add(SyntaxNodes.flag("nullableItems", at));
        }
        arguments.addAll(StructConstraint.lower(written, type.constraints(), in.mistakes()));
        return SyntaxNodes.call(item != null ? "list" : SCALARS.getOrDefault(written, written), at, arguments);
    }

    private void skipSignature() {
        String form = "write a function as `name: (argument: Type) -> Type`";
        literals.items(")", () -> {
            WrittenType first = type();
            return in.accept(":") ? type() : first;
        });
        in.expect("->", form);
        type();
    }

    /** Goes on at the next line or the brace that closes the struct, whichever comes first outside brackets. */
    private void skipMember(Position start) {
        int failed = in.at().offset();
        in.returnTo(start);
        int open = 0;
        while (!in.atEnd()) {
            char next = in.peek();
            boolean past = in.at().offset() >= failed && in.at().offset() > start.offset();
            if (past && (TextCursor.isLineBreak(next) || (next == '}' && open == 0))) {
                return;
            }
            open = Math.max(0, open + (next == '{' ? 1 : next == '}' ? -1 : 0));
            in.advance(1);
        }
    }

    /** Goes on at the next line that starts in the first column with a word. */
    private void skipDeclaration(Position start) {
        if (in.at().offset() > start.offset() && startsDeclaration()) {
            return;
        }
        do {
            in.skipLine();
            in.skipBlanks();
        } while (!in.atEnd() && !startsDeclaration());
    }

    private boolean startsDeclaration() {
        return in.seesName() && TextCursor.isLineBreak(in.raw(-1));
    }

    /** {@code loan_request.amn} gives {@code LoanRequest}, or {@code LoanRequestFields} if a struct has that name. */
    private static String nameAfter(String file, List<Syntax.Struct> structs) {
        String stem =
                file.substring(Math.max(file.lastIndexOf('/'), file.lastIndexOf('\\')) + 1, file.lastIndexOf('.'));
        StringBuilder separated = new StringBuilder();
        stem.chars().forEach(c -> separated.append(Literals.continuesName((char) c) ? (char) c : '_'));
        String words = Names.titleCase(separated.toString()).replaceAll("[ _]", "");
        String name = Literals.isName(words) ? words : "Fields" + words;
        return structs.stream().anyMatch(struct -> struct.name().text().equals(name)) ? name + "Fields" : name;
    }
}

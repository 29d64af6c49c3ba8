package dev.rubric.internal.syntax;

import dev.rubric.internal.syntax.Syntax.Argument;
import dev.rubric.internal.syntax.Syntax.Call;
import dev.rubric.internal.syntax.Syntax.Name;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Parses {@code .schema} text. After a mistake it goes on at the next field or declaration. */
public final class Parser {
    private static final List<String> KEYWORDS = List.of("schema", "shape", "mixin", "enum", "union");
    private static final String FIELD_FORM = "write a field as `name: type(constraints)`";

    private final TokenCursor tokens;
    private final ExpressionParser expressions;
    private final Mistakes mistakes;

    private Parser(Source source, Limits limits, Mistakes mistakes) {
        this.tokens = new TokenCursor(source, limits, mistakes);
        this.expressions = new ExpressionParser(tokens, limits, mistakes);
        this.mistakes = mistakes;
    }

    public static List<Syntax.Item> parse(Source source, Limits limits, Mistakes mistakes) {
        return new Parser(source, limits, mistakes).file();
    }

    private List<Syntax.Item> file() {
        List<Syntax.Item> items = new ArrayList<>();
        while (!tokens.atEnd()) {
            SchemaToken first = tokens.current();
            try {
                items.add(definition());
                tokens.acceptSign(",");
            } catch (TokenCursor.Abandoned abandoned) {
                while (!tokens.atEnd() && (tokens.current().equals(first) || !atDefinition())) {
                    tokens.advance();
                }
            }
        }
        return items;
    }

    private boolean atDefinition() {
        SchemaToken token = tokens.current();
        return (token.kind() == SchemaToken.Kind.DIRECTIVE && KEYWORDS.contains(token.text()))
                || (token.isWord("let") && tokens.following().kind() == SchemaToken.Kind.WORD);
    }

    private Syntax.Definition definition() {
        if (!tokens.acceptWord("let")) {
            String keyword = keyword();
            return body(keyword, tokens.expectName("a name", "write `@" + keyword + " Name { ... }`"));
        }
        Name name = tokens.expectName("a name", "write `let Name = ...`");
        tokens.expectSign("=", "write `let Name = ...`");
        if (tokens.current().kind() == SchemaToken.Kind.DIRECTIVE) {
            return body(keyword(), name);
        }
        Name source = tokens.expectName("a schema", "write `@schema { ... }`, or a schema's name and `.pick(...)`");
        List<Call> steps = new ArrayList<>();
        while (tokens.acceptSign(".")) {
            steps.add(expressions.call(tokens.expectName("a step", "use pick, omit, partial, required or extend")));
        }
        return new Syntax.Derivation(name, source, List.copyOf(steps));
    }

    private String keyword() {
        SchemaToken token = tokens.current();
        if (token.kind() != SchemaToken.Kind.DIRECTIVE || !KEYWORDS.contains(token.text())) {
            List<String> known = KEYWORDS.stream().map(keyword -> "@" + keyword).toList();
            throw tokens.expected("a declaration", Spelling.suggest("@" + token.text(), known));
        }
        return tokens.advance().text();
    }

    private Syntax.Definition body(String keyword, Name name) {
        if (keyword.equals("union")) {
            return union(name);
        }
        tokens.expectSign("{", "open the body of `" + name.text() + "`");
        return keyword.equals("enum")
                ? new Syntax.Enumeration(name, expressions.arguments("}"))
                : new Syntax.Struct(Syntax.Kind.valueOf(keyword.toUpperCase(Locale.ROOT)), name, members(name));
    }

    private Syntax.Union union(Name name) {
        String form = "write `@union " + name.text() + "(on: field) { A, B }`";
        tokens.expectSign("(", form);
        if (!tokens.acceptWord("on")) {
            throw tokens.expected("`on`", form);
        }
        tokens.expectSign(":", form);
        Name tag = tokens.expectName("a field", form);
        tokens.expectSign(")", form);
        tokens.expectSign("{", form);
        List<Name> variants = new ArrayList<>();
        while (!tokens.acceptSign("}")) {
            variants.add(tokens.expectName("a schema or `}`", form));
            tokens.acceptSign(",");
        }
        return new Syntax.Union(name, tag, List.copyOf(variants));
    }

    private List<Syntax.Member> members(Name owner) {
        List<Syntax.Member> members = new ArrayList<>();
        int level = tokens.openBraces();
        while (!tokens.acceptSign("}")) {
            if (tokens.atEnd() || (atDefinition() && !tokens.current().isWord("let"))) {
                mistakes.add(owner.at(), "the body of `" + owner.text() + "` never ends", "close it with `}`");
                break;
            }
            SchemaToken first = tokens.current();
            try {
                members.add(member());
                if (!tokens.acceptSign(",") && !atMemberEnd()) {
                    throw tokens.expected(
                            "a comma or a new line", "constraints go in brackets, and metadata in braces after `|`");
                }
            } catch (TokenCursor.Abandoned abandoned) {
                skipMember(first, level);
                level = tokens.openBraces();
            }
        }
        return List.copyOf(members);
    }

    private boolean atMemberEnd() {
        return tokens.atEnd()
                || tokens.current().startsLine()
                || tokens.current().isSign("}");
    }

    private void skipMember(SchemaToken first, int level) {
        while (!tokens.atEnd()) {
            SchemaToken token = tokens.current();
            boolean closes = token.isSign("}") && tokens.openBraces() <= level;
            boolean nextMember = token.startsLine() && token.kind() != SchemaToken.Kind.SIGN && !token.equals(first);
            if (closes || nextMember) {
                return;
            }
            tokens.advance();
        }
    }

    private Syntax.Member member() {
        if (tokens.current().kind() == SchemaToken.Kind.DIRECTIVE) {
            return new Syntax.Directive(expressions.call(TokenCursor.name(tokens.advance())));
        }
        Name name = tokens.expectName("a field or a directive", FIELD_FORM);
        tokens.expectSign(
                ":", tokens.current().isSign("?") ? "fields are optional unless `required`, so remove it" : FIELD_FORM);
        if (tokens.current().startsLine() && tokens.following().isSign(":")) {
            mistakes.add(name.at(), "`" + name.text() + "` has no type", FIELD_FORM);
            throw new TokenCursor.Abandoned();
        }
        Call type = expressions.call(tokens.expectName("a type", FIELD_FORM));
        List<Argument> metadata = List.of();
        if (tokens.acceptSign("|")) {
            tokens.expectSign("{", "write metadata as `| {title: \"...\"}`");
            metadata = expressions.arguments("}");
        }
        return new Syntax.Field(name, type, metadata);
    }
}

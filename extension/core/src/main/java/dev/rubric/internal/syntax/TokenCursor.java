package dev.rubric.internal.syntax;

import dev.rubric.internal.syntax.Syntax.Name;

/** The parser's view of the tokens: one of look-ahead, and the reporting of what was expected. */
final class TokenCursor {
    /** Keeps the tree of the densest file within a small heap. */
    private static final int BYTES_PER_TOKEN = 16;

    private final SchemaLexer lexer;
    private final Mistakes mistakes;
    private SchemaToken current;
    private SchemaToken following;
    private int tokensLeft;
    private int openBraces;

    /** Unwinds to where parsing can go on. The mistake is already reported. */
    static final class Abandoned extends RuntimeException {
        private static final long serialVersionUID = 1;

        Abandoned() {
            super(null, null, false, false);
        }
    }

    TokenCursor(Source source, Limits limits, Mistakes mistakes) {
        this.lexer = new SchemaLexer(source);
        this.mistakes = mistakes;
        this.tokensLeft = Math.max(1 << 20, limits.bytes() / BYTES_PER_TOKEN);
        this.current = lexer.next();
        this.following = lexer.next();
    }

    SchemaToken current() {
        return current;
    }

    SchemaToken following() {
        return following;
    }

    int openBraces() {
        return openBraces;
    }

    boolean atEnd() {
        return current.kind() == SchemaToken.Kind.END || mistakes.isFull();
    }

    SchemaToken advance() {
        SchemaToken taken = current;
        openBraces += taken.isSign("{") ? 1 : taken.isSign("}") ? -1 : 0;
        current = following;
        if (--tokensLeft == 0 && current.kind() != SchemaToken.Kind.END) {
            mistakes.add(current.at(), "this file holds too many words", "split it, or raise maxBytes");
        }
        following = tokensLeft > 0 ? lexer.next() : new SchemaToken(SchemaToken.Kind.END, "", current.at(), true);
        return taken;
    }

    boolean acceptSign(String sign) {
        return accept(current.isSign(sign));
    }

    boolean acceptWord(String word) {
        return accept(current.isWord(word));
    }

    private boolean accept(boolean matches) {
        if (matches) {
            advance();
        }
        return matches;
    }

    void expectSign(String sign, String fix) {
        if (!acceptSign(sign)) {
            throw expected("`" + sign + "`", fix);
        }
    }

    Name expectName(String what, String fix) {
        if (current.kind() != SchemaToken.Kind.WORD) {
            throw expected(what, fix);
        }
        return name(advance());
    }

    static Name name(SchemaToken token) {
        return new Name(token.text(), token.at());
    }

    Abandoned expected(String what, String fix) {
        if (current.kind() == SchemaToken.Kind.BAD) {
            String[] problemAndFix = current.text().split("\n", 2);
            return fail(problemAndFix[0], problemAndFix[1]);
        }
        return fail("expected " + what + " but found " + current.describe(), fix);
    }

    Abandoned fail(String problem, String fix) {
        mistakes.add(current.at(), problem, fix);
        return new Abandoned();
    }
}

package dev.rubric.internal.syntax;

/** One word or sign of schema text. The text of a string or a pattern is its value. */
record SchemaToken(Kind kind, String text, Position at, boolean startsLine) {
    enum Kind {
        WORD,
        DIRECTIVE,
        STRING,
        NUMBER,
        SIGN,
        /** Text that is no token; its text says why. */
        BAD,
        END
    }

    boolean isSign(String sign) {
        return kind == Kind.SIGN && text.equals(sign);
    }

    boolean isWord(String word) {
        return kind == Kind.WORD && text.equals(word);
    }

    String describe() {
        return switch (kind) {
            case END -> "the end of the file";
            case STRING -> "a string";
            case DIRECTIVE -> "`@" + text + "`";
            default -> "`" + text + "`";
        };
    }
}

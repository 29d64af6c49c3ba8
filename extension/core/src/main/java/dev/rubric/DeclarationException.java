package dev.rubric;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Collectors;

/** Schemas could not be loaded. The message shows every mistake with its place, its line and its mend. */
public final class DeclarationException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final List<Mistake> mistakes;

    public DeclarationException(List<Mistake> mistakes) {
        super(mistakes.stream().map(Mistake::toString).collect(Collectors.joining("\n")));
        this.mistakes = List.copyOf(mistakes);
    }

    public List<Mistake> mistakes() {
        return mistakes;
    }

    /**
     * One mistake in a declaration.
     *
     * @param line from 1
     * @param column from 1, in code points
     * @param excerpt the line, and a caret under the place
     */
    public record Mistake(String file, int line, int column, String problem, String mend, String excerpt)
            implements Serializable {
        @Override
        public String toString() {
            return file + ":" + line + ":" + column + ": " + problem + "; " + mend + "\n" + excerpt;
        }
    }
}

package dev.rubric.internal.syntax;

/** The text of one file, under the name that mistakes cite. */
public record Source(String file, String text) {
    public Position at(int offset) {
        return new Position(this, offset);
    }

    @Override
    public String toString() {
        return file;
    }
}

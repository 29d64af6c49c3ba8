package dev.rubric.internal.syntax;

import java.util.List;

/** A reader of one kind of schema file, found through {@link java.util.ServiceLoader}. */
public interface Notation {
    /** The endings of its files, each with its dot. */
    List<String> extensions();

    /** Lowers a file to the syntax tree. It reports every mistake that it can and never throws on bad text. */
    List<Syntax.Item> read(Source source, Limits limits, Mistakes mistakes);

    /** A mistake in one of its files, with what the resolver said in {@code .schema} syntax put into its own. */
    Mistakes.Entry reword(Mistakes.Entry mistake);
}

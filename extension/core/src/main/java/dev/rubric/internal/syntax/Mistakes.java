package dev.rubric.internal.syntax;

import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Collects the mistakes in a set of declarations, so that all are reported at once. */
public final class Mistakes {
    /** More than anyone reads; without it a binary file would fill the heap. */
    private static final int MOST = 200;

    private final Set<Entry> entries = new LinkedHashSet<>();
    private int reported;
    private boolean sound = true;

    /** A mistake, marked when it is host code that Java can supply, so that a conversion may go on without it. */
    public record Entry(Position at, String problem, String fix, boolean hostCode) {}

    /** Both texts start in lower case and end with no full stop: "unknown type `emial`", "did you mean `email`?". */
    public void add(Position at, String problem, String fix) {
        add(new Entry(at, problem, fix, false));
    }

    public void addHostCode(Position at, String problem, String fix) {
        add(new Entry(at, problem, fix, true));
    }

    /** Reports a name that is not among the known ones, with the nearest as its fix. */
    public void addUnknown(String what, Syntax.Name name, Collection<String> known) {
        String fix = isFull() ? "" : Spelling.suggest(name.text(), known);
        add(name.at(), "unknown " + what + " `" + name.text() + "`", fix);
    }

    private void add(Entry entry) {
        reported++;
        sound &= entry.hostCode;
        if (!isFull()) {
            entries.add(entry);
        }
    }

    /** Grows with every report, so a caller can tell whether a step reported anything. */
    public int count() {
        return reported;
    }

    /** Whether nothing but host code has been reported. */
    public boolean isSound() {
        return sound;
    }

    public boolean isFull() {
        return entries.size() >= MOST;
    }

    /** By file, then by place. */
    public List<Entry> entries() {
        return entries.stream()
                .sorted(Comparator.comparing(
                                (Entry entry) -> entry.at().source().file())
                        .thenComparingInt(entry -> entry.at().offset()))
                .toList();
    }
}

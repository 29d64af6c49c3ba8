package dev.rubric.files.internal.cell;

import static java.util.Objects.requireNonNull;

import dev.rubric.files.internal.input.InputFile;
import dev.rubric.internal.bridge.CanonicalValues;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Settles which of two spellings a column uses, from the column as a whole.
 *
 * <p>A cell that can be read in only one spelling settles it. Most columns show theirs at once, so the file is read
 * ahead only when a cell that could be either comes first.
 */
final class ColumnSpelling<S> {
    /**
     * The values that a cell could have.
     *
     * @param values by spelling
     * @param usual the spelling to take where no cell of the column shows another, if there is such a one
     */
    record Readings<S>(Map<S, Object> values, @Nullable S usual) {}

    /** Shows the rows to every column's {@link #observe}, until the condition holds or the file ends. */
    public interface LookAhead {
        void until(BooleanSupplier settled);
    }

    private record Sighting<S>(String text, long line, Readings<S> readings) {}

    private final InputFile input;
    private final String header;
    private final String fix;
    private final LookAhead lookAhead;
    private final boolean given;
    private @Nullable S settled;
    private @Nullable Sighting<S> witness;
    private @Nullable Sighting<S> doubt;

    /**
     * Starts a column.
     *
     * @param option the spelling that the user gave, if any
     * @param fix names that option
     */
    ColumnSpelling(InputFile input, String header, @Nullable S option, String fix, LookAhead lookAhead) {
        this.input = input;
        this.header = header;
        this.fix = fix;
        this.lookAhead = lookAhead;
        this.given = option != null;
        this.settled = option;
    }

    boolean is(S spelling) {
        return spelling.equals(settled);
    }

    void observe(Readings<S> readings, String text, long line) {
        if (given) {
            return;
        } else if (readings.values.size() == 1) {
            S shown = readings.values.keySet().iterator().next();
            if (witness == null) {
                witness = new Sighting<>(text, line, readings);
                settled = shown;
            } else if (!shown.equals(settled)) {
                throw input.refuse(
                        line,
                        "the column " + InputFile.quote(header) + " mixes two spellings: " + InputFile.quote(text)
                                + " here, and " + InputFile.quote(witness.text) + " on line " + witness.line
                                + "; fix one, or say which is meant with " + fix);
            }
        } else if (isAmbiguous(readings)) {
            if (doubt == null) {
                doubt = new Sighting<>(text, line, readings);
            } else if (doubt.readings.usual != null && !doubt.readings.usual.equals(readings.usual)) {
                doubt = new Sighting<>(text, line, new Readings<>(readings.values, null));
            }
        }
    }

    /**
     * The cell's value in the column's spelling, or null if it has none.
     *
     * @param accept whether to take the usual spelling, asked once the whole file has been seen
     */
    @Nullable
    Object choose(Readings<S> readings, String text, long line, Predicate<S> accept) {
        observe(readings, text, line);
        if (settled == null && isAmbiguous(readings)) {
            lookAhead.until(() -> settled != null);
            if (settled == null) {
                settled = usual(requireNonNull(doubt), accept);
            }
        }
        return settled == null
                ? readings.values.values().stream().findFirst().orElse(null)
                : readings.values.get(settled);
    }

    private S usual(Sighting<S> cell, Predicate<S> accept) {
        S usual = cell.readings.usual;
        if (usual != null && accept.test(usual)) {
            return usual;
        }
        String meanings = cell.readings.values.values().stream()
                .map(CanonicalValues::text)
                .sorted()
                .collect(Collectors.joining(" or "));
        throw input.refuse(
                cell.line,
                InputFile.quote(cell.text) + " in the column " + InputFile.quote(header) + " is ambiguous: it could be "
                        + meanings + ", and no other cell shows which format the column uses; say which with " + fix);
    }

    private static boolean isAmbiguous(Readings<?> readings) {
        return readings.values.size() > 1
                && Set.copyOf(readings.values.values()).size() > 1;
    }
}

package dev.rubric.cli.data;

import dev.rubric.ErrorCodes;
import dev.rubric.SchemaRecord;
import dev.rubric.ValidationError;
import dev.rubric.cli.frame.CommandCall;
import dev.rubric.internal.engine.ArrayRecord;
import dev.rubric.internal.message.FieldError;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Reports rows: as a JSON line each, and for people as errors grouped by field and code. */
final class RowReport {
    private static final int MOST_PLACES = 1000;
    private static final int MOST_MESSAGES = 5;
    private static final int MOST_VALUES = 3;
    private static final int MOST_PATHS = 5;
    /** Where the value shows the cause, as a stray space or a misspelling does. */
    private static final Set<String> CODES_OF_A_VALUE =
            Set.of(ErrorCodes.TYPE, ErrorCodes.FORMAT, ErrorCodes.ENUM, ErrorCodes.UNIQUE, ErrorCodes.REFERENCE);

    private final CommandCall call;
    private final String placeName;
    private final Map<String, Group> groups = new LinkedHashMap<>();
    private long refused;

    private static final class Group {
        final Set<String> messages = new LinkedHashSet<>();
        final Set<String> values = new LinkedHashSet<>();
        final List<Object> places = new ArrayList<>();
        long rows;
        long lastRow = -1;
    }

    /**
     * Starts a report.
     *
     * @param placeName what tells a person where a row is: "line" or "key"
     */
    RowReport(CommandCall call, String placeName) {
        this.call = call;
        this.placeName = placeName;
    }

    void add(long row, Object place, SchemaRecord record, List<? extends ValidationError> errors) {
        if (call.json()) {
            call.printJson(json(row, record, errors));
        }
        refused += errors.isEmpty() ? 0 : 1;
        for (ValidationError error : errors) {
            Group group = groups.computeIfAbsent(title(error), title -> new Group());
            if (group.lastRow != row) {
                group.lastRow = row;
                if (group.rows++ < MOST_PLACES) {
                    group.places.add(placeInTree(place, record, error, errors));
                }
            }
            if (group.messages.size() < MOST_MESSAGES) {
                group.messages.add(error.message());
            }
            if (group.values.size() < MOST_VALUES
                    && CODES_OF_A_VALUE.contains(error.code())
                    && !error.field().isEmpty()
                    && error instanceof FieldError fieldError
                    && fieldError.got() != null) {
                group.values.add(fieldError.got());
            }
        }
    }

    /** A row may have many children, so a fault of theirs is given with its paths. */
    private static Object placeInTree(
            Object place, SchemaRecord record, ValidationError error, List<? extends ValidationError> errors) {
        String relation = error.field().split("[.\\[]", -1)[0];
        if (!error.field().contains("[")
                || record.schema().descriptor().findRelation(relation).isEmpty()) {
            return place;
        }
        List<String> paths = errors.stream()
                .filter(other -> title(other).equals(title(error)))
                .map(ValidationError::field)
                .distinct()
                .toList();
        return place + " (" + String.join(", ", paths.subList(0, Math.min(paths.size(), MOST_PATHS)))
                + (paths.size() > MOST_PATHS ? " and " + (paths.size() - MOST_PATHS) + " more)" : ")");
    }

    private static String title(ValidationError error) {
        String field = error.field().isEmpty() ? "(whole row)" : error.field().replaceAll("\\[\\d+]", "[]");
        return field + " " + error.code();
    }

    private static Map<String, Object> json(long row, SchemaRecord record, List<? extends ValidationError> errors) {
        Map<String, Object> line = new LinkedHashMap<>();
        line.put("row", row);
        line.put("valid", errors.isEmpty());
        line.put("data", data(ArrayRecord.of(record)));
        line.put("errors", errors.stream().map(RowReport::json).toList());
        return line;
    }

    /** With a special value's text in place of its stand-in. */
    private static Map<String, @Nullable Object> data(ArrayRecord record) {
        Map<String, @Nullable Object> data = record.jsonView();
        data.keySet().retainAll(record.data().keySet());
        return data;
    }

    private static Map<String, String> json(ValidationError error) {
        Map<String, String> object = new LinkedHashMap<>();
        object.put("field", error.field());
        object.put("code", error.code());
        object.put("message", error.message());
        return object;
    }

    long refused() {
        return refused;
    }

    /** With {@code --json}, on standard error, since the lines there do not say where in the file a row is. */
    void printSummary(String verdict) {
        call.out().flush();
        PrintWriter out = call.json() ? call.err() : call.out();
        groups.forEach((title, group) -> {
            out.println(title + ", " + rows(group.rows));
            group.messages.forEach(message -> out.println("  " + message));
            if (!group.values.isEmpty()) {
                out.println((group.rows == 1 ? "  got " : "  such as ") + String.join(", ", group.values));
            }
            long unlisted = group.rows - group.places.size();
            out.println("  " + placeName + (group.rows == 1 ? " " : "s ") + list(group.places)
                    + (unlisted > 0 ? " and " + unlisted + " more; --json lists them all" : ""));
        });
        if (!call.json() || !groups.isEmpty()) {
            out.println(verdict);
        }
    }

    static String rows(long count) {
        return count + (count == 1 ? " row" : " rows");
    }

    /** A long run of lines is given by its ends. */
    private static String list(List<Object> places) {
        StringJoiner list = new StringJoiner(", ");
        for (int start = 0; start < places.size(); ) {
            int end = start;
            while (end + 1 < places.size()
                    && places.get(end) instanceof Long line
                    && places.get(end + 1).equals(line + 1)) {
                end++;
            }
            boolean run = end - start >= 10;
            list.add(places.get(start) + (run ? "-" + places.get(end) : ""));
            start = (run ? end : start) + 1;
        }
        return list.toString();
    }
}

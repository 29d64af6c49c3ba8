package dev.rubric.liquibase;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The steps from a database to the schemas. {@link #toString} lays them out for a terminal. */
public final class Plan {
    private static final int RISK_WIDTH = 13;

    private final List<Step> steps;
    private final List<String> notes;
    private final String sql;

    Plan(List<Step> steps, List<String> notes, String sql) {
        this.notes = List.copyOf(notes);
        this.steps = List.copyOf(steps);
        this.sql = sql;
    }

    public List<Step> steps() {
        return steps;
    }

    /**
     * What no step fixes: a {@code @view} that is missing or lacks a declared column, and a reference between two
     * persistence units, which has no foreign key.
     */
    public List<String> notes() {
        return notes;
    }

    public boolean isEmpty() {
        return steps.isEmpty();
    }

    /** What would run, as a script for {@code psql}. A blocked step is a comment. */
    public String sql() {
        return sql;
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder();
        notes.forEach(note -> text.append("note: ").append(note).append('\n'));
        if (steps.isEmpty()) {
            return text + (notes.isEmpty() ? "The database matches the schemas." : "The tables match the schemas.");
        }
        steps.stream()
                .collect(Collectors.groupingBy(Step::table, LinkedHashMap::new, Collectors.toList()))
                .forEach((table, its) -> {
                    text.append(table).append('\n');
                    its.forEach(step -> text.append(lines(step)));
                    text.append('\n');
                });
        String counts = steps.stream()
                .collect(Collectors.groupingBy(Step::risk, TreeMap::new, Collectors.counting()))
                .entrySet()
                .stream()
                .map(count -> count.getValue() + " " + count.getKey())
                .collect(Collectors.joining(", "));
        return text + count(steps.size(), "step") + ": " + counts;
    }

    private static String lines(Step step) {
        List<String> details = new ArrayList<>();
        if (step.rowsInTheWay() > 0) {
            String keys = String.join(", ", step.sampleKeys())
                    + (step.rowsInTheWay() > step.sampleKeys().size() ? ", ..." : "");
            details.add(count(step.rowsInTheWay(), "row")
                    + (step.risk() == Risk.DESTRUCTIVE ? " would lose data" : " in the way")
                    + (step.sampleKeys().isEmpty() ? "" : ": " + keys));
        }
        details.addAll(step.notes());
        String risk = step.risk().toString();
        return "  " + risk + " ".repeat(RISK_WIDTH - risk.length()) + step.description() + "\n"
                + String.join("\n", details).indent(RISK_WIDTH + 4);
    }

    static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }
}

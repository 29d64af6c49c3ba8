package dev.rubric.liquibase.internal.diff;

import static java.util.Objects.requireNonNull;

import dev.rubric.internal.column.SqlText;
import dev.rubric.internal.table.Sql;
import dev.rubric.internal.table.TableSpec;
import dev.rubric.liquibase.internal.sql.Ddl;
import dev.rubric.liquibase.internal.sql.QuietUpdate;
import dev.rubric.liquibase.internal.sql.TextEscapes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One kind of value within a JSON column: where it lies, and how it is to change. Shapes may hold themselves, so these
 * form a graph and not a tree.
 */
final class NestedValue {

    private static final String FUNCTION = """
            CREATE FUNCTION %s(value jsonb) RETURNS jsonb LANGUAGE plpgsql STRICT AS $edit$
            DECLARE
                result jsonb := value;
            BEGIN
                IF jsonb_typeof(value) = 'null' THEN RETURN value; END IF;
            %s    RETURN result;
            END $edit$""";

    /** A way to values within this one. */
    sealed interface Part {
        NestedValue value();
    }

    record Field(String from, String to, NestedValue value) implements Part {}

    record Item(NestedValue value) implements Part {}

    /** The same value, where its tag is this JSON constant. */
    record Variant(String tagField, String tag, NestedValue value) implements Part {}

    private final int number;
    final String path;
    final List<Part> parts = new ArrayList<>();
    final List<String> removedFields = new ArrayList<>();

    /** New fields, with the JSON constant that each starts as. */
    final Map<String, String> filledFields = new LinkedHashMap<>();

    @Nullable
    UnaryOperator<String> conversion;

    /** As the conversion, but null for a value that does not fit. */
    @Nullable
    UnaryOperator<String> foresight;

    NestedValue(int number, String path) {
        this.number = number;
        this.path = path;
    }

    static String field(String value, String name) {
        return "(" + value + " -> " + SqlText.quoted(name) + ")";
    }

    /** This one, and all that it holds at any depth. */
    private Set<NestedValue> reach() {
        Set<NestedValue> reached = new LinkedHashSet<>(List.of(this));
        Deque<NestedValue> pending = new ArrayDeque<>(reached);
        while (!pending.isEmpty()) {
            pending.poll().parts.stream().map(Part::value).filter(reached::add).forEach(pending::add);
        }
        return reached;
    }

    private List<Part> partsTowards(NestedValue target) {
        return parts.stream()
                .filter(part -> part.value().reach().contains(target))
                .toList();
    }

    /** Holds where this value has a {@code target} in it that is not null and passes the test. */
    String contains(String value, NestedValue target, UnaryOperator<String> test) {
        List<Part> ways = partsTowards(target);
        if (this == target && ways.isEmpty()) {
            return "CASE WHEN jsonb_typeof(" + value + ") <> 'null' THEN " + test.apply(value) + " END";
        } else if (this != target && ways.size() == 1 && ways.get(0) instanceof Field only) {
            return only.value.contains(field(value, only.from), target, test);
        }
        String descents = reach().stream()
                .flatMap(holder -> holder.partsTowards(target).stream().map(holder::descent))
                .collect(Collectors.joining("\n        UNION ALL "));
        return "EXISTS (WITH RECURSIVE node(kind, value) AS (SELECT " + number + ", " + value
                + "\n    UNION ALL SELECT part.* FROM node, LATERAL (\n        " + descents
                + ") AS part WHERE jsonb_typeof(node.value) <> 'null')"
                + "\n    SELECT FROM node WHERE CASE WHEN kind = " + target.number
                + " AND jsonb_typeof(node.value) <> 'null' THEN " + test.apply("node.value") + " END)";
    }

    private String descent(Part part) {
        String select = "SELECT " + part.value().number + ", ";
        String where = " WHERE node.kind = " + number;
        if (part instanceof Field field) {
            return select + field("node.value", field.from) + where;
        } else if (part instanceof Variant variant) {
            return select + "node.value" + where + " AND " + field("node.value", variant.tagField) + " = "
                    + variant.tag;
        }
        return select + "jsonb_array_elements(node.value)" + where + " AND jsonb_typeof(node.value) = 'array'";
    }

    private boolean changesItself() {
        return conversion != null
                || !removedFields.isEmpty()
                || !filledFields.isEmpty()
                || parts.stream().anyMatch(part -> part instanceof Field field && !field.from.equals(field.to));
    }

    boolean changes() {
        return reach().stream().anyMatch(NestedValue::changesItself);
    }

    /** What a stored value will be, as far as these paths lead into it. It never raises an error. */
    String future(String value, List<List<String>> paths) {
        if (foresight != null) {
            return "(CASE WHEN jsonb_typeof(" + value + ") <> 'null' THEN " + foresight.apply(value) + " END)";
        }
        Map<String, List<List<String>>> ways = new LinkedHashMap<>();
        paths.stream()
                .filter(way -> !way.isEmpty())
                .forEach(way -> ways.computeIfAbsent(way.get(0), name -> new ArrayList<>())
                        .add(way.subList(1, way.size())));
        if (ways.isEmpty() || !changes()) {
            return value;
        }
        StringBuilder variants = new StringBuilder();
        StringBuilder object = new StringBuilder("(" + value + " - " + Ddl.texts(List.copyOf(ways.keySet())) + ")");
        for (Part part : parts) {
            if (part instanceof Variant variant) {
                variants.append(" WHEN " + field(value, variant.tagField) + " = " + variant.tag + " THEN "
                        + variant.value.future(value, paths));
            } else if (part instanceof Field field && ways.containsKey(field.to)) {
                String old = field(value, field.from);
                object.append(" || CASE WHEN " + old + " IS NULL THEN '{}' ELSE jsonb_build_object("
                        + SqlText.quoted(field.to) + ", " + field.value.future(old, requireNonNull(ways.get(field.to)))
                        + ") END");
            }
        }
        filledFields.forEach(
                (name, start) -> object.append(" || jsonb_build_object(" + SqlText.quoted(name) + ", " + start + ")"));
        return "(CASE" + variants + " WHEN jsonb_typeof(" + value + ") = 'object' THEN " + object + " END)";
    }

    /** The paths at which the values of this one were before. An empty one stands for values that are new or converted. */
    Stream<String> sources(String prefix, List<String> steps) {
        if (steps.isEmpty()) {
            return Stream.of(conversion == null ? prefix : "");
        }
        Stream<String> kept = parts.stream().flatMap(part -> {
            if (part instanceof Field field && field.to.equals(steps.get(0))) {
                return field.value.sources(prefix + "." + field.from, steps.subList(1, steps.size()));
            }
            return part instanceof Variant variant ? variant.value.sources(prefix, steps) : Stream.empty();
        });
        return filledFields.containsKey(steps.get(0)) ? Stream.of("") : kept;
    }

    /** Statements that change every value of a column, by functions that last no longer than they do. */
    List<String> update(TableSpec.Name table, String column) {
        List<NestedValue> changing =
                reach().stream().filter(NestedValue::changes).toList();
        List<String> sql = new ArrayList<>();
        changing.forEach(value -> sql.add(FUNCTION.formatted(
                value.function(),
                TextEscapes.sql(String.join("\n", value.edits())).indent(4))));
        String stored = Sql.name(column) + "::jsonb";
        sql.add(QuietUpdate.of(table, Sql.name(column) + " = " + changed(stored), stored + " <> " + changed(stored)));
        sql.add(changing.stream().map(NestedValue::function).collect(Collectors.joining(", ", "DROP FUNCTION ", "")));
        return sql;
    }

    private String function() {
        return "pg_temp.rubric_edit_" + number;
    }

    private String changed(String value) {
        return changes() ? function() + "(" + value + ")" : value;
    }

    private List<String> edits() {
        List<String> edits = new ArrayList<>();
        List<String> leaving = new ArrayList<>(removedFields);
        for (Part part : parts) {
            NestedValue inner = part.value();
            if (part instanceof Field field && (inner.changes() || !field.from.equals(field.to))) {
                String old = field("value", field.from);
                leaving.add(field.from);
                edits.add(when(old + " IS NOT NULL", with(field.to, inner.changed(old))));
            } else if (part instanceof Variant variant && inner.changes()) {
                edits.add(when(field("value", variant.tagField) + " = " + variant.tag, inner.changed("value")));
            } else if (part instanceof Item && inner.changes()) {
                edits.add("SELECT coalesce(jsonb_agg(" + inner.changed("item") + " ORDER BY place), '[]') INTO result"
                        + "\nFROM jsonb_array_elements(value) WITH ORDINALITY AS items(item, place);");
            }
        }
        filledFields.forEach((name, start) -> edits.add(when(field("result", name) + " IS NULL", with(name, start))));
        if (!leaving.isEmpty()) {
            edits.add(0, "result := value - " + Ddl.texts(leaving) + ";");
        }
        if (conversion != null) {
            edits.add("result := " + conversion.apply("value") + ";");
        }
        return edits;
    }

    private static String with(String name, String value) {
        return "result || jsonb_build_object(" + SqlText.quoted(name) + ", " + value + ")";
    }

    private static String when(String condition, String result) {
        return "IF " + condition + " THEN result := " + result + "; END IF;";
    }
}

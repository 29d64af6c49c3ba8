package dev.rubric.liquibase.internal.diff;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.internal.column.SqlText;
import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.model.Type;
import dev.rubric.internal.model.ValueModel;
import dev.rubric.liquibase.internal.catalog.ExpressionComparer.Expression;
import dev.rubric.liquibase.internal.catalog.ExpressionComparer.Input;
import dev.rubric.liquibase.internal.catalog.LiveType;
import dev.rubric.liquibase.internal.catalog.TypeCatalog;
import dev.rubric.liquibase.internal.sql.ColumnConversion;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * What becomes of the labels of an enum type that exists.
 *
 * @param live the type as it is
 * @param wanted the declared labels, in order
 * @param labels which existing label each declared one is
 * @param removed the existing labels that go
 */
record EnumChange(LiveType live, List<String> wanted, Renames<String> labels, List<String> removed) {
    private static final String LITERAL = "(E?)'((?:[^']++|'')*+)'";
    private static final Pattern ELEMENT = Pattern.compile("\"((?:[^\"\\\\]|\\\\.)*+)\"|(?<=[{,])[^{},\"]++");

    /** A label that the snapshot's enum lacks was added by hand, and stays. */
    static EnumChange of(LiveType live, ValueModel wanted, Optional<ValueModel> before) {
        Type.Enumeration enumeration = (Type.Enumeration) wanted.type();
        Map<Object, Object> earlier = before.map(old -> ((Type.Enumeration) old.type()).formerValues())
                .orElse(Map.of());
        Map<Object, Object> moves = before.flatMap(old -> EnumRenumbering.between(old, wanted))
                .map(EnumRenumbering::moves)
                .orElse(Map.of());
        List<Renames.Claim<String>> claims = new ArrayList<>();
        for (String label : labelsOf(wanted)) {
            Object was = enumeration.formerValues().get(label);
            List<String> moved = moves.keySet().stream()
                    .filter(old -> label.equals(moves.get(old)) && !label.equals(old))
                    .map(String::valueOf)
                    .toList();
            claims.add(
                    moved.isEmpty() && was != null
                            ? new Renames.Claim<>(label, List.of(was.toString()), was.equals(earlier.get(label)))
                            : new Renames.Claim<>(label, moved, false));
        }
        List<String> ours = before.map(EnumChange::labelsOf).orElse(live.labels());
        Renames<String> labels =
                Renames.of(claims, Set.copyOf(live.labels()), before.isPresent() ? Set.copyOf(ours) : Set.of());
        List<String> removed = live.labels().stream()
                .filter(label -> ours.contains(label) && !labels.accountsFor(label))
                .toList();
        return new EnumChange(live, labelsOf(wanted), labels, removed);
    }

    static List<String> labelsOf(ValueModel value) {
        return ((Type.Enumeration) value.type())
                .members().values().stream().map(String::valueOf).distinct().toList();
    }

    List<String> added() {
        return wanted.stream()
                .filter(label -> !labels.sources().containsKey(label))
                .toList();
    }

    /** The new name of each label that gets one. */
    Map<String, String> renamed() {
        Map<String, String> renamed = new LinkedHashMap<>();
        labels.sources().forEach((label, former) -> {
            if (!label.equals(former)) {
                renamed.put(former, label);
            }
        });
        return renamed;
    }

    /** The existing labels under their new names. */
    List<String> relabelled() {
        Map<String, String> renamed = renamed();
        return live.labels().stream()
                .map(label -> renamed.getOrDefault(label, label))
                .toList();
    }

    boolean reorders() {
        List<String> kept = relabelled().stream().filter(wanted::contains).toList();
        return !kept.equals(wanted.stream().filter(kept::contains).toList());
    }

    boolean changes() {
        return !wanted.equals(live.labels());
    }

    /** A stored label as the text that it will be. */
    String future(String value) {
        String cases = renamed().entrySet().stream()
                .map(names -> " WHEN " + SqlText.quoted(names.getKey()) + " THEN " + SqlText.quoted(names.getValue()))
                .collect(Collectors.joining());
        return cases.isEmpty()
                ? value + "::text"
                : "(CASE " + value + "::text" + cases + " ELSE " + value + "::text END)";
    }

    /** SQL that PostgreSQL printed, with the new names in its constants of this type; in SQL within a literal too. */
    String respell(String sql) {
        Map<String, String> renamed = renamed();
        String cast = "::" + live.printed();
        if (renamed.isEmpty() || !sql.contains(cast)) {
            return sql;
        }
        Pattern constant = Pattern.compile("\"(?:[^\"]++|\"\")*+\"|" + LITERAL + "(" + castPattern() + "(\\[])?)?");
        return constant.matcher(sql).replaceAll(found -> {
            if (found.group(2) == null) {
                return Matcher.quoteReplacement(found.group());
            }
            String text = found.group(2).replace("''", "'");
            text = found.group(1).isEmpty() ? text : text.replace("\\\\", "\\");
            String spelled = found.group(3) == null
                    ? respell(text)
                    : found.group(4) == null ? renamed.getOrDefault(text, text) : respellArray(text, renamed);
            return Matcher.quoteReplacement(
                    spelled.equals(text)
                            ? found.group()
                            : SqlText.quoted(spelled) + requireNonNullElse(found.group(3), ""));
        });
    }

    private static String respellArray(String array, Map<String, String> renamed) {
        return ELEMENT.matcher(array).replaceAll(element -> {
            String label = renamed.get(
                    element.group(1) == null
                            ? element.group()
                            : element.group(1).replaceAll("\\\\(.)", "$1"));
            return Matcher.quoteReplacement(
                    label == null ? element.group() : '"' + label.replaceAll("[\"\\\\]", "\\\\$0") + '"');
        });
    }

    private String castPattern() {
        return "::" + Pattern.quote(live.printed()) + "(?![\\p{L}\\p{N}_$.\"])";
    }

    /** The same expression over text, where a label that is yet to come is no error. */
    Expression overText(Expression expression) {
        SqlType type = TypeCatalog.spelling(live);
        return new Expression(
                respell(expression.sql()).replaceAll(castPattern(), "::text"),
                expression.inputs().stream()
                        .map(input -> input.type().element().equals(type)
                                ? new Input(input.name(), ColumnConversion.carrier(input.type()))
                                : input)
                        .toList());
    }
}

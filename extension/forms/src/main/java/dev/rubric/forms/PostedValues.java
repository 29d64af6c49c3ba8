package dev.rubric.forms;

import dev.rubric.internal.bridge.NameForms;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a browser sent, as a tree: {@code lines[2].price} is a branch of three steps. It is not changed once read. */
final class PostedValues {
    /** The parameter that names the fields which stay as they are when the post gives them nothing. */
    static final String KEEP = "_keep";

    /** Under a relation's name, the button that asks for another row. */
    static final String ADD = "_add";

    /** Deeper than any record may be, so that a longer name is still refused, and shallow enough for the stack. */
    private static final int MOST_STEPS = 600;

    private static final Pattern SEPARATORS = Pattern.compile("[.\\[\\]]+");
    private static final Pattern INDEX = Pattern.compile("\\d{1,9}");

    private final List<String> texts = new ArrayList<>();
    private final Map<String, PostedValues> fields = new LinkedHashMap<>();
    private final SortedMap<Integer, PostedValues> rows = new TreeMap<>();
    private boolean given;
    private boolean filled;
    private boolean kept;
    private boolean adding;

    /** Each value is text, or an array or collection of texts. */
    static PostedValues read(Map<String, ?> parameters) {
        PostedValues root = new PostedValues();
        root.given = true;
        parameters.forEach((name, value) -> textsOf(value).forEach(text -> {
            if (name.equals(KEEP)) {
                root.grow(text, node -> {}).kept = true;
            } else {
                root.add(name, text);
                root.adding |= name.endsWith("." + ADD);
            }
        }));
        return root;
    }

    private static Stream<String> textsOf(@Nullable Object value) {
        Stream<?> all = value instanceof Object[] array
                ? Stream.of(array)
                : value instanceof Collection<?> items ? items.stream() : Stream.of(value);
        // Browsers send every line break as CRLF, whatever the page held.
        return all.map(text -> Objects.toString(text, "").replace("\r\n", "\n"));
    }

    static List<String> steps(String path) {
        return Stream.of(SEPARATORS.split(path, MOST_STEPS))
                .filter(step -> !step.isEmpty())
                .toList();
    }

    static boolean isIndex(String step) {
        return INDEX.matcher(step).matches();
    }

    private void add(String name, String text) {
        grow(name, node -> {
                    node.given = true;
                    node.filled |= !text.isBlank();
                })
                .texts
                .add(text);
    }

    private PostedValues grow(String name, Consumer<PostedValues> onTheWay) {
        PostedValues node = this;
        onTheWay.accept(node);
        for (String step : steps(name)) {
            node = isIndex(step)
                    ? node.rows.computeIfAbsent(Integer.valueOf(step), index -> new PostedValues())
                    : node.fields.computeIfAbsent(step, field -> new PostedValues());
            onTheWay.accept(node);
        }
        return node;
    }

    /** The branch of a field, under its name or that in snake_case; an empty one if there is none. */
    PostedValues field(String name) {
        PostedValues found = fields.getOrDefault(name, fields.get(NameForms.snakeCase(name)));
        return found == null ? new PostedValues() : found;
    }

    Map<String, PostedValues> fields() {
        return fields;
    }

    PostedValues without(String name) {
        return without(List.of(name));
    }

    PostedValues without(List<String> names) {
        PostedValues rest = new PostedValues();
        rest.given = given;
        rest.adding = adding;
        rest.fields.putAll(fields);
        names.forEach(name -> rest.fields.keySet().removeAll(List.of(name, NameForms.snakeCase(name))));
        return rest;
    }

    /** A list's rows by the index in their names. A name that is repeated gives a row each time. */
    SortedMap<Integer, PostedValues> rows() {
        SortedMap<Integer, PostedValues> all = new TreeMap<>(rows);
        all.values().removeIf(row -> !row.given);
        for (String text : texts) {
            PostedValues row = new PostedValues();
            row.add("", text);
            all.put(all.isEmpty() ? 0 : all.lastKey() + 1, row);
        }
        return all;
    }

    List<String> texts() {
        return texts;
    }

    /** The last of its own texts, so that a ticked box wins over a hidden input before it. */
    @Nullable
    String text() {
        return texts.isEmpty() ? null : texts.get(texts.size() - 1);
    }

    /** Whether the post mentions it or anything under it, if only as a blank. */
    boolean isGiven() {
        return given;
    }

    boolean isFilled() {
        return filled;
    }

    /** Whether the whole post came from a button that adds a row. */
    boolean isAdding() {
        return adding;
    }

    boolean isKept() {
        return kept;
    }
}

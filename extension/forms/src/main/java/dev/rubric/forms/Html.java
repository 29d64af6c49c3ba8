package dev.rubric.forms;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** An immutable piece of a page, in which all text is escaped. {@link #toString} gives its markup. */
public final class Html {
    static final Html NOTHING = group(List.of());

    private static final Pattern TAG = Pattern.compile("[a-zA-Z][a-zA-Z0-9-]*");
    private static final Pattern ATTRIBUTE = Pattern.compile("[^\\s\\p{Cntrl}\"'<>/=]+");
    private static final Set<String> FLAGS =
            Set.of("required", "checked", "selected", "multiple", "readonly", "disabled", "formnovalidate");

    /** Empty for text, and for a group that has no element around it. */
    private final String tag;

    private final Map<String, String> attributes;
    private final String text;
    private final List<Html> children;

    private Html(String tag, Map<String, String> attributes, String text, List<Html> children) {
        this.tag = tag;
        this.attributes = Collections.unmodifiableMap(new LinkedHashMap<>(attributes));
        this.text = text;
        this.children = List.copyOf(children);
        attributes.keySet().forEach(name -> require(ATTRIBUTE, name, "an attribute"));
    }

    static Html element(String tag, Map<String, String> attributes, List<Html> children) {
        return new Html(tag, attributes, "", children);
    }

    static Html element(String tag, String text) {
        return new Html(tag, Map.of(), text, List.of());
    }

    static Html hidden(String name, String value) {
        return element("input", "").with("type", "hidden").with("name", name).with("value", value);
    }

    static Html text(String text) {
        return element("", text);
    }

    static Html group(List<Html> children) {
        return element("", Map.of(), children);
    }

    /** The same element under another tag. Only a {@code label} keeps its {@code for}. Nothing stays nothing. */
    public Html as(String otherTag) {
        require(TAG, otherTag, "a tag");
        Map<String, String> kept = new LinkedHashMap<>(attributes);
        if (!otherTag.equalsIgnoreCase("label")) {
            kept.remove("for");
        }
        return isEmpty() ? this : new Html(otherTag, kept, text, children);
    }

    /** The same element with an attribute added or replaced. Nothing stays nothing. */
    public Html with(String attribute, String value) {
        if (isEmpty()) {
            return this;
        } else if (tag.isEmpty()) {
            throw new IllegalStateException("Several elements cannot share an attribute; wrap them with as(\"div\")");
        }
        Map<String, String> changed = new LinkedHashMap<>(attributes);
        changed.put(attribute, value);
        return new Html(tag, changed, text, children);
    }

    /** Whether there is nothing to write, as for the error of a field that has none. */
    public boolean isEmpty() {
        return tag.isEmpty() && text.isEmpty() && children.stream().allMatch(Html::isEmpty);
    }

    /** The element's attributes, not escaped. One that needs no value, such as {@code required}, has {@code ""}. */
    public Map<String, String> attributes() {
        return attributes;
    }

    /** The markup between the element's tags. */
    public String content() {
        StringBuilder out = new StringBuilder();
        writeContent(out);
        return out.toString();
    }

    /** The attributes of this element and of every one inside it. */
    Stream<Map<String, String>> allAttributes() {
        return Stream.concat(Stream.of(attributes), children.stream().flatMap(Html::allAttributes));
    }

    @Override
    public String toString() {
        StringBuilder out = new StringBuilder();
        write(out);
        return out.toString();
    }

    private void write(StringBuilder out) {
        if (tag.isEmpty()) {
            writeContent(out);
            return;
        }
        out.append('<').append(tag);
        attributes.forEach((name, value) -> {
            out.append(' ').append(name);
            if (!value.isEmpty() || !FLAGS.contains(name)) {
                escape(value, out.append("=\"")).append('"');
            }
        });
        out.append('>');
        if (!tag.equals("input")) {
            writeContent(out);
            out.append("</").append(tag).append('>');
        }
    }

    private void writeContent(StringBuilder out) {
        escape(text, out);
        children.forEach(child -> child.write(out));
    }

    private static StringBuilder escape(String raw, StringBuilder out) {
        for (int i = 0; i < raw.length(); i++) {
            char c = raw.charAt(i);
            switch (c) {
                case '&' -> out.append("&amp;");
                case '<' -> out.append("&lt;");
                case '>' -> out.append("&gt;");
                case '"' -> out.append("&quot;");
                case '\'' -> out.append("&#39;");
                default -> out.append(c);
            }
        }
        return out;
    }

    private static void require(Pattern rule, String name, String what) {
        if (!rule.matcher(name).matches()) {
            throw new IllegalArgumentException("`" + name + "` cannot be the name of " + what);
        }
    }
}

package dev.rubric.files.internal.grid;

import static java.util.Objects.requireNonNull;

import dev.rubric.FieldDescriptor;
import dev.rubric.SchemaDescriptor;
import dev.rubric.files.internal.input.InputFile;
import dev.rubric.internal.bridge.NameForms;
import java.text.Normalizer;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the field that a header or a JSON key means: by name, column or title, in any case and spacing. */
public final class HeaderIndex {
    private final String schemaName;
    private final List<FieldDescriptor> fields;
    private final Map<String, Integer> exact = new HashMap<>();
    private final Map<String, Integer> loose = new HashMap<>();

    public HeaderIndex(SchemaDescriptor schema) {
        schemaName = schema.name();
        fields = fieldsOf(schema);
        for (int i = 0; i < fields.size(); i++) {
            exact.put(fields.get(i).name(), i);
        }
        index(FieldDescriptor::name);
        index(FieldDescriptor::column);
        index(FieldDescriptor::title);
    }

    /** For a union, the fields of all its variants. */
    public static List<FieldDescriptor> fieldsOf(SchemaDescriptor schema) {
        if (schema.kind() != SchemaDescriptor.Kind.UNION) {
            if (schema.fields().isEmpty() || schema.kind() == SchemaDescriptor.Kind.MIXIN) {
                throw new IllegalArgumentException(
                        schema.name() + " has no records; name a @schema, a @shape or a @union");
            }
            return schema.fields();
        }
        Map<String, FieldDescriptor> all = new LinkedHashMap<>();
        for (SchemaDescriptor variant : schema.variants().values()) {
            variant.fields().forEach(field -> all.putIfAbsent(field.name(), field));
        }
        return List.copyOf(all.values());
    }

    /** A label that two fields share means neither. */
    private void index(Function<FieldDescriptor, String> label) {
        Map<String, Integer> found = new HashMap<>();
        for (int i = 0; i < fields.size(); i++) {
            found.merge(plain(label.apply(fields.get(i))), i, (first, second) -> -1);
        }
        found.remove("");
        found.forEach(loose::putIfAbsent);
    }

    private static String plain(String label) {
        StringBuilder plain = new StringBuilder();
        Normalizer.normalize(label, Normalizer.Form.NFKC)
                .codePoints()
                .filter(Character::isLetterOrDigit)
                .forEach(c -> plain.appendCodePoint(Character.toLowerCase(c)));
        return plain.toString();
    }

    public List<FieldDescriptor> fields() {
        return fields;
    }

    /** The field's place in {@link #fields}, or -1. */
    public int find(String header) {
        Integer place = exact.get(header);
        if (place != null) {
            return place;
        }
        return RejectColumns.contains(header) ? -1 : loose.getOrDefault(plain(header), -1);
    }

    /** How many different fields the row names. */
    public int matches(GridRow row) {
        BitSet found = new BitSet();
        for (Object cell : row.cells()) {
            found.set(cell instanceof String text ? find(text) + 1 : 0);
        }
        found.clear(0);
        return found.cardinality();
    }

    /** The first of the rows that name the most fields, or null if none names any. */
    @Nullable
    GridRow best(List<GridRow> rows) {
        GridRow best = null;
        int most = 0;
        for (GridRow row : rows) {
            int matches = matches(row);
            if (matches > most) {
                most = matches;
                best = row;
            }
            if (most == fields.size()) {
                break;
            }
        }
        return best;
    }

    /** Skipping a line is said aloud, since it could be data. */
    static void warnOfSkipped(List<GridRow> sample, GridRow header, InputFile input) {
        long skipped = sample.stream().filter(row -> row.line() < header.line()).count();
        if (skipped > 0) {
            input.warn("the header is on line " + header.line() + "; "
                    + (skipped == 1 ? "the line" : "the " + skipped + " lines") + " of text above it "
                    + (skipped == 1 ? "was" : "were") + " skipped");
        }
    }

    RuntimeException noHeader(List<GridRow> sample, InputFile input) {
        String names = fields.stream().map(FieldDescriptor::name).collect(Collectors.joining(", "));
        if (sample.isEmpty()) {
            return input.refuse(
                    0, "the file is empty; it needs a header row that names fields of " + schemaName + ": " + names);
        }
        GridRow first = sample.get(0);
        String hints = IntStream.range(0, first.cells().length)
                .mapToObj(first::text)
                .flatMap(text ->
                        nearest(text)
                                .map(name -> "; for " + InputFile.quote(text) + ", did you mean `" + name + "`?")
                                .stream())
                .collect(Collectors.joining());
        return input.refuse(
                first.line(),
                "no header was found, since no row names a field of " + schemaName + " (" + names
                        + "); add a header row, or name an unusual delimiter with --delimiter (ReadOptions.delimiter)"
                        + hints);
    }

    public String unknown(String kind, String header) {
        return "the " + kind + " " + InputFile.quote(header) + " is not a field of " + schemaName + ", and is ignored; "
                + nearest(header)
                        .map(name -> "did you mean `" + name + "`?")
                        .orElseGet(() -> NameForms.suggest(
                                header,
                                fields.stream().map(FieldDescriptor::name).toList()));
    }

    public Optional<String> nearest(String header) {
        List<String> labels = loose.keySet().stream()
                .filter(label -> loose.getOrDefault(label, -1) >= 0)
                .sorted()
                .toList();
        return NameForms.nearest(plain(header), labels)
                .map(label -> fields.get(requireNonNull(loose.get(label))).name());
    }
}

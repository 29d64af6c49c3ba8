package dev.rubric.files.internal.grid;

import static java.util.Objects.requireNonNull;

import dev.rubric.FieldDescriptor;
import dev.rubric.RelationDescriptor;
import dev.rubric.SchemaDescriptor;
import dev.rubric.ValueType;
import dev.rubric.files.internal.input.InputFile;
import dev.rubric.files.internal.input.ReadSettings;
import dev.rubric.internal.bridge.NameForms;
import java.text.Normalizer;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the field that a header or a JSON key means: by name, column or title, in any case and spacing. */
public final class HeaderIndex {
    private static final int MOST_LISTED = 20;

    private final String schemaName;
    private final List<FieldDescriptor> fields;
    private final Map<String, Integer> exact = new HashMap<>();
    private final Map<String, Integer> loose = new HashMap<>();
    private final ReadSettings options;
    private final SchemaDescriptor schema;
    private final Map<String, Integer> mapped = new HashMap<>();
    private final Map<String, String> unusedMaps = new LinkedHashMap<>();
    private final RelationKeys relations;

    /** The relation whose children it serves; null for the file's own records, to which alone the options apply. */
    private final @Nullable String under;

    private List<GridRow> headerRows = List.of();

    public HeaderIndex(SchemaDescriptor schema, ReadSettings options) {
        this(schema, options, null);
        options.mapped().forEach(this::addMap);
        if (!options.columns().isEmpty() && options.columns().stream().allMatch(name -> place(name) < 0)) {
            throw noField("--columns", options.columns().get(0));
        }
    }

    private HeaderIndex(SchemaDescriptor schema, ReadSettings options, @Nullable String under) {
        this.under = under;
        this.relations = new RelationKeys(schema);
        this.options = options;
        this.schema = schema;
        schemaName = schema.name();
        fields = fieldsOf(schema);
        for (int i = 0; i < fields.size(); i++) {
            exact.put(fields.get(i).name(), i);
        }
        index(FieldDescriptor::name);
        index(FieldDescriptor::column);
        index(FieldDescriptor::title);
    }

    /** The index of the keys of a relation's children. */
    public HeaderIndex below(RelationDescriptor relation) {
        return new HeaderIndex(relation.target(), options, relation.name());
    }

    public RelationKeys relations() {
        return relations;
    }

    private void addMap(String header, String field) {
        if (!relations.map(header, field) && declaredPlace(field) < 0) {
            throw noField("--map", field);
        } else if (unusedMaps.containsKey(unspaced(header))) {
            throw new IllegalArgumentException("The header " + InputFile.quote(header) + " is mapped twice");
        }
        mapped.put(unspaced(header), declaredPlace(field));
        unusedMaps.put(unspaced(header), header);
    }

    private IllegalArgumentException noField(String option, String name) {
        return new IllegalArgumentException(option + " names " + InputFile.quote(name) + ", which is not a field of "
                + schemaName + "; " + suggest(name));
    }

    /** A map keeps the signs, which may be all that tells {@code Price $} from {@code Price €}. */
    static String unspaced(String header) {
        return Normalizer.normalize(header, Normalizer.Form.NFKC)
                .toLowerCase(Locale.ROOT)
                .replaceAll("[\\s_\\uFEFF]", "");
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

    static String plain(String label) {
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

    /** Whether the database computes the field, so that a file's value is of no use. That of a key may find a row. */
    public boolean isComputed(FieldDescriptor field) {
        return field.isGenerated()
                && Stream.concat(schema.primaryKey().stream(), schema.uniqueKeys().stream())
                        .noneMatch(key -> key.fieldNames().contains(field.name()));
    }

    /** Whether JSON's {@code null} in this field is a value, apart from having none. */
    public boolean takesJsonNull(FieldDescriptor field) {
        boolean anyJson = field.type() == ValueType.JSON || field.type() == ValueType.ANY;
        return schema.kind() == SchemaDescriptor.Kind.ENTITY
                && (options.asStored()
                        ? field.baseType().isJson()
                        : anyJson && field.coercers().isEmpty());
    }

    /** The place in {@link #fields} for one of the file's headers or keys, or -1. */
    public int find(String header) {
        if (!unusedMaps.isEmpty()) {
            unusedMaps.remove(unspaced(header));
        }
        return place(header);
    }

    /** Refuses a map whose header {@link #find} has not met. */
    public void requireMapsUsed(InputFile input, long line, List<String> ignored) {
        if (!unusedMaps.isEmpty()) {
            String header = unusedMaps.values().iterator().next();
            throw input.refuseHeader(
                    line,
                    "--map (ReadOptions.map) names " + InputFile.quote(header) + ", but the file has no such column"
                            + (ignored.isEmpty()
                                    ? ""
                                    : "; these match no field: "
                                            + ignored.stream()
                                                    .limit(MOST_LISTED)
                                                    .map(InputFile::quote)
                                                    .collect(Collectors.joining(", "))));
        }
    }

    /** As {@link #find}, for any text. A field that is mapped takes no other column. */
    int place(String text) {
        int declared = declaredPlace(text);
        return mapped.isEmpty()
                ? declared
                : mapped.getOrDefault(unspaced(text), mapped.containsValue(declared) ? -1 : declared);
    }

    /** The place that the header has with no map, or -1. */
    public int declaredPlace(String header) {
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
            found.set(cell instanceof String text ? place(text) + 1 : 0);
        }
        found.clear(0);
        return found.cardinality();
    }

    /** The first of the rows that name the most fields, or null if none names any. */
    @Nullable
    GridRow best(List<GridRow> rows) {
        return new HeaderSearch(this, options, rows).best();
    }

    /** Takes one result of {@link #best} as the file's header. */
    void settle(List<GridRow> sample, GridRow header, InputFile input) {
        headerRows = List.copyOf(new HeaderSearch(this, options, sample).settle(header, input));
    }

    /** The settled header's rows, as the file has them. */
    List<GridRow> headerRows() {
        return headerRows;
    }

    RuntimeException noHeader(List<GridRow> sample, InputFile input) {
        String names = fields.stream().map(FieldDescriptor::name).collect(Collectors.joining(", "));
        if (!options.columns().isEmpty()) {
            return input.refuse(0, "the file is empty");
        } else if (sample.isEmpty()) {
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
        return input.refuseHeader(
                first.line(),
                "no header was found, since no row names a field of " + schemaName + " (" + names
                        + "); name the columns with --columns (ReadOptions.columns), other headers with --map (ReadOptions.map), a header on several rows with --header-rows (ReadOptions.headerRows), or an unusual delimiter with --delimiter (ReadOptions.delimiter)"
                        + hints);
    }

    /** For a JSON object that is no record. */
    public String noFieldAtAll() {
        return under == null
                ? "No key of this object is a field; give the records themselves, in an array or one on each line"
                : "No key of this object is a field of " + schemaName;
    }

    public String unknown(String kind, String header) {
        String start = "the " + kind + " " + InputFile.quote(header) + (under == null ? "" : " in `" + under + "`");
        Optional<String> asRelation = relations.whyIgnored(header);
        if (asRelation.isPresent()) {
            return start + asRelation.get();
        } else if (under != null) {
            return start + " is not a field of " + schemaName + ", and is ignored; " + suggest(header);
        } else if (declaredPlace(header) >= 0) {
            return start + " is ignored, since --map (ReadOptions.map) maps another name to its field";
        }
        String suggestion = suggest(header);
        return start + " is not a field of " + schemaName + ", and is ignored; " + suggestion
                + (suggestion.endsWith("?") ? " " : ". ") + "To read it, give "
                + mapOption(header, nearest(header).orElse("FIELD"));
    }

    public static String mapOption(String header, String field) {
        return "--map \"" + InputFile.quote(header).replace("`", "") + "=" + field + "\" (ReadOptions.map)";
    }

    private String suggest(String header) {
        return nearest(header)
                .map(name -> "did you mean `" + name + "`?")
                .orElseGet(() -> NameForms.suggest(
                        header,
                        Stream.concat(
                                        fields.stream().map(FieldDescriptor::name),
                                        schema.relations().stream()
                                                .filter(RelationDescriptor::isOwned)
                                                .map(RelationDescriptor::name))
                                .toList()));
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

package dev.rubric.internal.document;

import dev.rubric.internal.model.Scalar;
import dev.rubric.internal.model.SqlType;
import dev.rubric.internal.model.Type;
import dev.rubric.internal.model.ValueModel;
import dev.rubric.internal.model.ValueModel.Bound;
import dev.rubric.internal.value.Formats;
import dev.rubric.internal.value.Values;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The JSON Schema of one value in its canonical JSON. */
final class ValueSchema {
    private static final String DATE = "[0-9]{4}-[0-9]{2}-[0-9]{2}";
    private static final String TIME = "([01][0-9]|2[0-3]):[0-5][0-9](:[0-5][0-9](\\.[0-9]{1,9})?)?";
    private static final Map<String, String> FORMATS =
            Map.of("email", "email", "url", "uri", "uuid", "uuid", "ipv4", "ipv4", "ipv6", "ipv6");

    /** Flags, named groups, POSIX classes and escapes that ECMAScript lacks or reads otherwise. */
    private static final String RE2_ONLY =
            "(?s).*(\\(\\?[^:]|\\[:|\\\\[AzQC]|\\\\[pP][^{]|\\\\[pP]\\{[A-Za-z]{3}|\\\\x\\{).*";

    private final ValueModel value;
    private final Map<String, Object> json = new LinkedHashMap<>();
    private final List<String> patterns = new ArrayList<>();

    private ValueSchema(ValueModel value) {
        this.value = value;
    }

    static Map<String, Object> of(ValueModel value, boolean nullable, UnaryOperator<String> reference) {
        ValueSchema schema = new ValueSchema(value);
        if (value.type() instanceof Type.Nested nested) {
            Map<String, Object> target = Map.of("$ref", reference.apply(nested.schema()));
            schema.json.putAll(nullable ? Map.of("anyOf", List.of(target, Map.of("type", "null"))) : target);
        } else if (value.type() instanceof Type.ListOf list) {
            schema.type("array", nullable);
            schema.json.put("items", of(list.item(), list.nullableItems(), reference));
            schema.sizes("Items");
            if (list.distinct()) {
                schema.json.put("uniqueItems", true);
            }
        } else if (!value.stored().isJson()) {
            schema.scalar(nullable);
        } else if (!nullable) {
            schema.json.put("not", Map.of("type", "null"));
        }
        if (value.applicationType() != null) {
            schema.json.putIfAbsent("format", value.applicationType());
        } else if (value.hasTextForm() && !value.isDatabaseEnum()) {
            note(schema.json, "The text of a PostgreSQL " + value.sqlType() + " value.");
        }
        if (!value.coercers().isEmpty()) {
            note(schema.json, "Input is first normalised by: " + String.join(", ", value.coercers()) + ".");
        }
        return schema.json;
    }

    /** What has no keyword is said in words, not dropped. */
    static void note(Map<String, Object> json, String sentence) {
        json.merge("description", sentence, (before, added) -> before + " " + added);
    }

    private void type(String type, boolean nullable) {
        json.put("type", nullable ? List.of(type, "null") : type);
    }

    private void scalar(boolean nullable) {
        Scalar type = value.stored();
        type(
                type == Scalar.INT
                        ? "integer"
                        : type.isNumber() ? "number" : type == Scalar.BOOL ? "boolean" : "string",
                nullable);
        switch (type) {
            case INT, FLOAT, DECIMAL, MONEY -> number(type);
            case UUID -> format("uuid");
            case DATE -> temporal("date", DATE);
            case TIME -> temporal(null, TIME);
            case DATETIME -> temporal("date-time", DATE + "T" + TIME + "(Z|[-+][0-9]{2}:[0-9]{2})");
            case BYTES -> bytes();
            default -> text(type);
        }
        if (!patterns.isEmpty()) {
            String optional = type.isText() && !value.strict() ? "?" : "";
            List<String> anchored = patterns.stream()
                    .map(pattern -> "^(?:" + pattern + ")" + optional + "$")
                    .toList();
            json.put("pattern", anchored.get(0));
            if (anchored.size() > 1) {
                json.put(
                        "allOf",
                        anchored.stream()
                                .skip(1)
                                .map(pattern -> Map.of("pattern", pattern))
                                .toList());
            }
        }
        List<@Nullable Object> allowed = new ArrayList<>();
        value.allowed()
                .forEach(each ->
                        allowed.add(each instanceof Number || each instanceof Boolean ? each : Values.text(each)));
        if (allowed.size() == 1 && !nullable) {
            json.put("const", allowed.get(0));
        } else if (!allowed.isEmpty()) {
            if (nullable) {
                allowed.add(null);
            }
            json.put("enum", allowed);
        }
    }

    private void number(Scalar type) {
        SqlType column = value.sqlType();
        BigDecimal reach = null;
        Integer precision = value.precision();
        Integer scale = value.scale();
        if (type == Scalar.INT) {
            int bits = column == null ? Long.SIZE : column.bits();
            json.put("format", bits == Long.SIZE ? "int64" : "int32");
            reach = bits == Long.SIZE ? null : BigDecimal.valueOf(1L << (bits - 1));
        } else if (precision != null && scale != null) {
            json.put("multipleOf", BigDecimal.ONE.movePointLeft(scale));
            reach = precision - scale > 100 ? null : BigDecimal.TEN.pow(Math.max(0, precision - scale));
        }
        limit("inimum", value.min(), reach == null ? null : new Bound(reach.negate(), type != Scalar.INT), 1);
        limit("aximum", value.max(), reach == null ? null : new Bound(reach, true), -1);
    }

    /** The tighter of the declared bound and the column's own. */
    private void limit(String keyword, @Nullable Bound declared, @Nullable Bound held, int inward) {
        Bound bound = declared != null && (held == null || Values.compare(declared.value(), held.value()) * inward > 0)
                ? declared
                : held;
        if (bound != null) {
            json.put((bound.exclusive() ? "exclusiveM" : "m") + keyword, bound.value());
        }
    }

    private void temporal(@Nullable String format, String pattern) {
        if (format != null) {
            json.put("format", format);
        }
        patterns.add(pattern);
        noteBounds("");
    }

    private void bytes() {
        json.put("contentEncoding", "base64");
        patterns.add("([A-Za-z0-9+/]{4})*([A-Za-z0-9+/]{2}(==)?|[A-Za-z0-9+/]{3}=?)?");
        noteBounds(" bytes");
    }

    private void noteBounds(String unit) {
        Bound min = value.min();
        Bound max = value.max();
        if (min != null) {
            note(json, (min.exclusive() ? "After " : "At least ") + Values.text(min.value()) + unit + ".");
        }
        if (max != null) {
            note(json, (max.exclusive() ? "Before " : "At most ") + Values.text(max.value()) + unit + ".");
        }
    }

    private void text(Scalar type) {
        sizes("Length");
        String pattern = value.pattern();
        if (pattern != null && pattern.matches(RE2_ONLY)) {
            note(json, "Must match the RE2 pattern " + pattern + ".");
        } else if (pattern != null) {
            patterns.add(pattern);
        }
        if (type != Scalar.STRING && type.isText()) {
            format(type.keyword());
        }
        if (value.format() != null) {
            format(value.format());
        }
    }

    /** Most validators only note a format, so its pattern is given too. */
    private void format(String name) {
        String pattern = Formats.PATTERNS.get(name);
        if (pattern != null) {
            patterns.add(pattern);
        }
        if (pattern == null || FORMATS.containsKey(name)) {
            json.put("format", FORMATS.getOrDefault(name, name));
        }
    }

    private void sizes(String keyword) {
        if (value.min() != null) {
            json.put("min" + keyword, value.min().value());
        }
        if (value.max() != null) {
            json.put("max" + keyword, value.max().value());
        }
    }
}

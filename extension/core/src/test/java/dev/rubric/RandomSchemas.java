package dev.rubric;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Draws sound declarations, and JSON that lies on both sides of their rules. */
final class RandomSchemas {
    private static final String PRELUDE = """
            @enum Rank { low: 0, high: 1 }
            @shape Dot { kind: text(required, const: "dot"), x: int(required, min: 0) }
            @shape Gap { kind: enum("gap"), wide: bool(default: true), next: Gap }
            @union Mark(on: kind) { Dot, Gap }
            """;

    private final Random random;

    private record Kind(String type, Supplier<Object> values) {}

    RandomSchemas(long seed) {
        this.random = new Random(seed);
    }

    /** A schema {@code T}, and a source of inputs for it. */
    record Drawn(String text, Supplier<Map<String, Object>> inputs) {}

    Drawn draw() {
        Map<String, Kind> fields = new LinkedHashMap<>();
        StringBuilder text = new StringBuilder(PRELUDE + "@shape T {\n");
        for (int i = random.nextInt(3); i >= 0; i--) {
            Kind kind = kind(2, maybe("required"));
            fields.put("field" + i, kind);
            text.append("field" + i + ": " + kind.type
                    + pick("", " | {title: \"\\\"é\\n\\u0001\", \"odd key\": [1.50, null, {a: true}]}")
                    + pick(",", "\n", " // note\n"));
        }
        return new Drawn(text + "}", () -> {
            Map<String, Object> input = new LinkedHashMap<>();
            fields.forEach((name, kind) -> {
                int roll = random.nextInt(10);
                if (roll > 0) {
                    input.put(name, roll == 1 ? null : kind.values.get());
                }
            });
            return input;
        });
    }

    private Kind kind(int depth, String required) {
        String strict = maybe("strict");
        return switch (random.nextInt(depth > 0 ? 14 : 13)) {
            case 0 ->
                of(
                        "int",
                        List.of(required, pick("", "min: 0", "exclusiveMin: 0"), pick("", "max: 5", "exclusiveMax: 5")),
                        -1,
                        0,
                        3,
                        5,
                        6,
                        new BigDecimal("2.5"),
                        true);
            case 1 ->
                of(
                        "decimal",
                        List.of(required, pick("", "precision: 3, scale: 1"), maybe("min: -0.5")),
                        0,
                        new BigDecimal("-0.5"),
                        new BigDecimal("-0.6"),
                        new BigDecimal("1.25"),
                        99,
                        100,
                        -100);
            case 2 ->
                of(
                        "float",
                        List.of(required, maybe("max: 1.5"), maybe("oneOf: [1.5, 0.25]")),
                        1.5,
                        0.25,
                        1.75,
                        List.of());
            case 3 ->
                of(
                        "string",
                        List.of(required, strict, maybe("min: 3"), maybe("max: 5"), maybe("pattern: /a+|😀*/")),
                        "",
                        "aa",
                        "aaaa",
                        "ab",
                        "😀😀",
                        "😀".repeat(5),
                        "😀".repeat(6),
                        false);
            case 4 ->
                of(
                        pick("email", "url", "slug", "phone", "zip", "ulid"),
                        List.of(required, strict),
                        "",
                        "jörg@example.com",
                        "a..b@example.com",
                        "a@",
                        "https://example.com/a",
                        "ftp://example.com",
                        "a-1",
                        "10001",
                        "+1 555",
                        "01ARZ3NDEKTSV4RRFFQ69G5FAV");
            case 5 -> of("bool", List.of(required, maybe("default: true")), true, false, "maybe");
            case 6 ->
                of(
                        pick("date", "time", "datetime"),
                        List.of(required),
                        "2024-03-25",
                        "09:30:00",
                        "2024-03-25T09:30:00.5Z",
                        "soon",
                        5);
            case 7 -> of("uuid", List.of(required), "0190c1a2-7b3d-7e4f-8a5b-6c7d8e9f0a1b", "1-1-1-1-1", 5);
            case 8 -> of("bytes", List.of(required), "", "AQ==", "AAEC", "!", 5);
            case 9 -> of("enum(\"a\", \"b\")", List.of(required, maybe("default: \"a\"")), "a", "b", "c", "", 1);
            case 10 -> of("Rank", List.of(required), 0, 1, 2);
            case 11 -> of(pick("json", "any"), List.of(required), 1, "a", "", Map.of("a", List.of()));
            case 12 ->
                of(
                        pick("Mark", "Dot", "Gap"),
                        List.of(required),
                        Map.of(),
                        Map.of("kind", "dot"),
                        Map.of("kind", "dot", "x", 1),
                        Map.of("kind", "gap", "next", Map.of()),
                        Map.of("kind", "gap", "next", 1),
                        Map.of("kind", "x"),
                        "dot");
            default -> list(kind(depth - 1, ""), required);
        };
    }

    private Kind list(Kind item, String required) {
        // Defaults make unlike JSON into like items, which no JSON Schema can tell.
        boolean defaulted = item.type.matches(".*(Gap|Mark|default).*");
        Kind list = of(
                "list",
                List.of(
                        item.type.replaceAll("default: [^,)]+", "strict: false"),
                        required,
                        maybe("min: 1"),
                        maybe("max: 2"),
                        defaulted ? "" : maybe("distinct"),
                        maybe("nullableItems")));
        return new Kind(
                list.type,
                () -> Stream.generate(() -> random.nextInt(8) == 0 ? null : item.values.get())
                        .limit(random.nextInt(4))
                        .toList());
    }

    private Kind of(String type, List<String> constraints, Object... values) {
        String listed = constraints.stream().filter(each -> !each.isEmpty()).collect(Collectors.joining(", "));
        return new Kind(type + "(" + listed + ")", () -> values[random.nextInt(values.length)]);
    }

    private String maybe(String constraint) {
        return pick("", constraint);
    }

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }
}

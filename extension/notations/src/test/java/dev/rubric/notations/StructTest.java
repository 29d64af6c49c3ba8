package dev.rubric.notations;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StructTest {
    static final String STRUCTS = """
            # Readings from one buoy
            depth: Float? {exclusiveMin: 0, min: -1, exclusiveMax: 1e3}
            site: Site
            near: (a: Site, limit: Float?) -> Bool

            struct Site {
                code: Str {exactLength: 4, minLength: 2, pattern: '\\w+'},   # a call sign
                inbox: Str? {format: "email"}
                tides: List[Int?]? {
                    minItems: 1,
                    unique: true
                }
                struct: Bool {const: true, oneOf: [true, false]}
            }
            struct Chart { sites: List[List[Site]] {exactItems: 2}, scale: Int {oneOf: [1, 2]} }
            """;

    @Test
    void structsAreShapesAndLooseFieldsTakeTheFilesName() {
        Reading.assertMeans("data/buoy-report.amn", STRUCTS, """
                @shape Site {
                    code: string(required, strict, min: 4, max: 4, pattern: /\\w+/)
                    inbox: string(strict, format: "email")
                    tides: list(int(strict), strict, nullableItems, min: 1, distinct: true)
                    struct: bool(required, strict, const: true)
                }
                @shape Chart {
                    sites: list(list(Site(strict), strict), required, strict, min: 2, max: 2)
                    scale: int(required, strict, oneOf: [1, 2])
                }
                @shape BuoyReport { depth: float(strict, exclusiveMin: 0, exclusiveMax: 1e3), site: Site(required, strict) }
                """);
    }

    @Test
    void looseFieldsGiveWayToAStructOfTheFilesName() {
        assertThat(Reading.load("site.amino", STRUCTS).get("SiteFields").fields())
                .containsExactly("depth", "site");
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", quoteCharacter = '\u00ab', textBlock = """
            struct A { next: ^A? } => A -> A
            struct A { b: List[B] } / struct B { a: ^A } => A -> B -> A
            struct A { b: ^Missing } => unknown type `Missing`
            struct A { x: Str {^min: 1} } => `min` does not fit Str
            struct A { x: List[Int] {^const: 1} } => use one of: minItems, maxItems, exactItems, unique
            struct A { x: Int {^minLength: 1} } => does not fit Int
            struct A { x: Str {^maxLenght: 1} } => did you mean `maxLength`?
            struct A { x: Int {min: 1, ^min: 2} } => given twice
            struct A { x: Int {^min: 3, max: 2} } => above `max`
            struct A { x: Int, ^x: Str } => duplicate field
            struct A { x^?: Int } => after the type
            struct A { x: Int ^| Str, y: Int {min: 1} } => one type
            struct A^[T] { /   x: T / } => no type parameters
            struct ^A extends B { x: Int } => cannot extend
            struct ^A { x: Int / struct B { y: Int } => never ends
            """)
    void eachMistakeHasItsPlaceAndFix(String text, String words) {
        Reading.assertRefuses("a.amino", text, words);
    }
}

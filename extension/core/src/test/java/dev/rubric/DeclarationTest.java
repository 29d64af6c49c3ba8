package dev.rubric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.io.IOException;
import java.io.OutputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeclarationTest {
    private static List<DeclarationException.Mistake> mistakes(String text) {
        return catchThrowableOfType(DeclarationException.class, () -> Schemas.parse(text))
                .mistakes();
    }

    @Test
    void everyKindOfDeclarationLoads() {
        Schemas schemas = Schemas.parse(Samples.SHOP);

        assertThat(schemas.all().stream().filter(Schema::isEntity))
                .map(Schema::name)
                .containsExactly("Client", "Sale");
        assertThat(schemas.get("Client").fields())
                .containsExactly(
                        "id",
                        "name",
                        "email",
                        "level",
                        "urgency",
                        "state",
                        "staff",
                        "tags",
                        "home",
                        "author",
                        "createdAt",
                        "updatedAt",
                        "deletedAt");
        assertThat(schemas.get("Sale").fields()).contains("clientId", "version").doesNotContain("client");
        assertThat(schemas.get("Application").fields()).containsExactly("name", "email", "text");
    }

    @Test
    void theAssignmentFormAndCalledTypesMeanTheSame() {
        assertThat(Schemas.parse("let A = @schema { n: int(), s: string(max: 3, required: true) }")
                        .get("A")
                        .jsonSchema())
                .isEqualTo(Schemas.parse("@schema A {\n n: int\n s: string(required, max: 3)\n}")
                        .get("A")
                        .jsonSchema());
    }

    @Test
    void keywordsAreNotReserved() {
        Schema schema = Samples.schema(
                "not: int, in: int, and: int, is: int, let: int, or: int\n@check(\"m\", not not == 1 and in in [1] or is is null)");

        assertThat(schema.ok(Map.of("not", 2, "in", 1, "is", 1))).isTrue();
        assertThat(schema.ok(Map.of("not", 1, "in", 1, "is", 1))).isFalse();
    }

    @Test
    void allMistakesComeAtOnceWithPlaceLineAndFix() {
        String text = "@schema A {\n  mail: emial\n  age int\n  size: int(min: 5, max: 1)\n}\n";

        assertThatThrownBy(() -> Schemas.builder().text("a.schema", text).build())
                .hasMessage("""
                a.schema:2:9: unknown type `emial`; did you mean `email`?
                      mail: emial
                            ^
                a.schema:3:7: expected `:` but found `int`; write a field as `name: type(constraints)`
                      age int
                          ^
                a.schema:4:13: `min` is above `max`, so no value can pass; lower the one or raise the other
                      size: int(min: 5, max: 1)
                                ^""");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', quoteCharacter = '^', textBlock = """
            @schema A { a: int(requird) }                          ~ did you mean `required`?
            @schema A { id: int, @timestamp }                      ~ did you mean `@timestamps`?
            @schema A { id: int, name: text, @index(nmae) }        ~ did you mean `name`?
            @shema A { a: int }                                    ~ did you mean `@schema`?
            @schema A { a: integer }                               ~ did you mean `int`?
            @schema A { a: int, a: text }                          ~ duplicate field `a`
            @schema A { a: int } @shape A { a: int }               ~ duplicate schema `A`
            @schema A { a: int(min: 1, min: 2) }                   ~ duplicate constraint `min`
            @enum A { "x", "x" }                                   ~ duplicate member `x`
            @schema A { a: bool(min: 1) }                          ~ `min` does not fit `bool`
            @schema A { a: int(pattern: "x") }                     ~ `pattern` does not fit `int`
            @schema A { a: list(int(unique)) }                     ~ does not fit a list's items
            @schema A { a: date(min: "soon") }                     ~ write it like "2024-03-25"
            @schema A { a: int(min: 1, default: 0) }               ~ a must be at least 1 but got 0
            @schema A { a: enum("x")(default: "y") }               ~ this default fails its own field
            @schema A { a: A(default: {}) }                        ~ this default fails its own field
            @schema A { a: int(default: now) }                     ~ `now` does not fit
            @schema A { a: text(pattern: "(?=x)") }                ~ bad pattern
            @schema A { a: text(pattern: /(x{1000}){1000}/) }      ~ too large
            @schema A { a: text(format: "ipv5") }                  ~ unknown format `ipv5`
            @schema A { a: text(coerce: "trimm") }                 ~ did you mean `trim`?
            @mixin A { @include(B) } @mixin B { @include(A) }      ~ mixin cycle: A -> B -> A
            @mixin A { @timestamps }                               ~ a mixin holds only fields
            @schema A { b: B(required) } @schema B { a: A(required) } ~ cycle of required nested values: A -> B -> A
            @schema A { id: int, aB: int, a_b: int }               ~ map to one column
            @schema Box { id: int } @schema Boxe { id: int }       ~ map to one table
            @schema A { id: int, xmin: int }                       ~ keeps the column `xmin`
            @schema A { a: int? }                                  ~ fields are optional unless `required`
            @schema A { a: int(primary), b: int(primary) }         ~ @primary(a, b)
            @schema A { a: int, @softDelete }                      ~ give `A` a key
            @schema A { id: int, b: belongsTo(B) } @shape B { }    ~ `B` is not an entity
            @schema A { id: int, as: hasMany(A) }                  ~ add a `belongsTo(A)`
            @schema A { id: int, p: belongsTo(A), q: belongsTo(A), r: hasMany(A) } ~ `by: pId` or `by: qId`
            @schema A { id: int, p: uuid(references: A) }          ~ cannot hold the key
            @schema A { id: int, p: belongsTo(A, required, onDelete: setNull) } ~ cannot clear a required field
            @schema A { id: int(sqlType: "int4; drop table x") }   ~ unknown sqlType
            @schema A { id: int(sqlType: "text") }                 ~ does not fit `int`
            @schema A { id: int, @external("x.Y") }                ~ needs the entity's class and its table
            @schema A { id: uuid, @idStart(5) }                    ~ needs a generated int key
            @schema A { a: int, b: text, @check("m", a == b) }     ~ cannot be compared
            @schema A { a: int, @check("m", a == null) }           ~ write `a is null`
            @shape A { k: text(const: "a") } @union U(on: k) { A, A } ~ have the same `k`
            @shape A { k: text } @union U(on: k) { A, A }          ~ with a constant `k`
            @shape A { a: int } let B = A.extend(A)                ~ duplicate field `a`
            @shape A { name: int } let B = A.pick(nam)             ~ did you mean `name`?
            let A = B.partial() let B = A.partial()                ~ is made from itself
            @schema A { a: text(default: 'x') }                    ~ double quotes
            /* old */ @schema A { a: int }                         ~ no block comments
            @schema A { a: int                                     ~ close it with `}`
            @schema A { a: int(min: 1e1001) }                      ~ this number is too long
            """)
    void aMistakeNamesItsFix(String text, String expected) {
        assertThat(mistakes(text))
                .anySatisfy(mistake -> assertThat(mistake.toString()).contains(expected));
    }

    @Test
    void aCycleThroughAnOptionalFieldAListOrAUnionIsFine() {
        Schemas schemas = Schemas.parse("""
                @shape Node { k: text(const: "n"), next: Node, kids: list(Node, required), tail: Tree(required) }
                @shape Leaf { k: text(const: "l") }
                @union Tree(on: k) { Node, Leaf }
                """);

        assertThat(schemas.get("Node").ok(Map.of("kids", List.of(), "tail", Map.of("k", "l"))))
                .isTrue();
    }

    @Test
    void aMixinReachedTwiceAddsItsFieldsOnce() {
        Schemas schemas = Schemas.parse(
                "@mixin M { m: int } @mixin L { @include(M) } @mixin R { @include(M) } @shape T { @include(L), @include(R) }");

        assertThat(schemas.get("T").fields()).containsExactly("m");
    }

    @Test
    void filesReferToEachOtherInAnyUsualEncoding(@TempDir Path folder) throws IOException {
        Files.createDirectory(folder.resolve("deeper"));
        Files.writeString(folder.resolve("a.schema"), "\uFEFF@schema A {\r\n b: B // größe\r\n}\r\n");
        Files.writeString(folder.resolve("deeper/b.schema"), "@shape B { c: int }", StandardCharsets.UTF_16);
        Files.writeString(folder.resolve("notes.txt"), "not a schema");

        assertThat(Schemas.load(folder, folder.resolve("a.schema")).all())
                .map(Schema::name)
                .containsExactly("A", "B");

        Files.writeString(folder.resolve("c.schema"), "\n// größe", StandardCharsets.ISO_8859_1);
        assertThatThrownBy(() -> Schemas.load(folder)).hasMessageContaining("c.schema:2:6: this file is not UTF-8");
    }

    @Test
    void schemasAreFoundInAJar(@TempDir Path folder) throws IOException {
        Path jar = folder.resolve("my app.jar");
        try (OutputStream file = Files.newOutputStream(jar);
                JarOutputStream out = new JarOutputStream(file)) {
            out.putNextEntry(new JarEntry("schemas/"));
            out.putNextEntry(new JarEntry("schemas/deep/a.schema"));
            out.write("@schema A { id: int }".getBytes(StandardCharsets.UTF_8));
        }
        try (URLClassLoader loader = new URLClassLoader(new URL[] {jar.toUri().toURL()}, null)) {
            assertThat(Schemas.builder()
                            .classpath("schemas", loader)
                            .build()
                            .get("A")
                            .isEntity())
                    .isTrue();
        }
    }

    @Test
    void theJavaBuilderSaysAllThatAFileCan() {
        Schemas built = Schemas.builder()
                .declare(
                        Declaration.enumeration("Size", new TreeMap<>(Map.of("big one", 2, "small", 1))),
                        Declaration.mixin("Named")
                                .field(
                                        "name",
                                        FieldType.of("string").required().max(9).meta("title", "A \"name\"")),
                        Declaration.schema("Box")
                                .field("id", FieldType.of("int").sqlType("serial"))
                                .include("Named")
                                .field(
                                        "lid",
                                        FieldType.enumOf("on", "off")
                                                .defaultValue("on")
                                                .unique("name"))
                                .field(
                                        "sizes",
                                        FieldType.listOf(FieldType.of("Size")).distinct())
                                .field("outer", FieldType.belongsTo("Box").onDelete("cascade"))
                                .field("inner", FieldType.hasMany("Box").by("outer"))
                                .field(
                                        "packedOn",
                                        FieldType.of("date")
                                                .min(LocalDate.of(2020, 1, 1))
                                                .defaultNow())
                                .table("crates", "boxes", "stock")
                                .check("Not itself", "outerId", "outerId != id")
                                .timestamps(),
                        Declaration.derived("Label", "Box").pick("name").partial())
                .build();

        assertThat(built.print()).isEqualTo("""
                @enum Size { "big one": 2, small: 1 }

                @mixin Named {
                    name: string(required, max: 9) | {title: "A \\"name\\""}
                }

                @schema Box {
                    id: int(sqlType: "serial")
                    @include(Named)
                    lid: enum("on", "off")(default: "on", unique: [name])
                    sizes: list(Size, distinct)
                    outer: belongsTo(Box, onDelete: cascade)
                    inner: hasMany(Box, by: outer)
                    packedOn: date(min: "2020-01-01", default: now)
                    @table("crates", was: "boxes", schema: "stock")
                    @check("Not itself", outerId, outerId != id)
                    @timestamps
                }

                let Label = Box.pick(name).partial()
                """);
        assertThatThrownBy(() -> Declaration.schema("A { }")).hasMessageContaining("is not a name");
    }

    @Test
    void theDiagramShowsKeysAndRelations() {
        Schemas schemas = Schemas.parse(
                "@schema A { id: int, code: text(unique) } @schema B { id: uuid, a: belongsTo(A, required) }");

        assertThat(schemas.diagram()).isEqualTo("""
                erDiagram
                    A {
                        int id PK
                        string code UK
                    }
                    B {
                        uuid id PK
                        int aId FK
                    }
                    A ||--o{ B : "a"
                """);
    }
}

package dev.rubric.generator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.Schemas;
import java.io.File;
import java.io.IOException;
import java.io.StringWriter;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ViewGeneratorTest {
    private static final List<String> AWKWARD = List.of(
            "class",
            "int",
            "record",
            "var",
            "yield",
            "sealed",
            "permits",
            "null",
            "true",
            "_",
            "__",
            "_1",
            "hashCode",
            "getClass",
            "equals",
            "toString",
            "wait",
            "of",
            "builder",
            "build",
            "draft",
            "store",
            "value",
            "values",
            "input",
            "schema",
            "target",
            "withRecord",
            "java",
            "dev",
            "Object",
            "String",
            "List",
            "Map",
            "Long",
            "Override",
            "Enum",
            "Builder",
            "Values",
            "Nullable",
            "NullMarked",
            "Schema",
            "Schemas",
            "SchemaRecord",
            "TypedRecord",
            "ViewValue",
            "ViewField",
            "Text",
            "Records",
            "BigDecimal",
            "IllegalArgumentException",
            "UUID",
            "URL",
            "A",
            "a",
            "firstName",
            "first_name",
            "FirstName",
            "FIRST_NAME",
            "x".repeat(190),
            "x".repeat(191));
    private static final String HOSTILE =
            "\"*/ \\\\u002a/ \\\\u000a $L $ {@link} @deprecated <b> & \\n \\\\\u00e9 \ud83d\ude00\"";

    @TempDir
    Path folder;

    @Test
    void anyNameThatLoadsGivesCodeThatCompiles() throws IOException {
        StringBuilder text =
                new StringBuilder("@enum Words { " + HOSTILE + ", \"\", \"1\", \"a b\", \"a-b\", \"+\", \"-\"");
        AWKWARD.forEach(name -> text.append(", \"").append(name).append('"'));
        text.append(
                " }\n@enum Rate { half: 0.5, huge: 1e30 }\n@enum Flag { true, false }\n@enum Big { a: -9007199254740993 }\n");
        List<String> types = List.of(
                "json",
                "enum(\"x\", \"y\")",
                "int(required)",
                "uuid",
                "list(list(enum(1, 2), nullableItems))",
                "decimal",
                "Words(required)",
                "list(Either, nullableItems)",
                "string | {title: " + HOSTILE + ", help: " + HOSTILE + "}");
        List<String> schemas = AWKWARD.stream()
                .filter(name -> !Set.of("int", "null", "true").contains(name))
                .toList();
        for (int s = 0; s < schemas.size(); s++) {
            String next = schemas.get((s + 1) % schemas.size());
            text.append(
                    "@schema %s {\n id: uuid, @table(\"t%d\"), tag: string(const: \"%d\"), link: belongsTo(%s), nested: %s, rate: Rate\n"
                            .formatted(schemas.get(s), s, s, next, next));
            text.append(" links: hasMany(%s)\n".formatted(schemas.get((s + schemas.size() - 1) % schemas.size())));
            // Over nine schemas, every name meets every type; the rest have only the fields above.
            for (int f = 0; f < AWKWARD.size() && s % 7 == 0; f++) {
                String type = types.get((f + s / 7) % types.size());
                text.append(" %s: %s\n".formatted(AWKWARD.get(f), withColumn(type, "c" + f)));
            }
            text.append("}\n");
        }
        text.append("@union Either(on: tag) { ")
                .append(String.join(", ", schemas))
                .append(" }\n");
        text.append(
                "@schema Pair { a: int, b: Words, @primary(a, b), gr\u00f6\u00dfe: bytes, \u540d\u524d: time }\n@shape Empty {}");

        assertThat(compile(text.toString(), System.getProperty("java.class.path")))
                .isEmpty();
    }

    private static String withColumn(String type, String column) {
        String[] parts = type.split("(?= \\|)", 2);
        boolean open = parts[0].endsWith(")") && !parts[0].startsWith("enum");
        String start = open ? parts[0].substring(0, parts[0].length() - 1) + ", " : parts[0] + "(";
        return start + "column: \"" + column + "\")" + (parts.length > 1 ? parts[1] : "");
    }

    @Test
    void shapesCompileWithCoreAloneAndKeepTheirText() throws Exception {
        String classPath = Stream.of(Schemas.class, Nullable.class)
                .map(type -> Path.of(URI.create(type.getProtectionDomain()
                                .getCodeSource()
                                .getLocation()
                                .toString()))
                        .toString())
                .collect(Collectors.joining(File.pathSeparator));
        String text = "@enum Odd { " + HOSTILE + " }\n@shape Note { id: int, odd: Odd, notes: list(Note) }";

        assertThat(compile(text, classPath)).isEmpty();
        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
            Class<?> odd = loader.loadClass("acme.model.Odd");
            assertThat(odd.getMethod("value").invoke(odd.getEnumConstants()[0]))
                    .isEqualTo(Schemas.parse(text).get("Note").enumValues("odd").get(0));
        }
    }

    @Test
    void anEnumTooLargeForJavaShowsItsPlainValue() throws IOException {
        String text =
                "@enum Most { %s }\n@enum More { %s }\n@shape Trip { most: Most, more: More, wordy: enum(\"%s\") }"
                        .formatted(codes(2000), codes(2001), "x".repeat(70_000));

        assertThat(compile(text, System.getProperty("java.class.path"))).isEmpty();
        assertThat(folder.resolve("acme/model/Trip.java"))
                .content()
                .contains("Most most()", "BigDecimal more()", "String wordy()");
    }

    @Test
    void aTenantIsNeitherBuiltNorPartOfTheKey() throws Exception {
        Files.writeString(folder.resolve("Use.java"), """
                import acme.model.*;
                public class Use {
                    public static Object build(dev.rubric.Schemas schemas) {
                        return Seat.builder(schemas).code("a1").build().orgId();
                    }
                    java.util.Optional<Seat> find(dev.rubric.jpa.Records records) {
                        return Seat.store(records.forTenant(7)).find("a1");
                    }
                }
                """);
        String text = """
                @schema Org { id: int }
                @schema Seat { org: belongsTo(Org, required), code: string, @primary(orgId, code), @tenant(org) }""";

        assertThat(compile(text, System.getProperty("java.class.path"))).isEmpty();
        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
            assertThat(loader.loadClass("Use").getMethod("build", Schemas.class).invoke(null, Schemas.parse(text)))
                    .isNull();
        }
    }

    private static String codes(int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> "c" + i + ": " + i + ".5")
                .collect(Collectors.joining(", "));
    }

    @Test
    void theCompilerRefusesAWrongFieldTypeOrSchema() throws IOException {
        Files.writeString(folder.resolve("Use.java"), """
                import acme.model.*;
                class Use {
                    void use(dev.rubric.jpa.Records records) {
                        Cat.store(records).where(Cat.NAME.eq("Tom"));
                        Cat.store(records).where(Cat.NAEM.eq("Tom"));
                        Cat.store(records).where(Cat.NAME.eq(7));
                        Cat.store(records).where(Dog.NAME.eq("Tom"));
                        Cat.store(records).find("seven");
                    }
                }
                """);
        String said = compile(
                "@schema Cat { id: int, name: string }\n@schema Dog { id: int, name: string }",
                System.getProperty("java.class.path"));
        assertThat(said)
                .contains("Use.java:5", "Use.java:6", "Use.java:7", "Use.java:8")
                .doesNotContain("Use.java:4");
    }

    @Test
    void writingAgainKeepsWhatIsUnchangedAndRemovesOnlyItsOwnFiles() throws IOException {
        Path kept = generate("@shape Kept {}\n@shape Gone {}").get(0);
        Files.setLastModifiedTime(kept, FileTime.fromMillis(0));
        Path own = Files.writeString(kept.resolveSibling("Mine.java"), "class Mine {}");

        generate("@shape Kept {}");
        assertThat(kept.resolveSibling("Gone.java")).doesNotExist();
        assertThat(Files.getLastModifiedTime(kept).toMillis()).isZero();
        assertThatThrownBy(() -> generate("@shape Mine {}")).isInstanceOf(FileAlreadyExistsException.class);
        assertThat(own).hasContent("class Mine {}");
        assertThat(kept).exists();
    }

    @Test
    void viewsAndGeneratedFieldsGetNoMemberThatWrites() throws IOException {
        String text = """
                @schema Line { orderId: int, lineNo: int, @primary(orderId, lineNo), tasks: hasMany(Task) }
                @schema Task {
                    state: enum("open", "done")(primary, sqlType: "task_state")
                    states: list(enum("open", "done"), sqlType: "task_state[]")
                    size: int(required, sqlGenerated: "1")
                    orderId: int
                    lineNo: int
                    line: belongsTo(Line, by: [orderId, lineNo])
                }
                @schema Total { id: int(primary: false), amount: decimal, @view("totals") }
                """;
        assertThat(compile(text, System.getProperty("java.class.path"))).isEmpty();
        assertThat(folder.resolve("acme/model/Task.java"))
                .content()
                .contains(" size()", "Line line()", "Builder lineNo(")
                .doesNotContain("withSize", "Builder size(");
        assertThat(folder.resolve("acme/model/Total.java"))
                .content()
                .contains("ViewQuery<Total, Void> store(")
                .doesNotContain("withAmount", "Builder");
    }

    @Test
    void ownedRelationsTakeViewsOrKeysUnderAnyName() throws IOException {
        String text = """
                @schema Shelf {
                    id: int
                    record: hasOne(Plate, owned)
                    value: hasMany(Shelf, owned)
                    parent: belongsTo(Shelf)
                    input: hasMany(Colour, through: Paint, owned)
                    plates: hasMany(Plate)
                }
                @schema Plate { id: int, shelf: belongsTo(Shelf, unique) }
                @schema Colour { name: enum("red", "blue")(primary) }
                @schema Paint { id: int, shelf: belongsTo(Shelf), colour: belongsTo(Colour) }
                """;

        assertThat(compile(text, System.getProperty("java.class.path"))).isEmpty();
        assertThat(folder.resolve("acme/model/Shelf.java"))
                .content()
                .contains("withRecord_(@Nullable Plate", "Builder value(List<Shelf>", "withInput(List<Colour.Name>")
                .doesNotContain("withPlates", "withParent(");
    }

    @Test
    void constantsLeadIntoWhatAnEntityHolds() throws IOException {
        Files.writeString(folder.resolve("Use.java"), """
                import acme.model.*;
                class Use {
                    void use(dev.rubric.jpa.Records records) {
                        Cat.store(records).where(Cat.HOME.then(Home.BED).then(Box.LABEL).startsWith("S"));
                        Cat.store(records).where(Cat.HOME.then(Home.FLOORS).contains(2L));
                        Cat.store(records).where(Cat.HOME.then(Box.LABEL).eq("S"));
                        Cat.store(records).where(Cat.HOME.then(Home.FLOORS).contains("2"));
                    }
                }
                """);

        String said = compile("""
                @schema Cat { id: int, home: Home }
                @shape Home { bed: Bed, floors: list(int), annexes: list(Home, nullableItems) }
                @union Bed(on: kind) { Box, Rug }
                @shape Box { kind: string(required, const: "box"), label: string }
                @shape Rug { kind: string(required, const: "rug") }
                """, System.getProperty("java.class.path"));

        assertThat(said).contains("Use.java:6", "Use.java:7").doesNotContain("Use.java:4", "Use.java:5");
    }

    @Test
    void anApplicationsTypeIsShownAsItsClass() throws IOException {
        Schemas schemas = Schemas.builder()
                .type("link", "string", URI.class, URI::create, URI::toString)
                .text("a.schema", "@schema Page { at: link(primary), others: list(link) }")
                .build();
        ViewGenerator generator = new ViewGenerator(schemas, "acme.model");
        assertThat(generator.writeTo(folder).get(0)).content().contains("ViewStore<Page, URI>", "List<URI> others()");
        assertThat(generator
                        .withJavaClass("link", "com.acme.Web.Link")
                        .writeTo(folder)
                        .get(0))
                .content()
                .contains("Web.Link at()");
        assertThatThrownBy(() -> generator.withJavaClass("link", "Link; //")).hasMessageContaining("qualified name");
    }

    @Test
    void authorsHaveGettersAlone() throws IOException {
        assertThat(generate("@schema Memo { id: int, text: string, @authors }").get(0))
                .content()
                .contains("String createdBy()", "String updatedBy()", "withText(")
                .doesNotContain("withCreatedBy", "withUpdatedBy", "Builder createdBy", "Builder updatedBy");
    }

    @Test
    void aBadPackageIsRefused() {
        assertThatThrownBy(() -> new ViewGenerator(Schemas.parse(""), "../acme"))
                .hasMessageContaining("is not a Java package");
    }

    private List<Path> generate(String text) throws IOException {
        return new ViewGenerator(Schemas.parse(text), "acme.model").writeTo(folder);
    }

    /** What the compiler says, which is nothing when all is well. */
    private String compile(String text, String classPath) throws IOException {
        generate(text);
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        StringWriter said = new StringWriter();
        List<String> options = List.of(
                "-Xlint:all,-classfile,-path",
                "-Xdoclint:all,-missing",
                "-proc:none",
                "-cp",
                classPath,
                "-d",
                folder.toString());
        try (StandardJavaFileManager files =
                        compiler.getStandardFileManager(null, Locale.ROOT, StandardCharsets.US_ASCII);
                Stream<Path> all = Files.walk(folder)) {
            List<Path> sources =
                    all.filter(file -> file.toString().endsWith(".java")).toList();
            boolean compiled = compiler.getTask(
                            said, files, null, options, null, files.getJavaFileObjectsFromPaths(sources))
                    .call();
            return said + (compiled ? "" : "failed");
        }
    }
}

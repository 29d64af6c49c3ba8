package dev.rubric.forms;

import static dev.rubric.forms.Fixtures.PERSON;
import static dev.rubric.forms.Fixtures.SCHEMAS;
import static dev.rubric.forms.Fixtures.page;
import static dev.rubric.forms.Fixtures.posted;
import static dev.rubric.forms.Fixtures.stored;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rubric.InvalidRecordException;
import dev.rubric.Schema;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

class BindingTest {
    private final SchemaRecord ada = stored(
            PERSON,
            Map.ofEntries(
                    Map.entry("id", 7),
                    Map.entry("version", 3),
                    Map.entry("name", "Ada"),
                    Map.entry("phone", "+39 06 1234567"),
                    Map.entry("admin", true),
                    Map.entry("flagged", true),
                    Map.entry("password", "long enough"),
                    Map.entry("tip", "12.50"),
                    Map.entry("credit", "3.5"),
                    Map.entry("priority", "high"),
                    Map.entry("bio", "\nOne\r\nTwo"),
                    // The second 02:30 of the night on which the clocks go back.
                    Map.entry("seen", "2024-10-27T01:30:15.123456Z"),
                    Map.entry("tags", List.of("a", "b")),
                    Map.entry("extra", Map.of("k", List.of(1))),
                    Map.entry("payment", Map.of("kind", "cash", "change", 5)),
                    Map.entry("home", Map.of("street", "Via Roma", "zip", "00100", "checked", true, "flat", false)),
                    Map.entry(
                            "lines",
                            List.of(Map.of("sku", "x", "audit", "first"), Map.of("sku", "y", "audit", "second")))));

    private static SchemaRecord create(Map<String, ?> parameters) {
        return Form.of(PERSON).submit(parameters).record();
    }

    private SchemaRecord edit(Map<String, ?> parameters) {
        return Form.of(ada).submit(parameters).record();
    }

    @Test
    void aFormThatNobodyTouchedChangesNothing() {
        Form form = Form.of(ada).submit(posted(Form.of(ada).render("/", "Save")));
        assertThat(form.record().errorList()).isEmpty();
        assertThat(form.record()).isEqualTo(ada);
    }

    @Test
    void aBlankFormIsValidOnceItsRequiredFieldIsFilled() {
        Map<String, List<String>> post = posted(Form.of(PERSON).render("/", "Save"));
        assertThat(create(post).errors()).containsOnlyKeys("name");
        post.put("name", List.of("Ada"));
        assertThat(create(post).isValid()).isTrue();
        assertThat(create(post))
                .containsEntry("home", null)
                .containsEntry("lines", null)
                .containsEntry("days", List.of("mon"));
    }

    @Test
    void aFormIsShownPostedAndSaved() {
        Schema person = PERSON;
        Map<String, String> parameters = Map.of("name", "Ada");
        UnaryOperator<SchemaRecord> write = record -> record.set("id", 1);

        String blank = Form.of(person).render("/people", "Save").toString();

        Form form = Form.of(person).submit(parameters).save(write);
        String again = form.isValid() ? "Saved" : form.render("/people", "Save").toString();

        assertThat(blank).startsWith("<form method=\"post\" action=\"/people\">");
        assertThat(again).isEqualTo("Saved");
        assertThat(form.record()).containsEntry("id", 1L);
    }

    @Test
    void blankIsNullSoAnEditClears() {
        assertThat(create(Map.of("name", "  ")).errorCode("name")).isEqualTo("REQUIRED");
        assertThat(edit(Map.of("phone", "", "home.street", "", "home.zip", " ")))
                .containsEntry("phone", null)
                .containsEntry("home", null)
                .containsEntry("name", "Ada");
        assertThat(edit(Map.of("home.zip", "")).get("home.street")).isEqualTo("Via Roma");
    }

    @Test
    void anUntickedBoxIsFalseUnlessTheFormLeftItOut() {
        assertThat(edit(Map.of()))
                .containsEntry("active", false)
                .containsEntry("days", List.of())
                .containsEntry("flagged", true);
        assertThat(create(Map.of("active", "on", "days", new String[] {"mon", "tue"})))
                .containsEntry("active", true)
                .containsEntry("days", List.of("mon", "tue"));

        Form form = Form.of(ada);
        Html name = form.fields("name");
        assertThat(edit(posted(name.toString() + form.state(List.of(name))))).isEqualTo(ada);
    }

    @Test
    void nestedAndListPathsBind() {
        SchemaRecord record = create(Map.of(
                "name",
                "Ada",
                "home.street",
                "Elm",
                "lines[999999999].sku",
                "b",
                "lines[2].sku",
                "a",
                "lines[2].price",
                "1.50",
                "tags[]",
                List.of("x", "", "y"),
                "payment.kind",
                "cash",
                "payment.change",
                "5",
                "extra",
                "{\"a\": 1}"));
        assertThat(record.errorList()).isEmpty();
        assertThat(Stream.of(
                                "home.street",
                                "home.flat",
                                "lines[0].price",
                                "lines[1].sku",
                                "tags",
                                "payment.change",
                                "extra.a")
                        .map(record::get)
                        .map(String::valueOf))
                .containsExactly("Elm", "false", "1.5000", "b", "[x, y]", "5", "1");
    }

    @Test
    void anErrorStaysOnItsRowAfterABlankOne() {
        Form form = Form.of(PERSON).submit(Map.of("lines[0].sku", "", "lines[1].sku", "b", "lines[1].price", "-1"));
        assertThat(form.record().errorCode("lines[0].price")).isEqualTo("MIN_VALUE");
        assertThat(form.input("lines[1].price").attributes())
                .containsEntry("value", "-1")
                .containsEntry("aria-invalid", "true");
        assertThat(form.error("lines[0].price").isEmpty()).isTrue();
    }

    @Test
    void whatAClientMayNotSetIsIgnoredAtEveryDepth() {
        Map<String, String> post = Map.of(
                "id",
                "9",
                "admin",
                "false",
                "created_at",
                "2020-01-01T00:00",
                "home.street",
                "Elm",
                "home.checked",
                "false",
                "lines[0].sku",
                "",
                "lines[1].sku",
                "z",
                "lines[1].audit",
                "forged");
        assertThat(Stream.of("id", "createdAt", "home.checked", "lines[0].audit")
                        .map(create(post)::get))
                .containsOnlyNulls();
        assertThat(Stream.of("id", "admin", "createdAt", "home.checked", "lines[0].sku", "lines[0].audit")
                        .map(edit(post)::get))
                .containsExactly(7L, true, null, true, "z", "second");
        assertThat(edit(Map.of("home", "{\"street\": \"Elm\", \"checked\": false}"))
                        .get("home.checked"))
                .isNull();
    }

    @Test
    void anEditCannotMoveToAnotherRow() {
        Form italy = Form.of(stored(SCHEMAS.get("Country"), Map.of("code", "it")));
        assertThat(italy.input("code").attributes()).containsKey("readonly");
        assertThat(italy.submit(Map.of("code", "fr")).record()).containsEntry("code", "it");
    }

    @Test
    void theVersionTravelsWithTheForm() {
        assertThat(posted(Form.of(ada).render("/", "Save"))).containsEntry("version", List.of("3"));
        assertThat(edit(Map.of("version", "2"))).containsEntry("version", 2L);
        assertThat(posted(Form.of(ada)
                        .submit(Map.of("version", "2"))
                        .with("version", 4)
                        .render("/", "Save")))
                .containsEntry("version", List.of("4"));
    }

    @Test
    void aShapeLimitsAnEditAndAddsItsRules() {
        Form form = Form.of(SCHEMAS.get("Rename"))
                .submit(Map.of("name", "Eve", "phone", "", "version", "2"))
                .editing(ada);
        assertThat(form.record().errors()).containsOnlyKeys("email");
        assertThat(form.record())
                .containsEntry("name", "Eve")
                .containsEntry("phone", ada.get("phone"))
                .containsEntry("active", true)
                .containsEntry("version", 2L);
        assertThat(posted(form.render("/", "Save"))).containsOnlyKeys("name", "email", "version");
    }

    @Test
    void aRefusedValueIsShownAsTypedEvenAfterACoercer() {
        Form form = Form.of(PERSON).submit(Map.of("email", "NOBODY", "tip", "99.50", "extra", "{oops"));
        assertThat(form.record().errors()).containsKeys("email", "tip", "extra");
        assertThat(posted(form.fields()))
                .containsEntry("email", List.of("NOBODY"))
                .containsEntry("tip", List.of("99.50"))
                .containsEntry("extra", List.of("{oops"));
    }

    @Test
    void aRefusedWriteShowsOnItsField() {
        Form form = Form.of(PERSON)
                .submit(Map.of("name", "Ada", "email", "ADA@example.com"))
                .save(record -> {
                    throw InvalidRecordException.fromDatabase(
                            "Person",
                            record.withError("email", "UNIQUE", "Taken").errorList(),
                            null);
                });
        assertThat(form.isValid()).isFalse();
        assertThat(form.error("email").content()).isEqualTo("Taken");
        assertThat(form.save(record -> ada)).isSameAs(form);
    }

    @Test
    void aPathPastTheDepthLimitIsAnErrorAndStillRenders() {
        Form form = Form.of(SCHEMAS.get("Tree")).submit(Map.of("left.".repeat(5000) + "label", "deep"));
        assertThat(form.record().errors()).containsOnlyKeys("left");
        assertThat(form.render("/", "Save").toString()).contains("left-error");
    }

    @Property(tries = 150, seed = "7")
    void anyPostRendersAsTextAndNothingElse(@ForAll("posts") Map<String, String> post) {
        for (Form form : List.of(Form.of(PERSON), Form.of(ada))) {
            assertThat(page(form.submit(post).render("/", "Save")).select("script, [onfocus]"))
                    .isEmpty();
        }
    }

    @Provide
    Arbitrary<Map<String, String>> posts() {
        List<String> steps = Stream.concat(
                        PERSON.fields().stream(), Stream.of("0", "1", "kind", "sku", "street", "_keep", ""))
                .toList();
        Arbitrary<String> names =
                Arbitraries.of(steps).list().ofMinSize(1).ofMaxSize(2).map(path -> String.join(".", path));
        return Arbitraries.maps(
                        names,
                        Arbitraries.of(
                                "",
                                "1",
                                "cash",
                                "null",
                                "[null]",
                                "[{}]",
                                "{}",
                                "\" onfocus=\"x",
                                "' onfocus='x",
                                "</textarea></select><script>x</script>"))
                .ofMaxSize(25);
    }

    @Test
    void aTransformSeesUntouchedFieldsAndIsLeftAloneWhenAllOfItsOwnAre() {
        SchemaRecord ada = Schemas.parse("@schema Person { first: string, last: string, slug: string, note: string }")
                .with(
                        "Person",
                        person -> person.transform("slug", input -> input.get("first") + "-" + input.get("last")))
                .get("Person")
                .parse(Map.of("first", "ada", "last", "byron"))
                .set("slug", "chosen");

        assertThat(Form.of(ada)
                        .submit(Map.of("first", "ada", "last", "byron", "note", "hi"))
                        .record())
                .containsEntry("slug", "chosen");
        assertThat(Form.of(ada).submit(Map.of("first", "ada", "last", "king")).record())
                .containsEntry("slug", "ada-king");
    }
}

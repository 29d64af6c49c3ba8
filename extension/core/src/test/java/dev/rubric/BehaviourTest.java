package dev.rubric;

import static dev.rubric.Samples.faults;
import static dev.rubric.Samples.map;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class BehaviourTest {
    private final Schemas plain = Schemas.parse("""
            @shape Person { first: text(required), last: text(default: "Doe"), fee: int(coerce: "cents"), @check("No", first != "x") }
            @shape Team { lead: Person }
            @shape Badge { code: text(required) }
            let Brief = Person.pick(first)
            """);

    @Test
    void aTransformReadsTheWholeInputBeforeTheDefault() {
        Schema person = plain.with(
                        "Person",
                        p -> p.transform("first", in -> ((String) in.get("Given")).strip())
                                .transform("last", in -> in.get("Family")))
                .get("Person");

        assertThat(person.parse(map("Given", " Ada "))).isEqualTo(Map.of("first", "Ada", "last", "Doe"));
        assertThat(faults(person.record(map()).validate())).containsExactly("first TYPE");
    }

    @Test
    void coercersAndTransformsNeverRunTwice() {
        Schema person = plain.with("Person", p -> p.transform("first", in -> in.get("first") + "!"))
                .get("Person");
        SchemaRecord once = person.parse(map("first", "Ada", "fee", "1.50"));

        assertThat(List.of(
                        once.set("last", "Doe"),
                        person.parse(once),
                        person.partial().parse(once),
                        person.table(List.of(once)).get(0),
                        once.update(once)))
                .allSatisfy(again ->
                        assertThat(again).containsEntry("first", "Ada!").containsEntry("fee", 150L));
    }

    @Test
    void computedFieldsAreReadOnDemandAndDerivedOnesAreData() {
        Schema person = plain.with(
                        "Person",
                        p -> p.computed(
                                        "initial",
                                        r -> r.get("first", String.class).substring(0, 1))
                                .derived("full", r -> r.get("first") + " " + r.get("last"))
                                .derived("shout", r -> r.get("full") + "!"))
                .get("Person");
        SchemaRecord ada = person.parse(map("first", "Ada"));

        assertThat(ada.get("initial")).isEqualTo("A");
        assertThat(ada.toJson())
                .isEqualTo("{\"first\":\"Ada\",\"last\":\"Doe\",\"full\":\"Ada Doe\",\"shout\":\"Ada Doe!\"}");
        assertThat(ada.set("first", "Bo").get("full")).isEqualTo("Bo Doe");
        assertThat(person.record(map()).validate()).doesNotContainKey("full");
    }

    @Test
    void ensureRulesAllRunAfterTheFieldsAndThrowingFails() {
        Schemas schemas = plain.with(
                "Person",
                p -> p.ensure("Same", "last", r -> !r.get("first").equals(r.get("last")))
                        .ensure("Throws", r -> r.get("fee", Long.class) > 0));

        assertThat(faults(schemas.get("Person").record(map("first", "Doe")).validate()))
                .containsExactly("last CHECK", " CHECK");
        assertThat(faults(schemas.get("Person").record(map()).validate())).containsExactly("first REQUIRED");
        assertThat(faults(schemas.get("Team")
                        .record(map("lead", map("first", "Doe")))
                        .validate()))
                .containsExactly("lead.last CHECK", "lead CHECK");
    }

    @Test
    void asynchronousRulesRunTogetherAndReportInOrder() {
        CompletableFuture<Boolean> slow = new CompletableFuture<>();
        AtomicInteger started = new AtomicInteger();
        Schemas schemas = plain.with(
                "Person",
                p -> p.ensureAsync("Slow", "first", r -> slow)
                        .ensureAsync(
                                "Broken",
                                r -> CompletableFuture.failedFuture(
                                        new IllegalStateException("" + started.incrementAndGet()))));

        CompletableFuture<SchemaRecord> answer =
                schemas.get("Team").record(map("lead", map("first", "Ada"))).validateAsync();

        assertThat(started).hasValue(1);
        assertThat(answer).isNotDone();
        slow.complete(false);
        assertThat(faults(answer.join())).containsExactly("lead.first CHECK", "lead CHECK");
        assertThatThrownBy(() -> schemas.get("Team").ok(map())).hasMessageContaining("use validateAsync or parseAsync");
        assertThatThrownBy(() ->
                        schemas.get("Person").parseAsync(map("first", "Ada")).join())
                .hasCauseInstanceOf(InvalidRecordException.class);
        assertThat(schemas.get("Badge").parseAsync(map("code", "a")).join().isValid())
                .isTrue();
    }

    @Test
    void oneAsynchronousVariantMakesItsWholeUnionAsynchronous() {
        Schemas schemas = Schemas.parse("""
                        @shape Cash { kind: text(required, const: "cash") }
                        @shape Card { kind: text(required, const: "card") }
                        @union Payment(on: kind) { Cash, Card }
                        """)
                .with("Card", card -> card.ensureAsync("Declined", r -> CompletableFuture.completedFuture(false)));
        Schema payment = schemas.get("Payment");
        Map<String, String> cash = Map.of("kind", "cash");

        for (Map<String, String> input : List.of(cash, Map.of("kind", "card"), Map.of("kind", "other"))) {
            List<Runnable> calls = List.of(
                    () -> payment.ok(input),
                    () -> payment.parse(input),
                    () -> payment.parseValue(input),
                    () -> payment.parseList(List.of(input)),
                    () -> payment.table(List.of(input)).validate());
            assertThat(calls)
                    .allSatisfy(call ->
                            assertThatThrownBy(call::run).hasMessageStartingWith("Payment has an asynchronous rule"));
        }
        assertThatThrownBy(() -> payment.table(List.of(cash)).validRows()).isInstanceOf(IllegalStateException.class);
        assertThat(payment.parseAsync(cash).join().isValid()).isTrue();
        assertThat(payment.table(List.of(cash, Map.of("kind", "card")))
                        .validateAsync()
                        .join()
                        .validRows())
                .hasSize(1);
        assertThat(schemas.get("Cash").ok(cash)).isTrue();
    }

    @Test
    void anApplicationRegistersFormatsCoercersAndRules() {
        Schema part = Schemas.builder()
                .text("p.schema", "@shape Part { sku: text(format: \"sku\"), size: int(coerce: \"dozens\") }")
                .format("sku", text -> text.charAt(3) == '-')
                .coercer("dozens", value -> Integer.parseInt(value.toString()) * 12)
                .behaviour("Part", p -> p.rule("size", "TOO_MANY", "At most a gross", size -> (Long) size <= 144))
                .build()
                .get("Part");

        assertThat(part.parse(map("sku", "abc-1", "size", "2"))).containsEntry("size", 24L);
        assertThat(faults(part.record(map("sku", "a", "size", "x")).validate()))
                .containsExactly("sku FORMAT", "size TYPE");
        assertThat(faults(part.record(map("size", 13)).validate())).containsExactly("size TOO_MANY");
    }

    @Test
    void behaviourOnSomethingUnknownIsRefusedAtOnce() {
        assertThatThrownBy(() -> plain.with("Persn", p -> {})).hasMessageContaining("did you mean `Person`?");
        assertThatThrownBy(() -> plain.with("Person", p -> p.transform("frist", in -> 1)))
                .hasMessageContaining("did you mean `first`?");
        assertThatThrownBy(() -> plain.with("Person", p -> p.computed("first", r -> 1)))
                .hasMessageContaining("already has");
        assertThatThrownBy(() -> plain.with("Person", p -> p.beforeSave(r -> r)))
                .hasMessageContaining("not an entity");
    }

    @Test
    void derivedShapesKeepFieldRulesAndTransformsAndNothingElse() {
        Schemas schemas = plain.with(
                "Person",
                p -> p.transform("first", in -> in.get("Given"))
                        .derived("full", r -> "f")
                        .computed("c", r -> "c")
                        .ensure("Never", r -> false));

        assertThat(List.of(
                        schemas.get("Brief"),
                        schemas.get("Person").pick("first"),
                        schemas.get("Person").omit("last", "fee")))
                .allSatisfy(shape -> {
                    assertThat(shape.parse(map("Given", "x")))
                            .isEqualTo(Map.of("first", "x"))
                            .matches(r -> r.get("c") == null);
                    assertThat(shape.ok(map())).isFalse();
                    assertThat(shape.source()).contains(schemas.get("Person"));
                });
    }

    @Test
    void algebraChains() {
        Schema person = plain.get("Person");
        Schemas shop = Schemas.parse(Samples.SHOP);

        assertThat(person.partial().parse(map())).isEmpty();
        assertThat(faults(person.partial().required("fee").record(map()).validate()))
                .containsExactly("fee REQUIRED");
        assertThat(person.pick("first").extend(plain.get("Badge")).fields()).containsExactly("first", "code");
        assertThat(person.pick("first").partial().print())
                .isEqualTo("let PersonPickPartial = Person.pick(first).partial()\n");
        assertThat(faults(person.partial()
                        .extend(shop.get("Client").pick("home"))
                        .record(map("home", map()))
                        .validate()))
                .containsExactly("home.street REQUIRED");
        assertThat(shop.get("Client").partial().isEntity()).isFalse();
        assertThatThrownBy(() -> person.extend(person)).hasMessageContaining("duplicate field `first`");
        assertThatThrownBy(() -> shop.get("Means").partial()).hasMessageContaining("one variant");
    }
}

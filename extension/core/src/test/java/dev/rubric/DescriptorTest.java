package dev.rubric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import dev.rubric.FieldDescriptor.Role;
import dev.rubric.ValueDescriptor.Bound;
import java.math.BigDecimal;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class DescriptorTest {
    private final Schemas schemas = Schemas.builder()
            .clock(Clock.fixed(Instant.parse("2024-03-25T10:00:00Z"), ZoneOffset.UTC))
            .text("shop.schema", """
                    @enum Priority { low: 1, high: 2 }
                    @shape Address { zip: zip, next: Address }
                    @shape Card { kind: string(const: "card"), number: string }
                    @shape Cash { kind: string(const: "cash") }
                    @union Payment(on: kind) { Card, Cash }
                    @mixin Noted { note: string | {title: "Remark", hidden: true} }
                    @schema Customer {
                        id: int
                        email: email(required, unique, coerce: ["trim", "lower"])
                        orders: hasMany(Order)
                    }
                    @schema Order {
                        id: uuid
                        customer: belongsTo(Customer, required)
                        total: money(required, min: 0)
                        weight: decimal(exclusiveMin: 0, precision: 6, scale: 3, strict)
                        origin: string(format: "ipv4")
                        priority: Priority(default: "low")
                        code: string(max: 8, pattern: /[A-Z]+/, column: "CODE", readOnly)
                        placedOn: date(default: now, lenient)
                        sizes: list(enum("s", "m"), max: 3, distinct)
                        shipTo: Address
                        tags: hasMany(Tag, through: OrderTag)
                        @include(Noted)
                        @unique(customerId, code)
                        @timestamps
                        @softDelete
                        @version
                    }
                    @schema Tag { id: int, @table("labels", schema: "sales") }
                    @schema OrderTag {
                        order: belongsTo(Order, required)
                        tag: belongsTo(Tag, required)
                        @primary(orderId, tagId)
                    }
                    """)
            .build();

    private SchemaDescriptor describe(String name) {
        return schemas.get(name).descriptor();
    }

    @Test
    void theManualsExample() {
        SchemaDescriptor order = schemas.get("Order").descriptor();

        FieldDescriptor total = order.field("total");
        assertThat(total.type()).isEqualTo(ValueType.MONEY);
        assertThat(total.javaType()).isEqualTo(BigDecimal.class);
        assertThat(total.isRequired()).isTrue();

        assertThat(order.primaryKey().orElseThrow().fieldNames()).containsExactly("id");
        assertThat(order.field("priority").members()).containsExactly(entry("low", 1L), entry("high", 2L));

        RelationDescriptor customer = order.findRelation("customer").orElseThrow();
        assertThat(customer.target().name()).isEqualTo("Customer");
        assertThat(customer.foreignKey().get(0).column()).isEqualTo("customer_id");
    }

    @ParameterizedTest
    @EnumSource(
            mode = EnumSource.Mode.EXCLUDE,
            names = {"ENUM", "LIST", "NESTED"})
    void everyScalarHasItsType(ValueType type) {
        FieldDescriptor field = Schemas.parse("@shape One { v: " + type.name().toLowerCase(Locale.ROOT) + " }")
                .get("One")
                .descriptor()
                .field("v");
        assertThat(field.type()).isEqualTo(type);
        assertThat(field.baseType()).isEqualTo(type);
        assertThat(type.isText()).isEqualTo(field.javaType() == String.class);
        assertThat(type.isNumber()).isEqualTo(Number.class.isAssignableFrom(field.javaType()));
        assertThat(type.isTemporal())
                .isEqualTo(field.javaType().getPackageName().equals("java.time"));
        assertThat(type.isJson()).isEqualTo(field.javaType() == Object.class);
    }

    @Test
    void fieldsTellTheirConstraints() {
        FieldDescriptor code = describe("Order").field("code");
        assertThat(code.min()).isEmpty();
        assertThat(code.max()).contains(new Bound(8L, false));
        assertThat(code.pattern()).contains("[A-Z]+");
        assertThat(code.column()).isEqualTo("CODE");
        assertThat(code.isReadOnly()).isTrue();
        assertThat(code.isRequired()).isFalse();
        assertThat(describe("Customer").field("email").coercers()).containsExactly("trim", "lower");

        FieldDescriptor weight = describe("Order").field("weight");
        assertThat(weight.min().orElseThrow().exclusive()).isTrue();
        assertThat((BigDecimal) weight.min().orElseThrow().value()).isZero();
        assertThat(weight.precision()).hasValue(6);
        assertThat(weight.scale()).hasValue(3);
        assertThat(weight.isStrict()).isTrue();
        assertThat(weight.isLenient()).isFalse();
        assertThat(describe("Order").field("placedOn").isLenient()).isTrue();
        assertThat(describe("Order").field("origin").format()).contains("ipv4");

        FieldDescriptor note = describe("Order").field("note");
        assertThat(note.title()).isEqualTo("Remark");
        assertThat(note.isHidden()).isTrue();
        assertThat(note.metadata()).containsOnlyKeys("title", "hidden");
    }

    @Test
    void aDefaultIsWhatARecordWouldTake() {
        SchemaDescriptor order = describe("Order");
        assertThat(order.field("priority").defaultValue()).contains(1L);
        assertThat(order.field("priority").defaultsToNow()).isFalse();
        assertThat(order.field("placedOn").defaultValue()).contains(LocalDate.of(2024, 3, 25));
        assertThat(order.field("placedOn").defaultsToNow()).isTrue();
        assertThat(order.field("total").hasDefault()).isFalse();
        assertThat(order.field("total").defaultValue()).isEmpty();
    }

    @Test
    void rolesNameTheFieldsThatRubricFills() {
        SchemaDescriptor order = describe("Order");
        assertThat(order.fields().stream().filter(field -> field.role() != Role.DATA))
                .extracting(field -> field.name() + " " + field.role())
                .containsExactlyInAnyOrder(
                        "id GENERATED_KEY",
                        "createdAt CREATED_AT",
                        "updatedAt UPDATED_AT",
                        "deletedAt DELETED_AT",
                        "version VERSION");
        assertThat(order.findField(Role.VERSION)).contains(order.field("version"));
        assertThat(describe("Customer").findField(Role.VERSION)).isEmpty();
    }

    @Test
    void listsEnumsAndNestedValuesLeadToWhatTheyHold() {
        FieldDescriptor sizes = describe("Order").field("sizes");
        assertThat(sizes.javaType()).isEqualTo(List.class);
        assertThat(sizes.max()).contains(new Bound(3L, false));
        assertThat(sizes.requiresDistinctItems()).isTrue();
        assertThat(sizes.allowsNullItems()).isFalse();
        ValueDescriptor size = sizes.item().orElseThrow();
        assertThat(size.type()).isEqualTo(ValueType.ENUM);
        assertThat(size.allowedValues()).containsExactly("s", "m");
        assertThat(size.enumName()).isEmpty();

        FieldDescriptor priority = describe("Order").field("priority");
        assertThat(priority.enumName()).contains("Priority");
        assertThat(priority.baseType()).isEqualTo(ValueType.INT);
        assertThat(describe("Priority").members()).isEqualTo(priority.members());

        SchemaDescriptor address = describe("Order").field("shipTo").nested().orElseThrow();
        assertThat(address.field("next").nested()).containsSame(address);
        assertThat(address.field("next").javaType()).isEqualTo(SchemaRecord.class);
    }

    @Test
    void keysAndTables() {
        assertThat(describe("OrderTag").primaryKey().orElseThrow().fieldNames()).containsExactly("orderId", "tagId");
        assertThat(describe("Order").uniqueKeys())
                .extracting(KeyDescriptor::fieldNames)
                .containsExactly(List.of("customerId", "code"));
        assertThat(describe("Customer").uniqueKeys())
                .extracting(KeyDescriptor::fieldNames)
                .containsExactly(List.of("email"));
        assertThat(describe("OrderTag").table()).contains("order_tags");
        assertThat(describe("OrderTag").databaseSchema()).isEmpty();
        assertThat(describe("Tag").table()).contains("labels");
        assertThat(describe("Tag").databaseSchema()).contains("sales");
    }

    @Test
    void aRelationsForeignKeyIsOnTheSideThatRefers() {
        RelationDescriptor orders = describe("Customer").relations().get(0);
        assertThat(orders.kind()).isEqualTo(RelationDescriptor.Kind.HAS_MANY);
        assertThat(orders.foreignKey()).containsExactly(describe("Order").field("customerId"));
        assertThat(orders.through()).isEmpty();

        RelationDescriptor tags = describe("Order").findRelation("tags").orElseThrow();
        assertThat(tags.target()).isSameAs(describe("Tag"));
        assertThat(tags.through()).containsSame(describe("OrderTag"));
        assertThat(tags.foreignKey()).containsExactly(describe("OrderTag").field("orderId"));
    }

    @Test
    void aUnionHasATagAndVariants() {
        SchemaDescriptor payment = describe("Payment");
        assertThat(payment.fields()).isEmpty();
        assertThat(payment.tag().orElseThrow().name()).isEqualTo("kind");
        assertThat(payment.tag().orElseThrow().allowedValues()).containsExactly("card", "cash");
        assertThat(payment.variants())
                .containsExactly(entry("card", describe("Card")), entry("cash", describe("Cash")));
        assertThat(List.of("Order", "Address", "Noted", "Priority", "Payment"))
                .extracting(name -> describe(name).kind())
                .containsExactly(SchemaDescriptor.Kind.values());
    }

    @Test
    void aDerivedShapeDescribesItself() {
        Schema patch = schemas.get("Order").pick("total", "priority").partial();
        SchemaDescriptor shape = patch.descriptor();
        assertThat(shape.schema()).isSameAs(patch);
        assertThat(shape.fields()).extracting(FieldDescriptor::name).isEqualTo(patch.fields());
        assertThat(shape.fields()).noneMatch(field -> field.isRequired() || field.hasDefault());
        assertThat(shape.primaryKey()).isEmpty();
        assertThat(shape.table()).isEmpty();
        assertThat(shape.relations()).isEmpty();
    }

    @Test
    void anUnknownFieldNamesTheNearest() {
        SchemaDescriptor order = describe("Order");
        assertThat(order.findField("placed_on")).contains(order.field("placedOn"));
        assertThat(order.findField("totl")).isEmpty();
        assertThatThrownBy(() -> order.field("totl"))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContainingAll("Order has no field `totl`", "`total`");
    }

    @Test
    void nothingCanBeChangedThroughADescriptor() {
        SchemaDescriptor order = describe("Order");
        List<List<?>> lists = List.of(
                order.fields(),
                order.relations(),
                order.uniqueKeys().get(0).fields(),
                describe("Card").field("kind").allowedValues(),
                describe("Customer").field("email").coercers());
        List<Map<?, ?>> maps = List.of(
                order.field("note").metadata(),
                order.field("priority").members(),
                describe("Priority").members(),
                describe("Payment").variants());
        lists.forEach(list -> assertThatThrownBy(list::clear).isInstanceOf(UnsupportedOperationException.class));
        maps.forEach(map -> assertThatThrownBy(map::clear).isInstanceOf(UnsupportedOperationException.class));
    }
}

package dev.rubric.spring;

import static dev.rubric.spring.InputController.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.InvalidRecordException;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.ValidationError;
import io.swagger.v3.core.util.Json31;
import io.swagger.v3.oas.models.Components;
import io.swagger.v3.oas.models.Operation;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.mock.web.MockHttpServletRequest;

class TreeInputTest {
    private static final Schemas SCHEMAS = Schemas.parse("""
            @schema Order { id: int, lines: hasMany(Line, owned), tags: hasMany(Tag, through: OrderTag, owned) }
            @schema Line {
                id: int, order: belongsTo(Order, required), price: int(required, min: 0)
                gift: bool, checked: bool(readOnly)
            }
            @schema Tag { id: int }
            @schema OrderTag { id: int, order: belongsTo(Order), tag: belongsTo(Tag) }
            """);

    private final InputController orders = new InputController(SCHEMAS, new Orders());

    static class Orders {
        public void create(@Input("Order") SchemaRecord order) {}

        public void patch(@Input(value = "Order", partial = true) SchemaRecord order) {}
    }

    private static MockHttpServletRequest form(String query) {
        MockHttpServletRequest request = new MockHttpServletRequest("POST", "/");
        for (String pair : query.split("&", -1)) {
            String[] parts = pair.split("=", 2);
            request.addParameter(parts[0], parts[1]);
        }
        return request;
    }

    @Test
    void aClientNamesAChildAndSetsNeitherItsParentNorWhatIsReadOnly() throws Exception {
        for (MockHttpServletRequest request : List.of(
                json("{'lines': [{'id': 4, 'price': 5, 'gift': true, 'orderId': 9, 'checked': true}], 'tags': [1, 2]}"),
                form("lines[0].id=4&lines[0].price=5&lines[0].gift=true&lines[0].orderId=9&lines[0].checked=true"
                        + "&tags=1&tags=2"))) {
            SchemaRecord order = orders.resolve("create", request);

            assertThat(order.many("lines"))
                    .map(SchemaRecord::data)
                    .containsExactly(Map.of("id", 4L, "price", 5L, "gift", true));
            assertThat(order.get("tags")).isEqualTo(List.of(1L, 2L));
        }
    }

    @Test
    void aChildsProblemHasItsPath() {
        for (String route : List.of("create", "patch")) {
            for (MockHttpServletRequest request : List.of(
                    json("{'lines': [{'price': 5}, {'price': -1}]}"), form("lines[0].price=5&lines[1].price=-1"))) {
                assertThatThrownBy(() -> orders.resolve(route, request))
                        .isInstanceOfSatisfying(
                                InvalidRecordException.class,
                                refused -> assertThat(refused.errors())
                                        .map(ValidationError::field)
                                        .containsExactly("lines[1].price"));
            }
        }
    }

    @Test
    void aPatchLeavesAloneWhatItDoesNotName() throws Exception {
        for (MockHttpServletRequest request :
                List.of(json("{'lines': [{'id': 4, 'price': 5}]}"), form("lines[0].id=4&lines[0].price=5"))) {
            SchemaRecord patched =
                    SCHEMAS.get("Order").record(Map.of("id", 1)).update(orders.resolve("patch", request));

            assertThat(patched.toJson()).isEqualTo("{\"id\":1,\"lines\":[{\"id\":4,\"price\":5}]}");
        }
        assertThat(orders.resolve("patch", form("tags=1")).isSupplied("lines")).isFalse();
    }

    @Test
    void openApiDescribesTheChildren() throws Exception {
        Components components = new Components();
        new OpenApiOperations(SCHEMAS).customize(new Operation(), components, orders.handler("create"));

        assertThat(Json31.mapper().writeValueAsString(components.getSchemas().get("Order")))
                .contains("#/components/schemas/Order.lines");
        assertThat(Json31.mapper().writeValueAsString(components.getSchemas().get("Order.lines")))
                .contains("\"required\":[\"price\"]", "\"required\":[\"id\"]")
                .doesNotContain("orderId");
    }
}

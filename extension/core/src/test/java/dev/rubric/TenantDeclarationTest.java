package dev.rubric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TenantDeclarationTest {
    private static final String CUSTOMER =
            "@schema Customer { id: int, org: int, code: string(unique, acrossTenants), @tenant(org) }\n";

    @Test
    void theTenantIsNotTheClientsAndIsNotAskedFor() {
        Schema customer = Schemas.parse(CUSTOMER).get("Customer");
        assertThat(customer.record(Map.of()).validate().isValid()).isTrue();
        assertThat(customer.recordFromRequest(Map.of("org", 7)).containsKey("org"))
                .isFalse();
        assertThat(customer.descriptor().field("org").role()).isEqualTo(FieldDescriptor.Role.TENANT);
    }

    @Test
    void keysAndReferencesAreNamedWithoutIt() {
        SchemaDescriptor order = Schemas.parse(CUSTOMER + """
                        @schema Org { id: int }
                        @schema Order {
                            id: int, org: belongsTo(Org), no: int, customer: belongsTo(Customer, by: [orgId, customerId])
                            @primary(org, id), @unique(org, no), @tenant(org, rowSecurity)
                        }""").get("Order").descriptor();
        assertThat(order.primaryKey().orElseThrow().fieldNames()).containsExactly("id");
        assertThat(order.field("id").role()).isEqualTo(FieldDescriptor.Role.GENERATED_KEY);
        assertThat(order.uniqueKeys()).extracting(KeyDescriptor::fieldNames).containsExactly(List.of("no"));
        assertThat(order.findRelation("customer").orElseThrow().foreignKey())
                .extracting(FieldDescriptor::name)
                .containsExactly("customerId");
    }

    @Test
    void theJavaBuilderSaysTheSame() {
        assertThat(Declaration.schema("T")
                        .field("code", FieldType.of("string").unique().acrossTenants())
                        .tenant("org", true)
                        .toString())
                .contains("code: string(unique, acrossTenants)", "@tenant(org, rowSecurity)");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            c: belongsTo(Customer)                                        | is shared by all tenants
            org: uuid, c: belongsTo(Customer), @tenant(org)               | differ in type
            org: int, c: belongsTo(Customer, to: code), @tenant(org)      | not a key of `Customer`
            org: belongsTo(Customer), @tenant(org)                        | could lead to another tenant's
            org: date, @tenant(org)                                       | cannot hold a tenant
            org: int(default: 1), @tenant(org)                            | remove its `default`
            org: int, @tenant(org, rowSecurty)                            | did you mean `rowSecurity`
            org: int, a: int(acrossTenants), @tenant(org)                 | concerns a unique key
            a: int(unique, acrossTenants)                                 | needs a schema with `@tenant`
            org: int, @tenant                                             | needs at least one field
            """)
    void aMistakeNamesItsFix(String members, String message) {
        assertThatThrownBy(() -> Schemas.parse(CUSTOMER + "@schema T { id: int, " + members + " }"))
                .isInstanceOf(DeclarationException.class)
                .hasMessageContaining(message);
    }
}

package dev.rubric.tests.evolution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.rubric.InvalidRecordException;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.ValidationError;
import dev.rubric.jpa.RecordStore;
import dev.rubric.liquibase.Migrations;
import dev.rubric.testing.TestDatabase;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Adopting a database that Rubric did not make. */
class AdoptionTest extends InProject {

    private static final String LEGACY = """
            CREATE TABLE categories (code char(3) PRIMARY KEY, "Display Name" varchar(40) NOT NULL UNIQUE,
                parent char(3) REFERENCES categories ON DELETE SET NULL);
            CREATE TABLE "Products" ("ProductID" serial PRIMARY KEY, category_id char(3) REFERENCES categories,
                stock smallint NOT NULL DEFAULT -1 CHECK (stock >= -1), weight real DEFAULT 0.5, photo bytea,
                state varchar(9) DEFAULT 'new' CHECK (state IN ('new', 'it''s old')), "2nd" json,
                added timestamp DEFAULT CURRENT_TIMESTAMP, price numeric(8, 2), cost numeric, line bigserial,
                CONSTRAINT margin CHECK (price IS NULL OR (price > cost AND cost <> 0)),
                CONSTRAINT tidy CHECK (state = lower(state)), spot point, twice int GENERATED ALWAYS AS (stock * 2) STORED);
            CREATE INDEX ON "Products" (category_id, stock);
            CREATE INDEX by_state ON "Products" (lower(state));
            CREATE SCHEMA sales;
            CREATE TABLE sales.order_details (order_no int, product int REFERENCES "Products" ON DELETE CASCADE,
                "order" int, PRIMARY KEY (order_no, product));
            CREATE TABLE statuses (id int GENERATED ALWAYS AS IDENTITY (START WITH 50) PRIMARY KEY, label text);
            CREATE TABLE addresses (id uuid PRIMARY KEY, id_ int);
            CREATE TABLE log (line text);
            CREATE VIEW cheap AS SELECT "ProductID" FROM "Products" WHERE price < 5;
            INSERT INTO categories VALUES ('TEA', 'Tea');
            INSERT INTO "Products" (category_id, stock, weight) VALUES ('TEA', 3, 0.1)""";

    private String adopt() {
        String schemas = Migrations.introspect(project.sql(LEGACY).source);
        project.make(schemas);
        assertThat(project.migrations.baseline(Schemas.parse(schemas), project.source))
                .containsExactly("0001-step.xml");
        return schemas;
    }

    @Test
    void theTablesPrintAsSchemas() {
        assertThat(Migrations.introspect(project.sql(LEGACY).source)).isEqualTo("""
                @schema Product {
                    productId: int(primary, auto, sqlType: "serial", column: "ProductID")
                    categoryId: string(sqlType: "char(3)")
                    stock: int(required, sqlType: "smallint", default: -1, min: -1)
                    weight: float(sqlType: "real", default: 0.5)
                    photo: bytes
                    state: string(max: 9, default: "new", oneOf: ["new", "it's old"])
                    column2nd: json(sqlType: "json", column: "2nd")
                    added: datetime(sqlType: "timestamp", default: now)
                    price: decimal(precision: 8, scale: 2)
                    cost: decimal
                    line: int(sqlType: "bigserial")
                    spot: string(sqlType: "point")
                    twice: int(sqlType: "integer", sqlGenerated: "(stock * 2)")
                    category: belongsTo(Category, by: categoryId, index: false)
                    orderDetails: hasMany(OrderDetail, by: product)
                    @table("Products")
                    @check("breaks the rule margin", price is null or (price > cost and cost != 0))
                    @index(categoryId, stock)
                    @index(sql: "lower(state::text)")
                    // Left alone: constraint tidy CHECK (((state)::text = lower((state)::text)))
                }

                @schema Address {
                    id: uuid(primary, auto: false)
                    id2: int(sqlType: "integer", column: "id_")
                    @table("addresses")
                }

                @schema Category {
                    code: string(primary, sqlType: "char(3)")
                    displayName: string(required, max: 40, column: "Display Name", unique)
                    parent: string(sqlType: "char(3)")
                    products: hasMany(Product, by: categoryId)
                    parentRecord: belongsTo(Category, by: parent, index: false, onDelete: setNull)
                    categoriesByParent: hasMany(Category, by: parent)
                    @table("categories")
                }

                @schema Status {
                    id: int(sqlType: "integer")
                    label: string
                    @table("statuses")
                    @idStart(50)
                    // Left alone: that the identity of id is GENERATED ALWAYS
                }

                @schema OrderDetail {
                    orderNo: int(required, sqlType: "integer")
                    product: int(required, sqlType: "integer")
                    order: int(sqlType: "integer")
                    productRecord: belongsTo(Product, by: product, index: false, onDelete: cascade)
                    @table("order_details", schema: "sales")
                    @primary(orderNo, product)
                }

                // This table has no key, so it is only read.
                @schema Log {
                    line: string
                    @view("log")
                }

                @schema Cheap {
                    productId: int(sqlType: "integer", column: "ProductID")
                    @view("cheap")
                }
                """);
    }

    @Test
    void adoptionChangesNothing() {
        String schemas = adopt();
        assertThat(project.migrations
                        .status(Schemas.parse(schemas), project.source)
                        .isInStep())
                .isTrue();
        assertThat(project.migrate()).isEmpty();
        try (TestDatabase untouched = TestDatabase.create()) {
            untouched.execute(LEGACY);
            assertThat(project.database.rows(Project.STRUCTURE)).isEqualTo(untouched.rows(Project.STRUCTURE));
        }
        assertThat(refusal(() -> project.migrations.rollback(project.source))).hasMessageContaining("baseline");
    }

    @Test
    void thePrintedSchemasReadAndWrite() {
        project.using(adopt(), records -> {
            RecordStore products = records.store("Product");
            SchemaRecord tea = products.includes("category").first().orElseThrow();
            assertThat(tea).containsEntry("weight", 0.1).containsEntry("stock", 3L);
            assertThat(tea.one("category")).containsEntry("displayName", "Tea");

            SchemaRecord saved =
                    products.insert(Map.of("price", "2.50", "cost", 1, "photo", "AAE=", "column2nd", List.of(1)));
            assertThat(saved).containsEntry("productId", 2L).containsEntry("line", 2L);
            assertThat(products.find(2)).contains(saved);
            assertThat(products.insert(List.of(Map.of("stock", 1), Map.of("stock", 2)))
                            .inserted())
                    .isEqualTo(2);
            assertThat(records.store("OrderDetail").save(Map.of("orderNo", 1, "product", 2, "order", 3)))
                    .containsEntry("order", 3L);
            assertThat(records.store("Status").insert(Map.of("label", "a"))).containsEntry("id", 50L);
            assertThat(records.store("Status")
                            .save(List.of(Map.of("label", "b"), Map.of("id", 50, "label", "c")))
                            .updated())
                    .isOne();
            assertThatThrownBy(() -> records.store("Category").insert(Map.of("code", "X", "displayName", "Tea")))
                    .isInstanceOfSatisfying(
                            InvalidRecordException.class,
                            refused -> assertThat(refused.errors())
                                    .extracting(ValidationError::field, ValidationError::code)
                                    .containsExactly(tuple("displayName", "UNIQUE")));
        });
    }

    @Test
    void laterChangesFindConstraintsUnderTheirOwnNames() {
        String changed = adopt().replace("min: -1", "min: -9")
                .replace(", unique", "")
                .replace("onDelete: cascade", "onDelete: restrict");
        project.deploy(changed).sql("""
                INSERT INTO categories VALUES ('TWO', 'Tea');
                UPDATE "Products" SET stock = -9;
                INSERT INTO sales.order_details VALUES (1, 1)""");
        assertThatThrownBy(() -> project.sql("DELETE FROM \"Products\"")).hasMessageContaining("foreign key");
    }

    @Test
    void aBaselineRefusesADatabaseThatDoesNotMatch() {
        String schemas = "@schema Item { id: int, name: text }";
        project.sql("CREATE TABLE items (id bigserial PRIMARY KEY)").make(schemas);
        assertThat(refusal(() -> project.migrations.baseline(Schemas.parse(schemas), project.source)))
                .hasMessageContaining("add column items.name");
    }
}

package dev.rubric.tests.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.Schema;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import dev.rubric.testing.TestDatabase;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Persistence;
import jakarta.persistence.PersistenceConfiguration;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.hibernate.boot.model.naming.Identifier;
import org.hibernate.boot.model.naming.PhysicalNamingStrategySnakeCaseImpl;
import org.hibernate.engine.jdbc.env.spi.JdbcEnvironment;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SetUpTest extends Shop {
    private static final String BOOKS = """
            @schema Shelf { id: int, label: string(unique, column: "theLabel"), tomes: hasMany(Tome), @table("BookShelf") }
            @schema Tome { id: int, shelf: belongsTo(Shelf) }""";

    /** Renames every table and column, quoted or not. */
    public static final class Prefixing extends PhysicalNamingStrategySnakeCaseImpl {
        @Override
        public Identifier toPhysicalTableName(Identifier name, JdbcEnvironment environment) {
            return name.getText().equals("accounts")
                    ? name
                    : Identifier.toIdentifier("t_" + name.getText(), name.isQuoted());
        }

        @Override
        public Identifier toPhysicalColumnName(Identifier name, JdbcEnvironment environment) {
            return Identifier.toIdentifier(name.getText().toUpperCase(Locale.ROOT), name.isQuoted());
        }
    }

    @Test
    void persistenceXmlNeedsNothingButTheJarAndTheFiles() {
        customer("ada");
        try (EntityManagerFactory factory = Persistence.createEntityManagerFactory(
                "shop", Map.of("jakarta.persistence.jdbc.url", postgres().url()))) {
            assertThat(Records.of(factory).store("Customer").all()).isEqualTo(customers.all());
        }
    }

    @Test
    void twoUnitsOnTwoDatabasesWorkSideBySide() {
        try (TestDatabase second = TestDatabase.create()) {
            Schemas schemas = Schemas.parse(
                    "@schema Product { id: int, sku: string(required, unique), stock: int, colour: string }");
            String url = second.url();
            EntityManagerFactory factory = new PersistenceConfiguration("second")
                    .property(PersistenceConfiguration.JDBC_URL, url)
                    .property(Records.SCHEMAS, schemas)
                    .property("hibernate.hbm2ddl.auto", "create-only")
                    .createEntityManagerFactory();
            try (factory) {
                RecordStore copies = Records.of(factory).store("Product");
                SchemaRecord pen = products.insert(map("sku", "pen", "stock", 3));
                assertThatThrownBy(() -> records.transaction(() -> {
                            products.deleteAll();
                            copies.save(pen);
                            throw new IllegalStateException("stop");
                        }))
                        .hasMessage("stop");
                assertThat(products.all()).containsExactly(pen);
                assertThat(copies.find(pen.get("id")).orElseThrow())
                        .containsEntry("stock", 3L)
                        .containsKey("colour");
                refused("sku", "UNIQUE", () -> copies.insert(map("sku", "pen")));
            }
        }
    }

    @Test
    void aNamingStrategyDoesNotChangeStoredNames() {
        Schemas schemas = Schemas.parse(BOOKS);
        try (TestDatabase postgres = Database.migrated(schemas)) {
            for (Object strategy : List.of(new PhysicalNamingStrategySnakeCaseImpl(), new Prefixing())) {
                try (Database named =
                        new Database(postgres.url(), schemas, Map.of("hibernate.physical_naming_strategy", strategy))) {
                    SchemaRecord shelf = named.records.store("Shelf").insert(map("label", strategy.toString()));
                    named.records.store("Tome").insert(map("shelfId", shelf.get("id")));
                    assertThat(shelf.many("tomes")).hasSize(1);
                }
            }
            assertThat(postgres.rows("select \"theLabel\" from \"BookShelf\"")).hasSize(2);
        }
    }

    @Test
    void thePropertyNamesOtherPlaces(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("books.schema"), BOOKS);
        try (Database h2 = new Database(
                "jdbc:h2:mem:places", SCHEMAS, Map.of(Records.SCHEMAS, file + ", classpath:schemas/library.schema"))) {
            assertThat(h2.records.schemas().all())
                    .extracting(Schema::name)
                    .containsExactlyInAnyOrder("Shelf", "Tome", "Author", "Publisher", "Book");
        }
    }

    @Test
    void mistakesInTheSetUpSayTheirFix() {
        assertThatThrownBy(() -> Database.onH2(Schemas.parse("@schema Account { id: int }")))
                .hasStackTraceContaining("@external");
        assertThatThrownBy(() ->
                        Database.onH2(Schemas.parse("@schema A { id: int, @table(\"a\"), @external(\"com.acme.A\") }")))
                .hasStackTraceContaining("add the class to the unit");
        assertThatThrownBy(() -> records.store("Custmer")).hasMessageContaining("Customer");
        assertThatThrownBy(() -> records.store("Address")).hasMessageContaining("not an entity");
    }
}

package dev.rubric.examples.shop;

import dev.rubric.files.RecordReader;
import dev.rubric.jpa.RecordStore;
import dev.rubric.jpa.Records;
import java.io.IOException;
import java.io.InputStream;
import org.springframework.boot.ApplicationArguments;
import org.springframework.boot.ApplicationRunner;
import org.springframework.core.io.ClassPathResource;
import org.springframework.stereotype.Component;

/** Fills an empty catalogue at start-up, so that there is something to buy. */
@Component
class Catalogue implements ApplicationRunner {
    private final RecordStore products;

    Catalogue(Records records) {
        this.products = records.store("Product");
    }

    @Override
    public void run(ApplicationArguments arguments) throws IOException {
        if (!products.exists()) {
            try (InputStream csv = new ClassPathResource("products.csv").getInputStream();
                    RecordReader rows = RecordReader.open(products.schema(), csv, "products.csv")) {
                products.upsert(rows, "sku");
            }
        }
    }
}

package dev.rubric.benchmarks;

import dev.rubric.jpa.Records;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceConfiguration;

/** Builds a persistence unit, from a schema file or a number of classes, and prints how many entities it has. */
public final class Boot {
    private Boot() {}

    public static void main(String[] arguments) throws ClassNotFoundException {
        PersistenceConfiguration unit = new PersistenceConfiguration("boot")
                .property(PersistenceConfiguration.JDBC_URL, System.getenv("RUBRIC_DB_URL"));
        if (arguments[0].startsWith("file:")) {
            unit.property(Records.SCHEMAS, arguments[0]);
        } else {
            for (int n = 0; n < Integer.parseInt(arguments[0]); n++) {
                unit.managedClass(Class.forName("Item" + n));
            }
        }
        try (EntityManagerFactory factory = unit.createEntityManagerFactory()) {
            System.out.println(factory.getMetamodel().getEntities().size() + " entities");
        }
    }
}

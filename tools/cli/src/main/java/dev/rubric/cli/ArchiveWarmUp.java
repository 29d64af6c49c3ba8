package dev.rubric.cli;

import dev.rubric.cli.frame.ProcessContext;
import dev.rubric.jpa.internal.jdbc.SqlRunner;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.postgresql.Driver;

/** Loads the classes of the quick commands, and of imports and exports, so that the start script can archive them. */
public final class ArchiveWarmUp {
    private static final String SCHEMA = """
            @enum Tier { "basic", "gold" }
            @schema Address { street: string(required, pattern: /[a-z ]+/), zip: zip }
            @schema Customer {
                id: int
                name: string(required, min: 2, max: 100) | {title: "Full name"}
                email: email(required, unique, coerce: ["trim", "lower"])
                site: url
                phone: phone
                active: bool(default: true)
                tier: Tier(default: "basic")
                tags: list(slug, max: 10, distinct)
                home: Address
                orders: hasMany(Order)
                @timestamps
                @softDelete
                @scope(gold, tier == "gold")
            }
            @schema Order {
                id: uuid
                customer: belongsTo(Customer, required)
                status: enum("open", "paid")
                total: money(required, min: 0)
                weight: float
                placedOn: date
                paidAt: datetime
                @check("Nothing is free", total, total > 0 or placedOn is null)
                @index(customerId, placedOn)
                @version
            }
            let Signup = Customer.pick(name, email)
            """;
    private static final Map<String, String> FILES = Map.of(
            "customers.csv",
                    "Full name,email,site,phone,active,note\nAda,ada@example.com,https://example.com,555 0100,yes,\nB,b,c,d,e,f\n",
            "customers.jsonl", "{\"name\":\"Ada\",\"tags\":[\"a\"],\"home\":{\"street\":\"high street\"},\"id\":1}\n",
            "orders.csv", "customerId;total;weight;placedOn;paidAt\n1;1,50;0.5;25.03.2024;2024-03-25T10:00:00Z\n");

    /** The classes that only a database would bring into use, in the driver's jar and in Rubric's. */
    private static final Pattern DATABASE_CLASSES = Pattern.compile("(org/postgresql(/core|/core/v3|/copy|/jdbc|/util)?"
            + "|org/postgresql/(hostchooser|util/internal)"
            + "|dev/rubric/jpa/internal/(batch|bulk|catalog|change|jdbc|row|spool))/[\\w$]+\\.class");

    private ArchiveWarmUp() {}

    public static void main(String[] arguments) throws IOException, URISyntaxException {
        Path folder = Files.createTempDirectory("rubric-");
        OutputStream nowhere = OutputStream.nullOutputStream();
        ProcessContext quiet =
                new ProcessContext(folder, Map.of(), InputStream.nullInputStream(), nowhere, nowhere, false);
        try {
            Path schemas = Files.createDirectory(folder.resolve("schemas"));
            Files.writeString(schemas.resolve("shop.schema"), SCHEMA);
            Main.run(quiet, "check");
            for (Map.Entry<String, String> file : FILES.entrySet()) {
                Files.writeString(folder.resolve(file.getKey()), file.getValue());
                String schema = file.getKey().startsWith("orders") ? "Order" : "Customer";
                Main.run(quiet, "validate", schema, file.getKey());
                Main.run(quiet, "validate", schema, file.getKey(), "--json", "--schemas", "schemas");
            }
            // These stop at the URL, before they would connect.
            Main.run(quiet, "import", "Order", "orders.csv", "--db", "none");
            Main.run(quiet, "export", "Order", "--out", "out.csv", "--db", "none");
            Main.run(quiet, "export", "Order", "--format", "jsonl", "--db", "none");
            loadDatabaseClasses(Driver.class);
            loadDatabaseClasses(SqlRunner.class);
        } finally {
            try (Stream<Path> files = Files.walk(folder)) {
                for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(file);
                }
            }
        }
    }

    private static void loadDatabaseClasses(Class<?> neighbour) throws IOException, URISyntaxException {
        URI location =
                neighbour.getProtectionDomain().getCodeSource().getLocation().toURI();
        try (ZipFile jar = new ZipFile(new File(location))) {
            jar.stream()
                    .map(ZipEntry::getName)
                    .filter(DATABASE_CLASSES.asMatchPredicate())
                    .map(name -> name.substring(0, name.lastIndexOf('.')).replace('/', '.'))
                    .forEach(name -> Class.forName(neighbour.getModule(), name));
        }
    }
}

package dev.rubric.examples.shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The packaged shop, through a real browser and over HTTP. */
class ShopIT {
    /** Selenium warns of every browser version that is newer than itself. */
    private static final Logger SELENIUM = Logger.getLogger("org.openqa.selenium");

    @TempDir
    static Path folder;

    private static RunningShop shop;
    private static Optional<Browser> installed = Optional.empty();

    @BeforeAll
    static void start() throws Exception {
        SELENIUM.setLevel(Level.SEVERE);
        shop = RunningShop.start(folder);
        installed = Browser.open(shop.address(), folder.resolve("profile"));
    }

    @AfterAll
    static void stop() {
        try {
            installed.ifPresent(Browser::close);
        } finally {
            Optional.ofNullable(shop).ifPresent(RunningShop::close);
        }
    }

    private static Browser browser() {
        assumeTrue(installed.isPresent(), "Install chromium and chromedriver to run the browser tests");
        return installed.orElseThrow();
    }

    private static long customer(String name) throws Exception {
        HttpResponse<String> response = shop.send(
                "POST",
                "/api/customers",
                "{'name': '" + name + "', 'email': '" + name
                        + "@example.com', 'phone': '+1 555 0100', 'newsletter': true}");
        assertThat(response.statusCode()).isEqualTo(201);
        return Long.parseLong(
                response.headers().firstValue("Location").orElseThrow().replace("/api/customers/", ""));
    }

    @Test
    void aFormIsRefusedFixedAndSaved() throws Exception {
        customer("taken");
        Browser page = browser().go("/customers/new").assertAccessible();
        page.fill("Email", "NOBODY")
                .fill("City", "London")
                .fill("Notes", "</textarea><b>")
                .press("Save customer")
                .assertAccessible();
        assertThat(page.texts(".error"))
                .containsExactly("Name is required", "Email is not a valid email", "Street is required");
        assertThat(List.of(page.value("Email"), page.value("Notes"))).containsExactly("NOBODY", "</textarea><b>");

        page.fill("Name", "<i>Ada</i>")
                .fill("Email", "taken@example.com")
                .fill("Street", "St James's Square")
                .press("Save customer");
        assertThat(page.texts("#email-error")).containsExactly("Email is already taken");

        page.fill("Email", "Ada@Example.com").press("Save customer").assertAccessible();
        assertThat(page.texts("tbody tr").get(0)).startsWith("<i>Ada</i> ada@example.com");
    }

    @Test
    void anEditClearsFieldsAndSurvivesAConflict() throws Exception {
        long id = customer("grace");
        Browser page = browser().go("/customers").press("Edit grace");
        assertThat(page.value("Phone")).isEqualTo("+1 555 0100");
        shop.send("PATCH", "/api/customers/" + id, "{'name': 'Theirs'}");

        page.fill("Name", "Mine")
                .fill("Phone", "")
                .tick("Send the newsletter")
                .press("Save customer")
                .assertAccessible();
        assertThat(page.texts("#conflict li")).contains("Name: Theirs");
        assertThat(shop.database().value("select name from customers where id = " + id))
                .isEqualTo("Theirs");

        page.press("Save customer");
        assertThat(shop.database().rows("select name, phone, newsletter, version from customers where id = " + id))
                .containsExactly(Arrays.asList("Mine", null, false, 2L));
    }

    @Test
    void anUploadShowsErrorsByRowThenLoadsAndPages() throws IOException {
        Path file = Files.writeString(
                folder.resolve("people.csv"),
                "name,email,notes\nRow one,one@rows.example,\"two\nlines\"\nX,two@rows.example,\nRow three,nope,\n");
        Browser page = browser().go("/customers/import");
        page.control("CSV file").sendKeys(file.toString());
        page.press("Import").assertAccessible();
        assertThat(page.texts("#refusals tbody tr"))
                .containsExactly("4 name Name must be at least 2 characters", "5 email Email is not a valid email");
        assertThat(shop.database().value("select count(*) from customers where email like '%@rows.example'"))
                .isEqualTo(0L);

        Files.writeString(
                file,
                IntStream.rangeClosed(1, 12)
                        .mapToObj(i -> "Row " + i + "," + i + "@rows.example,99\n")
                        .collect(Collectors.joining("", "name,email,spent\n", "")));
        page.control("CSV file").sendKeys(file.toString());
        assertThat(page.press("Import").texts(".notice")).contains("Imported: 12 added, 0 updated, 0 unchanged.");
        List<String> first = page.texts("tbody th");
        assertThat(first)
                .hasSize(10)
                .doesNotContainAnyElementsOf(page.press("Next").texts("tbody th"));
        assertThat(shop.database().value("select count(*) from customers where spent = 99"))
                .isEqualTo(0L);
    }

    @Test
    void theApiValidatesAndDescribesItself() throws Exception {
        HttpResponse<String> invalid = shop.send("POST", "/api/customers", "{'email': 'nope'}");
        assertThat(invalid.statusCode()).isEqualTo(400);
        assertThat(invalid.body())
                .contains("{\"field\":\"name\",\"code\":\"REQUIRED\",\"message\":\"Name is required\"}", "FORMAT");
        assertThat(shop.send("POST", "/api/customers", "{'name': 'Al', 'email': 'al@example.com'}")
                        .statusCode())
                .isEqualTo(201);
        assertThat(shop.send("POST", "/api/customers", "{'name': 'Al', 'email': 'AL@example.com'}")
                        .statusCode())
                .isEqualTo(409);
        assertThat(shop.send("GET", "/openapi.json", "").body())
                .contains("\"/api/customers\"", "\"required\":[\"email\",\"name\"]");
    }

    @Test
    void theApiSearchesAndDeletes() throws Exception {
        String own = "/api/customers/" + customer("Ximena");
        customer("Yusuf");

        assertThat(shop.send("GET", "/api/customers?name=xIM", "").body()).contains("Ximena", "\"totalElements\":1");
        assertThat(shop.send("DELETE", own, "").statusCode()).isEqualTo(204);
        assertThat(shop.send("DELETE", own, "").statusCode()).isEqualTo(404);
    }

    @Test
    void aPagesScriptSeesTheSameProblem() {
        Object answer = browser().go("/customers").driver().executeAsyncScript("""
                fetch('/api/customers', {method: 'POST', body: new URLSearchParams({name: 'Al'})})
                    .then(async response => response.status + ' ' + (await response.json()).errors[0].field)
                    .then(arguments[0])""");
        assertThat(answer).isEqualTo("400 email");
    }

    @Test
    void everyKindOfInputRoundTrips() {
        Browser page = browser().go("/products/new").press("Save product").assertAccessible();
        page.fill("Name", "Quill")
                .fill("SKU", "quill")
                .fill("Price", "3.25")
                .fill("Stock", "7")
                .tick("tools")
                .tick("new")
                .tick("handmade")
                .fill("Maker's site", "https://example.com/q")
                .fill("Launch", "2030-01-02T03:04")
                .tick("On sale")
                .press("Save product");
        assertThat(
                        shop.database()
                                .value(
                                        "select concat_ws('|', price, stock, category, labels, maker, launches_at at time zone 'UTC', on_sale) from products where sku = 'quill'"))
                .isEqualTo("3.2500|7|tools|[\"new\", \"handmade\"]|https://example.com/q|2030-01-02 03:04:00|f");

        Map<String, String> entries = Map.of(
                "Name",
                "Emmy",
                "Email",
                "emmy@example.com",
                "Phone",
                "+49 551 12345",
                "Best time to call",
                "09:30",
                "Birthday",
                "1882-03-23",
                "Tier",
                "gold",
                "Notes",
                "\nOne\nTwo");
        page.go("/customers/new");
        entries.forEach(page::fill);
        page.press("Save customer").press("Edit Emmy");
        entries.forEach((label, text) -> assertThat(page.value(label)).isEqualTo(text));
        page.press("Save customer");
        assertThat(shop.database().value("select version from customers where name = 'Emmy'"))
                .isEqualTo(0L);
    }

    @Test
    void aRuleWrittenInJavaShowsOnItsField() {
        Browser page = browser()
                .go("/customers/new")
                .fill("Name", "Alan")
                .fill("Email", "alan@example.com")
                .fill("Best time to call", "18:00")
                .press("Save customer");
        assertThat(page.texts("#" + page.control("Phone").getDomAttribute("aria-describedby")))
                .containsExactly("Give a phone number, so that we can call at that time");
    }

    @Test
    void aDeletedCustomerComesBackUnlessTheEmailIsTaken() throws Exception {
        customer("mary");
        Browser page = browser().go("/customers").press("Delete mary");
        assertThat(page.texts("tbody th")).doesNotContain("mary");
        assertThat(page.press("Undo").texts("tbody th")).contains("mary");

        page.press("Delete mary");
        customer("mary");
        assertThat(page.press("Deleted").press("Restore mary").texts("[role=alert]"))
                .containsExactly("That customer cannot be restored: Email is already taken.");
    }

    @Test
    void aTimelineShowsEveryChangeWithItsActor() throws Exception {
        long id = customer("hedy");
        Browser page = browser().go("/customers").press("Edit hedy");
        page.fill("Name", "<b>Hedy</b>")
                .fill("Phone", "")
                .fill("Street", "1 Ring")
                .fill("City", "Vienna");
        page.press("Save customer").press("Edit <b>Hedy</b>").press("Save customer");
        assertThat(shop.database().rows("select created_by, updated_by from customers where id = " + id))
                .containsExactly(List.of("API client", "web visitor"));

        Path file = Files.writeString(
                folder.resolve("<i>tiers.csv"), "name,email,tier\n<b>Hedy</b>,hedy@example.com,gold\n");
        page.go("/customers/import").control("CSV file").sendKeys(file.toString());
        page.press("Import");
        shop.database().execute("update customers set spent = 12.5 where id = " + id);
        page.press("Delete <b>Hedy</b>").press("Deleted").press("History of <b>Hedy</b>");
        assertThat(page.texts("h2").get(0)).isEqualTo("Deleted by web visitor");

        page.go("/customers?deleted=true").press("Restore <b>Hedy</b>");
        page.press("History of <b>Hedy</b>").assertAccessible();
        assertThat(page.texts("h1")).containsExactly("History of <b>Hedy</b>");
        assertThat(page.texts("h2"))
                .containsExactly(
                        "Restored by web visitor",
                        "Deleted by web visitor",
                        "Changed by " + shop.database().value("select current_user::text"),
                        "Changed by web visitor",
                        "Changed by web visitor",
                        "Added by API client");
        assertThat(page.texts(".reason")).containsExactly("Import of <i>tiers.csv");
        assertThat(page.texts("li:not(:last-child) tbody tr"))
                .map(row -> row.replaceAll("\\s+", " "))
                .containsExactly(
                        "Spent $0.00 $12.50",
                        "Tier basic gold",
                        "Name hedy <b>Hedy</b>",
                        "Phone +1 555 0100 empty",
                        "Address empty 1 Ring, Vienna");
        assertThat(page.texts("li:last-child ins")).startsWith("hedy", "hedy@example.com");
        assertThat(page.texts("main b, main i")).isEmpty();
    }

    @Test
    void aClientCannotNameTheAuthorAndAStrangerHasNoHistory() throws Exception {
        HttpResponse<String> made = shop.send(
                "POST", "/api/customers", "{'name': 'Eve', 'email': 'eve@example.com', 'createdBy': 'the owner'}");
        assertThat(made.body()).contains("\"createdBy\":\"API client\"");
        assertThat(shop.send("GET", "/customers/0/history", "").statusCode()).isEqualTo(404);
    }

    @Test
    void checkoutHappensWhollyOrNotAtAll() throws Exception {
        long buyer = customer("buyer");
        String state =
                "select concat_ws('|', (select stock from products where sku = 'brass-ruler'), count(*), sum(amount)) from orders left join ledger on order_id = orders.id where customer_id = "
                        + buyer;
        Browser page = browser().go("/checkout").fill("Customer", "buyer");
        page.fill(page.find("[name='items[0].productId']"), "Brass ruler")
                .fill(page.find("[name='items[0].quantity']"), "2");
        page.fill(page.find("[name='items[2].productId']"), "Bone folder")
                .fill(page.find("[name='items[2].quantity']"), "3");
        page.press("Place order").assertAccessible();
        assertThat(page.texts("[id='items[2].quantity-error']")).containsExactly("Only 2 left");
        assertThat(shop.database().value(state)).isEqualTo("6|0");

        page.fill(page.find("[name='items[2].quantity']"), "1").press("Place order");
        assertThat(page.texts("tbody tr").get(0)).contains("buyer", "2 × Brass ruler", "$53.40");
        assertThat(shop.database().value(state)).isEqualTo("4|1|53.4000");
    }

    /** Makes a product with ten in stock. */
    private static Object product(String name) {
        return shop.database()
                .value("insert into products (name, sku, price, stock, category, on_sale) values ('" + name + "', '"
                        + name + "', 2, 10, 'ink', true) returning id");
    }

    private static Object order(String buyer, Object... products) throws Exception {
        long customer = customer(buyer);
        String items = IntStream.range(0, products.length)
                .mapToObj(i -> "&items[" + i + "].productId=" + products[i] + "&items[" + i + "].quantity=1")
                .collect(Collectors.joining());
        assertThat(shop.post("/checkout", "customerId=" + customer + items).statusCode())
                .isEqualTo(302);
        return shop.database().value("select id from orders where customer_id = " + customer);
    }

    /** Each line as its product, quantity and the stock that is left. */
    private static Object lines(Object order) {
        return shop.database()
                .value("select string_agg(concat_ws(' ', name, quantity, stock), ', ' order by l.id) from order_lines l"
                        + " join products p on p.id = product_id where order_id = " + order);
    }

    @Test
    void anOrdersLinesAreAddedChangedAndRemoved() throws Exception {
        Object order = order("editor", product("sepia"), product("ochre"));
        product("indigo");
        product("umber");
        Object kept = shop.database().value("select max(id) from order_lines where order_id = " + order);
        Browser page = browser().go("/orders").assertAccessible();
        page.press("Edit order " + order).assertAccessible();

        page.tick("Remove Line 1").fill("Line 2", "Quantity", "3");
        page.fill("Line 3", "Product", "indigo").press("Add Line").assertAccessible();
        assertThat(page.texts(".error")).isEmpty();
        assertThat(page.texts(":focus > legend")).containsExactly("Line 4");
        assertThat(lines(order)).isEqualTo("sepia 1 9, ochre 1 9");

        page.fill("Line 4", "Product", "umber").fill("Line 4", "Quantity", "11").fill("Line 4", "Price", "5");
        page.fill("Line 3", "Price", "1.50").press("Save order").assertAccessible();
        assertThat(page.texts(".error")).containsExactly("Quantity is required");
        assertThat(page.control("Line 3", "Quantity").getDomAttribute("aria-describedby"))
                .isEqualTo(page.find(".error").getDomAttribute("id"));

        page.fill("Line 3", "Quantity", "2").press("Save order");
        assertThat(page.texts("[id='" + page.control("Line 4", "Quantity").getDomAttribute("aria-describedby") + "']"))
                .containsExactly("Only 10 left");
        assertThat(lines(order)).isEqualTo("sepia 1 9, ochre 1 9");

        page.fill("Line 4", "Quantity", "1").enter(page.control("Line 4", "Quantity"));
        assertThat(page.texts(".notice")).containsExactly("Order " + order + " was saved.");
        assertThat(lines(order)).isEqualTo("ochre 3 7, indigo 2 8, umber 1 9");
        assertThat(shop.database().value("select min(id) from order_lines where order_id = " + order))
                .isEqualTo(kept);
        assertThat(shop.database()
                        .value(
                                "select concat_ws('|', total, spent, (select sum(amount) from ledger where order_id = o.id),"
                                        + " o.version, (select stock from products where sku = 'sepia'))"
                                        + " from orders o join customers c on c.id = customer_id where o.id = "
                                        + order))
                .isEqualTo("14.0000|14.0000|14.0000|1|10");
    }

    @Test
    void aLineThatSomeoneElseAddedMakesTheFormStaleAndSurvives() throws Exception {
        Object order = order("rival", product("cobalt"));
        String path = "/orders/" + order + "/edit";
        Browser page = browser().go(path);
        shop.post(path, "lines[0].productId=" + product("madder") + "&lines[0].quantity=4&lines[0].price=2");

        page.fill("Line 1", "Quantity", "2").press("Save order").assertAccessible();
        assertThat(page.texts("#conflict li")).containsExactly("1 × cobalt", "4 × madder");
        assertThat(lines(order)).isEqualTo("cobalt 1 9, madder 4 6");

        page.press("Save order");
        assertThat(lines(order)).isEqualTo("cobalt 2 8, madder 4 6");
    }

    @Test
    void aPostCannotTakeALineFromAnotherOrder() throws Exception {
        Object mine = order("one", product("walnut"));
        Object theirs = order("other", product("woad"));
        Object line = shop.database().value("select id from order_lines where order_id = " + theirs);
        HttpResponse<String> answer =
                shop.post("/orders/" + mine + "/edit", "lines[0].id=" + line + "&lines[0].quantity=5");
        assertThat(answer.statusCode()).isEqualTo(400);
        assertThat(answer.body()).contains("No stored OrderLine has this key");
        assertThat(List.of(lines(mine), lines(theirs))).containsExactly("walnut 1 9", "woad 1 9");
    }
}

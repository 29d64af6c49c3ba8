package dev.rubric.examples.shop;

import static org.assertj.core.api.Assertions.assertThat;

import com.deque.html.axecore.results.Results;
import com.deque.html.axecore.selenium.AxeBuilder;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.support.ui.Select;
import org.openqa.selenium.support.ui.WebDriverWait;

/** Headless Chromium, used as a person would use it: controls are found by their labels. */
record Browser(ChromeDriver driver, String address) implements AutoCloseable {
    /** Empty where the PATH has no browser or no driver. Both are named to Selenium, so that it downloads neither. */
    static Optional<Browser> open(String address, Path profile) {
        return onPath("chromium", "chromium-browser", "google-chrome")
                .flatMap(chromium -> onPath("chromedriver").map(chromedriver -> {
                    ChromeOptions options = new ChromeOptions()
                            .setBinary(chromium)
                            .addArguments(
                                    "--headless",
                                    "--disable-gpu",
                                    "--disable-quic",
                                    "--no-first-run",
                                    "--disable-background-networking",
                                    "--disable-component-update",
                                    "--disable-sync",
                                    "--disable-dev-shm-usage",
                                    "--disable-features=AutofillServerCommunication",
                                    "--user-data-dir=" + profile);
                    if (System.getProperty("user.name").equals("root")) {
                        options.addArguments("--no-sandbox");
                    }
                    return new Browser(
                            new ChromeDriver(
                                    new ChromeDriverService.Builder()
                                            .usingDriverExecutable(chromedriver)
                                            .build(),
                                    options),
                            address);
                }));
    }

    private static Optional<File> onPath(String... names) {
        return Stream.of(names)
                .flatMap(name -> Stream.of(System.getenv("PATH").split(File.pathSeparator))
                        .map(folder -> new File(folder, name)))
                .filter(File::canExecute)
                .findFirst();
    }

    Browser go(String path) {
        driver.get(address + path);
        return this;
    }

    WebElement control(String label) {
        return driver.findElement(By.xpath("//*[@id = //label[normalize-space() = \"" + label + "\"]/@for]"));
    }

    /** The control with this label in the fieldset with this legend. */
    WebElement control(String legend, String label) {
        return driver.findElement(By.xpath("//*[@id = //fieldset[legend = \"" + legend
                + "\"]//label[normalize-space() = \"" + label + "\"]/@for]"));
    }

    Browser fill(String legend, String label, String text) {
        return fill(control(legend, label), text);
    }

    Browser fill(String label, String text) {
        return fill(control(label), text);
    }

    Browser fill(WebElement control, String text) {
        if (control.getTagName().equals("select")) {
            new Select(control).selectByContainsVisibleText(text);
        } else if (List.of("date", "time", "datetime-local").contains(control.getDomProperty("type"))) {
            // The keys that spell a date depend on the browser's locale.
            driver.executeScript("arguments[0].value = arguments[1]", control, text);
        } else {
            control.clear();
            control.sendKeys(text);
        }
        return this;
    }

    Browser tick(String label) {
        control(label).click();
        return this;
    }

    /** Follows a button or a link, and waits for the next page. */
    Browser press(String name) {
        return leave(() -> driver.findElement(By.xpath("(//main//button | //main//a)[normalize-space() = '" + name
                        + "' or @aria-label = '" + name + "']"))
                .click());
    }

    /** Presses Enter in a control, and waits for the next page. */
    Browser enter(WebElement control) {
        return leave(() -> control.sendKeys(Keys.ENTER));
    }

    private Browser leave(Runnable action) {
        driver.executeScript("window.isOld = true");
        action.run();
        new WebDriverWait(driver, Duration.ofMinutes(1), Duration.ofMillis(50))
                .ignoring(WebDriverException.class)
                .until(page -> driver.executeScript("return !window.isOld && document.readyState === 'complete'"));
        return this;
    }

    WebElement find(String selector) {
        return driver.findElement(By.cssSelector(selector));
    }

    List<String> texts(String selector) {
        return driver.findElements(By.cssSelector(selector)).stream()
                .map(WebElement::getText)
                .toList();
    }

    String value(String label) {
        return control(label).getDomProperty("value");
    }

    Browser assertAccessible() {
        Results results = new AxeBuilder().analyze(driver);
        assertThat(results.getPasses()).as("rules that axe-core checked").isNotEmpty();
        assertThat(results.getViolations())
                .map(rule -> rule.getId() + ": " + rule.getNodes().get(0).getHtml())
                .isEmpty();
        return this;
    }

    @Override
    public void close() {
        driver.quit();
    }
}

package dev.rubric.examples.shop;

import dev.rubric.testing.TestDatabase;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** The packaged jar, running on a database of its own. */
record RunningShop(Process process, TestDatabase database, String address) implements AutoCloseable {
    private static final String READY = "The shop is at ";

    static RunningShop start(Path directory) throws Exception {
        TestDatabase database = TestDatabase.create();
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        ProcessBuilder builder = new ProcessBuilder(
                        java, "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-jar", System.getProperty("shop.jar"))
                .directory(directory.toFile())
                .redirectErrorStream(true);
        builder.environment().keySet().removeIf(name -> name.startsWith("RUBRIC_"));
        builder.environment().putAll(Map.of("PORT", "0", "RUBRIC_DB_URL", database.url()));
        Process process = builder.start();
        CompletableFuture<String> address = new CompletableFuture<>();
        new Thread(() -> watch(process.inputReader(StandardCharsets.UTF_8), address)).start();
        try {
            return new RunningShop(process, database, address.get(3, TimeUnit.MINUTES));
        } catch (Exception failed) {
            new RunningShop(process, database, "").close();
            throw failed;
        }
    }

    /** Reads to the end, so that the shop never waits on a full pipe. */
    private static void watch(BufferedReader output, CompletableFuture<String> address) {
        StringBuilder log = new StringBuilder();
        try (output) {
            for (String line = output.readLine(); line != null; line = output.readLine()) {
                log.append(line).append('\n');
                if (line.startsWith(READY)) {
                    address.complete(line.substring(READY.length(), line.length() - 1));
                }
            }
        } catch (IOException closed) {
            log.append(closed);
        }
        address.completeExceptionally(new IllegalStateException("The shop did not start:\n" + log));
    }

    HttpResponse<String> send(String method, String path, String json) throws Exception {
        return send(method, path, "application/json", json.replace('\'', '"'));
    }

    HttpResponse<String> post(String path, String form) throws Exception {
        return send("POST", path, "application/x-www-form-urlencoded", form);
    }

    private HttpResponse<String> send(String method, String path, String type, String body) throws Exception {
        HttpRequest request = HttpRequest.newBuilder(URI.create(address + path))
                .header("Content-Type", type)
                .method(method, HttpRequest.BodyPublishers.ofString(body))
                .build();
        return HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString());
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
        database.close();
    }
}

package dev.rubric.embedded;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.UserPrincipal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Runs PostgreSQL's programs, which refuse to run as root. */
final class ServerPrograms {
    static final String MAJOR_VERSION = "17";

    private static final String NOBODY = "65534";
    /** In a user namespace of its own, root keeps its files and loses its name. */
    private static final List<String> IN_NAMESPACE = List.of("unshare", "--user");
    /** For containers that have no user namespaces. The capability lets it reach a folder under root's home. */
    private static final List<String> AS_NOBODY = List.of(
            "setpriv",
            "--reuid=" + NOBODY,
            "--regid=" + NOBODY,
            "--clear-groups",
            "--securebits=+no_setuid_fixup",
            "--inh-caps=+dac_override",
            "--ambient-caps=+dac_override");

    private final Path bin;
    private final List<String> launcher;

    private ServerPrograms(Path bin, List<String> launcher) {
        this.bin = bin;
        this.launcher = launcher;
    }

    static ServerPrograms installed() throws IOException {
        Path bin = ServerBinaries.unpacked().resolve("bin");
        Path self = Path.of("/proc/self");
        boolean root =
                Files.exists(self) && Files.getAttribute(self, "unix:uid").equals(0);
        return new ServerPrograms(bin, root ? launcherForRoot() : List.of());
    }

    private static List<String> launcherForRoot() {
        return Stream.of(IN_NAMESPACE, AS_NOBODY)
                .filter(ServerPrograms::works)
                .findFirst()
                .orElseThrow(() -> new EmbeddedDatabaseException("PostgreSQL does not run as root, and neither "
                        + "`unshare` nor `setpriv` works here. Run as another user, or use a server of your own"));
    }

    private static boolean works(List<String> launcher) {
        List<String> command = new ArrayList<>(launcher);
        command.add("true");
        try {
            return succeeds(new ProcessBuilder(command).redirectOutput(ProcessBuilder.Redirect.DISCARD));
        } catch (IOException notInstalled) {
            return false;
        }
    }

    /** Whether it succeeded. The port matters only to a start. */
    boolean run(String program, List<String> options, Path data, int port, Path output) throws IOException {
        if (launcher.equals(AS_NOBODY)) {
            UserPrincipal nobody =
                    data.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName(NOBODY);
            Files.setOwner(data, nobody);
        }
        List<String> command = new ArrayList<>(launcher);
        command.add(bin.resolve(program).toString());
        command.addAll(options);
        ProcessBuilder builder =
                new ProcessBuilder(command).directory(bin.toFile()).redirectOutput(output.toFile());
        Map<String, String> environment = builder.environment();
        environment.keySet().removeIf(name -> name.startsWith("PG") || name.equals("TZ"));
        environment.put("LC_ALL", "C");
        environment.put("PGDATA", data.toString());
        if (port > 0) {
            environment.put("PGPORT", Integer.toString(port));
        }
        return succeeds(builder);
    }

    private static boolean succeeds(ProcessBuilder builder) throws IOException {
        Process process = builder.redirectErrorStream(true).start();
        process.getOutputStream().close();
        try {
            return process.waitFor() == 0;
        } catch (InterruptedException e) {
            throw interrupted();
        }
    }

    static void pause(Duration time) throws IOException {
        try {
            Thread.sleep(time.toMillis());
        } catch (InterruptedException e) {
            throw interrupted();
        }
    }

    private static InterruptedIOException interrupted() {
        Thread.currentThread().interrupt();
        return new InterruptedIOException("Interrupted while waiting for PostgreSQL");
    }

    /** The last lines of a log, if there is one. */
    static String tail(Path log) throws IOException {
        if (Files.notExists(log)) {
            return "";
        }
        List<String> lines = new String(Files.readAllBytes(log), StandardCharsets.UTF_8)
                .lines()
                .toList();
        return String.join("\n", lines.subList(Math.max(0, lines.size() - 8), lines.size()))
                .indent(2);
    }
}

package dev.rubric.cli.tooling;

import dev.rubric.cli.frame.CommandAction;
import dev.rubric.cli.frame.CommandCall;
import dev.rubric.cli.frame.ExitStatus;
import dev.rubric.internal.load.SchemaLoader;
import dev.rubric.internal.syntax.Mistakes;
import dev.rubric.internal.syntax.Printer;
import dev.rubric.internal.syntax.Syntax;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "convert", description = "Prints an .ai, .rip, .amino or .amn file as .schema text.")
final class ConvertCommand implements CommandAction {
    @Parameters(paramLabel = "FILE", description = "The file to convert.")
    Path file = Path.of("");

    @Override
    public ExitStatus run(CommandCall call) throws IOException {
        Path path = call.resolve(file);
        Mistakes read = new Mistakes();
        List<Syntax.Item> items = call.loader().path(path).read(read);
        List<Mistakes.Entry> unresolved = resolve(call, items, List.of());
        if (!unresolved.isEmpty()) {
            unresolved = resolve(call, items, neighbours(call, path));
        }
        if (!read.isSound() || !unresolved.isEmpty()) {
            // Host code is no reason to refuse, but once it has filled the list it is all that can be shown.
            throw SchemaLoader.refusal(Stream.concat(read.entries().stream(), unresolved.stream())
                    .filter(entry -> !entry.hostCode() || read.isFull())
                    .sorted(Comparator.comparingInt(entry -> entry.at().offset()))
                    .toList());
        }
        read.entries().forEach(entry -> call.warn(entry.at() + ": " + entry.problem() + "; " + entry.fix()));
        if (items.stream().noneMatch(Syntax.Definition.class::isInstance)) {
            call.warn("no schema is declared in " + path);
        }
        call.out().print(Printer.print(items));
        return ExitStatus.DONE;
    }

    /** The mistakes in the items, where names that they do not declare may come from the others. */
    private static List<Mistakes.Entry> resolve(CommandCall call, List<Syntax.Item> items, List<Syntax.Item> others) {
        Set<String> names = new HashSet<>();
        Set<String> files = new HashSet<>();
        definitions(items).forEach(own -> {
            names.add(own.name().text());
            files.add(own.name().at().source().file());
        });
        Stream<Syntax.Definition> borrowed =
                definitions(others).filter(other -> names.add(other.name().text()));
        Mistakes mistakes = new Mistakes();
        call.loader().compile(Stream.concat(items.stream(), borrowed).toList(), mistakes);
        return mistakes.entries().stream()
                .filter(entry -> files.contains(entry.at().source().file()))
                .toList();
    }

    private static Stream<Syntax.Definition> definitions(List<Syntax.Item> items) {
        return items.stream().filter(Syntax.Definition.class::isInstance).map(Syntax.Definition.class::cast);
    }

    /** What the project's schemas declare, and the files of the same notation beside this one. */
    private static List<Syntax.Item> neighbours(CommandCall call, Path path) throws IOException {
        SchemaLoader loader = call.loader();
        call.schemaPaths().stream().filter(Files::exists).forEach(loader::path);
        String name = String.valueOf(path.getFileName());
        Path folder = path.toAbsolutePath().getParent();
        if (folder != null && name.contains(".")) {
            String ending = name.substring(name.lastIndexOf('.'));
            try (Stream<Path> beside = Files.list(folder)) {
                beside.filter(other -> other.toString().endsWith(ending)
                                && Files.isRegularFile(other)
                                && Files.isReadable(other))
                        .sorted()
                        .forEach(loader::path);
            }
        }
        return loader.read(new Mistakes());
    }
}

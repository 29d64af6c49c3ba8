package dev.rubric.cli.tooling;

import dev.rubric.cli.frame.CommandAction;
import dev.rubric.cli.frame.CommandCall;
import dev.rubric.cli.frame.ExitStatus;
import dev.rubric.generator.ViewGenerator;
import dev.rubric.internal.bridge.AssumedType;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "generate", description = "Generates a typed Java class for each schema, and lists the files.")
final class GenerateCommand implements CommandAction {
    @Option(names = "--package", paramLabel = "NAME", description = "The Java package. Default: model.")
    String packageName = "model";

    @Option(names = "--out", paramLabel = "DIR", description = "The source root. Default: generated-sources.")
    Path out = Path.of("generated-sources");

    @Override
    public ExitStatus run(CommandCall call) throws IOException {
        ViewGenerator generator = new ViewGenerator(call.schemas(), packageName);
        for (AssumedType type : call.assumedTypes()) {
            generator = generator.withJavaClass(type.name(), type.javaClass());
        }
        List<String> files = generator.writeTo(call.resolve(out)).stream()
                .map(Path::toString)
                .toList();
        if (call.json()) {
            call.printJson(Map.of("files", files));
        } else {
            files.forEach(call.out()::println);
        }
        return ExitStatus.DONE;
    }
}

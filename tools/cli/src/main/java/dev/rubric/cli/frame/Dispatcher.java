package dev.rubric.cli.frame;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.DeclarationException;
import dev.rubric.internal.bridge.NameForms;
import java.io.IOException;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** Parses a command line, runs its command and reports how that ended. */
public final class Dispatcher {
    private final Map<String, Class<? extends Action>> commands = new LinkedHashMap<>();
    private final Surroundings surroundings;

    public Dispatcher(List<Class<? extends Action>> commands, Surroundings surroundings) {
        commands.forEach(command ->
                this.commands.put(command.getAnnotation(Command.class).name(), command));
        this.surroundings = surroundings;
    }

    public Exit run(String... arguments) {
        CommonOptions options = new CommonOptions();
        Invocation call = new Invocation(options, surroundings, new Passwords(List.of(arguments)));
        Exit exit;
        try (call) {
            exit = dispatch(parser(options, arguments).parseArgs(arguments), call);
        } catch (ParameterException wrong) {
            call.err().println("error: " + explain(wrong));
            exit = Exit.WRONG_CALL;
        } catch (IOException | SQLException | RuntimeException | VirtualMachineError | LinkageError thrown) {
            exit = report(thrown, call);
        }
        if (call.out().checkError() && exit != Exit.FAILED) {
            call.err().println("error: standard output could not be written");
            exit = Exit.FAILED;
        }
        call.err().flush();
        return exit;
    }

    private CommandLine parser(CommonOptions options, String[] arguments) {
        CommandLine parser = new CommandLine(options);
        // Reading a command's annotations is slow, so only the one that is called is read.
        if (arguments.length > 0 && commands.containsKey(arguments[0])) {
            parser.addSubcommand(commands.get(arguments[0]));
        } else {
            commands.values().forEach(parser::addSubcommand);
        }
        return parser.setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setUsageHelpWidth(100);
    }

    private static Exit dispatch(ParseResult parsed, Invocation call) throws IOException, SQLException {
        ParseResult last = parsed.hasSubcommand() ? parsed.subcommand() : parsed;
        CommandLine command = last.commandSpec().commandLine();
        if (parsed.isVersionHelpRequested()) {
            call.out()
                    .println("rubric "
                            + requireNonNullElse(
                                    Dispatcher.class.getPackage().getImplementationVersion(), "(not packaged)"));
            return Exit.DONE;
        } else if (parsed.isUsageHelpRequested() || last.isUsageHelpRequested()) {
            command.usage(call.out(), CommandLine.Help.Ansi.OFF);
            return Exit.DONE;
        } else if (last.commandSpec().userObject() instanceof Action action) {
            if (call.databaseSchemas().size() > 1 && !action.servesTenants()) {
                throw new CommandFailure(
                        Exit.WRONG_CALL,
                        "only migrate and status take several --db-schema; run " + command.getCommandName()
                                + " once for each");
            }
            return action.run(call);
        }
        command.usage(call.err(), CommandLine.Help.Ansi.OFF);
        return Exit.WRONG_CALL;
    }

    private String explain(ParameterException wrong) {
        CommandLine command = wrong.getCommandLine();
        String problem = wrong.getMessage();
        if (wrong instanceof UnmatchedArgumentException unmatched
                && !unmatched.getUnmatched().isEmpty()) {
            String word = unmatched.getUnmatched().get(0);
            if (unmatched.isUnknownOption()) {
                String name = word.split("=", 2)[0];
                problem = "unknown option `" + name + "`; "
                        + NameForms.suggest(
                                name, command.getCommandSpec().optionsMap().keySet());
            } else if (command.getParent() == null) {
                problem = "unknown command `" + word + "`; " + NameForms.suggest(word, commands.keySet());
            }
        }
        return problem + "\nSee `" + command.getCommandSpec().qualifiedName() + " --help`.";
    }

    private static Exit report(Throwable thrown, Invocation call) {
        CommandFailure failure = CommandFailure.of(thrown);
        call.out().flush();
        // Mistakes begin with their place, which editors and build tools look for at the start of a line.
        call.err()
                .println((failure.getCause() instanceof DeclarationException ? "" : "error: ") + failure.getMessage());
        if (call.verbose()) {
            thrown.printStackTrace(call.err());
        }
        return failure.exit();
    }
}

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
public final class CommandDispatcher {
    private final Map<String, Class<? extends CommandAction>> commands = new LinkedHashMap<>();
    private final ProcessContext surroundings;

    public CommandDispatcher(List<Class<? extends CommandAction>> commands, ProcessContext surroundings) {
        commands.forEach(command ->
                this.commands.put(command.getAnnotation(Command.class).name(), command));
        this.surroundings = surroundings;
    }

    public ExitStatus run(String... arguments) {
        CommonOptions options = new CommonOptions();
        CommandCall call = new CommandCall(options, surroundings, new PasswordMask(List.of(arguments)));
        ExitStatus exit;
        try (call) {
            exit = dispatch(parser(options, arguments).parseArgs(arguments), call);
        } catch (ParameterException wrong) {
            call.err().println("error: " + explain(wrong));
            exit = ExitStatus.WRONG_CALL;
        } catch (IOException | SQLException | RuntimeException | VirtualMachineError | LinkageError thrown) {
            exit = report(thrown, call);
        }
        if (call.out().checkError() && exit != ExitStatus.FAILED) {
            call.err().println("error: standard output could not be written");
            exit = ExitStatus.FAILED;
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

    private static ExitStatus dispatch(ParseResult parsed, CommandCall call) throws IOException, SQLException {
        ParseResult last = parsed.hasSubcommand() ? parsed.subcommand() : parsed;
        CommandLine command = last.commandSpec().commandLine();
        if (parsed.isVersionHelpRequested()) {
            call.out()
                    .println("rubric "
                            + requireNonNullElse(
                                    CommandDispatcher.class.getPackage().getImplementationVersion(), "(not packaged)"));
            return ExitStatus.DONE;
        } else if (parsed.isUsageHelpRequested() || last.isUsageHelpRequested()) {
            command.usage(call.out(), CommandLine.Help.Ansi.OFF);
            return ExitStatus.DONE;
        } else if (last.commandSpec().userObject() instanceof CommandAction action) {
            if (call.databaseSchemas().size() > 1 && !action.servesTenants()) {
                throw new CommandFailure(
                        ExitStatus.WRONG_CALL,
                        "only migrate and status take several --db-schema; run " + command.getCommandName()
                                + " once for each");
            }
            return action.run(call);
        }
        command.usage(call.err(), CommandLine.Help.Ansi.OFF);
        return ExitStatus.WRONG_CALL;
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

    private static ExitStatus report(Throwable thrown, CommandCall call) {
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

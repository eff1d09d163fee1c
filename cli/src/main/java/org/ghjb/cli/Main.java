package org.ghjb.cli;

import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CompletionException;
import org.ghjb.BadInputException;
import org.ghjb.GhjbException;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.cosim.master.Coupling;
import org.ghjb.internal.io.ScratchFolder;
import org.ghjb.internal.symbolic.parse.Nearest;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code ghjb} command. A subcommand prints results to its command line's out, and all else to its err. */
@Command(
        name = "ghjb",
        description = "Turns a problem file into a safe, near-optimal controller and a matching plant, each an FMI 2.0"
                + " co-simulation FMU, and steps them together.",
        version = "ghjb 0.1.0",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        sortOptions = false,
        usageHelpAutoWidth = true,
        exitCodeListHeading = "%nExit codes:%n",
        exitCodeList = {"0:done", "1:failed", "2:bad input", "3:ran to the end, but a constraint was violated"},
        footerHeading = "%nExample:%n",
        footer = "  ghjb run cosim-config/hovercraft.json")
public final class Main {
    static final List<Class<?>> COMMANDS = List.of(
            InitCommand.class,
            CheckCommand.class,
            RunCommand.class,
            SynthesizeCommand.class,
            ExportCommand.class,
            CompareCommand.class,
            CampaignCommand.class);

    private static final String WARM_UP = """
            {"plant": {"states": {"x": {}}, "inputs": {"u": {}}, "dynamics": {"x": "u"}},
             "limits": {"u": [-1, 1]}, "constraints": {"c": {"require": "x <= 1"}}}""";

    private Main() {}

    public static void main(String[] args) {
        warmUp();
        System.setProperty("picocli.converters.excludes", "java\\.(sql|time)\\..*");
        PrintWriter err = writer(System.err);
        // The logger prints to System.err, and has no working setting for the word that starts a warning.
        System.setErr(new PrintStream(System.err, true) {
            @Override
            public void println(String line) {
                err.println(String.valueOf(line).replaceFirst("^WARN ", "warning: "));
            }
        });
        System.exit(execute(writer(System.out), err, args));
    }

    /** Runs one command, and returns its exit code. */
    public static int execute(PrintWriter out, PrintWriter err, String... args) {
        CommandLine line = commandLine(args.length > 0 ? args[0] : "")
                .setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .registerConverter(Coupling.class, MasterOptions::parse)
                .setParameterExceptionHandler((e, arguments) -> misuse(e))
                .setExecutionExceptionHandler((e, command, parsed) -> report(e, err));
        try {
            return line.execute(args);
        } catch (OutOfMemoryError e) {
            err.println("error: Out of memory. Make the problem smaller, or give Java more with JAVA_OPTS=-Xmx8g.");
            return ExitCode.FAILED;
        } finally {
            out.flush();
            err.flush();
        }
    }

    /** Has the named command alone, if there is one: picocli takes some tenths of a second to inspect them all. */
    private static CommandLine commandLine(String name) {
        CommandLine line = new CommandLine(new Main());
        List<Class<?>> named = COMMANDS.stream()
                .filter(type -> type.getAnnotation(Command.class).name().equals(name))
                .toList();
        (named.isEmpty() ? COMMANDS : named).forEach(line::addSubcommand);
        return named.isEmpty() ? line.addSubcommand(CommandLine.HelpCommand.class) : line;
    }

    /** Loads the classes that read a problem, on a core that is idle while picocli starts. */
    private static void warmUp() {
        Thread thread = new Thread(() -> ProblemFile.parse(WARM_UP, ""), "warm-up");
        thread.setDaemon(true);
        thread.start();
    }

    private static int misuse(ParameterException e) {
        CommandLine command = e.getCommandLine();
        PrintWriter err = command.getErr();
        if (command.getParent() == null && command.getParseResult() != null && isBare(command.getParseResult())) {
            command.usage(err);
            return ExitCode.BAD_INPUT;
        }
        err.println("error: " + e.getMessage());
        if (command.getParent() == null && e instanceof UnmatchedArgumentException unknown) {
            Nearest.match(
                            unknown.getUnmatched().get(0),
                            command.getSubcommands().keySet())
                    .ifPresent(name -> err.println("Did you mean: ghjb " + name + "?"));
        } else {
            UnmatchedArgumentException.printSuggestions(e, err);
        }
        err.println("See " + command.getCommandSpec().qualifiedName() + " --help.");
        return ExitCode.BAD_INPUT;
    }

    private static boolean isBare(CommandLine.ParseResult parsed) {
        return parsed.originalArgs().isEmpty();
    }

    private static int report(Throwable failure, PrintWriter err) {
        if (failure instanceof CompletionException && failure.getCause() != null) {
            return report(failure.getCause(), err);
        }
        if (failure instanceof OutOfMemoryError e) {
            throw e;
        }
        if (ScratchFolder.isStopping()) {
            return ExitCode.FAILED;
        }
        if (failure instanceof GhjbException) {
            err.println("error: " + failure.getMessage());
            return failure instanceof BadInputException ? ExitCode.BAD_INPUT : ExitCode.FAILED;
        }
        err.println("error: ghjb has a bug. Please report it with the command, its files and this trace:");
        failure.printStackTrace(err);
        return ExitCode.FAILED;
    }

    /** In the terminal's encoding, except that plain ASCII, which is what no locale at all gives, becomes UTF-8. */
    private static PrintWriter writer(OutputStream stream) {
        Charset charset = System.console() != null ? System.console().charset() : StandardCharsets.UTF_8;
        return new PrintWriter(
                stream, true, charset.equals(StandardCharsets.US_ASCII) ? StandardCharsets.UTF_8 : charset);
    }
}

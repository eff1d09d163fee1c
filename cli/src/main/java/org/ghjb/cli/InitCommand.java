package org.ghjb.cli;

import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.ghjb.BadInputException;
import org.ghjb.internal.io.AtomicFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code ghjb init}. */
@Command(
        name = "init",
        description = "Writes a starter problem to NAME.json, with the JSON Schema beside it for your editor. It"
                + " overwrites nothing.",
        footer = "  ghjb init cart")
final class InitCommand implements Callable<Integer> {
    private static final String SCHEMA = "ghjb.schema.json";

    @Spec
    private CommandSpec command;

    @Parameters(index = "0", paramLabel = "NAME", description = "The problem's name.")
    private Path name;

    @Option(names = "--out", paramLabel = "DIR", description = "The folder to write to. Default: the working folder.")
    private Path folder = Path.of("");

    @Override
    public Integer call() {
        String last = name.getFileName() == null ? "" : name.getFileName().toString();
        if (last.matches("\\.*") || last.equals(SCHEMA) || SCHEMA.equals(last + ".json")) {
            throw new BadInputException("\"" + name + "\" cannot name a problem. Try: ghjb init cart");
        }
        Path file = folder.resolve(last.matches("(?is).+\\.jsonc?") ? name : name.resolveSibling(last + ".json"));
        if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
            throw new BadInputException(file + " exists already. Choose another name, or remove it.");
        }
        if (!Files.exists(file.resolveSibling(SCHEMA), LinkOption.NOFOLLOW_LINKS)) {
            copy(SCHEMA, file.resolveSibling(SCHEMA));
        }
        copy("starter.json", file);
        String argument = file.toString().contains(" ") ? "\"" + file + "\"" : file.toString();
        PrintWriter out = command.commandLine().getOut();
        out.println("Wrote " + file + ", a cart on a spring. Put your own equations in its place, then:");
        out.println("  ghjb check " + argument);
        out.println("  ghjb run " + argument);
        return ExitCode.DONE;
    }

    private static void copy(String resource, Path target) {
        AtomicFile.write(target, out -> {
            try (InputStream in = InitCommand.class.getResourceAsStream(resource)) {
                in.transferTo(out);
            }
        });
    }
}

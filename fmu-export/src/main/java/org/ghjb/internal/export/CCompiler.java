package org.ghjb.internal.export;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.ghjb.GhjbException;
import org.ghjb.internal.io.Failures;
import org.ghjb.internal.io.ScratchFolder;

/**
 * A C compiler that makes one platform's shared library. No command names a folder or lets a time stamp in, so the
 * same sources give the same bytes. Multiply-adds are not fused, so every platform rounds as Java does.
 *
 * @param command the program and its first arguments
 * @param arm whether this is the host's platform, on an ARM processor
 */
record CCompiler(List<String> command, Family family, Platform platform, boolean arm, Aim aim) {
    /** The kinds of command line. */
    enum Family {
        /** GCC, MinGW and Clang. */
        GNU,
        ZIG,
        MICROSOFT
    }

    /** What the library is for. */
    enum Aim {
        /** Fast code for any processor of the platform. */
        EXPORT,
        /** About half the time to compile, for code that takes about half as long again. */
        ONE_RUN,
        /** The least time to compile, for code that is several times slower. */
        FEW_STEPS,
        /** Fast code that never leaves this machine. */
        HERE
    }

    /** Full optimization takes over a minute per million characters of source, so longer sources get less, or none. */
    private static final int LONGEST_FOR_FULL = 270_000;

    private static final int LONGEST_FOR_O1 = 1_400_000;

    private static final int OUTPUT_LINES = 20;

    CCompiler with(Aim other) {
        return new CCompiler(command, family, platform, arm, other);
    }

    boolean optimizesFully(Sources sources) {
        return (aim == Aim.EXPORT || aim == Aim.HERE) && sources.length() <= LONGEST_FOR_FULL;
    }

    /** The library that the sources compile to. */
    byte[] build(Sources sources) {
        try (ScratchFolder folder = ScratchFolder.create()) {
            for (Map.Entry<String, String> file : sources.files().entrySet()) {
                Files.writeString(folder.path().resolve(file.getKey()), file.getValue());
            }
            List<byte[]> libraries = new ArrayList<>();
            for (List<String> line : commandLines(sources)) {
                run(line, folder.path());
                libraries.add(Files.readAllBytes(folder.path().resolve(platform.libraryName(sources.identifier()))));
            }
            return libraries.size() == 1 ? libraries.get(0) : UniversalBinary.of(libraries);
        } catch (IOException e) {
            throw new GhjbException(
                    "Cannot build the " + platform + " binary with " + command.get(0) + ": " + Failures.reason(e), e);
        }
    }

    /** One command for each part of the library. */
    List<List<String>> commandLines(Sources sources) {
        String library = platform.libraryName(sources.identifier());
        int level = sources.length() <= LONGEST_FOR_FULL ? 2 : sources.length() <= LONGEST_FOR_O1 ? 1 : 0;
        if (family == Family.MICROSOFT) {
            return List.of(line(
                    "/nologo /std:c11 /utf-8 /fp:precise /MT /LD /Brepro /O" + (level == 0 ? "d" : level),
                    sources.mainFile(),
                    "/Fe:" + library));
        }
        return targets().stream()
                .map(target -> line(
                        "-std=c99 -ffp-contract=off -fno-math-errno -shared",
                        optimization(sources, level),
                        target,
                        sources.mainFile(),
                        "-o " + library))
                .toList();
    }

    private String optimization(Sources sources, int level) {
        if (family == Family.GNU && level > 0 && (aim == Aim.ONE_RUN || aim == Aim.FEW_STEPS)) {
            return aim == Aim.ONE_RUN ? "-Og" : "-O0";
        }
        return level == 2 ? "-O3" : "-O" + level;
    }

    private List<String> targets() {
        if (family == Family.ZIG) {
            List<String> targets =
                    switch (platform) {
                        case LINUX64 -> List.of((arm ? "aarch64" : "x86_64") + "-linux-gnu.2.17");
                        case WIN64 -> List.of("x86_64-windows-gnu");
                        case DARWIN64 -> List.of("x86_64-macos.10.13", "aarch64-macos.11.0");
                    };
            return targets.stream()
                    .map(target -> "-s -fno-sanitize=undefined -target " + target)
                    .toList();
        }
        return List.of(
                switch (platform) {
                    case LINUX64 -> "-s -pipe -fPIC -DGHJB_OLD_GLIBC -Wl,--no-as-needed -lm";
                    case WIN64 -> "-s -static -Wl,--no-insert-timestamp";
                    case DARWIN64 -> "-arch x86_64 -arch arm64 -mmacosx-version-min=10.13";
                });
    }

    private List<String> line(String... arguments) {
        List<String> line = new ArrayList<>(command);
        line.addAll(List.of(String.join(" ", arguments).split(" ")));
        return line;
    }

    private void run(List<String> line, Path folder) throws IOException {
        Path log = folder.resolve("compiler.log");
        Process process = new ProcessBuilder(line)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            process.getOutputStream().close();
            if (process.waitFor() != 0) {
                String output = new String(Files.readAllBytes(log), Charset.defaultCharset())
                        .lines()
                        .limit(OUTPUT_LINES)
                        .collect(Collectors.joining("\n"));
                throw new GhjbException("The C compiler failed on the " + platform + " binary, with exit code "
                        + process.exitValue() + ":\n" + String.join(" ", line) + "\n" + output);
            }
        } catch (InterruptedException e) {
            process.descendants().forEach(ProcessHandle::destroy);
            process.destroy();
            Thread.currentThread().interrupt();
            throw new GhjbException("Interrupted while compiling the " + platform + " binary.", e);
        }
    }
}

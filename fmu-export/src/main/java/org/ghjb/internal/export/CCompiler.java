package org.ghjb.internal.export;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.ghjb.GhjbException;
import org.ghjb.internal.io.CacheEntry;
import org.ghjb.internal.io.Failures;
import org.ghjb.internal.io.ScratchFolder;
import org.slf4j.LoggerFactory;

/**
 * A C compiler that makes one platform's shared library. No command names a folder or lets a time stamp in, so the
 * same sources give the same bytes. Multiply-adds are not fused, so every platform rounds as Java does.
 *
 * @param command the program and its first arguments
 * @param processors those that the library is for
 */
record CCompiler(List<String> command, Family family, Platform platform, List<String> processors) {
    /** The kinds of command line. */
    enum Family {
        /** GCC, MinGW and Clang. */
        GNU,
        ZIG,
        MICROSOFT
    }

    /** Full optimization takes over a minute per million characters of source, so longer sources get less, or none. */
    private static final int LONGEST_FOR_FULL = 400_000;

    private static final int LONGEST_FOR_O1 = 1_400_000;

    private static final String CACHED = "binary-";

    /** Each start value makes another binary, so a script that sweeps one would fill the disk. */
    private static final int MOST_CACHED = 500;

    private static final int OUTPUT_LINES = 20;

    /** The library that the sources compile to. It comes from the cache if this very compiler has made it before. */
    byte[] build(Sources sources, Path cacheFolder) {
        return cached(commandLines(sources).toString() + sources.files(), cacheFolder, () -> compile(sources));
    }

    /** The library that this compiler has made by this recipe before, or else a new one. */
    byte[] cached(String recipe, Path cacheFolder, Supplier<byte[]> making) {
        CacheEntry entry = new CacheEntry(cacheFolder, CACHED + "%s." + platform, version() + recipe);
        return entry.read().orElseGet(() -> {
            byte[] library = making.get();
            try {
                entry.write(library);
                CacheEntry.keepNewest(cacheFolder, CACHED, MOST_CACHED);
            } catch (GhjbException e) {
                LoggerFactory.getLogger(CCompiler.class).debug("the binary is not cached", e);
            }
            return library;
        });
    }

    /** What changes with an update: the program's file, and its answer to --version, since it may wrap another. */
    private String version() {
        try {
            Path program = Path.of(command.get(0)).toRealPath();
            Process process = new ProcessBuilder(line("--version"))
                    .redirectErrorStream(true)
                    .start();
            process.getOutputStream().close();
            try (InputStream answer = process.getInputStream()) {
                return List.of(program, Files.size(program), Files.getLastModifiedTime(program))
                        + new String(answer.readAllBytes(), Charset.defaultCharset());
            }
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private byte[] compile(Sources sources) {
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
            throw failure(e);
        }
    }

    GhjbException failure(IOException e) {
        return new GhjbException(
                "Cannot build the " + platform + " binary with " + command.get(0) + ": " + Failures.reason(e), e);
    }

    /** One command for each part of the library. */
    List<List<String>> commandLines(Sources sources) {
        String library = platform.libraryName(sources.identifier());
        int level = level(sources.length());
        if (family == Family.MICROSOFT) {
            return List.of(line(
                    "/nologo /std:c11 /utf-8 /fp:precise /MT /LD /Brepro /O" + (level == 0 ? "d" : level),
                    platform.version().plainNames(),
                    sources.mainFile(),
                    "/Fe:" + library));
        }
        return targets().stream()
                .map(target -> line(
                        "-std=c99 -ffp-contract=off -fno-math-errno -shared",
                        level == 2 ? "-O3" : "-O" + level,
                        target,
                        platform.version().plainNames(),
                        sources.mainFile(),
                        "-o " + library))
                .toList();
    }

    /** The command that makes an object file, and where the compiler can, a report of its frames with the suffix .su. */
    List<String> objectCommandLine(String source, long length, String object) {
        return family == Family.MICROSOFT
                ? line("/nologo /std:c11 /utf-8 /c", source, "/Fo" + object)
                : line("-std=c99 -fstack-usage -fno-lto -O" + level(length), "-c", source, "-o", object);
    }

    private static int level(long length) {
        return length <= LONGEST_FOR_FULL ? 2 : length <= LONGEST_FOR_O1 ? 1 : 0;
    }

    private List<String> targets() {
        if (family == Family.ZIG) {
            return processors.stream()
                    .map(processor -> "-s -fno-sanitize=undefined -target " + processor
                            + switch (platform.os()) {
                                case LINUX -> "-linux-gnu.2.17";
                                case WINDOWS -> "-windows-gnu";
                                case DARWIN -> processor.equals(Platform.ARM) ? "-macos.11.0" : "-macos.10.13";
                            })
                    .toList();
        }
        return List.of(
                switch (platform.os()) {
                    case LINUX -> "-s -pipe -fPIC -DGHJB_OLD_GLIBC -Wl,--no-as-needed -lm";
                    case WINDOWS -> "-s -static -Wl,--no-insert-timestamp";
                    case DARWIN ->
                        "-arch " + String.join(" -arch ", processors).replace(Platform.ARM, "arm64")
                                + " -mmacosx-version-min=10.13";
                });
    }

    List<String> line(String... arguments) {
        List<String> line = new ArrayList<>(command);
        line.addAll(List.of(String.join(" ", arguments).split(" ")));
        return line;
    }

    void run(List<String> line, Path folder) throws IOException {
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

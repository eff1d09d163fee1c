package org.ghjb.internal.export;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.ghjb.internal.export.CCompiler.Family;
import org.ghjb.internal.export.Platform.Os;

/**
 * Finds a C compiler for each platform, by looking at files and without starting any. The host's own compiler comes
 * first, as it starts fastest, then a GCC for the other platform, then Zig. The variable {@code CC} overrides the search for the host.
 */
final class Toolchain {
    private final Map<String, String> environment = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final Optional<Platform> host;
    private final String processor;

    Toolchain(Map<String, String> environment, String osName, String architecture) {
        this.environment.putAll(environment);
        host = Platform.ofSystem(osName);
        processor = architecture.equals(Platform.ARM) ? Platform.ARM : Platform.INTEL;
    }

    static Toolchain ofHost() {
        return new Toolchain(System.getenv(), System.getProperty("os.name"), System.getProperty("os.arch"));
    }

    Optional<CCompiler> find(Platform platform) {
        if (isHost(platform) && !chosen().isEmpty()) {
            return chosenCommand().map(command -> compiler(command, platform));
        }
        List<String> names = new ArrayList<>();
        if (isHost(platform)) {
            names.addAll(platform.os() == Os.WINDOWS ? List.of("gcc", "clang", "cl") : List.of("cc", "gcc", "clang"));
        }
        if (platform.os() == Os.WINDOWS) {
            names.add("x86_64-w64-mingw32-gcc");
        } else if (platform.os() == Os.LINUX) {
            names.add(linuxGcc(platform));
        }
        // PyPI's package ziglang installs Zig under the second name.
        names.addAll(List.of("zig", "python-zig"));
        return names.stream()
                .flatMap(name -> locate(name).stream())
                .filter(program -> !isAppleInstaller(program))
                .findFirst()
                .map(program -> compiler(List.of(program), platform));
    }

    /** A compiler for any target at all: the host's, or one for ARM microcontrollers. */
    Optional<CCompiler> findAny() {
        return host.flatMap(this::find)
                .or(() -> locate("arm-none-eabi-gcc")
                        .map(program -> compiler(List.of(program), host.orElse(Platform.LINUX64))));
    }

    /** Why there is no compiler for the platform, and what to do about it. */
    String advice(Platform platform) {
        if (isHost(platform) && !chosen().isEmpty()) {
            return "CC is \"" + chosen() + "\", which is not a program. Correct it or unset it.";
        }
        String own =
                switch (platform.os()) {
                    case LINUX -> isHost(platform) ? "gcc, clang or " : linuxGcc(platform) + " or ";
                    case WINDOWS -> "MinGW-w64 or ";
                    case DARWIN -> isHost(platform) ? "Xcode's command line tools or " : "";
                };
        return "Install " + own + "Zig (pip install ziglang), and put it on the PATH.";
    }

    /** The processors that the platform's binary is for. FMI 2.0 has no folder for ARM, so an ARM Linux uses its own. */
    List<String> processors(Platform platform) {
        if (!platform.processor().isEmpty()) {
            return List.of(platform.processor());
        }
        return switch (platform.os()) {
            case LINUX -> List.of(runs(Os.LINUX) ? processor : Platform.INTEL);
            case WINDOWS -> List.of(Platform.INTEL);
            case DARWIN -> List.of(Platform.INTEL, Platform.ARM);
        };
    }

    /** Whether the host's own compiler builds for the platform. A Mac's builds for both processors. */
    boolean isHost(Platform platform) {
        return runs(platform.os())
                && (platform.os() != Os.LINUX || processors(platform).contains(processor));
    }

    private boolean runs(Os os) {
        return host.map(Platform::os).equals(Optional.of(os));
    }

    private String linuxGcc(Platform platform) {
        return processors(platform).get(0) + "-linux-gnu-gcc";
    }

    private String chosen() {
        return environment.getOrDefault("CC", "").strip();
    }

    /** CC is a program, whose path may hold spaces, or a program and its first arguments. */
    private Optional<List<String>> chosenCommand() {
        String[] words = chosen().split("\\s+");
        return locate(chosen())
                .map(List::of)
                .or(() -> locate(words[0])
                        .map(program -> Stream.concat(
                                        Stream.of(program), Arrays.stream(words).skip(1))
                                .toList()));
    }

    private CCompiler compiler(List<String> command, Platform platform) {
        String name = new File(command.get(0)).getName().toLowerCase(Locale.ROOT);
        Family family = name.matches("(python-)?zig(\\.exe)?")
                ? Family.ZIG
                : name.matches("(clang-)?cl(\\.exe)?") ? Family.MICROSOFT : Family.GNU;
        List<String> start = family == Family.ZIG && command.size() == 1 ? List.of(command.get(0), "cc") : command;
        return new CCompiler(start, family, platform, processors(platform));
    }

    private Optional<String> locate(String name) {
        boolean isPath = new File(name).getParent() != null;
        Stream<String> folders = isPath
                ? Stream.of("")
                : Arrays.stream(environment.getOrDefault("PATH", "").split(runs(Os.WINDOWS) ? ";" : ":"))
                        .map(folder -> folder.replace("\"", ""))
                        .filter(folder -> !folder.isEmpty());
        boolean needsSuffix = runs(Os.WINDOWS) && !name.toLowerCase(Locale.ROOT).endsWith(".exe");
        return folders.flatMap(folder -> program(folder, needsSuffix ? name + ".exe" : name).stream())
                .findFirst();
    }

    private static Optional<String> program(String folder, String name) {
        try {
            return Optional.of(Path.of(folder, name).toAbsolutePath())
                    .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
                    .map(Path::toString);
        } catch (InvalidPathException e) {
            return Optional.empty();
        }
    }

    /** A Mac without developer tools still has /usr/bin/cc, which only offers to install them. */
    private boolean isAppleInstaller(String program) {
        return runs(Os.DARWIN)
                && program.startsWith("/usr/bin/")
                && Stream.of(
                                "/var/db/xcode_select_link",
                                "/Library/Developer/CommandLineTools",
                                "/Applications/Xcode.app")
                        .noneMatch(tools -> Files.exists(Path.of(tools)));
    }
}

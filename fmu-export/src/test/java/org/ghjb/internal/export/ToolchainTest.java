package org.ghjb.internal.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ghjb.BadInputException;
import org.ghjb.GhjbException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every kind of host, played by a folder of shell scripts that are named like compilers. */
@DisabledOnOs(OS.WINDOWS)
class ToolchainTest {
    private static final Sources SOURCES = new Sources("m", new TreeMap<>(Map.of("m.c", "")));

    @TempDir
    Path folder;

    private String install(String programs) throws IOException {
        Path bin = Files.createDirectories(folder.resolve("my tools"));
        for (String name : programs.split(" ")) {
            Files.writeString(bin.resolve(name), "#!/bin/sh\necho 'math.h: no such file'\nexit 7\n")
                    .toFile()
                    .setExecutable(true);
        }
        return bin.toString();
    }

    private String command(Toolchain toolchain, Platform platform) {
        return toolchain
                .find(platform)
                .map(compiler -> compiler.commandLines(SOURCES).toString())
                .orElse("none");
    }

    @ParameterizedTest
    @CsvSource({
        "Linux, amd64, cc zig, LINUX64, /cc, -fPIC",
        "Linux, amd64, zig, LINUX64, '/zig, cc', x86_64-linux-gnu.2.17",
        "Linux, aarch64, zig, LINUX64, /zig, aarch64-linux-gnu.2.17",
        "Linux, amd64, cc zig x86_64-w64-mingw32-gcc, WIN64, mingw32-gcc, m.dll",
        "Linux, amd64, cc python-zig, DARWIN64, x86_64-macos, aarch64-macos",
        "Linux, amd64, cc, WIN64, none, none",
        "Windows 11, amd64, gcc.exe zig.exe, WIN64, /gcc.exe, --no-insert-timestamp",
        "Windows 11, amd64, cl.exe, WIN64, /cl.exe, /Fe:m.dll",
        "Windows 11, amd64, gcc.exe zig.exe, LINUX64, /zig.exe, m.so",
        "Mac OS X, aarch64, cc zig, DARWIN64, /cc, '-arch, x86_64, -arch, arm64'",
        "Mac OS X, aarch64, cc zig, LINUX64, /zig, x86_64-linux-gnu.2.17",
        "Linux, amd64, cc aarch64-linux-gnu-gcc zig, AARCH64_LINUX, aarch64-linux-gnu-gcc, FMI3_OVERRIDE",
        "Linux, amd64, cc, AARCH64_LINUX, none, none",
        "Linux, aarch64, cc zig, AARCH64_LINUX, /cc, -fPIC",
        "Linux, aarch64, cc zig, X86_64_LINUX, /zig, x86_64-linux-gnu.2.17",
        "Mac OS X, x86_64, cc, AARCH64_DARWIN, /cc, '-shared, -O3, -arch, arm64, -mmacosx'",
        "FreeBSD, amd64, cc, LINUX64, none, none"
    })
    void choosesACompilerThatCanMakeThePlatform(
            String os, String processor, String programs, Platform platform, String program, String argument)
            throws IOException {
        Map<String, String> environment = os.startsWith("Windows")
                ? Map.of("Path", "C:\\none;\"" + install(programs) + "\"")
                : Map.of("PATH", "/none:" + install(programs));
        assertThat(command(new Toolchain(environment, os, processor), platform)).contains(program, argument);
    }

    @Test
    void ccOverridesTheHostsCompilerOnly() throws IOException {
        String bin = install("cc clang zig");
        assertThat(command(linux(bin, "clang -m64"), Platform.LINUX64)).contains("/clang, -m64");
        assertThat(command(linux(bin, bin + "/clang"), Platform.LINUX64)).contains("my tools/clang, ");
        assertThat(command(linux(bin, "zig cc"), Platform.LINUX64)).contains("/zig, cc, -std", "gnu.2.17");
        assertThat(command(linux(bin, "clang"), Platform.WIN64)).contains("/zig");
        assertThat(linux(bin, "tcc").find(Platform.LINUX64)).isEmpty();
        assertThat(linux(bin, "tcc").advice(Platform.LINUX64)).contains("CC is \"tcc\"");
    }

    private static Toolchain linux(String path, String cc) {
        return new Toolchain(Map.of("PATH", path, "CC", cc), "Linux", "amd64");
    }

    @Test
    void aMissingCompilerIsNamedWithWhatToInstall() throws IOException {
        Set<Platform> wanted = Set.of(Platform.LINUX64, Platform.WIN64);
        Exporter exporter = new Exporter(linux(install("cc"), ""), FmiVersion.V2, wanted, folder);
        assertThat(exporter.platforms()).containsExactly(Platform.LINUX64);
        assertThatThrownBy(() -> exporter.requiring(wanted)).hasMessageContainingAll("win64", "MinGW", "Zig");
    }

    @Test
    void aFailingCompilerIsQuoted() throws IOException {
        Exporter exporter = new Exporter(linux(install("cc"), ""), FmiVersion.V2, List.of(Platform.LINUX64), folder);
        assertThatThrownBy(() -> exporter.system(Models.CART.plant(), Models.CART.controller()))
                .isInstanceOf(GhjbException.class)
                .hasMessageContainingAll("linux64", "exit code 7", "math.h: no such file");
    }

    @Test
    void aBinaryIsCompiledOnceForEachSourceCompilerAndFlags() throws IOException {
        String bin = install("cc");
        Files.writeString(Path.of(bin, "cc"), """
                #!/bin/sh
                for last; do :; done
                [ "$last" = --version ] && exec /bin/cat "$0.version"
                echo >>"$0.calls"
                echo library >"$last"
                """);
        Path calls = Path.of(bin, "cc.calls");
        Path cache = folder.resolve("cache");
        BiConsumer<String, Sources> build = (cc, sources) -> assertThat(
                        linux(bin, cc).find(Platform.LINUX64).orElseThrow().build(sources, cache))
                .asString()
                .isEqualTo("library\n");
        IntStream.range(0, 8).parallel().forEach(racer -> build.accept("cc", SOURCES));
        Files.writeString(calls, "");
        build.accept("cc", SOURCES);
        assertThat(calls).isEmptyFile();

        try (Stream<Path> entries = Files.list(cache)) {
            Path entry = entries.findAny().orElseThrow();
            Files.writeString(entry, Files.readString(entry).replace("library", "damaged"));
        }
        build.accept("cc", SOURCES);
        build.accept("cc -g", SOURCES);
        build.accept("cc", new Sources("m", new TreeMap<>(Map.of("m.c", " "))));
        Files.writeString(Path.of(bin, "cc.version"), "2");
        build.accept("cc", SOURCES);
        build.accept("cc", SOURCES);
        assertThat(calls).hasSize(4);
    }

    @Test
    void aMisspeltPlatformGetsTheNearest() {
        assertThat(Platform.parse(" Win64", FmiVersion.V2)).containsExactly(Platform.WIN64);
        assertThat(Platform.parse("darwin64", FmiVersion.V3))
                .containsExactly(Platform.X86_64_DARWIN, Platform.AARCH64_DARWIN);
        assertThatThrownBy(() -> Platform.parse("aarch64-linux", FmiVersion.V2)).hasMessageContaining("--fmi 3");
        assertThatThrownBy(() -> Platform.parse("linux46", FmiVersion.V2))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("linux64");
    }
}

package org.ghjb.internal.export;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.ghjb.GhjbException;
import org.ghjb.internal.export.CCompiler.Family;
import org.ghjb.internal.io.CacheEntry;

/**
 * Someone else's sources, to be made into a shared library for this machine.
 *
 * @param folder holds them and nothing else; the files and include folders are relative to it
 * @param definitions the value of each macro
 */
public record HostBuild(Path folder, List<String> files, List<String> includes, Map<String, String> definitions) {
    /** The macros go into this file, since they may be many and hold quotes. */
    private static final String DEFINITIONS = "definitions.h";

    /**
     * The library, from the cache if this compiler has made it before.
     *
     * @throws GhjbException if there is no compiler, or it fails
     */
    public byte[] library() throws IOException {
        Platform host = Platform.host().orElseThrow(() -> new GhjbException("FMI has no name for this system."));
        Toolchain toolchain = Toolchain.ofHost();
        CCompiler compiler = toolchain
                .find(host)
                .orElseThrow(() -> new GhjbException("No C compiler was found. " + toolchain.advice(host)));
        String library = host.libraryName("library");
        List<String> line = commandLine(compiler, library);
        Files.write(
                folder.resolve(DEFINITIONS),
                definitions.entrySet().stream()
                        .map(macro -> "#define " + macro.getKey() + " " + macro.getValue())
                        .toList());
        StringBuilder recipe = new StringBuilder(line.toString());
        try (Stream<Path> all = Files.walk(folder)) {
            for (Path file : all.filter(Files::isRegularFile).sorted().toList()) {
                recipe.append(List.of(folder.relativize(file), Files.size(file)));
                recipe.append(Files.readString(file, StandardCharsets.ISO_8859_1));
            }
        }
        return compiler.cached(recipe.toString(), CacheEntry.userFolder(), () -> {
            try {
                compiler.run(line, folder);
                return Files.readAllBytes(folder.resolve(library));
            } catch (IOException e) {
                throw compiler.failure(e);
            }
        });
    }

    private List<String> commandLine(CCompiler compiler, String library) {
        boolean microsoft = compiler.family() == Family.MICROSOFT;
        List<String> line = new ArrayList<>(compiler.command());
        line.addAll(
                microsoft
                        ? List.of("/nologo", "/O2", "/MT", "/LD", "/Fe:" + library)
                        // Exporters count on the common symbols of older compilers, and their warnings would bury an
                        // error.
                        : List.of("-O2", "-ffp-contract=off", "-fcommon", "-w", "-fPIC", "-shared", "-o", library));
        includes.forEach(include -> line.add("-I" + include));
        line.addAll(microsoft ? List.of("/FI" + DEFINITIONS, "-I.") : List.of("-include", DEFINITIONS));
        line.addAll(files);
        if (!microsoft) {
            line.add("-lm");
            if (files.stream().anyMatch(file -> !file.endsWith(".c"))) {
                line.add("-lstdc++");
            }
        }
        return line;
    }
}

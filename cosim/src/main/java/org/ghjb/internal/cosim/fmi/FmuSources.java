package org.ghjb.internal.cosim.fmi;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.ghjb.BadInputException;
import org.ghjb.GhjbException;
import org.ghjb.internal.export.HostBuild;
import org.ghjb.internal.io.ScratchFolder;

/**
 * Compiles an FMU's sources for this machine. The files, definitions and include folders are those that it lists. Its
 * own build scripts and compiler options are not used.
 */
final class FmuSources {
    private static final String BUILD_DESCRIPTION = FmuArchive.SOURCES + "buildDescription.xml";
    private static final String HEADERS = "standard";
    private static final Pattern INCLUDE = Pattern.compile("#\\s*include\\s*[\"<](?:[^\">]*/)?([^\">]+)[\">]");

    private final FmuArchive archive;
    private final ImportedDescription description;
    private final Path folder;
    private final List<String> files = new ArrayList<>();
    private final List<String> includes = new ArrayList<>(List.of(inSources(""), inSources("include")));
    private final Map<String, String> definitions = new LinkedHashMap<>();

    private FmuSources(FmuArchive archive, Path folder) {
        this.archive = archive;
        this.folder = folder;
        description = archive.description();
    }

    static byte[] compile(FmuArchive archive) throws IOException {
        try (ScratchFolder scratch = ScratchFolder.create()) {
            archive.unpack(scratch.path(), name -> name.startsWith(FmuArchive.SOURCES));
            HostBuild build = new FmuSources(archive, scratch.path()).plan();
            try {
                return build.library();
            } catch (GhjbException e) {
                throw new BadInputException(
                        archive.file() + ": it has no binary that runs on this machine, and its sources cannot be"
                                + " compiled. " + e.getMessage(),
                        e);
            }
        }
    }

    static boolean isCode(String name) {
        return name.matches("(?s).*\\.(c|cc|cpp|cxx)");
    }

    private HostBuild plan() throws IOException {
        readBuildDescription();
        if (files.isEmpty()) {
            description.sourceFiles().forEach(name -> files.add(inSources(name)));
        }
        files.removeIf(name -> !isCode(name));
        if (files.isEmpty()) {
            files.addAll(notIncluded());
        }
        for (String name : files) {
            if (!archive.files().contains(name)) {
                throw new BadInputException(archive.file() + ": it lists the source file " + name + ", which it lacks");
            }
        }
        addStandardHeaders();
        return new HostBuild(folder, files, includes, definitions);
    }

    private void readBuildDescription() throws IOException {
        if (!archive.files().contains(BUILD_DESCRIPTION)) {
            return;
        }
        Xml root;
        try (InputStream xml = Files.newInputStream(folder.resolve(BUILD_DESCRIPTION))) {
            root = Xml.parse(xml, archive.file() + ": " + BUILD_DESCRIPTION);
        }
        Optional<Xml> configuration = root.all("BuildConfiguration").stream()
                .filter(it -> !it.has("platform") || it.text("platform").equals(Dialect.THREE.platform()))
                .max(Comparator.comparing((Xml it) -> it.text("modelIdentifier").equals(description.modelIdentifier()))
                        .thenComparing(it -> it.has("platform")));
        for (Xml set : configuration.map(it -> it.all("SourceFileSet")).orElse(List.of())) {
            set.all("SourceFile").forEach(file -> files.add(inSources(file.text("name"))));
            set.all("IncludeDirectory").forEach(directory -> includes.add(inSources(directory.text("name"))));
            set.all("PreprocessorDefinition").stream()
                    .filter(macro -> !macro.flag("optional"))
                    .forEach(macro ->
                            definitions.put(macro.text("name"), macro.has("value") ? macro.text("value") : "1"));
        }
    }

    /** For an FMU that lists no files: those that no other includes. */
    private List<String> notIncluded() throws IOException {
        List<String> code = archive.files().stream()
                .filter(name -> name.startsWith(FmuArchive.SOURCES) && isCode(name))
                .toList();
        Set<String> included = new HashSet<>();
        for (String name : code) {
            INCLUDE.matcher(Files.readString(folder.resolve(name), StandardCharsets.ISO_8859_1))
                    .results()
                    .forEach(include -> included.add(include.group(1)));
        }
        return code.stream()
                .filter(name -> !included.contains(name.substring(name.lastIndexOf('/') + 1)))
                .toList();
    }

    /** The standard leaves its headers to the importer. They come last, so that an FMU's own copies win. */
    private void addStandardHeaders() throws IOException {
        Dialect dialect = description.dialect();
        String name = dialect.named("Functions.h");
        String header;
        try (InputStream in = FmuSources.class.getResourceAsStream(name)) {
            header = new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
        Path headers = Files.createDirectory(folder.resolve(HEADERS));
        Files.writeString(headers.resolve(name), header);
        for (String part : List.of("FunctionTypes.h", "TypesPlatform.h", "PlatformTypes.h")) {
            Files.writeString(headers.resolve(dialect.named(part)), "#include \"" + name + "\"\n");
        }
        // The FMU SDK's template needs this macro, and includes this header of Windows on every system.
        definitions.putIfAbsent("FMI_COSIMULATION", "");
        Files.writeString(
                headers.resolve("minmax.h"),
                "#define max(a, b) ((a) > (b) ? (a) : (b))\n#define min(a, b) ((a) < (b) ? (a) : (b))\n");
        includes.add(HEADERS);
        // A source FMU puts its identifier before each function's name. A library must not, and not all can be asked.
        definitions.put(dialect.named("_OVERRIDE_FUNCTION_PREFIX").toUpperCase(Locale.ROOT), "1");
        if (description.modelIdentifier().matches("[A-Za-z_]\\w*")) {
            dialect.functions()
                    .forEach(function -> definitions.put(description.modelIdentifier() + "_" + function, function));
        }
    }

    private static String inSources(String name) {
        return FmuArchive.SOURCES + name.replace('\\', '/').replaceFirst("^\\./", "");
    }
}

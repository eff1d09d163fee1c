package org.ghjb.internal.export;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Collection;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.ghjb.GhjbException;
import org.ghjb.internal.block.Blueprint;
import org.ghjb.internal.io.CacheEntry;

/**
 * Makes blueprints into FMUs: sources, a documentation page, and a binary for each of its platforms. The same blueprint
 * and compilers give the same bytes. Several threads may use one exporter at once.
 */
public final class Exporter {
    private final Toolchain toolchain;
    private final Path cacheFolder;
    private final FmiVersion version;
    private final Map<Platform, CCompiler> compilers = new EnumMap<>(Platform.class);

    /** For those of the version's platforms that have a compiler. */
    Exporter(Toolchain toolchain, FmiVersion version, Collection<Platform> platforms, Path cacheFolder) {
        this.toolchain = toolchain;
        this.version = version;
        this.cacheFolder = cacheFolder;
        platforms.forEach(platform -> toolchain.find(platform).ifPresent(found -> compilers.put(platform, found)));
    }

    private Exporter(FmiVersion version, Collection<Platform> platforms) {
        this(Toolchain.ofHost(), version, platforms, CacheEntry.userFolder());
    }

    /** FMI 2.0 for this machine, or for sources only if it has no C compiler. */
    public static Exporter forHost() {
        return forHost(FmiVersion.V2);
    }

    public static Exporter forHost(FmiVersion version) {
        return new Exporter(
                version,
                Platform.of(version).stream().filter(Toolchain.ofHost()::isHost).toList());
    }

    /** For every platform that this machine can compile for, which may be none. */
    public static Exporter forEveryPlatform(FmiVersion version) {
        return new Exporter(version, Platform.of(version));
    }

    /**
     * For exactly the platforms that the user named.
     *
     * @throws GhjbException if one is unknown or has no compiler
     */
    public static Exporter forPlatforms(FmiVersion version, List<String> names) {
        Set<Platform> platforms = names.stream()
                .flatMap(name -> Platform.parse(name, version).stream())
                .collect(Collectors.toSet());
        return new Exporter(version, platforms).requiring(platforms);
    }

    Exporter requiring(Set<Platform> platforms) {
        for (Platform platform : Platform.values()) {
            if (platforms.contains(platform) && !compilers.containsKey(platform)) {
                throw new GhjbException("No C compiler for " + platform + " was found. " + advice(platform));
            }
        }
        return this;
    }

    /** The platforms that get a binary, in a fixed order. With none, the FMUs are source-only. */
    public List<Platform> platforms() {
        return List.copyOf(compilers.keySet());
    }

    /** A sentence on how to get a compiler for a platform that has none. */
    public String advice(Platform platform) {
        return toolchain.advice(platform);
    }

    /** The content of the block's .fmu file. */
    public byte[] fmu(Blueprint blueprint) {
        Sources draft = Sources.of(blueprint, version);
        ModelDescription description = new ModelDescription(blueprint, draft, version);
        String guid = guid(draft, description);
        Sources sources = draft.withGuid(guid);

        Map<String, CompletableFuture<byte[]>> binaries = new LinkedHashMap<>();
        compilers.forEach((platform, compiler) -> binaries.put(
                "binaries/" + platform + "/" + platform.libraryName(sources.identifier()),
                start(() -> compiler.build(sources, cacheFolder))));
        Archive archive = new Archive()
                .add("modelDescription.xml", description.toXml(guid))
                .add("documentation/index.html", DocumentationPage.of(blueprint, sources, version));
        sources.files().forEach((name, text) -> archive.add("sources/" + name, text));
        if (version == FmiVersion.V3) {
            archive.add("sources/buildDescription.xml", description.buildXml());
        }
        awaitAll(binaries.values());
        binaries.forEach((path, binary) -> archive.add(path, binary.join()));
        return archive.toBytes();
    }

    /** The contents of plant.fmu, controller.fmu and system.ssp, by those names. */
    public Map<String, byte[]> system(Blueprint plant, Blueprint controller) {
        CompletableFuture<byte[]> plantFmu = start(() -> fmu(plant));
        CompletableFuture<byte[]> controllerFmu = start(() -> fmu(controller));
        awaitAll(List.of(plantFmu, controllerFmu));
        Archive ssp = new Archive()
                .add("SystemStructure.ssd", SystemStructure.of(plant, controller, version))
                .add(SystemStructure.source(plant), plantFmu.join())
                .add(SystemStructure.source(controller), controllerFmu.join());
        Map<String, byte[]> files = new LinkedHashMap<>();
        files.put("plant.fmu", plantFmu.join());
        files.put("controller.fmu", controllerFmu.join());
        files.put("system.ssp", ssp.toBytes());
        return files;
    }

    /** A hash of the content, so that it changes whenever the content does: importers cache binaries by it. */
    private static String guid(Sources sources, ModelDescription description) {
        String content = description.toXml("") + String.join("", sources.files().values());
        return "{" + UUID.nameUUIDFromBytes(content.getBytes(StandardCharsets.UTF_8)) + "}";
    }

    /** The work is mostly waiting for a compiler, so it gets a thread of its own. */
    private static CompletableFuture<byte[]> start(Supplier<byte[]> work) {
        return CompletableFuture.supplyAsync(work, task -> new Thread(task, "export").start());
    }

    /** Waits for all, so that no compiler outlives a failure, and then throws what one of them threw. */
    private static void awaitAll(Collection<CompletableFuture<byte[]>> results) {
        try {
            CompletableFuture.allOf(results.toArray(CompletableFuture<?>[]::new))
                    .join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }
}

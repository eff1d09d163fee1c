package org.ghjb.internal.controller.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.ghjb.internal.controller.value.Regulators.hovercraft;
import static org.ghjb.internal.controller.value.Regulators.problem;
import static org.ghjb.internal.controller.value.Regulators.synthesize;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.ghjb.internal.controller.problem.Problem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ValueCacheTest {
    private static final String GALERKIN = "'value': {'method': 'galerkin'}";

    @TempDir
    Path cache;

    private Path onlyEntry() throws IOException {
        try (Stream<Path> files = Files.list(cache)) {
            List<Path> entries = files.filter(
                            file -> !file.getFileName().toString().startsWith("trial-"))
                    .toList();
            assertThat(entries).hasSize(1);
            return entries.get(0);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'parameters': {'vMax': 2}, 'constraints': {'speed': {'require': 'v <= vMax'}}",
                "'limits': {'u': [-1, 1]}, 'name': 'other', 'run': {'stop': 3}",
                "'parameters': {'target': 4}, 'cost': {'error': {'p': 'p - target'}, 'rule': 'trapezoid'}",
                "'operatingPoint': {'state': {'p': 4}}",
                "'parameters': {'weight': 1}, 'cost': {'Q': 'weight'}"
            })
    void whatDoesNotDetermineTheValueReusesIt(String change) {
        Synthesis first = synthesize(hovercraft(GALERKIN), cache);
        Synthesis second = synthesize(hovercraft(GALERKIN + ", " + change), cache);
        assertThat(first.cached()).isFalse();
        assertThat(second.cached()).isTrue();
        assertThat(second.value()).isEqualTo(first.value());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                GALERKIN + ", 'parameters': {'mass': 1.0000001}",
                GALERKIN + ", 'cost': {'Q': [1, 2]}",
                GALERKIN + ", 'cost': {'R': 2}",
                GALERKIN + ", 'cost': {'states': ['v', 'p']}",
                "'value': {'method': 'riccati'}",
                "'value': {'method': 'galerkin', 'degrees': [2, 4]}",
                "'value': {'method': 'galerkin', 'domain': [-1, 2]}",
                "'value': {'method': 'galerkin', 'initialPolicy': {'u': '-p - v'}}"
            })
    void whatDeterminesTheValueDoesNot(String changed) {
        synthesize(hovercraft(GALERKIN), cache);
        assertThat(synthesize(hovercraft(changed), cache).cached()).isFalse();
    }

    @Test
    void aDamagedEntryIsRebuilt() throws IOException {
        Problem problem = hovercraft(GALERKIN);
        Synthesis first = synthesize(problem, cache);
        Path entry = onlyEntry();
        String sound = Files.readString(entry);
        for (String damaged : List.of("", "\0\0\0", sound.substring(0, 200), sound.replace("1.732", "1.132"))) {
            Files.writeString(entry, damaged);
            Synthesis rebuilt = synthesize(problem, cache);
            assertThat(rebuilt.cached()).isFalse();
            assertThat(rebuilt.json()).isEqualTo(first.json());
            assertThat(entry).hasContent(sound);
        }
    }

    @Test
    void runsCanShareIt() throws IOException {
        Problem problem = hovercraft(GALERKIN);
        List<CompletableFuture<Synthesis>> runs = Stream.generate(() -> CompletableFuture.supplyAsync(
                        () -> synthesize(problem, cache), task -> new Thread(task).start()))
                .limit(6)
                .toList();
        for (CompletableFuture<Synthesis> run : runs) {
            assertThat(run.join().warnings()).isEmpty();
            assertThat(run.join().json()).isEqualTo(runs.get(0).join().json());
        }
        assertThat(onlyEntry()).exists();
        assertThat(synthesize(problem, cache).json())
                .isEqualTo(runs.get(0).join().json());
    }

    @Test
    void aFolderThatCannotBeWrittenIsOnlyAWarning() throws IOException {
        Path inTheWay = Files.createFile(cache.resolve("file"));
        Synthesis found = synthesize(hovercraft(GALERKIN), inTheWay);
        assertThat(found.warnings()).singleElement().asString().contains("not cached", "GHJB_CACHE");
    }
}

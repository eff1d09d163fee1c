package org.ghjb.internal.cosim.fmi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.ghjb.internal.block.Block;
import org.ghjb.internal.block.Blueprint;
import org.ghjb.internal.cosim.Problems;
import org.ghjb.internal.cosim.master.Coupling;
import org.ghjb.internal.cosim.master.Master;
import org.ghjb.internal.cosim.master.Settings;
import org.ghjb.internal.cosim.master.Summary;
import org.ghjb.internal.cosim.setup.Plants;
import org.ghjb.internal.cosim.setup.Setup;
import org.ghjb.internal.export.Exporter;
import org.ghjb.internal.export.FmiVersion;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MixedUnitsTest {
    /** A filter with a parameter that is an FMU input, a scheduled plant, gain and switch, and an unsafe stretch. */
    private static final String PROBLEM = """
            'plant': 'hovercraft', 'parameters': {'vMax': {'value': 1, 'input': true}}, 'limits': {'u': [-1, 1]},
            'constraints': {'speed': {'require': '-vMax <= v <= vMax', 'alpha': 10}},
            'controller': {'filter': {'nominal': {'u': '2 * cos(time / 2) - v'}}},
            'run': {'stop': 8, 'schedule': {'vMax': '1 + time / 20', 'mass': [{'at': 1.25, 'value': 0.8}],
                    'speed.alpha': [{'at': 1, 'value': 3}],
                    'speed.enabled': [{'at': 4, 'value': false}, {'at': 7, 'value': true}]}}""";

    @TempDir
    private Path folder;

    @Test
    void fmusAndJavaUnitsGiveOneResultInAnyMix() throws IOException {
        Setup setup = Problems.setup(PROBLEM);
        Blueprint controller = Problems.controller(setup);
        try (Plants source = setup.plants(setup.experiment(1));
                LoadedFmu controllerFmu = new LoadedFmu(export(controller))) {
            List<Block> plants = List.of(source.create(), source.load(export(setup.plant())));
            List<Block> controllers = List.of(controller.instantiate(), controllerFmu.instantiate());
            for (Coupling coupling : Coupling.values()) {
                List<Summary> runs = plants.stream()
                        .flatMap(plant -> controllers.stream()
                                .map(unit -> new Master(setup.experiment(1), plant, unit, coupling)))
                        .map(master -> master.run(Settings.NONE))
                        .toList();
                Summary inProcess = runs.get(0);
                assertThat(inProcess.warnings()).anyMatch(warning -> warning.startsWith("The controller, first at"));
                assertThat(runs).allSatisfy(run -> {
                    assertThat(run.cost()).isCloseTo(inProcess.cost(), within(1e-9));
                    assertThat(run.infeasibleSteps()).isEqualTo(inProcess.infeasibleSteps());
                    assertThat(run.warnings()).isEqualTo(inProcess.warnings());
                });
            }
        }
    }

    @Test
    void anExportedFmi3PlantCanBeSwappedIn() throws IOException {
        Setup own = Problems.setup(PROBLEM);
        Path fmu = Files.write(
                folder.resolve("plant.fmu"), Exporter.forHost(FmiVersion.V3).fmu(own.plant()));
        Summary swapped = Problems.run(new Setup(Problems.file(PROBLEM), List.of(), Optional.of(fmu)));
        assertThat(swapped.pointsPerHold()).hasValue(10);
        assertThat(swapped.cost()).isCloseTo(Problems.run(own).cost(), withinPercentage(0.1));
    }

    private FmuArchive export(Blueprint unit) throws IOException {
        return FmuArchive.read(
                Files.write(folder.resolve(unit.kind()), Exporter.forHost().fmu(unit)));
    }
}

package org.ghjb.internal.cosim.fmi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.ghjb.internal.block.Block;
import org.ghjb.internal.block.Blueprint;
import org.ghjb.internal.cosim.Problems;
import org.ghjb.internal.cosim.master.Coupling;
import org.ghjb.internal.cosim.master.Master;
import org.ghjb.internal.cosim.master.Settings;
import org.ghjb.internal.cosim.master.Summary;
import org.ghjb.internal.cosim.setup.Setup;
import org.ghjb.internal.export.Exporter;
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
        try (LoadedFmu plantFmu = load(setup.plant());
                LoadedFmu controllerFmu = load(controller)) {
            List<Block> plants = List.of(setup.plant().instantiate(), plantFmu.instantiate());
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

    private LoadedFmu load(Blueprint unit) throws IOException {
        return new LoadedFmu(FmuArchive.read(
                Files.write(folder.resolve(unit.kind()), Exporter.forHost().fmu(unit))));
    }
}

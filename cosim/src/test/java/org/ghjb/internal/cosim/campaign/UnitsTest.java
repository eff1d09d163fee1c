package org.ghjb.internal.cosim.campaign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.ghjb.internal.cosim.Problems.hovercraft;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.ghjb.internal.block.Blueprint;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.cosim.Problems;
import org.ghjb.internal.cosim.Table;
import org.ghjb.internal.cosim.master.Coupling;
import org.ghjb.internal.cosim.master.Experiment;
import org.ghjb.internal.cosim.master.Master;
import org.ghjb.internal.cosim.master.Settings;
import org.ghjb.internal.cosim.setup.Plants;
import org.ghjb.internal.cosim.setup.Setup;
import org.ghjb.internal.export.Exporter;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Compiled units give the runs that the Java twins do. No problem here has a function that the two round differently. */
class UnitsTest {
    @Test
    void withParametersThatChange() {
        assertSameRuns(Problems.setup(hovercraft("")
                .replace(
                        "'run': {",
                        "'run': {'schedule': {'vMax': [{'at': 2, 'value': 1.5}], 'mass': [{'at': 3, 'value': 2}]}, ")));
    }

    @Test
    void withAPlantThatRunsAway() {
        assertSameRuns(Problems.setup("""
                'plant': {'states': {'v': {}, 'z': {}}, 'inputs': {'u': {}}, 'dynamics': {'v': 'u', 'z': 'z^3 - z'}},
                'constraints': {'low': {'require': 'v + z <= 5'}}, 'run': {'initial': {'z': 1.5}},"""));
    }

    @ParameterizedTest
    @Tag("slow")
    @ValueSource(strings = {"hovercraft-swap", "spacecraft-wheels", "geofence"})
    void onAnExample(String name) {
        ProblemFile file = ProblemFile.read(Path.of("../cosim-config", name + ".json"));
        assertSameRuns(new Setup(file, List.of(), Optional.empty()));
    }

    @Test
    void aShortCampaignCompilesNothing() {
        Setup setup = Problems.setup(hovercraft(""));
        List<String> warnings = new ArrayList<>();
        try (Units units = Units.fastest(setup, Problems.controller(setup), 6000, warnings::add)) {
            assertThat(units.areCompiled()).isFalse();
            assertThat(warnings).isEmpty();
        }
    }

    private static void assertSameRuns(Setup setup) {
        Blueprint controller = Problems.controller(setup);
        try (Units compiled = Units.compiled(setup, controller, Exporter.forHost())) {
            assertThat(runs(setup, compiled))
                    .usingRecursiveComparison()
                    .withComparatorForType(Double::compare, Double.class)
                    .isEqualTo(runs(setup, Units.inProcess(setup, controller)));
        }
    }

    /** The summary and the trajectory under each coupling, and again on the same units. */
    private static List<Object> runs(Setup setup, Units units) {
        Experiment experiment = setup.experiment(1);
        List<Object> results = new ArrayList<>();
        try (Plants plants = units.plants(experiment)) {
            for (Coupling coupling : Coupling.values()) {
                Master master = new Master(experiment, plants.create(), units.controller(), coupling).untimed();
                Table table = new Table();
                results.addAll(List.of(master.run(Settings.NONE), master.run(Settings.NONE, table), table));
            }
        }
        return results;
    }
}

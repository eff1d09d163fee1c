package org.ghjb.benchmarks;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.ghjb.internal.block.Block;
import org.ghjb.internal.block.Blueprint;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.controller.online.ControllerBlueprint;
import org.ghjb.internal.controller.online.ControllerPorts;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.value.Synthesis;
import org.ghjb.internal.controller.value.ValueFunction;
import org.ghjb.internal.cosim.master.Coupling;
import org.ghjb.internal.cosim.master.Experiment;
import org.ghjb.internal.cosim.master.Master;
import org.ghjb.internal.cosim.master.Settings;
import org.ghjb.internal.plants.PlantBlueprint;

/** An example's controller, and the state, or the readings, at the start of each step of its run. */
record RecordedRun(Path file, Problem problem, ValueFunction value, Blueprint controller, List<double[]> states) {
    static RecordedRun of(String example) {
        return of(Path.of("cosim-config", example + ".json"));
    }

    static RecordedRun of(Path file) {
        Problem problem = ProblemFile.read(file).problem();
        ValueFunction value = Synthesis.of(problem, file.toString()).value();
        Blueprint controller = ControllerBlueprint.of(problem, Optional.of(value));
        Block plant = PlantBlueprint.of(
                        problem.plant(),
                        problem.sensing().sensors(),
                        problem.run().initial(),
                        controller.step(),
                        controller.stop())
                .instantiate();
        Master master = new Master(Experiment.of(problem), plant, controller.instantiate(), Coupling.JACOBI);
        int n = new ControllerPorts(problem).measurements;
        int first = master.columns().stream()
                .map(Port::name)
                .toList()
                .indexOf(controller.ports().get(0).name());
        List<double[]> states = new ArrayList<>();
        master.run(Settings.NONE, row -> states.add(Arrays.copyOfRange(row, first, first + n)));
        return new RecordedRun(file, problem, value, controller, states.subList(0, states.size() - 1));
    }
}

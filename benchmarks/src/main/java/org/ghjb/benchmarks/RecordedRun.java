package org.ghjb.benchmarks;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.ghjb.internal.block.Block;
import org.ghjb.internal.block.Blueprint;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.controller.online.ControllerBlueprint;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.value.Synthesis;
import org.ghjb.internal.controller.value.ValueFunction;
import org.ghjb.internal.cosim.master.Coupling;
import org.ghjb.internal.cosim.master.Experiment;
import org.ghjb.internal.cosim.master.Master;
import org.ghjb.internal.cosim.master.Settings;
import org.ghjb.internal.plants.PlantBlueprint;

/** An example's controller, and the state at the start of each step of its run. */
record RecordedRun(Path file, Problem problem, ValueFunction value, Blueprint controller, List<double[]> states) {
    static RecordedRun of(String example) {
        Path file = Path.of("cosim-config", example + ".json");
        Problem problem = ProblemFile.read(file).problem();
        ValueFunction value = Synthesis.of(problem, file.toString()).value();
        Blueprint controller = ControllerBlueprint.of(problem, Optional.of(value));
        Block plant = PlantBlueprint.of(problem.plant(), problem.run().initial(), controller.step(), controller.stop())
                .instantiate();
        int n = problem.plant().x().size();
        List<double[]> states = new ArrayList<>();
        new Master(Experiment.of(problem), plant, controller.instantiate(), Coupling.JACOBI)
                .run(Settings.NONE, row -> states.add(Arrays.copyOfRange(row, 1, 1 + n)));
        return new RecordedRun(file, problem, value, controller, states.subList(0, states.size() - 1));
    }
}

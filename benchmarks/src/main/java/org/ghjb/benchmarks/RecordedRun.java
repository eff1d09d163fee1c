package org.ghjb.benchmarks;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.ghjb.block.Block;
import org.ghjb.block.Blueprint;
import org.ghjb.controller.file.ProblemFile;
import org.ghjb.controller.online.ControllerBlueprint;
import org.ghjb.controller.problem.Problem;
import org.ghjb.controller.value.Synthesis;
import org.ghjb.controller.value.ValueFunction;
import org.ghjb.cosim.master.Coupling;
import org.ghjb.cosim.master.Experiment;
import org.ghjb.cosim.master.Master;
import org.ghjb.cosim.master.Settings;
import org.ghjb.plants.PlantBlueprint;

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

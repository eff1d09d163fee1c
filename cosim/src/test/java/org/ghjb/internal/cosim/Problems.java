package org.ghjb.internal.cosim;

import java.util.List;
import java.util.Optional;
import org.ghjb.internal.block.Block;
import org.ghjb.internal.block.Blueprint;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.controller.value.Synthesis;
import org.ghjb.internal.cosim.master.Coupling;
import org.ghjb.internal.cosim.master.Experiment;
import org.ghjb.internal.cosim.master.Master;
import org.ghjb.internal.cosim.master.Observer;
import org.ghjb.internal.cosim.master.Settings;
import org.ghjb.internal.cosim.master.Summary;
import org.ghjb.internal.cosim.setup.Plants;
import org.ghjb.internal.cosim.setup.Setup;

/** Problems for tests, written with single quotes in place of JSON's double ones. */
public final class Problems {
    private Problems() {}

    public static ProblemFile file(String members) {
        return ProblemFile.parse("{" + members.replace('\'', '"') + "}", "test.json");
    }

    public static Setup setup(String members, String... assignments) {
        return new Setup(file(members), List.of(assignments), Optional.empty());
    }

    /** The paper's hovercraft, which starts at p = 10, and these further members. */
    public static String hovercraft(String more) {
        return """
                'plant': 'hovercraft', 'parameters': {'vMax': 1}, 'cost': {'rule': 'rectangle'}, 'limits': {'u': [-1, 1]},
                'constraints': {'speed': {'require': '-vMax <= v <= vMax', 'alpha': 10}},
                'run': {'initial': {'p': 10}},""" + more;
    }

    public static Blueprint controller(Setup setup) {
        return setup.controller(Optional.of(setup.problem())
                .filter(problem -> problem.controller().filter().isEmpty())
                .map(problem -> Synthesis.of(problem, "test.json").value()));
    }

    /** Runs the problem's own controller in process, under the Jacobi master. */
    public static Summary run(Setup setup, Observer... observers) {
        Blueprint controller = controller(setup);
        return run(setup, controller.instantiate(controller.program().interpret()), Coupling.JACOBI, observers);
    }

    public static Summary run(Setup setup, Block controller, Coupling coupling, Observer... observers) {
        Experiment experiment = setup.experiment(1);
        try (Plants plants = setup.plants(experiment)) {
            return new Master(experiment, plants.create(), controller, coupling).run(Settings.NONE, observers);
        }
    }
}

package org.ghjb.internal.export;

import java.util.Optional;
import org.ghjb.internal.block.Blueprint;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.controller.online.ControllerBlueprint;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.plants.PlantBlueprint;

/** The blocks of a small problem. Its controller is a safety filter, which needs no synthesis. */
record Models(Blueprint plant, Blueprint controller) {
    static final Models CART = of("""
            {"name": "cart",
             "plant": {"name": "cart",
                       "states": {"p": {"unit": "m"}, "v": {"unit": "m/s"}},
                       "inputs": {"u": {"unit": "N"}},
                       "parameters": {"mass": {"value": 1, "unit": "kg"}},
                       "dynamics": {"p": "v", "v": "u / mass"}},
             "parameters": {"vMax": {"value": 1, "input": true},
                            "slope": {"value": 0, "unit": "rad"},
                            "load": {"value": 2, "unit": "crates"}},
             "limits": {"u": [-5, 5]},
             "constraints": {"speed": {"require": "v <= vMax", "alpha": 2}},
             "controller": {"filter": true},
             "run": {"initial": {"p": 10}, "step": 0.1, "stop": 20}}
            """);

    static Models of(String json) {
        Problem problem = ProblemFile.parse(json, "test.json").problem();
        return new Models(
                PlantBlueprint.of(
                        problem.plant(),
                        problem.sensing().sensors(),
                        problem.run().initial(),
                        problem.run().step(),
                        problem.run().stop()),
                ControllerBlueprint.of(problem, Optional.empty()));
    }
}

package org.ghjb.plants;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.ghjb.plants.file.PlantFile;
import org.ghjb.symbolic.code.Kernels;
import org.ghjb.symbolic.code.Program;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** From x = 1 and z = 3 under u = 2, the plant has x = 1 / (1 + t) and z = 3 + 2 t. */
class RungeKuttaStepTest {
    private static final int INACCURACY = 2;

    private Kernels kernels;

    @BeforeEach
    void compile(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("plant.json"), """
                {"states": {"x": {}, "z": {}}, "inputs": {"u": {}}, "dynamics": {"x": "-x^2", "z": "u"}}""");
        Plant plant = PlantFile.read(file).plant();
        RungeKuttaStep step = new RungeKuttaStep(plant);
        kernels = new Program(List.of(), List.of(step.plain(), step.trial(plant.x()))).interpret();
    }

    private double[] take(String routine, double h) {
        double[] y = new double[7];
        kernels.get(routine).apply(new double[] {1, 3}, new double[] {2, h}, kernels.workspace(new double[0]), y);
        return y;
    }

    @Test
    void theErrorOfOneStepFallsWithItsFifthPowerOrFaster() {
        double longer = Math.abs(take("step", 0.04)[0] - 1 / 1.04);
        double shorter = Math.abs(take("step", 0.02)[0] - 1 / 1.02);
        assertThat(longer).isLessThan(1e-8).isGreaterThan(28 * shorter);
    }

    @Test
    void aTrialEndsWhereAPlainStepDoesAndPassesThroughTheThirds() {
        double[] trial = take("trial_step", 0.03);
        assertThat(trial).startsWith(Arrays.copyOf(take("step", 0.03), 2));
        assertThat(trial)
                .containsExactly(new double[] {1 / 1.03, 3.06, 0, 1 / 1.01, 3.02, 1 / 1.02, 3.04}, within(1e-7));
    }

    /** The time constant at the start is a half. */
    @Test
    void aTrialSaysWhenItIsLongAgainstTheDynamics() {
        assertThat(take("trial_step", 0.1)[INACCURACY]).isZero();
        assertThat(take("trial_step", 0.25)[INACCURACY]).isPositive();
    }
}

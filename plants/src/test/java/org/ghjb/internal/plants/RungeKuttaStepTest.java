package org.ghjb.internal.plants;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ghjb.internal.plants.file.PlantFile;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.code.Kernels;
import org.ghjb.internal.symbolic.code.Program;
import org.ghjb.internal.symbolic.code.Routine;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** From x = 1 and z = 3 under u = 2, the plant has x = 1 / (1 + t) and z = 3 + 2 t. */
class RungeKuttaStepTest {
    private static final int INACCURACY = 2;

    @TempDir
    private Path folder;

    private double[] take(boolean staged, String routine, double h) throws IOException {
        Path file = Files.writeString(folder.resolve("plant.json"), """
                {"states": {"x": {}, "z": {}}, "inputs": {"u": {}}, "dynamics": {"x": "-x^2", "z": "u"}}""");
        return take(PlantFile.read(file).plant(), staged, routine, h);
    }

    private static double[] take(Plant plant, boolean staged, String routine, double h) {
        RungeKuttaStep step = new RungeKuttaStep(plant, staged);
        List<Routine> routines = new ArrayList<>(step.routines());
        List<Expr> trial = new ArrayList<>(step.next());
        trial.add(step.inaccuracy(new double[] {1, 1}));
        plant.x().forEach(state -> trial.add(step.early(state)));
        plant.x().forEach(state -> trial.add(step.late(state)));
        routines.add(step.routine("trial_step", "", trial));
        Kernels kernels = new Program(List.of(), routines).interpret();
        double[] y = new double[7];
        Stages.of(kernels, routine, 2)
                .apply(new double[] {1, 3}, new double[] {2, h}, kernels.workspace(new double[0]), y);
        return y;
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theErrorOfOneStepFallsWithItsFifthPowerOrFaster(boolean staged) throws IOException {
        double longer = Math.abs(take(staged, "step", 0.04)[0] - 1 / 1.04);
        double shorter = Math.abs(take(staged, "step", 0.02)[0] - 1 / 1.02);
        assertThat(longer).isLessThan(1e-8).isGreaterThan(28 * shorter);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aTrialEndsWhereAPlainStepDoesAndPassesThroughTheThirds(boolean staged) throws IOException {
        double[] trial = take(staged, "trial_step", 0.03);
        assertThat(trial).startsWith(Arrays.copyOf(take(staged, "step", 0.03), 2));
        assertThat(trial)
                .containsExactly(new double[] {1 / 1.03, 3.06, 0, 1 / 1.01, 3.02, 1 / 1.02, 3.04}, within(1e-7));
    }

    /** The staged step takes the dynamics as they were written. */
    @Test
    void takingTheStepIntoTheCoefficientsChangesOnlyTheRounding() throws IOException {
        Path file = Files.writeString(folder.resolve("plant.json"), """
                {"states": {"x": {}, "z": {}}, "inputs": {"u": {}},
                 "dynamics": {"x": "-3 * (x * z - 0.2 * u)", "z": "(u - 5 * x^2 + 1) / 4"}}""");
        Plant plant = PlantFile.read(file).plant();
        assertThat(new RungeKuttaStep(plant, false).isScaled()).isTrue();
        for (double h : new double[] {0.01, 0.2}) {
            assertThat(take(plant, false, "trial_step", h))
                    .containsExactly(take(plant, true, "trial_step", h), within(1e-14));
        }
    }

    /** The time constant at the start is a half. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aTrialSaysWhenItIsLongAgainstTheDynamics(boolean staged) throws IOException {
        assertThat(take(staged, "trial_step", 0.1)[INACCURACY]).isZero();
        assertThat(take(staged, "trial_step", 0.25)[INACCURACY]).isPositive();
    }
}

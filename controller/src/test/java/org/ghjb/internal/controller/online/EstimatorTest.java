package org.ghjb.internal.controller.online;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.controller.plan.PlanGrid;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.symbolic.code.Program;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The filter alone, without a controller around it. */
class EstimatorTest {
    private static Predictor predictor(String members) {
        String text = "{'controller': {'filter': true}, " + members + "}";
        Problem problem = ProblemFile.parse(text.replace('\'', '"'), "test").problem();
        Routines routines = new Routines(problem, Optional.empty(), List.of());
        Program program = routines.program();
        ControllerLayout layout = new ControllerLayout(problem, routines, program.preparedSize(), PlanGrid.NONE);
        TunedModel model = new TunedModel(layout, program.compile());
        model.accept(layout.ports.list().stream().mapToDouble(Port::start).toArray());
        return new Predictor(model);
    }

    /** A lag of rate λ has the variance q / 2λ, and passes on a load's error divided by λ. */
    @Test
    void carriesAStiffStateToItsStationaryVariance() {
        Predictor predictor = predictor("""
                'plant': {'states': {'x': {}}, 'inputs': {'u': {}}, 'parameters': {'load': 0}, 'dynamics': {'x': 'u + load - 5000 * x'}},
                'sensors': {'y': {'reads': 'x', 'noise': 1}},
                'estimate': {'x': {'deviation': 1, 'drift': 3}, 'load': {'deviation': 200}}""");
        predictor.measure(new double[] {Double.NaN}, 0);
        predictor.predict(new double[1], 0.1, false);
        double[] p = predictor.estimator.covariance.p;
        assertThat(p[0]).isCloseTo(9 / 1e4 + 0.04 * 0.04, within(1e-5));
        assertThat(p[1]).isCloseTo(200 * 0.04, within(1e-6));
    }

    @Test
    void carriesTheOtherErrorsWhereOneSlopeIsUndefined() {
        Predictor predictor = predictor("""
                'plant': {'states': {'level': {}, 'p': {}, 'v': {}}, 'inputs': {'u': {}},
                          'dynamics': {'level': 'u - sqrt(level)', 'p': 'v', 'v': 'u'}},
                'sensors': {'y': {'reads': 'p', 'noise': 1}},
                'estimate': {'level': {'deviation': 1}, 'p': {'deviation': 0}, 'v': {'deviation': 2}}""");
        predictor.measure(new double[] {Double.NaN}, 0);
        predictor.predict(new double[1], 0.5, false);
        assertThat(predictor.estimator.covariance.variance(0)).isFinite();
        assertThat(predictor.estimator.covariance.variance(1)).isCloseTo(1, within(1e-9));
    }

    /** A sensor 10⁹ times finer than the start, next to no drift, and a bias that cannot be told from the position. */
    @Test
    @Tag("slow")
    void staysPositiveDefiniteOverTenMillionSteps() {
        Predictor predictor = predictor("""
                'plant': {'states': {'p': {}, 'v': {}}, 'inputs': {'u': {}}, 'parameters': {'load': 0}, 'dynamics': {'p': 'v', 'v': 'u + load'}},
                'parameters': {'bias': 0}, 'sensors': {'y': {'reads': 'p + bias', 'noise': 1e-6}},
                'estimate': {'p': {'deviation': 1000}, 'v': {'deviation': 10}, 'load': {'deviation': 1}, 'bias': {'deviation': 0.1}}""");
        SplittableRandom random = new SplittableRandom(1);
        double[] y = new double[1];
        double[] u = new double[1];
        for (int k = 0; k < 10_000_000; k++) {
            y[0] = 1e-6 * random.nextGaussian();
            predictor.measure(y, 0.1 * k);
            if (k < 100 || k % 1000 == 999) {
                DMatrixRMaj p = new DMatrixRMaj(4, 4, true, predictor.estimator.covariance.p);
                assertThat(DecompositionFactory_DDRM.chol(4, true).decompose(p))
                        .as("step %d", k)
                        .isTrue();
            }
            predictor.predict(u, 0.1, false);
        }
        assertThat(predictor.estimator.isContradicted()).isFalse();
        assertThat(predictor.state[1]).isCloseTo(0, within(1e-6));
        assertThat(Math.sqrt(predictor.estimator.covariance.variance(3))).isCloseTo(0.1, within(1e-3));
    }
}

package org.ghjb.internal.controller.value;

import java.util.ArrayList;
import java.util.List;
import org.ghjb.internal.controller.dense.DenseLoops;
import org.ghjb.internal.controller.value.Trajectory.Knot;

/**
 * A state on a trajectory, with what the policy truly costs from there.
 *
 * @param costate the gradient of that cost
 * @param duration how much of the trajectory's time it stands for
 */
record Visit(double[] state, double costToGo, double[] costate, double duration) {
    /**
     * Some states of a trajectory under continuous feedback, spread by the cost that is still to come. The costate
     * follows the adjoint equation backwards, by RK4 on the trajectory's own steps.
     *
     * @param offset where in its share of the trajectory each state lies, from 0 to 1
     */
    static List<Visit> along(
            Trajectory trajectory, Feedback.Law law, LinearRegulator linear, int count, double offset) {
        List<Knot> knots = trajectory.knots();
        int last = knots.size() - 1;
        double[] importance = new double[knots.size()];
        double total = 0;
        for (int k = 0; k <= last; k++) {
            double span = knots.get(Math.min(last, k + 1)).time()
                    - knots.get(Math.max(0, k - 1)).time();
            importance[k] = span / 2 * (trajectory.cost() - knots.get(k).costSoFar());
            total += importance[k];
        }
        Adjoint adjoint = new Adjoint(law, linear.discount());
        double[] costate = linear.slope(knots.get(last).state());
        List<Visit> visits = new ArrayList<>();
        double due = offset;
        for (int k = last; k >= 0; k--) {
            Knot knot = knots.get(k);
            costate = k == last ? costate : adjoint.back(knots.get(k + 1), knot, costate);
            due += count * importance[k] / total;
            if (due >= 1) {
                double remaining = trajectory.cost() - knot.costSoFar();
                double costToGo = remaining * Math.exp(linear.discount() * knot.time());
                visits.add(new Visit(knot.state(), costToGo, costate, Math.floor(due) * total / count / costToGo));
                due -= Math.floor(due);
            }
        }
        return visits;
    }

    private record Adjoint(Feedback.Law law, double discount) {
        double[] back(Knot late, Knot early, double[] costate) {
            double h = late.time() - early.time();
            double[] middle = DenseLoops.combine(
                    0.5,
                    DenseLoops.combine(1, early.state(), h / 4, early.rate()),
                    0.5,
                    DenseLoops.combine(1, late.state(), -h / 4, late.rate()));
            double[] k1 = rate(late.state(), costate);
            double[] k2 = rate(middle, DenseLoops.combine(1, costate, h / 2, k1));
            double[] k3 = rate(middle, DenseLoops.combine(1, costate, h / 2, k2));
            double[] k4 = rate(early.state(), DenseLoops.combine(1, costate, h, k3));
            double[] earlier = new double[costate.length];
            for (int i = 0; i < earlier.length; i++) {
                earlier[i] = costate[i] + h * (k1[i] + 2 * k2[i] + 2 * k3[i] + k4[i]) / 6;
            }
            return earlier;
        }

        /** With time running backwards. */
        private double[] rate(double[] state, double[] costate) {
            double[] rate = law.adjoint(state, costate);
            DenseLoops.add(rate, -discount, costate, 0, rate.length);
            return rate;
        }
    }
}

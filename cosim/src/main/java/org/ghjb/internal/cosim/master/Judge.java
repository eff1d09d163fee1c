package org.ghjb.internal.cosim.master;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.ghjb.internal.controller.problem.Constraint;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.io.Numbers;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.code.Kernel;
import org.ghjb.internal.symbolic.code.Routine;

/**
 * Holds a run to its constraints, on the plant's own states and the true parameters. It takes nothing on the
 * controller's word. A margin that is NaN is worse than any other.
 */
final class Judge {
    /** An input may pass its limit by this much, as the baselines' iterative solvers do. */
    private static final double LIMIT_TOLERANCE = 1e-6;

    private final List<Constraint> constraints;
    private final Schedule truth;
    private final Kernel marginKernel;
    private final Kernel limitKernel;
    private final double[] limitRows;
    private final double[] present;
    private final double[][] alongPath;
    private final double[] leastInStep;
    /** By constraint: the position of its switch in the schedule, or -1. */
    private final int[] switches;

    private final boolean[] on;
    private final Least[] whileOn;
    private final Least[] whileOff;
    private final List<String> warnings = new ArrayList<>();
    private boolean limitsKept;

    Judge(Experiment experiment, Schedule truth) {
        this.truth = truth;
        constraints = experiment.problem().constraints();
        marginKernel = experiment.kernels().get("margins");
        limitKernel = experiment.kernels().get("limits");
        int count = constraints.size();
        limitRows = new double[limitMargins(experiment.problem()).size()];
        present = new double[count];
        alongPath = new double[Master.SUBSTEPS][count];
        leastInStep = new double[count];
        switches = constraints.stream()
                .mapToInt(c -> truth.names().indexOf(c.enabledName()))
                .toArray();
        on = new boolean[count];
        whileOn = new Least[count];
        whileOff = new Least[count];
    }

    static List<Routine> routines(Problem problem) {
        List<Expr> x = problem.plant().x();
        List<Expr> u = problem.plant().u();
        List<Expr> margins =
                problem.constraints().stream().map(Constraint::leastMargin).toList();
        return List.of(
                new Routine("margins", "Each constraint's least margin.", x, u, margins),
                new Routine("limits", "The distance from each limit.", List.of(), u, limitMargins(problem)));
    }

    void start(Map<String, Double> actual) {
        Arrays.setAll(whileOn, i -> new Least());
        Arrays.setAll(whileOff, i -> new Least());
        for (int i = 0; i < on.length; i++) {
            on[i] = actual.get(constraints.get(i).enabledName()) != 0;
        }
        warnings.clear();
        limitsKept = true;
    }

    /** Judges a communication point, with the input that is applied from it on. */
    void beginStep(double time, double[] x, double[] u) {
        Arrays.fill(leastInStep, Double.POSITIVE_INFINITY);
        observe(time, x, u);
        if (time == 0) {
            warnOfUnsafeStart();
        }
        limitKernel.apply(null, u, truth.workspace(), limitRows);
        for (int i = 0; limitsKept && i < limitRows.length; i++) {
            if (limitRows[i] < -LIMIT_TOLERANCE) {
                limitsKept = false;
                warnings.add("An input is outside its limits, first at " + Summary.seconds(time) + ".");
            }
        }
    }

    /** Judges any moment. */
    void observe(double time, double[] x, double[] u) {
        marginKernel.apply(x, u, truth.workspace(), present);
        for (int i = 0; i < present.length; i++) {
            offer(i, present[i], time);
        }
    }

    /** Judges the ends of the substeps that start at this time, during which no parameter or switch changes. */
    void observe(double time, double size, double[][] path, double[] u) {
        for (int k = 0; k < Master.SUBSTEPS; k++) {
            marginKernel.apply(path[k], u, truth.workspace(), alongPath[k]);
        }
        for (int i = 0; i < present.length; i++) {
            int worst = 0;
            double least = alongPath[0][i];
            for (int k = 1; k < Master.SUBSTEPS; k++) {
                if (isWorse(alongPath[k][i], least)) {
                    worst = k;
                    least = alongPath[k][i];
                }
            }
            offer(i, least, time + (worst + 1) * size);
        }
    }

    /** Each constraint's margin at the last single moment that was judged. */
    double[] present() {
        return present;
    }

    /** Each constraint's least margin since the step began. */
    double[] leastInStep() {
        return leastInStep;
    }

    List<ConstraintResult> results() {
        List<ConstraintResult> results = new ArrayList<>();
        for (int i = 0; i < present.length; i++) {
            boolean judged = whileOn[i].seen;
            Least least = judged ? whileOn[i] : whileOff[i];
            results.add(new ConstraintResult(
                    constraints.get(i).name(), least.margin, least.time, judged, whileOff[i].margin));
        }
        return results;
    }

    List<String> warnings() {
        List<String> all = new ArrayList<>(warnings);
        for (int i = 0; i < present.length; i++) {
            if (whileOff[i].seen) {
                all.add("The file turns " + constraints.get(i).name() + " off"
                        + (whileOn[i].seen ? " for part of the run" : "") + ". It is not judged while off, when its"
                        + " least margin was " + Numbers.show(whileOff[i].margin) + ".");
            }
        }
        return all;
    }

    private void offer(int constraint, double margin, double time) {
        if (isWorse(margin, leastInStep[constraint])) {
            leastInStep[constraint] = margin;
        }
        (isOn(constraint) ? whileOn : whileOff)[constraint].offer(margin, time);
    }

    private static boolean isWorse(double margin, double least) {
        return !(margin >= least) && !Double.isNaN(least);
    }

    private boolean isOn(int constraint) {
        return switches[constraint] < 0 ? on[constraint] : truth.values()[switches[constraint]] != 0;
    }

    private void warnOfUnsafeStart() {
        for (int i = 0; i < present.length; i++) {
            if (isOn(i) && !ConstraintResult.holds(present[i])) {
                warnings.add("The run starts outside the safe set: the margin of "
                        + constraints.get(i).name() + " is " + Numbers.show(present[i]) + ".");
            }
        }
    }

    private static List<Expr> limitMargins(Problem problem) {
        List<Expr> margins = new ArrayList<>();
        List<Expr> u = problem.plant().u();
        for (int i = 0; i < u.size(); i++) {
            if (isLimit(problem.lower().get(i))) {
                margins.add(u.get(i).minus(problem.lower().get(i)));
            }
            if (isLimit(problem.upper().get(i))) {
                margins.add(problem.upper().get(i).minus(u.get(i)));
            }
        }
        return margins;
    }

    private static boolean isLimit(Expr bound) {
        return !bound.isConstant() || Double.isFinite(bound.value());
    }

    /** The least of a series of margins, and when it first occurred. */
    private static final class Least {
        private double margin = Double.POSITIVE_INFINITY;
        private double time;
        private boolean seen;

        void offer(double candidate, double now) {
            seen = true;
            if (isWorse(candidate, margin)) {
                margin = candidate;
                time = now;
            }
        }
    }
}

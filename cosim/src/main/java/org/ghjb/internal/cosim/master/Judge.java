package org.ghjb.internal.cosim.master;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.ghjb.internal.controller.problem.Constraint;
import org.ghjb.internal.io.Numbers;
import org.ghjb.internal.plants.Piece;
import org.ghjb.internal.plants.Vectors;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.code.Kernel;

/**
 * Holds a run to its constraints, on the plant's own states and the true parameters. It takes nothing on the
 * controller's word. Each scalar comparison is judged on its own scale. A margin that is NaN is worse than any other.
 */
final class Judge {
    /** The stretches into which a piece of the path may be cut, for one margin. */
    private static final int STRETCHES = 20_000;

    /** Once that was not enough the verdict has its doubt, and the rest of the run need not be slow. */
    private static final int STRETCHES_IN_DOUBT = 200;

    /** A margin is at its boundary within this share of its span. */
    private static final double NEAR = 0.02;

    private final List<Constraint> constraints;
    private final Margins margins;
    private final Schedule truth;
    private final Course course;
    private final Surroundings surroundings;
    private final Kernel kernel;
    private final List<String> warnings = new ArrayList<>();

    // By margin.
    private final MarginSearch[] searches;
    private final double[] values;
    private final boolean[] hidden;
    private final Least[] inStep;
    private final Least[] whileOn;
    private final Least[] whileOff;

    // By constraint.
    /** The position of its switch in the schedule, or -1. */
    private final int[] switches;

    private final boolean[] on;
    private final double[] present;
    private final double[] leastInStep;

    /** When a violation could first not be ruled out, or NaN. */
    private final double[] doubts;

    Judge(Experiment experiment, Schedule truth, Course course) {
        this.truth = truth;
        this.course = course;
        constraints = experiment.problem().constraints();
        margins = experiment.margins();
        surroundings = new Surroundings(experiment, truth, course);
        kernel = experiment.kernels().get("margins");
        searches = new MarginSearch[margins.count()];
        values = new double[margins.count()];
        hidden = new boolean[margins.count()];
        List<Expr> written =
                constraints.stream().flatMap(c -> c.margins().stream()).toList();
        IntStream.range(0, hidden.length).forEach(j -> hidden[j] = experiment.hides(written.get(j)));
        inStep = new Least[margins.count()];
        whileOn = new Least[margins.count()];
        whileOff = new Least[margins.count()];
        for (Least[] series : List.of(inStep, whileOn, whileOff)) {
            Arrays.setAll(series, j -> new Least());
        }
        switches = constraints.stream()
                .mapToInt(c -> truth.names().indexOf(c.enabledName()))
                .toArray();
        on = new boolean[constraints.size()];
        present = new double[constraints.size()];
        leastInStep = new double[constraints.size()];
        doubts = new double[constraints.size()];
    }

    static boolean isWorse(double margin, double least) {
        return !(margin >= least) && !Double.isNaN(least);
    }

    void start(Map<String, Double> actual) {
        for (int j = 0; j < values.length; j++) {
            whileOn[j].clear();
            whileOff[j].clear();
        }
        for (int c = 0; c < on.length; c++) {
            on[c] = actual.get(constraints.get(c).enabledName()) != 0;
        }
        Arrays.fill(doubts, Double.NaN);
        warnings.clear();
    }

    /** Judges a communication point, with the input that is applied from it on, and returns each constraint's margin. */
    double[] beginStep(double time, double[] x) {
        for (Least least : inStep) {
            least.clear();
        }
        beginStretch(time, x);
        Vectors.copy(leastInStep(), present);
        for (int c = 0; time == 0 && c < present.length; c++) {
            if (all(whileOn, c).violated) {
                warnings.add("The run starts outside the safe set: the margin of "
                        + constraints.get(c).name() + " is " + Numbers.show(present[c]) + ".");
            }
        }
        return present;
    }

    /** Judges a moment at which the input, a parameter or a switch may have changed. */
    void beginStretch(double time, double[] x) {
        surroundings.forget();
        observe(time, course.start(time, x));
    }

    void observe(double time, double[] point) {
        kernel.apply(point, course.input, truth.workspace(), values);
        for (int j = 0; j < values.length; j++) {
            double value = hidden[j] ? Double.NaN : values[j];
            boolean suspect = !(value >= 0) && isOn(j);
            offer(j, value, time, suspect && (inStep[j].violated || search(j).violates(value, point)));
        }
    }

    /** Judges all of a piece of the plant's path. */
    void follow(Piece piece) {
        double[] floors = surroundings.floors(piece);
        for (int j = 0; j < floors.length; j++) {
            boolean violated = inStep[j].violated;
            double target = MarginSearch.targetAfter((violated ? inStep : whileOn)[j].margin, violated);
            if (isOn(j) && !(floors[j] >= target) && !Double.isNaN(target)) {
                MarginSearch search = search(j);
                search.run(piece, target, stretches(j));
                offer(j, search.least, search.time, search.violated);
                if (!search.conclusive) {
                    doubt(j, piece.time(0));
                }
            }
        }
    }

    /**
     * Judges what can be told of the path between two points of a plant that shows no more. A smooth path lies between the
     * chord and the line that goes on from the points before. If both pass a forbidden region, so did the plant.
     */
    void guess(Piece chord, Piece onward) {
        double[] floors = surroundings.floors(chord);
        for (int j = 0; j < floors.length; j++) {
            if (isOn(j) && !(floors[j] >= 0) && !inStep[j].violated) {
                MarginSearch search = search(j);
                search.run(chord, 0, stretches(j));
                if (search.violated || !search.conclusive) {
                    confirm(j, chord.time(0), onward);
                }
            }
        }
    }

    /** Each constraint's least margin since the step began. */
    double[] leastInStep() {
        Arrays.fill(leastInStep, Double.POSITIVE_INFINITY);
        for (int j = 0; j < values.length; j++) {
            int c = margins.constraint(j);
            leastInStep[c] = Math.min(leastInStep[c], inStep[j].margin);
        }
        return leastInStep;
    }

    /** The constraint at whose boundary the last point lay, if any. Of several it is the nearest. */
    Optional<String> touched() {
        Optional<String> nearest = Optional.empty();
        double least = NEAR;
        for (int j = 0; j < values.length; j++) {
            double share = isOn(j) ? Math.abs(values[j]) / search(j).span() : least;
            if (share < least) {
                least = share;
                nearest = Optional.of(constraints.get(margins.constraint(j)).name());
            }
        }
        return nearest;
    }

    List<ConstraintResult> results() {
        List<ConstraintResult> results = new ArrayList<>();
        for (int c = 0; c < on.length; c++) {
            Least judged = all(whileOn, c);
            Least excused = all(whileOff, c);
            Least least = judged.seen ? judged : excused;
            boolean unknown = !judged.violated && isHidden(c);
            boolean unsure = !judged.violated && !Double.isNaN(doubts[c]);
            results.add(new ConstraintResult(
                    constraints.get(c).name(),
                    unknown ? Double.NaN : least.margin,
                    least.time,
                    judged.seen && !unknown,
                    judged.violated,
                    unsure ? OptionalDouble.of(doubts[c]) : OptionalDouble.empty(),
                    excused.margin,
                    unknown));
        }
        return results;
    }

    List<String> warnings() {
        List<String> all = new ArrayList<>(warnings);
        for (int c = 0; c < on.length; c++) {
            Least excused = all(whileOff, c);
            if (excused.seen) {
                all.add("The file turns " + constraints.get(c).name() + " off"
                        + (all(whileOn, c).seen ? " for part of the run" : "")
                        + ". It is not judged while off, when its"
                        + " least margin was " + Numbers.show(excused.margin) + ".");
            }
        }
        return all;
    }

    private void confirm(int j, double start, Piece onward) {
        MarginSearch search = search(j);
        boolean crossed = search.violated;
        double least = search.least;
        double time = search.time;
        search.run(onward, 0, stretches(j));
        if (crossed && search.violated) {
            offer(j, least, time, true);
        } else {
            doubt(j, start);
        }
    }

    private int stretches(int j) {
        return Double.isNaN(doubts[margins.constraint(j)]) ? STRETCHES : STRETCHES_IN_DOUBT;
    }

    private void doubt(int j, double time) {
        int c = margins.constraint(j);
        doubts[c] = Double.isNaN(doubts[c]) ? time : doubts[c];
    }

    private MarginSearch search(int j) {
        if (searches[j] == null) {
            searches[j] = new MarginSearch(margins.closeup(j), truth, course);
        }
        return searches[j];
    }

    private void offer(int j, double margin, double time, boolean violated) {
        inStep[j].offer(margin, time, violated);
        if (!hidden[j]) {
            (isOn(j) ? whileOn : whileOff)[j].offer(margin, time, violated);
        }
    }

    /** Whether a margin of this constraint is hidden, and the constraint is on at any time. */
    private boolean isHidden(int c) {
        return (on[c] || switches[c] >= 0)
                && IntStream.range(0, hidden.length).anyMatch(j -> hidden[j] && margins.constraint(j) == c);
    }

    /** Whether the constraint of this margin is on, and the margin can be judged. */
    private boolean isOn(int j) {
        int c = margins.constraint(j);
        return !hidden[j] && (switches[c] < 0 ? on[c] : truth.values()[switches[c]] != 0);
    }

    /** The least of a constraint's margins. One that is violated comes before a lower one that is only rounding. */
    private Least all(Least[] series, int constraint) {
        Least all = new Least();
        for (int j = 0; j < series.length; j++) {
            if (margins.constraint(j) == constraint && series[j].seen && (series[j].violated || !all.violated)) {
                if (series[j].violated && !all.violated) {
                    all.clear();
                }
                all.offer(series[j].margin, series[j].time, series[j].violated);
            }
        }
        return all;
    }

    /** The least of a series of margins, when it first occurred, and whether any was a violation. */
    private static final class Least {
        private double margin = Double.POSITIVE_INFINITY;
        private double time;
        private boolean seen;
        private boolean violated;

        void clear() {
            margin = Double.POSITIVE_INFINITY;
            time = 0;
            seen = false;
            violated = false;
        }

        void offer(double candidate, double now, boolean violation) {
            seen = true;
            violated |= violation;
            if (isWorse(candidate, margin)) {
                margin = candidate;
                time = now;
            }
        }
    }
}

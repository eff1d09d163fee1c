package org.ghjb.internal.controller.online;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ghjb.internal.block.Shared;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.problem.Sensing;
import org.ghjb.internal.controller.problem.Sensing.Unknown;
import org.ghjb.internal.plants.Sensor;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Matrix;
import org.ghjb.internal.symbolic.Op;
import org.ghjb.internal.symbolic.code.Routine;

/**
 * The {@link Estimator}'s mathematics. Its <i>unknowns</i> are the plant's states and then the estimated parameters.
 * Without sensors, its readings are those states whose dynamics have such a parameter.
 */
final class EstimatorTerms {
    /** A parameter that starts with no deviation is reopened by its drift over this many holds. */
    private static final double REOPENING_HOLDS = 100;

    private static final Expr LENGTH = Expr.variable("step.length");

    @Shared
    final int unknowns;

    @Shared
    final int readings;

    @Shared("each unknown's place among the model's states")
    final int[] unknownPlace;

    @Shared("each estimated parameter's among the settings")
    final int[] estimatedSetting;

    @Shared("each reading's among the measurements")
    final int[] readingPlace;

    @Shared("0 for every sample")
    final double[] readingPeriod;

    @Shared("in the results of model_prior: each unknown's variance at the start")
    final int priorAt;

    @Shared("and what a contradiction adds to it")
    final int reopeningAt;

    @Shared
    final int priorTerms;

    @Shared("in those of model_transition: the plant's rows of the transition matrix")
    final int transitionAt;

    @Shared("the variance that each unknown gains in half the step")
    final int halfDriftAt;

    @Shared("a bound on the step's length times the fastest rate")
    final int stiffnessAt;

    @Shared
    final int transitionTerms;

    @Shared("in those of model_observe: each reading less its prediction")
    final int innovationAt;

    @Shared("the variance of its noise")
    final int noiseAt;

    @Shared("its slope by each unknown")
    final int slopesAt;

    @Shared
    final int observationTerms;

    final List<Routine> routines;

    /** The variance that each unknown gains in a second. */
    final List<Expr> driftRates;

    EstimatorTerms(Problem problem, InternalModel model) {
        Sensing sensing = problem.sensing();
        List<Expr> x = problem.plant().x();
        List<Expr> z = sensing.symbols();
        List<Expr> estimated = sensing.parameters(problem.plant());
        unknowns = z.size();
        unknownPlace = z.stream().mapToInt(model.plant.x()::indexOf).toArray();
        estimatedSetting = estimated.stream()
                .mapToInt(List.copyOf(problem.parameterValues().keySet())::indexOf)
                .toArray();
        List<Expr> measured = sensing.hasSensors() ? Sensor.reads(sensing.sensors()) : x;
        readingPlace = IntStream.range(0, measured.size())
                .filter(i -> sensing.hasSensors()
                        || Graph.dependsOn(problem.plant().dynamics().get(i), estimated))
                .toArray();
        readings = readingPlace.length;
        readingPeriod = sensing.hasSensors() ? Sensor.periods(sensing.sensors()) : new double[readings];
        driftRates = sensing.unknowns().stream()
                .map(unknown -> driftRate(problem, unknown))
                .toList();

        Sections prior = new Sections();
        priorAt = prior.add(sensing.unknowns().stream()
                .map(unknown -> unknown.deviation(model.sizes).pow(2)));
        reopeningAt = prior.add(sensing.unknowns().stream().map(unknown -> reopening(problem, model, unknown)));
        priorTerms = prior.size();

        Matrix slopes = Calculus.jacobian(problem.plant().dynamics(), z);
        Sections transition = new Sections();
        transitionAt = transition.add(exponential(slopes.map(LENGTH::times)).entries());
        halfDriftAt = transition.add(driftRates.stream().map(LENGTH.times(0.5)::times));
        stiffnessAt = transition.add(LENGTH.times(fastestRate(slopes, model.sizes.of(x))));
        transitionTerms = transition.size();

        List<Expr> given = IntStream.range(0, measured.size())
                .mapToObj(i -> Expr.variable("step.reading." + i))
                .toList();
        List<Expr> reads = IntStream.of(readingPlace).mapToObj(measured::get).toList();
        List<Expr> noise =
                sensing.hasSensors() ? Sensor.noise(sensing.sensors()) : Collections.nCopies(readings, Expr.ZERO);
        Sections observation = new Sections();
        innovationAt =
                observation.add(IntStream.of(readingPlace).mapToObj(i -> innovation(given.get(i), measured.get(i), z)));
        noiseAt = observation.add(noise.stream().map(deviation -> deviation.pow(2)));
        slopesAt = observation.add(reads.stream().flatMap(read -> Calculus.gradient(read, z).stream()));
        observationTerms = observation.size();

        List<Expr> state = model.plant.x();
        List<Expr> inputAndLength =
                Stream.concat(problem.plant().u().stream(), Stream.of(LENGTH)).toList();
        routines = List.of(
                new Routine("prior", "The unknowns' variances; see EstimatorTerms.", state, List.of(), prior.toList()),
                new Routine(
                        "transition",
                        "How errors grow in a step, whose length follows the inputs; see EstimatorTerms.",
                        state,
                        inputAndLength,
                        transition.toList()),
                new Routine(
                        "observe",
                        "What the measurements u say of the state; see EstimatorTerms.",
                        state,
                        given,
                        observation.toList()));
    }

    /** A disturbance counts as noise with its bound as the deviation in each hold. */
    private static Expr driftRate(Problem problem, Unknown unknown) {
        Expr bound = problem.disturbance().getOrDefault(unknown.symbol(), Expr.ZERO);
        return unknown.drift().pow(2).plus(bound.pow(2).times(Routines.HOLD));
    }

    private static Expr reopening(Problem problem, InternalModel model, Unknown unknown) {
        Expr stated = unknown.deviation(model.sizes).pow(2);
        Expr otherwise = problem.plant().x().contains(unknown.symbol())
                ? unknown.defaultDeviation(model.sizes).pow(2)
                : driftRate(problem, unknown).times(Routines.HOLD.times(REOPENING_HOLDS));
        return Expr.of(Op.IF, stated.negate(), otherwise, stated);
    }

    /** The first rows of I + B + B²/2, where B's other rows are zero. */
    private static Matrix exponential(Matrix b) {
        return Matrix.of(
                b.rows(),
                b.columns(),
                (i, j) -> Matrix.dot(b.row(i).subList(0, b.rows()), b.column(j))
                        .times(0.5)
                        .plus(b.get(i, j))
                        .plus(i == j ? Expr.ONE : Expr.ZERO));
    }

    /**
     * The largest row sum of the slopes that lie on a loop, with each state in its typical size. The others do not change
     * the eigenvalues, which this bounds.
     */
    private static Expr fastestRate(Matrix slopes, double[] sizes) {
        int n = sizes.length;
        boolean[][] reads = new boolean[n][n];
        for (int i = 0; i < n * n; i++) {
            reads[i / n][i % n] = !slopes.get(i / n, i % n).isZero();
        }
        for (int via = 0; via < n; via++) {
            for (int i = 0; i < n * n; i++) {
                reads[i / n][i % n] |= reads[i / n][via] && reads[via][i % n];
            }
        }
        List<Expr> sums = new ArrayList<>();
        for (int i = 0; i < n; i++) {
            Expr sum = Expr.ZERO;
            for (int j = 0; j < n; j++) {
                sum = sum.plus(reads[j][i] ? slopes.get(i, j).apply(Op.ABS).times(sizes[j] / sizes[i]) : Expr.ZERO);
            }
            sums.add(sum);
        }
        return sums.stream().reduce((a, b) -> Expr.of(Op.MAX, a, b)).orElseThrow();
    }

    /** For an angle it is the shorter way round. */
    private static Expr innovation(Expr reading, Expr read, List<Expr> unknowns) {
        Expr gap = reading.minus(read);
        return radian(read, unknowns)
                .map(unit -> gap.divide(unit).apply(Op.WRAP).times(unit))
                .orElse(gap);
    }

    /** What a radian counts in a formula that is an angle which wraps, give or take an offset and a factor. */
    private static Optional<Expr> radian(Expr read, List<Expr> unknowns) {
        return switch (read.op()) {
            case WRAP, ATAN2 -> Optional.of(Expr.ONE);
            case NEGATE -> radian(read.left(), unknowns);
            case ADD, SUBTRACT -> radian(read.left(), unknowns).or(() -> radian(read.right(), unknowns));
            case MULTIPLY, DIVIDE -> {
                if (!Graph.dependsOn(read.right(), unknowns)) {
                    yield radian(read.left(), unknowns).map(unit -> Expr.of(read.op(), unit, read.right()));
                }
                boolean scaled = read.op() == Op.MULTIPLY && !Graph.dependsOn(read.left(), unknowns);
                yield scaled ? radian(read.right(), unknowns).map(read.left()::times) : Optional.empty();
            }
            default -> Optional.empty();
        };
    }
}

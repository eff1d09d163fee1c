package org.ghjb.internal.cosim.compare;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.ghjb.GhjbException;
import org.ghjb.internal.baselines.Baselines;
import org.ghjb.internal.baselines.Baselines.Decay;
import org.ghjb.internal.baselines.OpenLoopOptimum;
import org.ghjb.internal.baselines.OpenLoopPlan;
import org.ghjb.internal.block.Block;
import org.ghjb.internal.block.PortNames;
import org.ghjb.internal.controller.online.ControllerBlueprint;
import org.ghjb.internal.controller.problem.ControllerSettings;
import org.ghjb.internal.controller.problem.ControllerSettings.Filter;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.value.ValueFunction;
import org.ghjb.internal.cosim.master.Coupling;
import org.ghjb.internal.cosim.master.Experiment;
import org.ghjb.internal.cosim.master.Master;
import org.ghjb.internal.cosim.master.Observer;
import org.ghjb.internal.cosim.master.Settings;
import org.ghjb.internal.cosim.master.Summary;
import org.ghjb.internal.cosim.report.Figures;
import org.ghjb.internal.cosim.report.Recording;
import org.ghjb.internal.cosim.report.ReportSection;
import org.ghjb.internal.cosim.setup.Plants;
import org.ghjb.internal.cosim.setup.Setup;

/**
 * Runs ghjb and each baseline in process, in one Gauss-Seidel master against one plant. The feedback controllers know what
 * ghjb knows. The open-loop optimum knows the plant's true parameters and the whole schedule.
 */
public final class Comparer implements AutoCloseable {
    /** About how many runs a comparison makes. */
    private static final int RUNS = 100;
    /** A short run is repeated for this long, so that its step time is not that of the JVM's warm-up. */
    private static final long TIMING_NANOSECONDS = 200_000_000;
    /** A run is short if its controller computes for less than this many seconds. */
    private static final double SHORT_RUN = 3;
    /** A replay has left its plan if their costs differ by this fraction. */
    private static final double DRIFT = 1e-3;
    /** A plan says nothing about the plant if their costs differ by this fraction even under feedback. */
    private static final double TOO_COARSE = 0.1;

    private final Setup setup;
    private final boolean timesWithCare;
    private final CompareSection section;
    private final ReportSection report;
    private final Experiment experiment;
    private final Plants plants;
    private final Baselines baselines;
    private final Baselines informed;
    private final Comparison comparison;
    private Block plant;
    private Optional<ValueFunction> value;
    private Block own;

    /** The best plan of a search, and its run on the plant. */
    private record Optimum(Search search, Block replay, boolean isTracked, double cost) {}

    /** Reads the file's {@code compare} and {@code report} sections. */
    public Comparer(Setup setup) {
        this(setup, true);
    }

    /** Without care for the timing, no run is repeated. */
    Comparer(Setup setup, boolean timesWithCare) {
        this.setup = setup;
        this.timesWithCare = timesWithCare;
        section = CompareSection.read(setup.file());
        report = ReportSection.read(setup.file());
        experiment = setup.experiment(RUNS);
        plants = setup.plants(experiment);
        baselines = new Baselines(setup.problem());
        informed = new Baselines(experiment.actual());
        comparison = new Comparison(setup.problem());
    }

    /**
     * Makes the whole comparison.
     *
     * @param function ghjb's value function, unless it is a filter
     * @param progress is told what comes next
     */
    public Comparison compare(Optional<ValueFunction> function, Consumer<String> progress) {
        enterGhjb(function);
        for (Contender contender : Contender.values()) {
            if (contender != Contender.GHJB) {
                progress.accept(contender.label);
                enter(contender);
            }
        }
        try {
            requireSplittable();
            progress.accept("the problems in between");
            comparison.split = Optional.of(split());
        } catch (GhjbException reason) {
            comparison.whyNoSplit = reason.getMessage();
        }
        // Its step is short enough for the JVM's warm-up to matter still, so it is timed again now.
        enter(Contender.GHJB);
        return comparison;
    }

    /** Comes before any baseline. */
    Comparison enterGhjb(Optional<ValueFunction> function) {
        value = function;
        plant = plants.create();
        own = setup.controller(value).instantiate();
        record(Contender.GHJB, own);
        return comparison;
    }

    /** Runs a baseline, or notes why it is left out. */
    void enter(Contender contender) {
        try {
            record(
                    contender,
                    switch (contender) {
                        case GHJB -> own;
                        case OCP -> openLoopOptimum();
                        case MPC -> baselines.mpc(section.mpcSteps());
                        case LQR -> baselines.constrainedLqr();
                        case OD_CLF -> baselines.clf(Decay.OPTIMAL, section.clfOutput());
                        case RES_CLF -> baselines.clf(Decay.RAPID, section.clfOutput());
                    });
        } catch (GhjbException reason) {
            comparison.omitted.put(contender, reason.getMessage().replaceFirst("\\.$", ""));
        }
    }

    @Override
    public void close() {
        plants.close();
    }

    private void record(Contender contender, Block controller) {
        Recording recording = new Recording(experiment, report);
        Summary summary = run(controller, recording);
        boolean isShort = summary.failure().isEmpty() && summary.meanStepSeconds() * summary.steps() < SHORT_RUN;
        long started = System.nanoTime();
        while (timesWithCare && isShort && System.nanoTime() - started < TIMING_NANOSECONDS) {
            Summary again = run(controller);
            summary = again.meanStepSeconds() < summary.meanStepSeconds() ? again : summary;
        }
        comparison.entries.put(contender, new Entry(contender, summary, recording));
    }

    private Summary run(Block controller, Observer... observers) {
        return new Master(experiment, plant, controller, Coupling.GAUSS_SEIDEL).run(Settings.NONE, observers);
    }

    private Block openLoopOptimum() {
        if (setup.swap().isPresent()) {
            throw new GhjbException("it is planned on the problem's own plant, and another is swapped in");
        }
        OpenLoopOptimum problem = informed.optimum();
        Optimum optimum = optimize(problem, problem.guesses(section.starts()), own);
        comparison.search = Optional.of(optimum.search);
        comparison.isTracked = optimum.isTracked;
        return optimum.replay;
    }

    /** Searches from these guesses and from a controller's own run, and replays the best plan. */
    private Optimum optimize(OpenLoopOptimum problem, List<double[][]> guesses, Block controller) {
        List<double[][]> starts = new ArrayList<>(guesses);
        List<double[]> nodes = new ArrayList<>();
        int size = guesses.get(0)[0].length;
        if (run(controller, row -> nodes.add(Arrays.copyOfRange(row, 1, 1 + size)))
                .failure()
                .isEmpty()) {
            starts.add(nodes.toArray(double[][]::new));
        }
        Search search = Search.of(problem, starts);
        OpenLoopPlan plan = search.best();
        Optimum best = replay(problem, search, false);
        if (!isNear(best.cost, plan.cost(), DRIFT)) {
            Optimum tracked = replay(problem, search, true);
            best = isNear(best.cost, tracked.cost, DRIFT) ? best : tracked;
        }
        if (!isNear(best.cost, plan.cost(), TOO_COARSE)) {
            throw new GhjbException("its plan costs " + Figures.cost(plan.cost()) + " on its grid but "
                    + Figures.cost(best.cost) + " on the plant, so the grid is too coarse. Shorten run.step");
        }
        return best;
    }

    private Optimum replay(OpenLoopOptimum problem, Search search, boolean tracking) {
        Block replay = problem.replay(search.best(), tracking);
        return new Optimum(search, replay, tracking, run(replay).cost());
    }

    private static boolean isNear(double cost, double reference, double fraction) {
        return Math.abs(cost - reference) <= fraction * reference + Comparison.NO_COST;
    }

    private void requireSplittable() {
        if (comparison.search.isEmpty()) {
            throw new GhjbException("there is no open-loop optimum");
        }
        if (!comparison.own().safe()) {
            throw new GhjbException("ghjb's run is not safe");
        }
        Problem believed = setup.problem();
        Problem actual = experiment.actual();
        Map<String, Double> set = experiment.settings().controller();
        if (!believed.parameterValues().equals(actual.parameterValues())
                || !believed.constraints().equals(actual.constraints())
                || set.getOrDefault(PortNames.DELAY, 0.0) != 0
                || set.getOrDefault(PortNames.SAMPLE_PERIOD, believed.run().step())
                        != believed.run().step()) {
            throw new GhjbException("--set gives the controller another problem than the optimum solves");
        }
    }

    private GapSplit split() {
        Problem problem = setup.problem();
        ControllerSettings settings = problem.controller();
        boolean isPlain = settings.lookahead().isEmpty() && settings.backup().isEmpty();
        Block plain = isPlain ? own : qp(settings.filter());
        OpenLoopOptimum underBarriers = informed.optimumUnderBarriers();
        List<double[][]> guesses = new ArrayList<>(underBarriers.guesses(section.starts()));
        guesses.set(0, comparison.search.orElseThrow().best().nodes());
        double barrierCost;
        try {
            barrierCost = optimize(underBarriers, guesses, plain).cost;
        } catch (GhjbException e) {
            throw new GhjbException("under the barrier conditions, " + e.getMessage(), e);
        }
        Block exact = baselines.withExactValue(qp(Optional.of(new Filter(Optional.empty()))));
        return new GapSplit(
                comparison.optimum(),
                barrierCost,
                safeCost(exact, "the QP controller with the exact value function"),
                isPlain ? OptionalDouble.empty() : OptionalDouble.of(safeCost(plain, "the plain QP controller")),
                comparison.own().cost(),
                settings);
    }

    /** The problem's controller with no look-ahead, backup or delay. */
    private Block qp(Optional<Filter> filter) {
        ControllerSettings settings = new ControllerSettings(Optional.empty(), Optional.empty(), filter);
        Problem problem =
                Baselines.variant(setup.problem(), settings, setup.problem().value());
        return ControllerBlueprint.of(problem, value)
                .withStarts(Map.of(PortNames.DELAY, 0.0))
                .instantiate();
    }

    private double safeCost(Block controller, String name) {
        Summary summary = run(controller);
        if (!summary.safe()) {
            throw new GhjbException(name
                    + summary.failure()
                            .map(why -> " fails. " + why.replaceFirst("\\.$", ""))
                            .orElse(" is not safe"));
        }
        return summary.cost();
    }
}

package org.ghjb.internal.cosim.compare;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.ghjb.GhjbException;
import org.ghjb.internal.baselines.Baselines;
import org.ghjb.internal.baselines.Baselines.Decay;
import org.ghjb.internal.baselines.OpenLoopOptimum;
import org.ghjb.internal.block.Block;
import org.ghjb.internal.block.PortNames;
import org.ghjb.internal.controller.online.ControllerBlueprint;
import org.ghjb.internal.controller.problem.ControllerSettings;
import org.ghjb.internal.controller.problem.ControllerSettings.Filter;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.value.ValueFunction;
import org.ghjb.internal.cosim.compare.OptimumSearch.SeedRun;
import org.ghjb.internal.cosim.master.Coupling;
import org.ghjb.internal.cosim.master.Experiment;
import org.ghjb.internal.cosim.master.Master;
import org.ghjb.internal.cosim.master.Observer;
import org.ghjb.internal.cosim.master.Settings;
import org.ghjb.internal.cosim.master.Summary;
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

    private static final String NO_OPTIMUM = "there is no open-loop optimum";

    private final Setup setup;
    private final boolean timesWithCare;
    private final CompareSection section;
    private final ReportSection report;
    private final Experiment experiment;
    private final Plants plants;
    private final Comparison comparison;
    private final OptimumSearch searcher;

    /** The runs that the optimum is sought from: ghjb's, and every other that is safe. */
    private final Map<String, SeedRun> seeds = new LinkedHashMap<>();

    private Block plant;
    private Optional<ValueFunction> value;
    private Block own;

    /** The problem with the gains that ghjb has, which a look-ahead may have chosen. */
    private Problem tuned;

    private Baselines baselines;
    private Baselines informed;

    /** The runs of the QP controller that lie between the optimum and ghjb. */
    private record Between(SeedRun exact, SeedRun plain) {}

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
        if (setup.problem().plant().x().stream().anyMatch(experiment::hides)
                || setup.problem().constraints().stream().anyMatch(c -> experiment.hides(c.leastMargin()))) {
            throw setup.file()
                    .json()
                    .get("sensors")
                    .error("a comparison needs the truth for every state and constraint, and "
                            + setup.swap().orElseThrow().source() + " does not give "
                            + setup.swap().orElseThrow().hidden());
        }
        plants = setup.plants(experiment);
        comparison = new Comparison(setup.problem(), Baselines.noCost(setup.problem()));
        searcher = new OptimumSearch(experiment.actual(), this::run, comparison.noCost);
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
            if (contender != Contender.GHJB && contender != Contender.OCP) {
                progress.accept(contender.label);
                enter(contender);
            }
        }
        Optional<Between> between = forSplit(() -> between(progress));
        progress.accept(Contender.OCP.label);
        enter(Contender.OCP);
        comparison.split = between.flatMap(runs -> forSplit(() -> split(runs)));
        // Its step is short enough for the JVM's warm-up to matter still, so it is timed again now.
        enter(Contender.GHJB);
        return comparison;
    }

    /** Comes before any baseline. */
    Comparison enterGhjb(Optional<ValueFunction> function) {
        value = function;
        plant = plants.create();
        own = setup.controller(value).instantiate();
        Map<String, Double> gains = new HashMap<>();
        setup.problem()
                .controller()
                .lookahead()
                .ifPresent(lookahead ->
                        gains.putAll(ControllerBlueprint.choose(setup.problem(), value.orElseThrow(), line -> {})
                                .parameters(setup.problem())));
        gains.keySet().removeAll(experiment.settings().controller().keySet());
        tuned = setup.problem().with(gains);
        baselines = new Baselines(tuned);
        informed = new Baselines(experiment.actual().with(gains));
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
        SeedRun seed = seed(contender.label, controller, recording);
        Summary summary = seed.summary();
        boolean isRival = contender != Contender.GHJB && contender != Contender.OCP;
        if (isRival && summary.steps() > 0 && summary.infeasibleSteps() >= summary.steps()) {
            throw new GhjbException("at none of its " + summary.steps() + " steps did it find an input that meets all"
                    + " its conditions");
        }
        if (isRival
                ? summary.safe()
                : contender == Contender.GHJB && summary.failure().isEmpty()) {
            seeds.put(contender.label, seed);
        }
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

    /** Runs a controller, and keeps its rows unless they are too many to optimize. */
    private SeedRun seed(String label, Block controller, Observer... observers) {
        List<double[]> rows = new ArrayList<>();
        int size = setup.problem().plant().statesAndInputs().size();
        Observer[] all = Arrays.copyOf(observers, observers.length + 1);
        all[observers.length] = row -> {
            if (rows.size() <= OpenLoopOptimum.MAX_STEPS) {
                rows.add(Arrays.copyOfRange(row, 1, 1 + size));
            }
        };
        return new SeedRun(label, controller, run(controller, all), rows);
    }

    private Block openLoopOptimum() {
        if (setup.swap().isPresent()) {
            throw new GhjbException("it is planned on the problem's own plant, and another is swapped in");
        }
        OpenLoopOptimum problem = informed.optimum();
        Search search = searcher.of(problem, section.starts(), List.copyOf(seeds.values()), List.of());
        comparison.search = Optional.of(search);
        return search.controller();
    }

    /** The result of a part of the split; if there is none, the comparison is told why. */
    private <T> Optional<T> forSplit(Supplier<T> part) {
        try {
            return Optional.of(part.get());
        } catch (GhjbException reason) {
            comparison.whyNoSplit = reason.getMessage();
            return Optional.empty();
        }
    }

    private void requireSplittable() {
        if (setup.swap().isPresent()) {
            throw new GhjbException(NO_OPTIMUM);
        }
        requireTelling("ghjb's run", comparison.own());
        Problem believed = setup.problem();
        if (believed.sensing().isEstimated()) {
            throw new GhjbException("part of it is the price of estimating");
        }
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

    /** A run that stalls costs what it does for where it got stuck, and not for any source of the gap. */
    private static void requireTelling(String name, Summary run) {
        if (!run.safe()) {
            throw new GhjbException(name
                    + run.failure()
                            .map(why -> " fails. " + why.replaceFirst("\\.$", ""))
                            .orElse(" is not safe"));
        }
        requireMoving(name, run);
    }

    private static void requireMoving(String name, Summary run) {
        run.stall().ifPresent(stall -> {
            throw new GhjbException(name + " stalled " + stall.where());
        });
    }

    private Between between(Consumer<String> progress) {
        requireSplittable();
        progress.accept("the problems in between");
        ControllerSettings settings = setup.problem().controller();
        SeedRun plain = settings.lookahead().isEmpty() && settings.backup().isEmpty()
                ? seeds.get(Contender.GHJB.label)
                : link("the plain QP controller", qp(settings.filter()));
        Block exact = baselines.withExactValue(qp(Optional.of(new Filter(Optional.empty()))));
        return new Between(link("the QP controller with the exact value function", exact), plain);
    }

    private SeedRun link(String name, Block controller) {
        SeedRun seed = seed(name, controller);
        requireTelling(name, seed.summary());
        seeds.put(name, seed);
        return seed;
    }

    private GapSplit split(Between runs) {
        Search free = comparison.search.orElseThrow(() -> new GhjbException(NO_OPTIMUM));
        Search search;
        try {
            search = searcher.of(
                    informed.optimumUnderBarriers(),
                    section.starts(),
                    List.of(runs.plain, runs.exact),
                    List.<double[][]>of(free.best().nodes()));
        } catch (GhjbException e) {
            throw new GhjbException("under the barrier conditions, " + e.getMessage(), e);
        }
        String name = "the optimum under the barrier conditions";
        requireMoving(name, search.run());
        if (search.run().cost() < (1 - OptimumSearch.DRIFT) * comparison.optimum()) {
            seeds.put(name, seed(name, search.controller()));
            enter(Contender.OCP);
        }
        GapSplit split = new GapSplit(
                comparison.optimum(),
                search.run().cost(),
                runs.exact.summary().cost(),
                runs.plain.controller() == own
                        ? OptionalDouble.empty()
                        : OptionalDouble.of(runs.plain.summary().cost()),
                comparison.own().cost(),
                setup.problem().controller());
        split.requireMeaning(comparison.noCost);
        return split;
    }

    /** The problem's controller with no look-ahead, backup or delay. */
    private Block qp(Optional<Filter> filter) {
        ControllerSettings settings = new ControllerSettings(Optional.empty(), Optional.empty(), filter);
        Problem problem = Baselines.variant(tuned, settings, tuned.value());
        return ControllerBlueprint.of(problem, value)
                .withStarts(Map.of(PortNames.DELAY, 0.0))
                .instantiate();
    }
}

package org.ghjb.internal.cosim.master;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ghjb.GhjbException;
import org.ghjb.internal.block.Block;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.block.PortNames;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.io.Numbers;
import org.ghjb.internal.plants.RungeKutta;
import org.ghjb.internal.symbolic.Expr;

/**
 * A fixed-step co-simulation master for one plant and one controller, each an FMU or a Java block. The plant takes ten
 * substeps per control step, and is judged after each. A violation that is shorter than a substep can go unseen.
 *
 * <p>The units are wired by name. The loop allocates nothing and keeps no history. A master belongs to one thread.
 */
public final class Master {
    static final int SUBSTEPS = RungeKutta.SUBSTEPS;

    private final Experiment experiment;
    private final Coupling coupling;
    private final List<Expr> states;
    private final Schedule truth;
    private final Link plant;
    private final ControllerLink controller;
    private final Judge judge;
    private final Metrics metrics;
    private final TrajectoryRow row;
    private final double[] x;
    private final double[] u;
    private final double[] earlierX;

    /** The state after each substep. */
    private final double[][] path;

    public Master(Experiment experiment, Block plant, Block controller, Coupling coupling) {
        this.experiment = experiment;
        this.coupling = coupling;
        Problem problem = experiment.problem();
        states = problem.plant().x();
        truth = new Schedule(experiment);
        this.plant = new Link("plant", plant, problem.plant().u(), states, truth);
        this.controller = new ControllerLink(experiment, controller, coupling);
        judge = new Judge(experiment, truth);
        metrics = new Metrics(experiment, truth);
        row = new TrajectoryRow(problem, this.controller.link(), truth);
        x = new double[states.size()];
        u = new double[problem.plant().u().size()];
        earlierX = new double[x.length];
        path = new double[SUBSTEPS][x.length];
    }

    /**
     * The columns of a trajectory: {@code time}, the states, the inputs that are applied from that time on, each {@code
     * margin.<c>} as judged at that time, each {@code minMargin.<c>} as judged until the next row, the controller's
     * other outputs, a filter's nominal input, and the scheduled parameters.
     */
    public List<Port> columns() {
        return row.columns();
    }

    /** Leaves the clock alone from now on, which saves a little time. The summaries' step times are then zero. */
    public Master untimed() {
        controller.stopTiming();
        return this;
    }

    public Experiment experiment() {
        return experiment;
    }

    /**
     * Runs from the start, with these settings on top of the experiment's. If a unit fails on the way, the observers
     * have the trajectory so far and the summary has the failure.
     *
     * @throws GhjbException if a unit does not start
     */
    public Summary run(Settings settings, Observer... observers) {
        Settings all = experiment.settings().then(settings);
        start(all);
        List<String> warnings = new ArrayList<>();
        checkStart(all).ifPresent(warnings::add);
        for (Observer observer : observers) {
            observer.start(row.columns());
        }
        String failure = null;
        for (int point = 0; point <= experiment.steps() && failure == null; point++) {
            double time = experiment.time(point);
            truth.moveTo(time);
            judge.beginStep(time, x, u);
            if (observers.length > 0) {
                row.begin(time, x, u, judge.present());
            }
            if (point == experiment.steps()) {
                metrics.finish(time, x, u);
            } else {
                try {
                    step(point, time);
                } catch (GhjbException e) {
                    failure = "The step from " + Summary.seconds(time) + " failed. " + e.getMessage();
                }
            }
            for (Observer observer : observers) {
                observer.row(row.end(judge.leastInStep()));
            }
        }
        warnings.addAll(judge.warnings());
        warnings.addAll(plant.warnings());
        warnings.addAll(controller.warnings());
        return metrics.summary(judge.results(), List.copyOf(warnings), Optional.ofNullable(failure));
    }

    private void start(Settings settings) {
        Map<String, Double> actual = experiment.actual(settings);
        controller.reset(settings).forEach(actual::putIfAbsent);
        truth.start(actual);
        judge.start(actual);
        metrics.start();
        plant.reset(settings.plant());
        plant.configure();
        plant.initialize();
        plant.read(x);
        controller.initialize(x, u);
    }

    /** A swapped plant may start where it likes. */
    private Optional<String> checkStart(Settings settings) {
        List<Double> initial = experiment.problem().run().initial();
        for (int i = 0; i < x.length; i++) {
            double asked = settings.plant()
                    .getOrDefault(PortNames.initial(states.get(i).name()), initial.get(i));
            if (Math.abs(x[i] - asked) > 1e-6 * Math.max(1, Math.abs(asked))) {
                return Optional.of("The plant starts at " + states.get(i) + " = " + Numbers.show(x[i]) + ", not at "
                        + Numbers.show(asked) + " as run.initial has it. Its start can be mapped in swap.parameters.");
            }
        }
        return Optional.empty();
    }

    private void step(int point, double time) {
        metrics.beginStep(time, x, u, controller.status());
        System.arraycopy(x, 0, earlierX, 0, x.length);
        plant.write(u);
        double size = experiment.problem().run().step() / SUBSTEPS;
        if (truth.scheduled().length == 0 && plant.trace(size, path)) {
            judge.observe(time, size, path, u);
            metrics.substeps(path, u);
            System.arraycopy(path[SUBSTEPS - 1], 0, x, 0, x.length);
        } else {
            stepPlant(time, size);
        }
        controller.step(point, coupling == Coupling.JACOBI ? earlierX : x, u);
        metrics.endStep(controller.nanoseconds());
    }

    /** One substep at a time, for a plant with no shortcut, parameters that move, or a step that fails. */
    private void stepPlant(double time, double size) {
        double from = time;
        for (int substep = 1; substep <= SUBSTEPS; substep++) {
            plant.followSchedule(from);
            plant.step(from, size);
            plant.read(x);
            from = time + substep * size;
            if (substep < SUBSTEPS) {
                truth.moveTo(from);
            } else {
                truth.approach(from);
            }
            judge.observe(from, x, u);
            metrics.substep(substep, x, u);
        }
    }
}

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
import org.ghjb.internal.symbolic.Expr;

/**
 * A fixed-step co-simulation master for one plant and one controller, each an FMU or a Java block. The judge follows the plant
 * through each step, as far as the plant shows its path.
 *
 * <p>The units are wired by name. The loop allocates nothing and keeps no history. A master belongs to one thread.
 */
public final class Master {
    /** A start is as asked within this share of its size. */
    private static final double SAME_START = 1e-6;

    private final Experiment experiment;
    private final Coupling coupling;
    private final List<Expr> states;
    private final Schedule truth;
    private final PlantLink plant;
    private final ControllerLink controller;
    private final FirstExchange firstExchange;
    private final Judge judge;
    private final Course course;
    private final InputLimits limits;
    private final Metrics metrics;
    private final Standstill standstill;
    private final TrajectoryRow row;
    private final double[] x;
    private final double[] u;
    private final double[] earlierX;

    public Master(Experiment experiment, Block plant, Block controller, Coupling coupling) {
        this.experiment = experiment;
        this.coupling = coupling;
        Problem problem = experiment.problem();
        states = problem.plant().x();
        truth = new Schedule(experiment);
        x = new double[states.size()];
        u = new double[problem.plant().u().size()];
        earlierX = new double[x.length];
        course = new Course(x.length, u);
        judge = new Judge(experiment, truth, course);
        limits = new InputLimits(experiment, truth);
        metrics = new Metrics(experiment, truth, u);
        standstill = new Standstill(experiment);
        this.plant = new PlantLink(experiment, plant, truth, course, judge, metrics);
        this.controller = new ControllerLink(experiment, controller, coupling, this.plant.link());
        firstExchange = new FirstExchange(experiment, this.plant, this.controller);
        row = new TrajectoryRow(experiment, this.controller.link(), truth);
    }

    /**
     * The columns of a trajectory: {@code time}, the states, the inputs that are applied from that time on, each {@code
     * margin.<c>} as judged at that time, each {@code minMargin.<c>} as judged until the next row, the controller's
     * other outputs, the readings, a filter's nominal input, and the true values of the scheduled and the estimated parameters.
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
        firstExchange.run(x, u).ifPresent(warnings::add);
        checkStart(all).ifPresent(warnings::add);
        for (Observer observer : observers) {
            observer.start(row.columns());
        }
        String failure = null;
        for (int point = 0; point <= experiment.steps() && failure == null; point++) {
            double time = experiment.time(point);
            truth.moveTo(time);
            double[] margins = judge.beginStep(time, x);
            limits.check(time, course.start(time, x), u);
            standstill.add(point, x);
            if (observers.length > 0) {
                row.begin(time, x, u, margins);
            }
            if (point == experiment.steps()) {
                metrics.finish(time, course.start(time, x));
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
        warnings.addAll(limits.warnings());
        if (experiment.hidesCost()) {
            warnings.add(
                    "The plant does not give every state of the cost, so the cost and the settling are not known.");
        }
        warnings.addAll(plant.link().warnings());
        warnings.addAll(controller.warnings());
        Optional<Summary.Stall> stall = failure == null && !experiment.hidesCost() ? stall() : Optional.empty();
        stall.ifPresent(found -> warnings.add("The run ends stalled " + found.where() + ", short of its goal."));
        return metrics.summary(
                judge.results(), plant.pointsPerHold(), stall, List.copyOf(warnings), Optional.ofNullable(failure));
    }

    /** A filter has no goal of its own. */
    private Optional<Summary.Stall> stall() {
        if (experiment.problem().controller().filter().isPresent() || metrics.hasSettled() || !standstill.isAtRest()) {
            return Optional.empty();
        }
        return judge.touched().map(constraint -> new Summary.Stall(constraint, standstill.place(x)));
    }

    private void start(Settings settings) {
        Map<String, Double> actual = experiment.actual(settings);
        controller.reset(settings).forEach(actual::putIfAbsent);
        truth.start(actual);
        judge.start(actual);
        limits.start();
        metrics.start();
        plant.link().reset(settings.plant());
        plant.link().configure();
    }

    /** A swapped plant may start where it likes. */
    private Optional<String> checkStart(Settings settings) {
        List<Double> initial = experiment.problem().run().initial();
        for (int i = 0; i < x.length; i++) {
            double asked = settings.plant()
                    .getOrDefault(PortNames.initial(states.get(i).name()), initial.get(i));
            if (!experiment.hides(states.get(i))
                    && Math.abs(x[i] - asked)
                            > SAME_START * Math.max(experiment.sizes().of(states.get(i)), Math.abs(asked))) {
                return Optional.of("The plant starts at " + states.get(i) + " = " + Numbers.show(x[i]) + ", not at "
                        + Numbers.show(asked) + " as run.initial has it. Its start can be mapped in swap.parameters.");
            }
        }
        return Optional.empty();
    }

    private void step(int point, double time) {
        metrics.beginStep(time, course.start(time, x), controller.status());
        System.arraycopy(x, 0, earlierX, 0, x.length);
        plant.hold(time, experiment.time(point + 1), x);
        controller.step(point, coupling == Coupling.JACOBI ? earlierX : x, u);
        metrics.endStep(controller.nanoseconds());
    }
}

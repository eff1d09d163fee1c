package org.ghjb.internal.cosim.master;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.ghjb.agent.Status;
import org.ghjb.internal.block.Block;
import org.ghjb.internal.block.PortNames;
import org.ghjb.internal.controller.problem.ControllerSettings.Filter;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.code.Kernel;
import org.ghjb.internal.symbolic.code.Routine;

/**
 * Drives the controller. Its output takes effect {@code delay} steps after the state that it reads, so it is given the
 * scheduled parameters, and a filter's nominal input, for that later time.
 */
final class ControllerLink {

    private final Experiment experiment;
    private final Coupling coupling;
    private final Schedule schedule;
    private final Link link;
    private final Kernel nominal;
    private final int[] nominalPorts;
    private final double[] nominalValues;
    private final double[] time = new double[1];
    private final int statusPort;
    private final int delayPort;
    /** Where the readings are on either side. They are none for a controller that takes the states, as a baseline does. */
    private final int[] readingPorts;

    private final int[] sensorPorts;
    private final double[] plantValues;
    /** By state: the port of its estimate, which stands in for the nominal input's sake if the plant hides it; or -1. */
    private final int[] standIns;

    private final double[] seen;
    private boolean timed = true;
    private long nanoseconds;

    ControllerLink(Experiment experiment, Block block, Coupling coupling, Link plant) {
        this.experiment = experiment;
        this.coupling = coupling;
        Problem problem = experiment.problem();
        schedule = new Schedule(experiment);
        List<String> readings = problem.sensing().readings().stream()
                .filter(name ->
                        block.ports().stream().anyMatch(port -> port.name().equals(name)))
                .toList();
        List<Expr> told = readings.isEmpty() ? problem.plant().x() : List.of();
        link = new Link("controller", block, told, problem.plant().u(), schedule);
        readingPorts = readings.stream().mapToInt(link::find).toArray();
        sensorPorts = readings.stream().mapToInt(plant::find).toArray();
        plantValues = plant.values();
        standIns = problem.plant().x().stream()
                .mapToInt(x -> experiment.hides(x) ? link.find(PortNames.estimate(x.name())) : -1)
                .toArray();
        seen = new double[standIns.length];
        nominal = experiment.kernels().get("nominal");
        nominalValues = new double[nominalInput(problem).orElse(List.of()).size()];
        nominalPorts = problem.plant().u().stream()
                .limit(nominalValues.length)
                .mapToInt(u -> link.find(PortNames.nominal(u.name())))
                .toArray();
        statusPort = link.find(PortNames.STATUS);
        delayPort = link.find(PortNames.DELAY);
    }

    static Routine routine(Problem problem) {
        List<Expr> input = nominalInput(problem).orElse(List.of());
        return new Routine("nominal", "What a filter is fed.", problem.plant().x(), List.of(Problem.TIME), input);
    }

    Link link() {
        return link;
    }

    /** Resets and configures the controller, and returns its parameters as they are before the schedule. */
    Map<String, Double> reset(Settings settings) {
        Map<String, Double> given = new HashMap<>(settings.controller());
        if (coupling == Coupling.GAUSS_SEIDEL) {
            given.putIfAbsent(PortNames.DELAY, 0.0);
        }
        link.reset(given);
        Map<String, Double> unscheduled = experiment.believed(settings);
        for (int name : schedule.scheduled()) {
            int port = link.find(schedule.names().get(name));
            if (port >= 0) {
                unscheduled.putIfAbsent(schedule.names().get(name), link.values()[port]);
            }
        }
        schedule.start(unscheduled);
        link.configure();
        return unscheduled;
    }

    /** Has the controller compute the first input u from the first state x. */
    void initialize(double[] x, double[] u) {
        sense();
        feed(0, x);
        link.initialize();
        link.read(u);
    }

    /** Hands over the plant's present readings. One that is NaN means that there is none. */
    void sense() {
        for (int i = 0; i < readingPorts.length; i++) {
            link.values()[readingPorts[i]] = plantValues[sensorPorts[i]];
        }
    }

    /** Takes the step that begins at this communication point. The state x is the one that the coupling provides. */
    void step(int point, double[] x, double[] u) {
        int measured = coupling == Coupling.JACOBI ? point : point + 1;
        double effective = experiment.time(delayPort >= 0 && link.values()[delayPort] > 0 ? measured + 1 : measured);
        double now = experiment.time(point);
        if (coupling != Coupling.JACOBI) {
            senseAfterThePlant(point);
        }
        schedule.moveTo(effective);
        feed(effective, x);
        long before = timed ? System.nanoTime() : 0;
        link.followSchedule(now);
        link.step(now, experiment.problem().run().step());
        nanoseconds = timed ? System.nanoTime() - before : 0;
        link.read(u);
        sense();
    }

    void stopTiming() {
        timed = false;
    }

    /** How long the last step took. */
    long nanoseconds() {
        return nanoseconds;
    }

    /** The code of the status that goes with the present output. */
    int status() {
        return statusPort < 0 ? Status.OK.code() : (int) link.values()[statusPort];
    }

    List<String> warnings() {
        List<String> warnings = new ArrayList<>(link.warnings());
        String outliers = experiment.problem().sensing().readings().stream()
                .filter(name -> outliers(name) > 0)
                .map(name -> outliers(name) + " of " + name)
                .collect(Collectors.joining(", "));
        if (!outliers.isEmpty()) {
            warnings.add("Readings that the controller left out as outliers: " + outliers + ".");
        }
        if (experiment.problem().controller().filter().isPresent() && nominalValues.length == 0) {
            warnings.add("The filter's nominal input kept its start value. Give one in controller.filter.nominal.");
        }
        return warnings;
    }

    /** The first readings must show that the plant has stepped, so one that is still held from the start goes as none. */
    private void senseAfterThePlant(int point) {
        for (int i = 0; i < readingPorts.length; i++) {
            boolean held = point == 0 && link.values()[readingPorts[i]] == plantValues[sensorPorts[i]];
            link.values()[readingPorts[i]] = held ? Double.NaN : plantValues[sensorPorts[i]];
        }
    }

    private int outliers(String reading) {
        int port = link.find(PortNames.outliers(reading));
        return port < 0 ? 0 : (int) link.values()[port];
    }

    private void feed(double effective, double[] x) {
        link.write(x);
        if (nominalValues.length > 0) {
            time[0] = effective;
            for (int i = 0; i < x.length; i++) {
                seen[i] = standIns[i] >= 0 && effective > 0 ? link.values()[standIns[i]] : x[i];
            }
            nominal.apply(seen, time, schedule.workspace(), nominalValues);
            for (int i = 0; i < nominalPorts.length; i++) {
                if (nominalPorts[i] >= 0) {
                    link.values()[nominalPorts[i]] = nominalValues[i];
                }
            }
        }
    }

    private static Optional<List<Expr>> nominalInput(Problem problem) {
        return problem.controller().filter().flatMap(Filter::nominal);
    }
}

package org.ghjb.internal.cosim.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.ghjb.agent.Status;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.cosim.master.Experiment;
import org.ghjb.internal.cosim.master.Observer;
import org.ghjb.internal.cosim.report.ReportSection.Cone;
import org.ghjb.internal.cosim.report.ReportSection.Sphere;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.code.Kernel;
import org.ghjb.internal.symbolic.code.Kernels;
import org.ghjb.internal.symbolic.code.Program;
import org.ghjb.internal.symbolic.code.Routine;

/** Keeps what a report draws of a run, in memory that does not grow with the run's length. */
public final class Recording implements Observer {
    final Problem problem;
    final PlotChoice layout;
    final Optional<Sphere> sphere;
    final Optional<PlanView> plan;
    Frames frames;
    Trace trace = new Trace();
    Track track = new Track();

    private final List<String> parameterNames;
    private final Kernels kernels;
    private final Kernel derive;
    private final double[] parameters;
    private final double[] c;
    private final double[] x;
    /** The limits, then the sphere's view, then the plan's goal. */
    private final double[] derived;

    private final double[] channels;
    private final int goalAt;
    private final double[] time = new double[1];
    private double[] frame;
    private int[] frameColumns;
    private int[] columns;
    private int[] parameterColumns;

    public Recording(Experiment experiment, ReportSection section) {
        problem = experiment.actual();
        layout = new PlotChoice(problem);
        sphere = section.sphere();
        List<Expr> expressions = new ArrayList<>(layout.limits);
        sphere.ifPresent(view -> {
            expressions.addAll(view.direction());
            for (Cone cone : view.cones()) {
                expressions.addAll(cone.axis());
                expressions.add(cone.halfAngle());
            }
        });
        goalAt = expressions.size();
        plan = section.plan().map(axes -> new PlanView(problem, axes));
        plan.ifPresent(view -> expressions.addAll(view.goal()));
        List<Expr> symbols = List.copyOf(problem.parameterValues().keySet());
        Routine routine =
                new Routine("drawn", "What is drawn.", problem.plant().x(), List.of(Problem.TIME), expressions);
        kernels = experiment.kernels(new Program(symbols, List.of(routine)));
        derive = kernels.get("drawn");
        parameterNames = symbols.stream().map(Expr::name).toList();
        parameters = problem.evaluate(symbols);
        c = kernels.workspace(parameters);
        x = new double[problem.plant().x().size()];
        derived = new double[expressions.size()];
        channels = new double[layout.limitChannel(layout.limits.size())];
    }

    @Override
    public void start(List<Port> ports) {
        List<String> names = ports.stream().map(Port::name).toList();
        columns = layout.columns.stream().mapToInt(names::indexOf).toArray();
        parameterColumns = parameterNames.stream().mapToInt(names::indexOf).toArray();
        frameColumns = plan.stream()
                .flatMap(view -> view.variables.stream())
                .map(Expr::name)
                .mapToInt(names::indexOf)
                .toArray();
        frame = new double[frameColumns.length + derived.length - goalAt];
        frames = new Frames(Math.max(1, frame.length));
        trace = new Trace();
        track = new Track();
    }

    @Override
    public void row(double[] values) {
        for (int i = 0; i < columns.length; i++) {
            channels[PlotChoice.STATUS + i] = columns[i] < 0 ? 0 : values[columns[i]];
        }
        channels[PlotChoice.INFEASIBLE] = channels[PlotChoice.STATUS] == Status.INFEASIBLE.code() ? 1 : 0;
        followSchedule(values);
        System.arraycopy(values, 1, x, 0, x.length);
        time[0] = values[0];
        derive.apply(x, time, c, derived);
        int limits = layout.limits.size();
        System.arraycopy(derived, 0, channels, layout.limitChannel(0), limits);
        trace.add(values[0], channels);
        if (sphere.isPresent()) {
            track.add(values[0], Arrays.copyOfRange(derived, limits, goalAt));
        }
        if (plan.isPresent()) {
            for (int i = 0; i < frame.length; i++) {
                frame[i] =
                        i < frameColumns.length ? values[frameColumns[i]] : derived[goalAt + i - frameColumns.length];
            }
            frames.add(frame);
        }
    }

    private void followSchedule(double[] values) {
        boolean changed = false;
        for (int i = 0; i < parameters.length; i++) {
            if (parameterColumns[i] >= 0 && values[parameterColumns[i]] != parameters[i]) {
                parameters[i] = values[parameterColumns[i]];
                changed = true;
            }
        }
        if (changed) {
            kernels.prepare(parameters, c);
        }
    }
}

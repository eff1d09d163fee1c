package org.ghjb.benchmarks;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.ghjb.agent.Agent;
import org.ghjb.benchmarks.FmuReplay.StepTime;
import org.ghjb.benchmarks.Turns.Contender;
import org.ghjb.internal.controller.barrier.Barrier;
import org.ghjb.internal.controller.barrier.Barriers;
import org.ghjb.internal.controller.problem.Constraint;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.qp.ActiveSetQp;
import org.ghjb.internal.io.ScratchFolder;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ojalgo.matrix.store.PhysicalStore;
import org.ojalgo.matrix.store.R064Store;
import org.ojalgo.optimisation.convex.ConvexSolver;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * The online QP, the agent's step and the FMU's step against ojAlgo, over the 300 steps of the pointing run. The ratios
 * come from {@link Turns}. JMH times the Java steps as well, each alone in its JVM, as a check on that.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(1)
@Warmup(iterations = 8, time = 1)
@Measurement(iterations = 5, time = 1)
public class OnlineStepBenchmark {
    private static final String POINTING = "spacecraft-pointing";

    /** One QP in ojAlgo's form: minimize ½ uᵀHu - cᵀu subject to A u ≤ b. */
    private record Inequalities(R064Store h, R064Store c, R064Store a, R064Store b) {}

    /** For each step: the linear term, the barrier's row, and its offset. */
    private double[][] data;

    private Inequalities[] forOjAlgo;
    private double[][] states;
    private ActiveSetQp qp;
    private Agent agent;
    private double[] u;
    private int step;

    /** Records the QPs, and checks that both solvers give the input that the agent does. */
    @Setup
    public void record() {
        RecordedRun run = RecordedRun.of(POINTING);
        Problem problem = run.problem();
        int m = problem.plant().u().size();
        states = run.states().toArray(double[][]::new);
        agent = Agent.load(run.file());
        u = new double[m];
        qp = new ActiveSetQp(m, 1);
        System.arraycopy(problem.evaluate(problem.lower()), 0, qp.lower, 0, m);
        System.arraycopy(problem.evaluate(problem.upper()), 0, qp.upper, 0, m);
        double[] r = problem.evaluate(problem.cost().r().entries());
        Arrays.setAll(qp.hessian, i -> 2 * r[i]);
        qp.factor();
        data = qpData(run);
        forOjAlgo = Arrays.stream(data).map(this::inequalities).toArray(Inequalities[]::new);
        for (int k = 0; k < data.length; k++) {
            agent.step(states[k], u);
            double[] ours = solve(data[k]);
            double[] theirs = solve(forOjAlgo[k]);
            for (int i = 0; i < m; i++) {
                if (Math.abs(ours[i] - u[i]) > 1e-9 || Math.abs(theirs[i] - u[i]) > 1e-6) {
                    throw new IllegalStateException("the solvers disagree at step " + k);
                }
            }
        }
    }

    @Benchmark
    public double[] onlineQp() {
        return solve(data[next()]);
    }

    @Benchmark
    public double[] ojAlgo() {
        return solve(forOjAlgo[next()]);
    }

    @Benchmark
    public Object agentStep() {
        return agent.step(states[next()], u);
    }

    private int next() {
        step = step + 1 == states.length ? 0 : step + 1;
        return step;
    }

    private double[] solve(double[] values) {
        System.arraycopy(values, 0, qp.gradient, 0, qp.n);
        System.arraycopy(values, qp.n, qp.a, 0, qp.n);
        qp.b[0] = values[2 * qp.n];
        qp.solve(1);
        return qp.u;
    }

    private static double[] solve(Inequalities problem) {
        return ConvexSolver.newBuilder()
                .objective(problem.h, problem.c)
                .inequalities(problem.a, problem.b)
                .solve()
                .toRawCopy1D();
    }

    private static double[][] qpData(RecordedRun run) {
        Problem problem = run.problem();
        List<Expr> x = problem.plant().x();
        List<Expr> slope = Calculus.gradient(problem.cost().ofState(run.value().expression()), x);
        List<Expr> terms =
                new ArrayList<>(problem.plant().inputMatrix().transpose().times(slope));
        Barrier barrier = Barriers.of(problem).get(0);
        terms.addAll(barrier.a());
        terms.add(barrier.b());
        Map<Expr, Double> values = new HashMap<>(problem.parameterValues());
        Constraint constraint = problem.constraints().get(0);
        for (int k = 0; k < constraint.alpha().size(); k++) {
            values.put(constraint.gain(k), constraint.alpha().get(k));
        }
        return run.states().stream()
                .map(state -> {
                    x.forEach(symbol -> values.put(symbol, state[x.indexOf(symbol)]));
                    return Graph.evaluate(terms, values);
                })
                .toArray(double[][]::new);
    }

    private Inequalities inequalities(double[] values) {
        int m = qp.n;
        PhysicalStore.Factory<Double, R064Store> make = R064Store.FACTORY;
        Inequalities form =
                new Inequalities(make.make(m, m), make.make(m, 1), make.make(2 * m + 1, m), make.make(2 * m + 1, 1));
        for (int i = 0; i < m; i++) {
            for (int j = 0; j < m; j++) {
                form.h.set(i, j, qp.hessian[i * m + j]);
            }
            form.c.set(i, 0, -values[i]);
            form.a.set(i, i, 1);
            form.b.set(i, 0, qp.upper[i]);
            form.a.set(m + i, i, -1);
            form.b.set(m + i, 0, -qp.lower[i]);
            form.a.set(2 * m, i, -values[m + i]);
        }
        form.b.set(2 * m, 0, values[2 * m]);
        return form;
    }

    /** What the thread allocates in a whole run of agent steps, once the classes are loaded. */
    private static long allocatedBytes(RecordedRun run) {
        Agent agent = Agent.load(run.file());
        double[][] states = run.states().toArray(double[][]::new);
        double[] u = new double[agent.inputs().size()];
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long allocated = 0;
        for (int repeat = 0; repeat < 3; repeat++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            for (double[] state : states) {
                agent.step(state, u);
            }
            allocated = threads.getCurrentThreadAllocatedBytes() - before;
        }
        return allocated;
    }

    public static void main(String[] arguments) throws RunnerException, IOException, InterruptedException {
        RecordedRun pointing = RecordedRun.of(POINTING);
        String name = OnlineStepBenchmark.class.getName();
        for (RunResult result : new Runner(new OptionsBuilder()
                        .include(name)
                        .verbosity(VerboseMode.SILENT)
                        .shouldFailOnError(true)
                        .build())
                .run()) {
            System.out.printf(
                    Locale.ROOT,
                    "by JMH, %-20s %9.0f ns%n",
                    result.getPrimaryResult().getLabel(),
                    result.getPrimaryResult().getStatistics().getPercentile(50));
        }
        race(pointing);
        System.out.println(POINTING + ": " + allocatedBytes(pointing) + " bytes allocated by the agent in a run");
        for (String example : List.of("spacecraft-lookahead", "spacecraft-backup")) {
            RecordedRun run = RecordedRun.of(example);
            StepTime time;
            try (ScratchFolder scratch = ScratchFolder.create()) {
                time = FmuReplay.of(run, scratch.path()).time(3);
            }
            System.out.printf(
                    Locale.ROOT,
                    "%s: %d bytes; FMU step %.0f us on average, the slowest %.0f us = %.2f %% of the period%n",
                    example,
                    allocatedBytes(run),
                    time.mean() / 1e3,
                    time.slowest() / 1e3,
                    time.slowest() / 1e7 / run.controller().step());
        }
    }

    private static void race(RecordedRun run) throws IOException, InterruptedException {
        OnlineStepBenchmark java = new OnlineStepBenchmark();
        java.record();
        int steps = run.states().size();
        try (ScratchFolder scratch = ScratchFolder.create()) {
            FmuReplay fmu = FmuReplay.of(run, scratch.path());
            Turns.race(List.of(
                    new Contender("ojAlgo's ConvexSolver", Turns.replaying(steps, java::ojAlgo)),
                    new Contender(
                            "FMU step, with prediction",
                            () -> fmu.time(Turns.SECONDS).mean()),
                    new Contender("online QP", Turns.replaying(steps, java::onlineQp)),
                    new Contender("agent step", Turns.replaying(steps, java::agentStep))));
        }
    }
}

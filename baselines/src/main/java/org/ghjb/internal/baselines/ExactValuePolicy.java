package org.ghjb.internal.baselines;

import java.util.Arrays;
import java.util.List;
import org.ejml.simple.SimpleMatrix;
import org.ghjb.GhjbException;
import org.ghjb.internal.baselines.InteriorPoint.Start;
import org.ghjb.internal.block.Block;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.value.Riccati;
import org.ghjb.internal.symbolic.Expr;

/**
 * The QP controller as it would be with the exact value function V*. At each state it solves the unconstrained problem,
 * whose cost's gradient there is ∇V*. The controller's own safety filter then projects u* - ½R⁻¹gᵀ∇V*, which is the
 * same QP.
 */
final class ExactValuePolicy implements BaselineBlock.Policy {
    private final Guesses guesses;
    /** The trim input, then R and gᵀ by rows. */
    private final Evaluator model;

    private final InteriorPoint solver;
    private final double[][] tunablesByNode;
    private final Block filter;
    private final double period;
    private final int[] statePorts;
    private final int[] nominalPorts;
    private final int[] inputPorts;
    private final int[] tunablePorts;
    private OpenLoopPlan plan;

    /** With an unconstrained transcription, and a filter that has no delay. */
    ExactValuePolicy(Problem problem, Transcription free, Guesses guesses, int steps, Block filter) {
        this.guesses = guesses;
        this.filter = filter;
        List<Expr> matrices = Transcription.join(
                problem.cost().r().entries(),
                problem.plant().inputMatrix().transpose().entries());
        model = new Evaluator(
                problem, Transcription.join(problem.operatingPoint().input(), matrices));
        period = problem.run().step();
        tunablesByNode = new double[steps + 1][];
        Arrays.fill(tunablesByNode, Tunables.of(problem).defaults());
        solver = new InteriorPoint(free, tunablesByNode);
        statePorts = ports("", problem.plant().x());
        nominalPorts = ports("nominal.", problem.plant().u());
        inputPorts = ports("", problem.plant().u());
        tunablePorts = ports("", Tunables.of(problem).symbols());
    }

    private int[] ports(String prefix, List<Expr> symbols) {
        List<String> names = filter.ports().stream().map(Port::name).toList();
        return symbols.stream().mapToInt(s -> names.indexOf(prefix + s.name())).toArray();
    }

    @Override
    public boolean decide(int sample, double[] x, double[] tunables, double[] u, boolean[] active) {
        boolean retuned = sample == 0 || tunables != tunablesByNode[0];
        Arrays.fill(tunablesByNode, tunables);
        int m = u.length;
        double[] values = model.at(x, tunables);
        SimpleMatrix r = new SimpleMatrix(m, m, true, Arrays.copyOfRange(values, m, m + m * m));
        int n = statePorts.length;
        SimpleMatrix gTransposed = new SimpleMatrix(m, n, true, Arrays.copyOfRange(values, m + m * m, values.length));
        SimpleMatrix slope = new SimpleMatrix(Arrays.copyOf(valueGradient(sample, x), n));
        SimpleMatrix push = Riccati.inverse(r).mult(gTransposed.mult(slope));
        Arrays.setAll(u, j -> values[j] - push.get(j) / 2);
        if (sample == 0) {
            filter.reset();
        }
        write(statePorts, x);
        write(nominalPorts, u);
        if (retuned) {
            write(tunablePorts, tunables);
            filter.configure();
        }
        if (sample == 0) {
            filter.initialize(0);
        } else {
            filter.step((sample - 1) * period, period);
        }
        Arrays.setAll(u, j -> filter.values()[inputPorts[j]]);
        return true;
    }

    private double[] valueGradient(int sample, double[] x) {
        plan = sample == 0 ? null : solver.solve(plan.shifted(x), Start.WARM);
        if (plan == null || !plan.isOptimal()) {
            plan = solver.solve(guesses.from(x, solver.grid(), 1).get(0), Start.COLD);
        }
        if (!plan.isOptimal()) {
            throw new GhjbException("The unconstrained optimum did not converge");
        }
        return solver.costGradient();
    }

    private void write(int[] ports, double[] values) {
        for (int i = 0; i < ports.length; i++) {
            filter.values()[ports[i]] = values[i];
        }
    }
}

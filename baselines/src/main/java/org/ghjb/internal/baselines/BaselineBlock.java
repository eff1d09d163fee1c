package org.ghjb.internal.baselines;

import java.util.Arrays;
import java.util.List;
import org.ghjb.agent.Status;
import org.ghjb.internal.block.AbstractBlock;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.block.Port.Role;
import org.ghjb.internal.block.Port.Type;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.plants.PortList;
import org.ghjb.internal.plants.Vectors;

/**
 * A {@link Policy} as a unit of the master. It decides at every step, at the state that it is given, so it needs a master
 * that steps the plant first. Its ports are, in order: states, inputs, {@code status}, {@code active.<constraint>} and
 * the {@link Tunables}.
 */
final class BaselineBlock extends AbstractBlock {
    private final Policy policy;
    private final Evaluator limits;
    private final GridState state;
    private final double[] first;
    private final int measured;
    private final double[] x;
    private final double[] u;
    private final boolean[] active;
    private final int tunablesAt;
    private double[] tunables;
    private int sample;

    /** A baseline's control law. */
    interface Policy {
        /**
         * Writes the input, and which constraints shape it.
         *
         * @param sample counts the steps; at 0 the policy forgets the past
         * @param x the {@link GridState}
         * @param tunables a new array whenever a value has changed
         * @param active by constraint, and last for the limits; all false on entry
         * @return whether the policy met all its conditions
         */
        boolean decide(int sample, double[] x, double[] tunables, double[] u, boolean[] active);
    }

    BaselineBlock(Problem problem, Policy policy) {
        super(portsOf(problem));
        this.policy = policy;
        limits = new Evaluator(problem, Inequality.range(problem));
        state = new GridState(problem);
        first = state.first();
        measured = problem.plant().x().size();
        tunablesAt = (int)
                ports.stream().filter(port -> port.role() != Role.PARAMETER).count();
        x = new double[first.length];
        u = new double[problem.plant().u().size()];
        active = new boolean[problem.constraints().size() + 1];
        reset();
        configure();
    }

    private static List<Port> portsOf(Problem problem) {
        PortList list = new PortList();
        list.add("", problem.plant().states(), Role.INPUT, i -> 0);
        list.add("", problem.plant().inputs(), Role.OUTPUT, i -> 0);
        list.add(new Port("status", Role.OUTPUT, Type.STATUS, 0, "", ""));
        problem.constraints()
                .forEach(c -> list.add(new Port("active." + c.name(), Role.OUTPUT, Type.BOOLEAN, 0, "", "")));
        Tunables all = Tunables.of(problem);
        for (int i = 0; i < all.defaults().length; i++) {
            Type type = i < problem.constraints().size() ? Type.BOOLEAN : Type.REAL;
            list.add(new Port(all.symbols().get(i).name(), Role.PARAMETER, type, all.defaults()[i], "", ""));
        }
        return list.toList();
    }

    @Override
    public void reset() {
        Arrays.setAll(values, i -> ports.get(i).start());
    }

    @Override
    public int configure() {
        double[] now = Arrays.copyOfRange(values, tunablesAt, values.length);
        tunables = Arrays.equals(now, tunables) ? tunables : now;
        return 0;
    }

    @Override
    public int initialize(double time) {
        sample = 0;
        Vectors.copy(first, x);
        return decide();
    }

    @Override
    public int step(double time, double size) {
        sample++;
        state.follow(x, values, measured, x);
        return decide();
    }

    private int decide() {
        System.arraycopy(values, 0, x, 0, measured);
        Arrays.fill(active, false);
        boolean met = policy.decide(sample, x, tunables, u, active);
        double[] bounds = limits.at(x, tunables);
        for (int j = 0; j < u.length; j++) {
            values[measured + j] = Vectors.clamp(u[j], bounds[j], bounds[u.length + j]);
        }
        int statusAt = measured + u.length;
        boolean constrained = active[active.length - 1];
        for (int c = 0; c < active.length - 1; c++) {
            values[statusAt + 1 + c] = active[c] ? 1 : 0;
            constrained |= active[c];
        }
        values[statusAt] = (!met ? Status.INFEASIBLE : constrained ? Status.CONSTRAINED : Status.OK).code();
        return 0;
    }
}

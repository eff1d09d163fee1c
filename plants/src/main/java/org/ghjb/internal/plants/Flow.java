package org.ghjb.internal.plants;

import java.util.Arrays;
import org.ghjb.internal.block.Shared;
import org.ghjb.internal.symbolic.code.Kernel;
import org.ghjb.internal.symbolic.code.Kernels;

/**
 * A plant's dynamics as its integrator needs them, from {@link FlowRoutines}. The twin of {@code flow.c}.
 *
 * <p>Where both sides of a jump lead into it, as with dry friction at rest, the state slides along it (Filippov). The
 * two sides are then blended so that the state would be on the jump half a step later. Away from the jump such a blend
 * is a fast decay, which the integrator's error refuses, so it acts only within that error of the jump.
 */
final class Flow {
    @Shared("The blend of a jump along which nothing slides.")
    static final double UNBLENDED = -1;

    @Shared("The most sweeps over jumps that slide together.")
    static final int SWEEPS = 200;

    @Shared("Blends, which are from 0 to 1, have settled when a sweep changes none by more.")
    static final double SETTLED = 1e-15;

    private final Kernel dynamics;
    private final Kernel ahead;
    private final Kernel seams;
    private final Kernel terms;
    private final PlantLayout layout;
    private final double[] c;
    private final double[] arguments;

    /** Where each jump's function is heading, and then for each whether it changes sides on the way. */
    private final double[] heading;

    private final double[] before;
    private final double[] after;

    Flow(Kernels kernels, double[] c, PlantLayout layout) {
        dynamics = kernels.get("dynamics");
        ahead = kernels.get("ahead");
        seams = kernels.get("seams");
        terms = kernels.get("terms");
        this.layout = layout;
        this.c = c;
        arguments = new double[layout.arguments];
        heading = new double[2 * layout.jumps];
        before = new double[2 * layout.seams];
        after = new double[2 * layout.seams];
    }

    void start() {
        Arrays.fill(arguments, layout.blendAt, layout.blendAt + layout.jumps, UNBLENDED);
    }

    void hold(double[] values) {
        System.arraycopy(values, 0, arguments, 0, layout.inputs); // the inputs are the first values
    }

    /** Whether a slope can depend on the step's length. */
    boolean slides() {
        return layout.jumps > 0;
    }

    private double headingWith(double[] x, int jump, double blend) {
        arguments[layout.blendAt + jump] = blend;
        ahead.apply(x, arguments, c, heading);
        return heading[jump];
    }

    /** One sweep of Gauss and Seidel over the jumps that the state is on or would pass. True if nothing changed. */
    private boolean sweep(double[] x) {
        boolean settled = true;
        ahead.apply(x, arguments, c, heading);
        for (int j = 0; j < layout.jumps; j++) {
            double old = arguments[layout.blendAt + j];
            if (old != UNBLENDED || heading[layout.jumps + j] != 0) {
                double below = headingWith(x, j, 0);
                double above = headingWith(x, j, 1);
                double blend = below > 0 && above < 0 ? below / (below - above) : UNBLENDED;
                headingWith(x, j, blend);
                settled &= Math.abs(blend - old) <= SETTLED;
            }
        }
        return settled;
    }

    /** The state's derivative, within a step of length h. */
    void slope(double[] x, double time, double h, double[] slope) {
        arguments[layout.timeAt] = time;
        arguments[layout.leadAt] = h / 2;
        boolean settled = !slides();
        for (int k = 0; !settled && k < SWEEPS; k++) {
            settled = sweep(x);
        }
        dynamics.apply(x, arguments, c, slope);
    }

    /** How many seams lie within a step. One that the tangents at both ends run into may be passed twice. */
    int seamsBetween(double[] from, double[] to, double time, double h) {
        if (layout.seams == 0) {
            return 0;
        }
        arguments[layout.timeAt] = time;
        arguments[layout.leadAt] = h;
        seams.apply(from, arguments, c, before);
        arguments[layout.timeAt] = time + h;
        arguments[layout.leadAt] = -h;
        seams.apply(to, arguments, c, after);
        int count = 0;
        for (int k = 0; k < layout.seams; k++) {
            double low = Math.floor(Math.min(before[k], after[k]));
            double high = Math.floor(Math.max(before[k], after[k]));
            double first = before[layout.seams + k];
            double second = after[layout.seams + k];
            boolean dips = first < low && second < low || first >= high + 1 && second >= high + 1;
            count += high - low > 1 || dips ? 2 : high > low ? 1 : 0;
        }
        return count;
    }

    /** The size of the terms of each derivative, with each state's own terms added to it. */
    void terms(double[] x, double[] own, double time, double[] sizes) {
        arguments[layout.timeAt] = time;
        System.arraycopy(own, 0, arguments, layout.termAt, own.length);
        terms.apply(x, arguments, c, sizes);
    }
}

package org.ghjb.internal.controller.plan;

import static org.ghjb.internal.plants.Vectors.clamp;
import static org.ghjb.internal.plants.Vectors.copy;

import java.util.Arrays;
import org.ghjb.internal.block.Shared;

/**
 * Inputs for the coming holds, constant over each <i>stage</i>, with the states that they lead to and gains that steer
 * back to those. Stages are short at first and long later. Their ends stay fixed in time, and they are only ever split
 * as they come nearer, so what was planned can always be carried out. The twin of {@code plan.c}.
 */
public final class Plan {
    @Shared("stages grow in proportion to their distance plus this many holds")
    private static final double NEAR_HOLDS = 2;

    @Shared("plus this share of the horizon")
    private static final double NEAR_SHARE = 0.05;

    /** The number of stages in use. */
    int count;
    /** The number of holds from the plan's start to each node: the start of each stage, and the end of the last. */
    final int[] nodes;
    /** By stage, its Runge-Kutta steps; 0 for one that is new, and takes the input before it. */
    final int[] steps;
    /** By node. */
    final double[] states;
    /** By stage. */
    final double[] inputs;

    final double[] gains;
    /** By stage, which of its inequalities were active last. */
    final boolean[] binding;
    /** How many holds have passed since its start. */
    int used;

    double cost;
    /** The norm of what the rows lack of their margins. */
    double shortfall;
    /** For how many holds the barriers stay at or above zero. */
    int kept;
    /** The share by which the optimizer raises the inputs' curvature, where its steps were too long. */
    double damping;

    private final PlanTerms terms;

    Plan(PlanTerms terms, int stages) {
        this.terms = terms;
        nodes = new int[stages + 1];
        steps = new int[stages];
        states = new double[(stages + 1) * terms.planStates];
        inputs = new double[stages * terms.inputs];
        gains = new double[stages * terms.inputs * terms.steered];
        binding = new boolean[stages * terms.slots];
    }

    /** How many holds it still covers. */
    public int remaining() {
        return nodes[count] - used;
    }

    /** For how many holds it keeps the constraints. */
    public int kept() {
        return kept;
    }

    public double cost() {
        return cost;
    }

    public void advance() {
        used += remaining() > 0 ? 1 : 0;
    }

    public void clear() {
        count = 0;
        used = 0;
    }

    public void copyFrom(Plan other) {
        count = other.count;
        System.arraycopy(other.nodes, 0, nodes, 0, nodes.length);
        System.arraycopy(other.steps, 0, steps, 0, steps.length);
        copy(other.states, states);
        copy(other.inputs, inputs);
        copy(other.gains, gains);
        System.arraycopy(other.binding, 0, binding, 0, binding.length);
        used = other.used;
        cost = other.cost;
        shortfall = other.shortfall;
        kept = other.kept;
        damping = other.damping;
    }

    /** Writes the plant's input that is due this many holds from now; the last one stays. */
    public void input(int ahead, double[] u) {
        int stage = 0;
        while (stage < count - 1 && used + ahead >= nodes[stage + 1]) {
            stage++;
        }
        double share = Math.min(1, (used + ahead + 1.0 - nodes[stage]) / (nodes[stage + 1] - nodes[stage]));
        for (int i = 0; i < terms.inputs; i++) {
            int last = stage * terms.planStates + terms.plantStates + i;
            u[i] = terms.isRamped
                    ? states[last] + share * (states[last + terms.planStates] - states[last])
                    : inputs[stage * terms.inputs + i];
        }
    }

    /** Writes the controller's state after its first hold, or else after its last. */
    public void stateAfter(int holds, double[] x) {
        int from = (holds == 1 ? 1 : count) * terms.planStates;
        System.arraycopy(states, from, x, 0, terms.plantStates);
        System.arraycopy(states, from + terms.steered, x, terms.plantStates, x.length - terms.plantStates);
    }

    /** Whether a row shapes the plan. */
    public boolean isBoundBy(int row) {
        boolean bound = false;
        for (int k = 0; k < count; k++) {
            for (int place = 0; place < StageRows.PLACES; place++) {
                bound |= binding[k * terms.slots + terms.rowSlotsAt + row * StageRows.PLACES + place];
            }
        }
        return bound;
    }

    /** Lays out a new grid. What is on it is left to the caller. */
    void layOut(int horizon) {
        count = 1;
        used = 0;
        nodes[1] = 1;
        if (horizon > 1) {
            append(horizon);
        }
        refine(horizon);
    }

    /** Drops the holds that have passed, and uses the stages that this frees. A horizon of 0 lets the plan run out. */
    void shift(int horizon) {
        for (; used > 0; used--) {
            count--;
            move(1, 0, count);
            for (int k = 0; k <= count; k++) {
                nodes[k]--;
            }
            if (count == 0 && horizon > 0) {
                count = 1;
                nodes[1] = 1;
            }
            refine(Math.max(horizon, nodes[count]));
        }
    }

    /** Splits the stage that is longest for its distance, or adds one if the horizon lacks more than that, while there is room. */
    private void refine(int horizon) {
        double near = NEAR_HOLDS + NEAR_SHARE * horizon;
        while (count > 0 && count < steps.length) {
            int chosen = -1;
            double most = 0;
            for (int k = 0; k <= count && nodes[1] == 1; k++) {
                // A split leaves two halves, so what the horizon lacks counts double.
                int length = k < count ? nodes[k + 1] - nodes[k] : 2 * (horizon - nodes[k]);
                double share = length / (nodes[k] + near);
                if (length > 1 && share > most) {
                    most = share;
                    chosen = k;
                }
            }
            if (nodes[1] > 1) {
                split(0, 1);
            } else if (chosen == count) {
                append(horizon);
            } else if (chosen >= 0) {
                double middle = Math.sqrt((nodes[chosen] + near) * (nodes[chosen + 1] + near)) - near + 0.5;
                split(chosen, (int) clamp(middle, nodes[chosen] + 1, nodes[chosen + 1] - 1));
            } else {
                return;
            }
        }
    }

    private void split(int stage, int at) {
        move(stage, stage + 1, count - stage);
        count++;
        nodes[stage + 1] = at;
        steps[stage + 1] = 0;
    }

    /** The new stage goes on with the last one's input, or ends its ramp. */
    private void append(int horizon) {
        move(count - 1, count, 1);
        count++;
        nodes[count - 1] = nodes[count];
        nodes[count] = horizon;
        steps[count - 1] = terms.isRamped ? 1 : 0;
        Arrays.fill(inputs, (count - 1) * terms.inputs, count * terms.inputs, 0);
        Arrays.fill(gains, (count - 1) * terms.inputs * terms.steered, count * terms.inputs * terms.steered, 0);
    }

    /** Moves some stages, and the node after them. */
    private void move(int from, int to, int stages) {
        int gain = terms.inputs * terms.steered;
        System.arraycopy(nodes, from, nodes, to, stages + 1);
        System.arraycopy(steps, from, steps, to, stages);
        System.arraycopy(
                states, from * terms.planStates, states, to * terms.planStates, (stages + 1) * terms.planStates);
        System.arraycopy(inputs, from * terms.inputs, inputs, to * terms.inputs, stages * terms.inputs);
        System.arraycopy(gains, from * gain, gains, to * gain, stages * gain);
        System.arraycopy(binding, from * terms.slots, binding, to * terms.slots, stages * terms.slots);
    }
}

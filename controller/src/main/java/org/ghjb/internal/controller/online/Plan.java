package org.ghjb.internal.controller.online;

import static org.ghjb.internal.plants.Vectors.copy;

import org.ghjb.internal.block.Shared;

/** Inputs for the coming holds, constant over each of a few segments. The twin of {@code plan.c}. */
final class Plan {
    @Shared
    static final int SEGMENTS = 7;

    /** The inputs, segment by segment. */
    final double[] inputs;

    /** The number of holds from the plan's start to the end of each segment. */
    final int[] ends = new int[SEGMENTS];

    /** How many holds have passed since its start. */
    int used;

    private final int m;

    Plan(int inputCount) {
        m = inputCount;
        inputs = new double[SEGMENTS * m];
    }

    /** How many holds it still covers. */
    int remaining() {
        return ends[SEGMENTS - 1] - used;
    }

    void advance() {
        used += remaining() > 0 ? 1 : 0;
    }

    void clear() {
        used = ends[SEGMENTS - 1];
    }

    void copyFrom(Plan other) {
        copy(other.inputs, inputs);
        System.arraycopy(other.ends, 0, ends, 0, SEGMENTS);
        used = other.used;
    }

    /** Writes the input that is due this many holds from now. */
    void input(int ahead, double[] u) {
        System.arraycopy(inputs, offset(ahead), u, 0, m);
    }

    /** Where in {@link #inputs} the input starts that is due this many holds from now; the last one stays. */
    int offset(int ahead) {
        int segment = 0;
        while (segment < SEGMENTS - 1 && used + ahead >= ends[segment]) {
            segment++;
        }
        return segment * m;
    }
}

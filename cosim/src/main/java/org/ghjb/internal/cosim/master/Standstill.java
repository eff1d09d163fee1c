package org.ghjb.internal.cosim.master;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ghjb.internal.io.Numbers;
import org.ghjb.internal.symbolic.Expr;

/** Tells whether the states of the cost have come to rest by the end of a run. */
final class Standstill {
    /** The share of the run that is its end. */
    private static final double END = 0.1;

    /** In it a state at rest covers at most this share of its range in the whole run. */
    private static final double OF_RANGE = 0.02;

    /** One that never moved may still cover this share of its typical size. */
    private static final double OF_SIZE = 1e-6;

    private static final int MOST_SHOWN = 6;

    private final List<Expr> states;
    private final int[] positions;
    private final double[] sizes;
    private final int firstOfEnd;
    private final Extent whole;
    private final Extent end;

    Standstill(Experiment experiment) {
        states = experiment.problem().cost().states();
        positions = states.stream()
                .mapToInt(experiment.problem().plant().x()::indexOf)
                .toArray();
        sizes = experiment.sizes().of(states);
        firstOfEnd = (int) ((1 - END) * experiment.steps());
        whole = new Extent(positions.length);
        end = new Extent(positions.length);
    }

    void add(int point, double[] x) {
        whole.add(x, positions, point == 0);
        if (point >= firstOfEnd) {
            end.add(x, positions, point == firstOfEnd);
        }
    }

    boolean isAtRest() {
        return IntStream.range(0, positions.length)
                .allMatch(i -> end.width(i) <= OF_RANGE * whole.width(i) + OF_SIZE * sizes[i]);
    }

    /** Where, for people. What is left of a state's motion is shown as zero. */
    String place(double[] x) {
        return IntStream.range(0, Math.min(positions.length, MOST_SHOWN))
                        .mapToObj(i -> states.get(i) + " = "
                                + (Math.abs(x[positions[i]]) > OF_SIZE * sizes[i]
                                        ? Numbers.show(x[positions[i]], 4)
                                        : "0"))
                        .collect(Collectors.joining(", "))
                + (positions.length > MOST_SHOWN ? ", …" : "");
    }

    /** The least and the greatest value of each state. */
    private record Extent(double[] low, double[] high) {
        Extent(int count) {
            this(new double[count], new double[count]);
        }

        void add(double[] x, int[] positions, boolean first) {
            if (first) {
                Arrays.fill(low, Double.POSITIVE_INFINITY);
                Arrays.fill(high, Double.NEGATIVE_INFINITY);
            }
            for (int i = 0; i < positions.length; i++) {
                low[i] = Math.min(low[i], x[positions[i]]);
                high[i] = Math.max(high[i], x[positions[i]]);
            }
        }

        double width(int i) {
            return high[i] - low[i];
        }
    }
}

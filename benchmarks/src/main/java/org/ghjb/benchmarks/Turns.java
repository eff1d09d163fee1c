package org.ghjb.benchmarks;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Times contenders in short turns, so that their ratios hold on a machine whose speed drifts from second to second. */
final class Turns {
    private static final int TURNS = 151;
    private static final int WARM_UP_TURNS = 80;

    /** The length of one contender's turn. */
    static final double SECONDS = 0.08;

    /** Where results go, so that the JIT cannot drop the work. */
    private static volatile Object sink;

    /** Takes a turn, and gives the time of one step in nanoseconds. */
    interface Timer {
        double turn() throws IOException, InterruptedException;
    }

    record Contender(String name, Timer timer) {}

    private Turns() {}

    /** Replays this many steps again and again, and gives the mean step of the median replay, as the FMU's host does. */
    static Timer replaying(int steps, Supplier<Object> step) {
        return () -> {
            double[] means = new double[100_000];
            int replays = 0;
            for (long end = System.nanoTime() + (long) (1e9 * SECONDS);
                    System.nanoTime() < end && replays < means.length; ) {
                Object last = null;
                long start = System.nanoTime();
                for (int k = 0; k < steps; k++) {
                    last = step.get();
                }
                means[replays++] = (System.nanoTime() - start) / (double) steps;
                sink = last;
            }
            return sorted(Arrays.copyOf(means, replays))[replays / 2];
        };
    }

    /** Prints each contender's median time, and the quartiles of how many times as fast it is as the first. */
    static void race(List<Contender> contenders) throws IOException, InterruptedException {
        double[][] times = new double[contenders.size()][TURNS];
        for (int turn = -WARM_UP_TURNS; turn < TURNS; turn++) {
            for (int i = 0; i < times.length; i++) {
                times[i][Math.max(0, turn)] = contenders.get(i).timer().turn();
            }
        }
        for (int i = 0; i < times.length; i++) {
            double[] own = times[i];
            double[] ratios = sorted(IntStream.range(0, TURNS)
                    .mapToDouble(turn -> times[0][turn] / own[turn])
                    .toArray());
            System.out.printf(
                    Locale.ROOT,
                    "%-28s %9.0f ns  %6.1f times as fast (quartiles %.1f and %.1f)%n",
                    contenders.get(i).name(),
                    sorted(own)[TURNS / 2],
                    ratios[TURNS / 2],
                    ratios[TURNS / 4],
                    ratios[3 * TURNS / 4]);
        }
    }

    private static double[] sorted(double[] values) {
        return Arrays.stream(values).sorted().toArray();
    }
}

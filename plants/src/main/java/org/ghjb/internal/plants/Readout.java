package org.ghjb.internal.plants;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.block.PortNames;
import org.ghjb.internal.block.Shared;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Op;
import org.ghjb.internal.symbolic.code.Kernel;
import org.ghjb.internal.symbolic.code.Kernels;
import org.ghjb.internal.symbolic.code.Routine;

/**
 * Simulates sensors. The noise is a function of the seed, the reading and the time, by SplitMix64's mixing and the
 * Box-Muller transform, so it does not depend on how a master cuts its steps. A reading is held until the next is due.
 * The twin of {@code readout.c}.
 */
public final class Readout {
    public static final Port SEED =
            new Port(PortNames.SEED, Port.Role.FIXED_PARAMETER, Port.Type.INTEGER, 1, "", "Chooses the sensors' noise");

    @Shared("the noise is new this many times in a hold")
    private static final double TICKS = 4096;

    @Shared("the share of a hold by which a time may be early through rounding")
    private static final double SLACK = 1e-3;

    /** The latest value of each reading. */
    public final double[] readings;

    private final Kernel kernel;
    private final double[] periods;
    private final double hold;
    private final double[] turns;
    private final double[] fresh;
    /** A standard normal number for each reading, and then the time. */
    private final double[] draws;

    private double seed;
    private double start;

    /** On kernels that have the sensors' {@link #routine}, for holds of this length. */
    public Readout(Kernels kernels, double[] periods, double hold) {
        kernel = kernels.get("readings");
        this.periods = periods;
        this.hold = hold;
        readings = new double[periods.length];
        turns = new double[periods.length];
        fresh = new double[periods.length];
        draws = new double[periods.length + 1];
    }

    /** The noisy readings at the states x. An angle that wraps does so with its noise. */
    public static Routine routine(List<Sensor> sensors, List<Expr> x) {
        List<Expr> reads = Sensor.reads(sensors);
        List<Expr> noise = Sensor.noise(sensors);
        List<Expr> draws = new ArrayList<>();
        List<Expr> y = new ArrayList<>();
        for (int i = 0; i < reads.size(); i++) {
            draws.add(Expr.variable("step.draw." + i));
            Expr noisy = reads.get(i).plus(noise.get(i).times(draws.get(i)));
            y.add(reads.get(i).op() == Op.WRAP || reads.get(i).op() == Op.ATAN2 ? noisy.apply(Op.WRAP) : noisy);
        }
        return new Routine(
                "readings",
                "What the sensors read. u has a standard normal number for each, and then the time.",
                x,
                Stream.concat(draws.stream(), Stream.of(Plant.TIME)).toList(),
                y);
    }

    public void start(double newSeed, double time) {
        seed = newSeed;
        start = time;
        Arrays.fill(turns, -1);
    }

    /** Renews the readings that are due. */
    public void read(double[] x, double time, double[] c) {
        long moment = mix(mix(Double.doubleToLongBits(seed)) ^ (long) Math.floor((time - start) / hold * TICKS + 0.5));
        for (int i = 0; i < readings.length; i++) {
            long bits = mix(moment + i);
            draws[i] = Math.sqrt(-2 * Math.log(uniform(bits))) * Math.cos(2 * Math.PI * uniform(mix(bits)));
        }
        draws[readings.length] = time;
        kernel.apply(x, draws, c, fresh);
        for (int i = 0; i < readings.length; i++) {
            double turn = periods[i] > 0 ? turn(time - start, periods[i]) : turns[i] + 1;
            readings[i] = turn != turns[i] ? fresh[i] : readings[i];
            turns[i] = turn;
        }
    }

    /** A number that changes at the first sample at or after each multiple of the period, so that no reading is stale. */
    private double turn(double elapsed, double period) {
        return Math.floor((Math.floor(elapsed / hold + SLACK) + SLACK) * hold / period);
    }

    private static long mix(long bits) {
        long z = bits + 0x9e3779b97f4a7c15L;
        z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
        z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
        return z ^ (z >>> 31);
    }

    /** In (0, 1]. */
    private static double uniform(long bits) {
        return ((bits >>> 11) + 1) * 0x1p-53;
    }
}

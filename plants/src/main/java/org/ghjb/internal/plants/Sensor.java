package org.ghjb.internal.plants;

import java.util.List;
import java.util.stream.DoubleStream;
import org.ghjb.internal.block.Shared;
import org.ghjb.internal.symbolic.Expr;

/**
 * What an instrument reads of the plant. Each element of it is a <i>reading</i>. The twin of {@code sensor.c}.
 *
 * @param reads one expression of states, parameters and time per element
 * @param noise the standard deviation of each element, likewise
 * @param period the seconds between readings, or 0 for every sample
 */
public record Sensor(Variable variable, List<Expr> reads, List<Expr> noise, double period) {
    @Shared("the share of a hold by which a time may be early through rounding")
    private static final double SLACK = 1e-3;

    public Sensor {
        reads = List.copyOf(reads);
        noise = List.copyOf(noise);
    }

    public static List<Variable> variables(List<Sensor> sensors) {
        return sensors.stream().map(Sensor::variable).toList();
    }

    /** The formulas of all readings, in order. */
    public static List<Expr> reads(List<Sensor> sensors) {
        return sensors.stream().flatMap(sensor -> sensor.reads.stream()).toList();
    }

    public static List<Expr> noise(List<Sensor> sensors) {
        return sensors.stream().flatMap(sensor -> sensor.noise.stream()).toList();
    }

    public static double[] periods(List<Sensor> sensors) {
        return sensors.stream()
                .flatMapToDouble(sensor -> DoubleStream.generate(sensor::period).limit(sensor.reads.size()))
                .toArray();
    }

    /**
     * A number that changes whenever a reading is due: at the first sample at or after each multiple of the period. The
     * plant and the controller both go by it, so that a reading is used once, and at the time that it was taken.
     */
    public static double turn(double elapsed, double hold, double period) {
        return Math.floor((Math.floor(elapsed / hold + SLACK) + SLACK) * hold / period);
    }
}

package org.ghjb.internal.plants;

import java.util.List;
import java.util.stream.DoubleStream;
import org.ghjb.internal.symbolic.Expr;

/**
 * What an instrument reads of the plant. Each element of it is a <i>reading</i>.
 *
 * @param reads one expression of states, parameters and time per element
 * @param noise the standard deviation of each element, likewise
 * @param period the seconds between readings, or 0 for every sample
 */
public record Sensor(Variable variable, List<Expr> reads, List<Expr> noise, double period) {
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
}

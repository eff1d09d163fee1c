package org.ghjb.internal.controller.problem;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.plants.Sensor;
import org.ghjb.internal.plants.Variable;
import org.ghjb.internal.symbolic.Expr;

/**
 * What the controller measures, and what it estimates from that.
 *
 * @param sensors empty if the states are measured exactly
 * @param unknowns every state, and then the parameters that are estimated; empty if nothing is
 * @param risk the chance of breaking a constraint that one hold may have
 */
public record Sensing(List<Sensor> sensors, List<Unknown> unknowns, double risk) {
    public static final double DEFAULT_RISK = 5e-5;
    public static final Sensing NONE = new Sensing(List.of(), List.of(), DEFAULT_RISK);

    /** A state whose deviation the file leaves out has this share of its typical size. */
    private static final double DEFAULT_DEVIATION = 0.01;

    /** The terms of Laplace's continued fraction for the normal tail, which are enough from half a deviation on. */
    private static final int TERMS = 2000;

    private static final double MOST_DEVIATIONS = 40;
    private static final int BISECTIONS = 50;

    /**
     * A scalar state or parameter that is estimated.
     *
     * @param deviation the standard deviation at the start, of parameters; only a state may be without
     * @param drift that of its random change per √s, of states, parameters and time
     */
    public record Unknown(Expr symbol, String unit, Optional<Expr> deviation, Expr drift) {
        public Expr deviation(Sizes sizes) {
            return deviation.orElseGet(() -> defaultDeviation(sizes));
        }

        /** For a state only. */
        public Expr defaultDeviation(Sizes sizes) {
            return Expr.constant(DEFAULT_DEVIATION * sizes.of(symbol));
        }
    }

    public Sensing {
        sensors = List.copyOf(sensors);
        unknowns = List.copyOf(unknowns);
    }

    public boolean hasSensors() {
        return !sensors.isEmpty();
    }

    public boolean isEstimated() {
        return !unknowns.isEmpty();
    }

    /** The FMU names of the sensors' elements. */
    public List<String> readings() {
        return Variable.scalars(Sensor.variables(sensors)).stream()
                .map(Expr::name)
                .toList();
    }

    /** The symbols of the unknowns. */
    public List<Expr> symbols() {
        return unknowns.stream().map(Unknown::symbol).toList();
    }

    /** The parameters among them. */
    public List<Expr> parameters(Plant plant) {
        return symbols().stream().skip(plant.x().size()).toList();
    }

    /** All formulas that may read the states or time. */
    public List<Expr> formulas() {
        List<Expr> all = new ArrayList<>(Sensor.reads(sensors));
        all.addAll(Sensor.noise(sensors));
        unknowns.forEach(unknown -> all.add(unknown.drift));
        return all;
    }

    /** How many deviations each of so many barriers keeps back. They share the risk, and so do the two ends of a hold. */
    public double deviations(int barriers) {
        double share = risk / (2 * Math.max(1, barriers));
        double low = 0;
        double high = MOST_DEVIATIONS;
        for (int round = 0; round < BISECTIONS; round++) {
            double middle = (low + high) / 2;
            boolean enough = tail(middle) <= share;
            low = enough ? low : middle;
            high = enough ? middle : high;
        }
        return high;
    }

    /** The chance that a standard normal number is above k. */
    private static double tail(double k) {
        double fraction = k;
        for (int term = TERMS; term > 0; term--) {
            fraction = k + term / fraction;
        }
        return Math.exp(-k * k / 2) / Math.sqrt(2 * Math.PI) / fraction;
    }
}

package org.ghjb.internal.cosim.master;

import java.util.LinkedHashMap;
import java.util.Map;

/** Values for scalar FMU parameters, by name, for each of the two units. */
public record Settings(Map<String, Double> plant, Map<String, Double> controller) {
    public static final Settings NONE = new Settings(Map.of(), Map.of());

    public Settings {
        plant = Map.copyOf(plant);
        controller = Map.copyOf(controller);
    }

    /** These settings, and then the later ones. */
    public Settings then(Settings later) {
        return new Settings(merged(plant, later.plant), merged(controller, later.controller));
    }

    private static Map<String, Double> merged(Map<String, Double> first, Map<String, Double> second) {
        Map<String, Double> all = new LinkedHashMap<>(first);
        all.putAll(second);
        return all;
    }
}

package org.ghjb.internal.cosim.campaign;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.ghjb.internal.cosim.setup.ParameterNames;
import org.ghjb.internal.cosim.setup.Setup;
import org.ghjb.internal.cosim.swap.ScalarNames;
import org.ghjb.internal.io.Json;
import org.ghjb.internal.plants.Variable;

/**
 * Cases that are drawn when they are asked for. Each has a random stream of its own, from the seed and its number, so it
 * is the same in any order, on any thread, in any shard and in a campaign of any length.
 */
final class DrawnCases implements Cases {
    private static final int MOST_ATTEMPTS = 100_000;

    private final List<String> names = new ArrayList<>();
    private final List<Draw> draws = new ArrayList<>();
    private final Acceptance acceptance;
    private final int count;
    private final long key;

    DrawnCases(Json section, Setup setup, int count, long seed) {
        this.count = count;
        key = new SplittableRandom(seed).nextLong();
        ParameterNames parameters = setup.names();
        for (Json member : section.get("draw").members().values()) {
            Variable variable = parameters.variable(member.key(), member.where());
            for (String name : ScalarNames.of(variable)) {
                if (names.contains(name)) {
                    throw member.error(name + " is drawn twice");
                }
                names.add(name);
            }
            draws.add(Draw.read(member, variable.symbols(), setup.file()));
        }
        if (names.isEmpty() && !SeededCases.hasNoise(setup)) {
            throw section.get("draw").error("it names no parameter to draw");
        }
        double[] positions = IntStream.range(0, names.size()).asDoubleStream().toArray();
        acceptance = new Acceptance(section.get("accept"), setup.file(), parameters.settings(names, positions), count);
        values(1); // conditions that cannot be met are found out before the first run
    }

    @Override
    public List<String> names() {
        return names;
    }

    @Override
    public int count() {
        return count;
    }

    @Override
    public double[] values(int number) {
        SplittableRandom random = new SplittableRandom(key + number).split();
        Map<Json, Integer> objections = new LinkedHashMap<>();
        for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
            double[] values = new double[names.size()];
            int position = 0;
            for (Draw draw : draws) {
                for (double value : draw.next(random)) {
                    values[position++] = value;
                }
            }
            Optional<Json> objection = acceptance.objection(values);
            if (objection.isEmpty()) {
                return values;
            }
            objections.merge(objection.get(), 1, Integer::sum);
        }
        Map.Entry<Json, Integer> most = Collections.max(objections.entrySet(), Map.Entry.comparingByValue());
        throw most.getKey()
                .error("none of " + MOST_ATTEMPTS + " draws for case " + number + " was accepted, and this rejected "
                        + most.getValue() + " of them. Loosen it, or draw closer to it.");
    }
}

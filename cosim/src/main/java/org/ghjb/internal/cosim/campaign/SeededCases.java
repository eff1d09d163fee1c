package org.ghjb.internal.cosim.campaign;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.ghjb.internal.block.PortNames;
import org.ghjb.internal.cosim.setup.Setup;

/** Gives each case a seed of its own for the sensors' noise. It is one of the case's values, so a replay has it too. */
record SeededCases(Cases cases, int first) implements Cases {
    /** The cases as they are, if there is no noise to seed or they set the seed themselves. */
    static Cases of(Cases cases, Setup setup, int campaignSeed) {
        boolean seeded = cases.names().stream().anyMatch(name -> name.matches("(plant:)?" + PortNames.SEED));
        return seeded || !hasNoise(setup)
                ? cases
                : new SeededCases(cases, new SplittableRandom(campaignSeed).nextInt());
    }

    static boolean hasNoise(Setup setup) {
        return setup.problem().sensing().hasSensors() && setup.names().scalars().contains(PortNames.SEED);
    }

    @Override
    public List<String> names() {
        return Stream.concat(cases.names().stream(), Stream.of(PortNames.SEED)).toList();
    }

    @Override
    public int count() {
        return cases.count();
    }

    @Override
    public double[] values(int number) {
        double[] values = Arrays.copyOf(cases.values(number), cases.names().size() + 1);
        values[values.length - 1] = (first + number) & Integer.MAX_VALUE;
        return values;
    }

    @Override
    public List<String> remarkNames() {
        return cases.remarkNames();
    }

    @Override
    public List<String> remarks(int number) {
        return cases.remarks(number);
    }
}

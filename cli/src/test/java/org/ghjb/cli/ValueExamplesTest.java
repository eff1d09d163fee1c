package org.ghjb.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.ghjb.cli.Invocation.example;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Plants that start far from their goal, where Riccati's value does badly. */
class ValueExamplesTest {
    /** The best open-loop costs that Ipopt finds, with each run's own step. */
    private static final Map<String, Double> OPTIMA = Map.of(
            "cubic", 2.8798,
            "duffing", 22.5674,
            "f8", 0.0809282,
            "pendulum", 97.0035,
            "pole", 48.0328,
            "van-der-pol", 10.5853);

    @Test
    @Tag("slow")
    void eachCostsWithinOnePercentOfItsOptimumThroughTheFmus(@TempDir Path folder) throws IOException {
        for (Map.Entry<String, Double> optimum : new TreeMap<>(OPTIMA).entrySet()) {
            String name = optimum.getKey();
            Invocation run = Invocation.of(folder.resolve(name), "run", example("values/" + name + ".json"));
            assertThat(run.summary().get("units").textValue()).isEqualTo("fmu");
            assertThat(run.out()).contains("fitted on trajectories", "64 of 64 starts settle");
            assertThat(run.cost() / optimum.getValue()).as(name).isBetween(0.9999, 1.01);
        }
    }
}

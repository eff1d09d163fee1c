package org.ghjb.internal.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.jna.Pointer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.ghjb.internal.block.Block;
import org.ghjb.internal.block.Blueprint;
import org.ghjb.internal.block.Notice;
import org.ghjb.internal.io.Json;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.plants.PlantBlueprint;
import org.ghjb.internal.plants.Sensor;
import org.ghjb.internal.plants.Variable;
import org.ghjb.internal.plants.file.PlantFile;
import org.ghjb.internal.symbolic.Expr;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A plant's FMU and its Java twin agree, on dynamics with time, a fast mode, friction, a pulse and a state of rounding, and on a slow sensor. */
class PlantTwinsTest {
    private static final String PLANT = """
            {"states": {"p": {}, "v": {}, "lag": {}, "noise": {}}, "inputs": {"u": {}}, "parameters": {"tau": 1e-4},
             "dynamics": {"p": "v", "v": "lag - sign(v) + if(abs(time - 101.234) < 1e-4, 1e3, 0)",
                          "lag": "(u * cos(3 * time) - lag) / tau", "noise": "sin(time)^2 + cos(time)^2 - 1"}}""";

    private static final double START = 100;
    private static final double STEP = 0.1;

    @Test
    void agreeFromAnyStartAndAfterARollback(@TempDir Path folder) throws IOException {
        Plant plant = PlantFile.read(Json.parse(PLANT, "test"), folder).plant();
        Sensor gauge = new Sensor(
                new Variable("gauge", List.of(), "", ""), List.of(plant.x().get(0)), List.of(Expr.ONE), 2.5 * STEP);
        Blueprint blueprint = PlantBlueprint.of(plant, List.of(gauge), List.of(0.0, 0.0, 0.0, 0.0), STEP, 1);
        Block twin = blueprint.instantiate(blueprint.program().interpret());
        twin.initialize(START);
        twin.values()[0] = 1.5;
        try (NativeFmu.Instance unit = NativeFmu.export(blueprint, folder).instantiate()) {
            unit.must("fmi2SetupExperiment", 0, 0.0, START, 0, 0.0).initialize();
            for (int k = 0; k < 20; k++) {
                double time = START + k * STEP;
                Pointer snapshot = unit.snapshot();
                unit.set("u", -7).step(time, 2 * STEP).must("fmi2SetFMUstate", snapshot);
                unit.set("u", 1.5).step(time, STEP);
                assertThat(twin.step(time, STEP)).isZero();
                assertThat(new double[] {unit.get("p"), unit.get("v"), unit.get("lag")})
                        .containsExactly(
                                new double[] {twin.values()[1], twin.values()[2], twin.values()[3]}, within(1e-9));
                assertThat(unit.get("gauge")).isCloseTo(twin.values()[5], within(1e-9));
            }
            assertThat(unit.get("lag")).isCloseTo(1.5 * Math.cos(3 * (START + 2 - 1e-4)), within(1e-6));

            unit.set("tau", 1e-10);
            assertThat(unit.call("fmi2DoStep", START + 2, STEP, 1)).isEqualTo(NativeFmu.ERROR);
            assertThat(unit.lastMessage()).contains(Notice.TOO_FAST.message());
        }
    }
}

package org.ghjb.internal.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.ghjb.internal.export.NativeFmu.CO_SIMULATION;
import static org.ghjb.internal.export.NativeFmu.DISCARD;
import static org.ghjb.internal.export.NativeFmu.ERROR;
import static org.ghjb.internal.export.NativeFmu.OK;
import static org.ghjb.internal.export.NativeFmu.WARNING;

import com.sun.jna.Pointer;
import com.sun.jna.ptr.PointerByReference;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import org.ghjb.agent.Status;
import org.ghjb.internal.block.Notice;
import org.ghjb.internal.export.NativeFmu.Instance;
import org.ghjb.internal.export.NativeFmu.Line;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The C side of an FMU, through its real binary. */
class FmiLayerTest {
    private static final List<String> MODES =
            List.of("instantiated", "initializing", "stepping", "terminated", "failed");
    private static final Map<String, ToIntFunction<Instance>> CALLS = Map.of(
            "setup", unit -> unit.call("fmi2SetupExperiment", 0, 0.0, 0.0, 0, 0.0),
            "enter", unit -> unit.call("fmi2EnterInitializationMode"),
            "exit", unit -> unit.call("fmi2ExitInitializationMode"),
            "step", unit -> unit.call("fmi2DoStep", 0.0, 0.1, 1),
            "terminate", unit -> unit.call("fmi2Terminate"),
            "reset", unit -> unit.call("fmi2Reset"),
            "tune", unit -> unit.call("fmi2SetReal", unit.reference("mass"), 1L, new double[] {2}),
            "setFixed", unit -> unit.call("fmi2SetReal", unit.reference("initial.p"), 1L, new double[] {2}),
            "setOutput", unit -> unit.call("fmi2SetReal", unit.reference("p"), 1L, new double[] {2}),
            "getOutput", unit -> unit.call("fmi2GetReal", unit.reference("p"), 1L, new double[1]));

    private static NativeFmu plant;
    private static NativeFmu controller;

    @BeforeAll
    static void export(@TempDir Path folder) throws IOException {
        plant = NativeFmu.export(Models.CART.plant(), folder.resolve("plant"));
        controller = NativeFmu.export(Models.CART.controller(), folder.resolve("controller"));
    }

    @AfterAll
    static void unload() {
        plant.library().close();
        controller.library().close();
    }

    @ParameterizedTest
    @CsvSource({
        "setup, instantiated",
        "enter, instantiated",
        "exit, initializing",
        "step, stepping",
        "terminate, stepping",
        "reset, instantiated initializing stepping terminated failed",
        "tune, instantiated initializing stepping",
        "setFixed, instantiated initializing",
        "setOutput, never",
        "getOutput, initializing stepping terminated failed"
    })
    void aCallWorksInItsModesAndIsLoggedInTheOthers(String call, String allowed) {
        for (String mode : MODES) {
            try (Instance unit = plant.instantiate()) {
                List.of("enter", "exit", "terminate", "step")
                        .subList(0, MODES.indexOf(mode))
                        .forEach(earlier -> CALLS.get(earlier).applyAsInt(unit));
                unit.log.clear();
                boolean works = allowed.contains(mode);
                assertThat(CALLS.get(call).applyAsInt(unit)).as(mode).isEqualTo(works ? OK : ERROR);
                assertThat(unit.log).as(mode).hasSize(works ? 0 : 1);
            }
        }
    }

    @Test
    void refusesAnotherGuidModelExchangeAndNoName() {
        assertRefused(plant.instantiate("unit", CO_SIMULATION, controller.guid()), "GUID");
        assertRefused(plant.instantiate("unit", CO_SIMULATION, null), "GUID");
        assertRefused(plant.instantiate("unit", 0, plant.guid()), "co-simulation only");
        assertRefused(plant.instantiate(null, CO_SIMULATION, plant.guid()), "no name");
    }

    private static void assertRefused(Instance unit, String cause) {
        assertThat(unit.component).isNull();
        assertThat(unit.lastMessage()).contains(cause);
    }

    @Test
    void oneCallSetsInputsAndParametersInAnyOrderButNoOutput() {
        try (Instance unit = plant.instantiate().initialize()) {
            int u = unit.reference("u")[0];
            unit.must("fmi2SetReal", new int[] {u, unit.reference("mass")[0], u}, 3L, new double[] {1, 4, 2});
            unit.must("fmi2DoStep", 0.0, 1.0, 1);
            assertThat(unit.get("v")).isCloseTo(0.5, within(1e-12));
            assertThat(unit.call("fmi2SetReal", new int[] {u, unit.reference("p")[0]}, 2L, new double[2]))
                    .isEqualTo(ERROR);
            assertThat(unit.lastMessage()).contains("p is an output");
        }
    }

    @Test
    void namesAWrongReferenceTypeOrPointer() {
        try (Instance unit = plant.instantiate().initialize()) {
            assertThat(unit.call("fmi2GetReal", new int[] {99}, 1L, new double[1]))
                    .isEqualTo(ERROR);
            assertThat(unit.call("fmi2GetBoolean", unit.reference("p"), 1L, new int[1]))
                    .isEqualTo(ERROR);
            assertThat(unit.call("fmi2GetReal", unit.reference("p"), 1L, null)).isEqualTo(ERROR);
            assertThat(unit.log)
                    .extracting(Line::message)
                    .containsExactly(
                            "fmi2GetReal: no variable has the value reference 99",
                            "fmi2GetBoolean: p is of another type",
                            "fmi2GetReal: an argument is a null pointer");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "5, 0, positive", "5, -1, positive", "5, NaN, positive", "5, Infinity, finite",
        "0, 0.1, is at t = 5", "5.1, 0.1, is at t = 5", "NaN, 0.1, is at t = 5", "5, 1.5, stop time"
    })
    void refusesAStepThatIsEmptyOrOutOfPlace(double time, double size, String cause) {
        try (Instance unit = plant.instantiate()) {
            unit.must("fmi2SetupExperiment", 0, 0.0, 5.0, 1, 6.0).initialize();
            assertThat(unit.call("fmi2DoStep", time, size, 1)).isEqualTo(ERROR);
            assertThat(unit.lastMessage()).contains(cause);
        }
    }

    @Test
    void followsAClockInSinglePrecisionToTheStopTime() {
        try (Instance unit = plant.instantiate()) {
            unit.must("fmi2SetupExperiment", 0, 0.0, 0.0, 1, 30.0).initialize();
            for (int k = 0; k < 300; k++) {
                unit.step(k * 0.1f, 0.1f);
            }
            double[] time = new double[1];
            unit.must("fmi2GetRealStatus", 2, time);
            assertThat(time[0]).isCloseTo(30, within(1e-5));
            assertThat(unit.call("fmi2GetIntegerStatus", 2, new int[1])).isEqualTo(DISCARD);
        }
    }

    @Test
    void followsAClockThatCountsFrom1970AndSeesItSkipAStep() {
        double start = 1.8e9 + 0.123;
        try (Instance unit = plant.instantiate()) {
            unit.must("fmi2SetupExperiment", 0, 0.0, start, 0, 0.0).initialize();
            for (int k = 0; k < 300; k++) {
                unit.step(start + k * 1e-3, 1e-3);
            }
            assertThat(unit.call("fmi2DoStep", start + 0.301, 1e-3, 1)).isEqualTo(ERROR);
        }
    }

    @Test
    void outputsFollowWhatIsSetInInitializationMode() {
        try (Instance unit = controller.instantiate().must("fmi2EnterInitializationMode")) {
            assertThat(unit.set("nominal.u", 0.5).get("u")).isCloseTo(0.5, within(1e-12));
            assertThat(unit.set("v", 1).get("u")).isCloseTo(0, within(1e-6));
            unit.must("fmi2SetBoolean", unit.reference("speed.enabled"), 1L, new int[] {0});
            assertThat(unit.get("u")).isCloseTo(0.5, within(1e-12));
            // JavaFMI's true.
            unit.must("fmi2SetBoolean", unit.reference("speed.enabled"), 1L, new int[] {-1});
            assertThat(unit.get("u")).isCloseTo(0, within(1e-6));
        }
    }

    @Test
    void aTunedParameterActsFromTheNextStepAndResetUndoesIt() {
        try (Instance unit = plant.instantiate().initialize()) {
            assertThat(unit.set("u", 1).step(0, 1).set("mass", 4).get("v")).isCloseTo(1, within(1e-12));
            assertThat(unit.step(1, 1).get("v")).isCloseTo(1.25, within(1e-12));
            unit.must("fmi2Reset").initialize();
            assertThat(unit.set("u", 1).step(0, 1).get("v")).isCloseTo(1, within(1e-12));
        }
    }

    @Test
    void aFirstInputForAStateThatWasNotSetIsNotVouchedFor() {
        try (Instance unit = controller.instantiate().set("p", 10).initialize()) {
            assertThat(status(unit)).isEqualTo(Status.INVALID_MEASUREMENT);
            assertThat(unit.log)
                    .singleElement()
                    .satisfies(line -> assertThat(line.message()).endsWith(Notice.UNMEASURED.logLine()));
            assertThat(status(unit.set("v", 0).step(0, 0.1))).isEqualTo(Status.OK);
        }
        try (Instance unit = controller.instantiate().set("p", 10).set("v", 0).initialize()) {
            assertThat(status(unit)).isEqualTo(Status.OK);
            assertThat(unit.log).isEmpty();
        }
    }

    private static Status status(Instance unit) {
        int[] code = new int[1];
        unit.must("fmi2GetInteger", unit.reference("status"), 1L, code);
        return Status.of(code[0]);
    }

    @Test
    void anInvalidParameterIsAnErrorOnlyAtTheEndOfInitialization() {
        try (Instance unit = plant.instantiate().must("fmi2EnterInitializationMode")) {
            unit.set("mass", Double.NaN).get("p");
            unit.set("mass", 2).must("fmi2ExitInitializationMode");
            assertThat(unit.log).isEmpty();

            unit.set("mass", Double.NaN)
                    .step(0, 1)
                    .set("mass", Double.POSITIVE_INFINITY)
                    .step(1, 1);
            assertThat(unit.log).singleElement().satisfies(line -> {
                assertThat(line.status()).isEqualTo(WARNING);
                assertThat(line.category()).isEqualTo("logStatusWarning");
                assertThat(line.message()).contains(Notice.INVALID_PARAMETER.message());
            });

            unit.must("fmi2Reset").set("mass", Double.NaN).must("fmi2EnterInitializationMode");
            assertThat(unit.call("fmi2ExitInitializationMode")).isEqualTo(ERROR);
        }
    }

    @Test
    void aSnapshotUndoesAFailedStep() {
        try (Instance unit = plant.instantiate().initialize().set("u", 1).step(0, 1)) {
            PointerByReference snapshot = new PointerByReference(unit.snapshot());
            Pointer first = snapshot.getValue();
            unit.step(1, 1).must("fmi2GetFMUstate", snapshot);
            assertThat(snapshot.getValue()).isEqualTo(first);

            assertThat(unit.set("u", Double.NaN).call("fmi2DoStep", 2.0, 1.0, 1))
                    .isEqualTo(ERROR);
            assertThat(unit.lastMessage()).contains(Notice.STATE_NOT_FINITE.message());
            assertThat(unit.must("fmi2SetFMUstate", first).step(2, 1).get("v")).isCloseTo(3, within(1e-12));

            unit.must("fmi2FreeFMUstate", snapshot);
            assertThat(snapshot.getValue()).isNull();
            unit.must("fmi2FreeFMUstate", snapshot).must("fmi2FreeFMUstate", (Object) null);
        }
    }

    @Test
    void aSerializedStateGoesOnInAnotherInstanceUnlessItIsDamaged() {
        try (Instance first = plant.instantiate().initialize().set("u", 1).step(0, 1);
                Instance second = plant.instantiate();
                Instance other = controller.instantiate()) {
            byte[] bytes = first.serialized();
            byte[] flipped = bytes.clone();
            flipped[bytes.length / 2] ^= 1;
            assertUnreadable(second, flipped, "checksum");
            assertUnreadable(second, Arrays.copyOf(bytes, bytes.length - 1), "a state has " + bytes.length);
            assertUnreadable(second, other.serialized(), "not made by this FMU");

            PointerByReference snapshot = new PointerByReference();
            second.must("fmi2DeSerializeFMUstate", bytes, (long) bytes.length, snapshot);
            second.must("fmi2SetFMUstate", snapshot.getValue()).must("fmi2FreeFMUstate", snapshot);
            assertThat(second.step(1, 0.3).get("p"))
                    .isEqualTo(first.step(1, 0.3).get("p"));
        }
    }

    private static void assertUnreadable(Instance unit, byte[] bytes, String cause) {
        assertThat(unit.call("fmi2DeSerializeFMUstate", bytes, (long) bytes.length, new PointerByReference()))
                .isEqualTo(ERROR);
        assertThat(unit.lastMessage()).contains(cause);
    }

    @Test
    void logCategoriesSwitchByName() {
        try (Instance unit = plant.instantiate()) {
            unit.must("fmi2SetDebugLogging", -1, 0L, null).initialize();
            assertThat(unit.log)
                    .extracting(Line::category)
                    .containsExactly("logCalls", "logEvents", "logCalls", "logEvents");

            unit.must("fmi2SetDebugLogging", 0, 0L, null).log.clear();
            unit.call("fmi2SetDebugLogging", 1, 1L, new String[] {"%s #r1#"});
            assertThat(unit.log)
                    .containsExactly(new Line(
                            "unit",
                            ERROR,
                            "logStatusError",
                            "fmi2SetDebugLogging: there is no log category \"%%s ##r1##\""));

            unit.must("fmi2SetDebugLogging", 0, 1L, new String[] {"logStatusError"});
            assertThat(unit.call("fmi2CancelStep")).isEqualTo(ERROR);
            assertThat(unit.log).hasSize(1);
        }
    }
}

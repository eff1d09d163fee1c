package org.ghjb.internal.cosim.fmi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.ghjb.internal.cosim.Problems.hovercraft;
import static org.ghjb.internal.cosim.Problems.run;
import static org.ghjb.internal.cosim.fmi.TestFmus.bytes;
import static org.ghjb.internal.cosim.fmi.TestFmus.resource;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ghjb.internal.cosim.Problems;
import org.ghjb.internal.cosim.Table;
import org.ghjb.internal.cosim.setup.Setup;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The FMU has sources only, which its build description lists. */
@EnabledOnOs(OS.LINUX)
class Fmi3ImportTest {
    private static final String MAPPED = """
            'swap': {'states': {'p': 'x[1]', 'v': 'x[2]'}, 'inputs': {'f[2]': 'u'},
                     'parameters': {'order': 2, 'divisor': 1000}}""";
    private static final String BUILD = """
            <fmiBuildDescription fmiVersion="3.0">
              <BuildConfiguration modelIdentifier="chain"><SourceFileSet>
                <SourceFile name="model/chain.c"/><PreprocessorDefinition name="MOST_STATES" value="5"/>
              </SourceFileSet></BuildConfiguration>
              <BuildConfiguration modelIdentifier="chain" platform="x86-windows"/>
            </fmiBuildDescription>""";

    private static Path fmu;

    @BeforeAll
    static void pack(@TempDir Path folder) throws IOException {
        fmu = TestFmus.zip(
                folder,
                "chain",
                Map.of(
                        "modelDescription.xml", bytes(resource("chain.xml")),
                        "sources/buildDescription.xml", bytes(BUILD),
                        "sources/model/chain.c", bytes(resource("chain.c"))));
    }

    @Test
    void closesTheLoopThroughResizedArraysAndAliases() {
        assertThat(run(swap(MAPPED)).cost()).isCloseTo(398.3448, within(5e-5));
        assertThat(run(swap(MAPPED.replace("x[", "state["))).cost()).isCloseTo(398.3448, within(5e-5));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            gains[1,2]=0.5          | -0.05
            gains=[[7,0.25],[7,7]]  | -0.025
            scale=0.5               | -0.05
            plant:label=reversed    | 0.1
            """)
    void setsEachType(String assignment, double firstSpeed) {
        Table table = new Table();
        run(swap(MAPPED, assignment), table);
        assertThat(table.column("v")[1]).isCloseTo(firstSpeed, within(1e-12));
    }

    @Test
    void anEndThatTheFmuAsksForFailsTheRunUnlessItIsOver() {
        assertThat(run(swap(MAPPED, "end=1")).failure().orElseThrow())
                .endsWith("chain.fmu: it ended the simulation at t = 1 s.");
        assertThat(run(swap(MAPPED, "end=30")).failure()).isEmpty();
    }

    @Test
    void itsLogIsNoFormat() {
        assertThat(run(swap(MAPPED.replace("1000", "-1"))).failure().orElseThrow())
                .endsWith("fmi3DoStep returned fmi3Error. It logged: divisor is 100% wrong.");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            1000       | 40000        | divisor is of the type Int16, so it cannot be 40000
            'order': 2 | 'order': 2.5 | order is of the type UInt64, so it cannot be "2.5"
            'order': 2 | 'order': 4   | x[3] has no start value, so it must be given with the rest of x
            """)
    void refusesWhatItCannotHold(String from, String to, String message) {
        assertThatThrownBy(() -> run(swap(MAPPED.replace(from, to)))).hasMessageContainingAll("chain.fmu", message);
    }

    private static Setup swap(String section, String... assignments) {
        return new Setup(Problems.file(hovercraft(section)), List.of(assignments), Optional.of(fmu));
    }
}

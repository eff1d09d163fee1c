package org.ghjb.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.controller.sdp.Sdp;
import org.ghjb.internal.controller.sdp.Sdp.Entry;
import org.ghjb.internal.controller.sdp.Sdp.Equation;
import org.ghjb.internal.controller.sdp.Sdp.Form;
import org.ghjb.internal.controller.sdp.SdpSolution;
import org.ghjb.internal.controller.sdp.SdpSolution.Outcome;
import org.ghjb.internal.controller.sdp.SdpSolver;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds our SDP solver against CSDP. */
@Tag("external")
class CsdpTest {
    private static Outcome agreedOutcome(Sdp sdp) throws IOException, InterruptedException {
        SdpSolution ours = SdpSolver.solve(sdp);
        Csdp theirs = Csdp.solve(sdp);
        assertThat(ours.outcome()).isEqualTo(theirs.outcome());
        if (ours.outcome() == Outcome.OPTIMAL) {
            assertThat(ours.objective())
                    .isCloseTo(theirs.objective(), within(1e-6 * (1 + Math.abs(theirs.objective()))));
        }
        return ours.outcome();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            -p + (1 - p^2) * v + u          | "degrees": [2, 4, 6], "domain": 2
            p - p^3 + u                     | "degrees": [2, 3, 4, 5], "domain": {"p": [-1, 2], "v": [-2, 1]}
            p - p^3 / 6 + (1 - p^2 / 2) * u | "domain": 0.8
            """)
    void agreesOnEveryProgramOfASynthesis(String rate, String settings) throws IOException, InterruptedException {
        String text = """
                {"plant": {"states": {"p": {}, "v": {}}, "inputs": {"u": {}}, "dynamics": {"p": "v", "v": "%s"}},
                 "value": {"method": "sos", %s}}""".formatted(rate, settings);
        List<Sdp> programs =
                SdpBenchmark.programsOf(ProblemFile.parse(text, "test").problem());
        assertThat(programs).hasSizeGreaterThan(3);
        for (Sdp sdp : programs) {
            agreedOutcome(sdp);
        }
    }

    @Test
    void agreesOnTheSpacecraftsFirstProgram() throws IOException, InterruptedException {
        List<Sdp> programs = SdpBenchmark.programsOf(ProblemFile.read(Path.of("../cosim-config/spacecraft-wheels.json"))
                .problem());
        assertThat(programs.get(0).equations()).hasSize(917);
        assertThat(agreedOutcome(programs.get(0))).isEqualTo(Outcome.OPTIMAL);
    }

    @ParameterizedTest
    @CsvSource({"1, 1, OPTIMAL", "1, -1, INFEASIBLE", "-1, 1, UNBOUNDED"})
    void agreesOnWhetherThereIsAnOptimum(double cost, double corner, Outcome outcome)
            throws IOException, InterruptedException {
        Form first = new Form(List.of(new Entry(0, 0, 0, 1)), List.of());
        Form second = new Form(List.of(new Entry(0, 1, 1, cost)), List.of());
        assertThat(agreedOutcome(new Sdp(List.of(2), 0, second, List.of(new Equation(first, corner)))))
                .isEqualTo(outcome);
    }
}

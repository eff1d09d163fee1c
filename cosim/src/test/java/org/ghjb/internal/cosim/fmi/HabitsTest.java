package org.ghjb.internal.cosim.fmi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.ghjb.internal.cosim.Problems.hovercraft;
import static org.ghjb.internal.cosim.Problems.run;
import static org.ghjb.internal.cosim.fmi.TestFmus.bytes;
import static org.ghjb.internal.cosim.fmi.TestFmus.compile;
import static org.ghjb.internal.cosim.fmi.TestFmus.resource;

import com.sun.jna.NativeLibrary;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.ghjb.BadInputException;
import org.ghjb.internal.cosim.Problems;
import org.ghjb.internal.cosim.Table;
import org.ghjb.internal.cosim.campaign.Campaign;
import org.ghjb.internal.cosim.campaign.CampaignSection;
import org.ghjb.internal.cosim.campaign.Cases;
import org.ghjb.internal.cosim.campaign.Shard;
import org.ghjb.internal.cosim.master.Coupling;
import org.ghjb.internal.cosim.master.Summary;
import org.ghjb.internal.cosim.output.OutputFolder;
import org.ghjb.internal.cosim.setup.Plants;
import org.ghjb.internal.cosim.setup.Setup;
import org.ghjb.internal.io.Numbers;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever its habits, the FMU is the paper's hovercraft, and must give its numbers. */
@EnabledOnOs(OS.LINUX)
class HabitsTest {
    private static final double PAPERS_COST = 398.3448;
    private static final String BINARY = "binaries/linux64/habits.so";
    private static final String VARIABLE = "canHandleVariableCommunicationStepSize=\"true\"";
    private static final String NO_SWAP = "'swap': {}";

    private static Map<String, Map<String, byte[]>> builds;

    @TempDir
    private Path folder;

    @BeforeAll
    static void build(@TempDir Path build) throws IOException, InterruptedException {
        for (String name : List.of("habits.c", "fmi2Functions.h")) {
            Files.writeString(build.resolve(name), resource(name));
        }
        Files.writeString(build.resolve("model.c"), "double real[6] = {0, 0, 0, 1, 0, 0};\n");
        byte[] model = compile(build, "libhabitsmodel.so", "model.c -Wl,-soname,libhabitsmodel.so");
        byte[] wrapper = compile(build, "a.so", "habits.c -DCOMPANION -L. -lhabitsmodel -Wl,-rpath,$ORIGIN");
        builds = Map.of(
                "plain", Map.of(BINARY, compile(build, "a.so", "habits.c")),
                "unique", Map.of(BINARY, compile(build, "a.so", "habits.c -DUNIQUE")),
                "companion", Map.of(BINARY, wrapper, "binaries/linux64/libhabitsmodel.so", model));
    }

    @ParameterizedTest
    @CsvSource({"plain, none", "plain, once", "plain, scribbles", "plain, keys", "unique, none", "companion, none"})
    void noCaseInheritsFromAnother(String build, String habit) throws IOException {
        String xml = description(habit);
        if (habit.equals("once")) {
            xml = xml.replace(VARIABLE, VARIABLE + " canBeInstantiatedOnlyOncePerProcess=\"true\"");
        }
        // The light craft is unsafe, and has the FMU's own start value for its mass.
        String problem = hovercraft(NO_SWAP)
                .replace("'p': 10}", "'p': 10, 'v': -0.5}, 'stop': 2")
                .replace("'vMax': 1", "'vMax': 1, 'mass': 3");
        Path cases = Files.writeString(folder.resolve("cases.csv"), "plant:mass\n" + "3\n1\n5\n1\n".repeat(3));
        List<String> expected = campaign(Problems.setup(problem), cases, 1);
        assertThat(expected).contains("1", "0");
        Setup setup = new Setup(Problems.file(problem), List.of(), Optional.of(fmu(xml, builds.get(build))));
        int keys = FmuImage.threadKeysInUse();
        assertThat(campaign(setup, cases, 1)).isEqualTo(expected);
        assertThat(FmuImage.threadKeysInUse() - keys).isLessThan(10);
        assertThat(campaign(setup, cases, 3)).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            blind=0.1                  | 0.1       | true  |       | 1
            blind=0.02                 | 0.02      | false |       | 5
            blind=0.004                | 0.004     | true  |       | 25
            blind=0.033333333333333333 | 0.0333333 | true  |       | 3
            blind=0.05                 |           | true  | 0.05  | 2
            rounds=0.05                | 0.05      | true  |       | 2
            none                       | 0.1       | true  |       | 10
            none                       | 0.7       | true  |       | 10
            none                       | 0.003     | true  |       | 34
            none                       | 0.1       | true  | 0.025 | 4
            none                       |           | false |       | 10
            """)
    void takesAStepThatGivesTheRightNumbers(String habit, Double declared, boolean variable, Double stated, int count)
            throws IOException {
        Setup setup = stepped(habit, declared, variable, stated);
        assertThat(stepsPerHold(setup)).isEqualTo(count);
        assertThat(run(setup).cost()).isCloseTo(PAPERS_COST, within(5e-5));
    }

    @Test
    void aTinyStepIsTakenOnlyIfItMustBe() throws IOException {
        assertThat(stepsPerHold(stepped("rounds=1e-5", 1e-5, true, null))).isEqualTo(1000);
        assertThat(stepsPerHold(stepped("blind=1e-5", 1e-5, true, null))).isEqualTo(10_000);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            blind=0.03  | 0.03 | true  |      | it declares a step of 0.03 s, which does not divide run.step, 0.1 s
            rounds=0.03 | 0.03 | true  |      | it declares a step of 0.03 s
            none        | 0.2  | false |      | it declares a step of 0.2 s
            blind=0.05  |      | true  |      | Give its solver's fixed step in swap.step
            none        |      | true  | 0.03 | swap.step: it must divide run.step, 0.1 s
            none        |      | true  | 0    | swap.step: it must divide run.step
            none        |      | true  | -0.1 | swap.step: it must divide run.step
            """)
    void refusesAStepThatWouldNot(String habit, Double declared, boolean variable, Double stated, String message) {
        assertThatThrownBy(() -> run(stepped(habit, declared, variable, stated)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aStartThatDependsOnTheInputsGetsTheFirstOnes() throws IOException {
        Table table = new Table();
        run(swap("none", NO_SWAP, "feed=0.25"), table);
        assertThat(table.column("u")[0]).isEqualTo(-1);
        assertThat(table.column("v")[0]).isEqualTo(-0.25);

        // Near the limit the first input depends on the start in turn: u = -10 (1 + v), and v = -0.95 + 0.05 u.
        table = new Table();
        run(swap("none", "'swap': {'inputs': {'u': 'u + 0.01 * (p - 10)'}}", "feed=0.05", "initial.v=-0.95"), table);
        assertThat(table.column("u")[0]).isCloseTo(-1.0 / 3, within(1e-6));
        assertThat(table.column("v")[0]).isCloseTo(-0.95 + 0.05 * table.column("u")[0], within(1e-8));
    }

    @ParameterizedTest
    @ValueSource(strings = {"locale", "warns", "strict"})
    void getsWhatItAsksFor(String habit) throws IOException {
        int numeric = 1;
        NativeLibrary.getInstance("c").getFunction("setlocale").invokePointer(new Object[] {numeric, "C.UTF-8"});
        Summary summary = run(swap(habit, "'swap': {'states': {'v': 'v * yes + no'}}"));
        assertThat(summary.failure()).isEmpty();
        assertThat(summary.cost()).isCloseTo(PAPERS_COST, within(5e-5));
    }

    @Test
    void itsLogIsFormattedAndNamesItsVariables() {
        assertThatThrownBy(() -> run(swap("printf", NO_SWAP)))
                .hasMessageEndingWith(
                        "It logged: v = 1.25, yes #-7, 2.00 two 5000000000 ab ff z 1.500000e+03 100% #r99# 4 5 6 7 8 9 10 11");
    }

    @Test
    void aDifferenceOfTemperaturesTakesNoOffset() throws IOException {
        String problem = hovercraft("'swap': {'parameters': {'rise': 'warming'}}")
                .replace("'vMax': 1", "'vMax': 1, 'warming': {'value': 0.5, 'unit': 'K'}");
        String xml = description("none");
        assertThat(firstSpeed(new Setup(Problems.file(problem), List.of(), Optional.of(fmu(xml, builds.get("plain"))))))
                .isCloseTo(0.1 * (0.5 - 1), within(1e-12));
        Path absolute = fmu(xml.replace("relativeQuantity=\"true\"", ""), builds.get("plain"));
        assertThat(firstSpeed(new Setup(Problems.file(problem), List.of(), Optional.of(absolute))))
                .isCloseTo(0.1 * (0.5 - 273.15 - 1), within(1e-9));
    }

    @Test
    void aStringIsSetAsItIsWritten() throws IOException {
        String sticky = "'swap': {'parameters': {'floor': 'süß = 1 + sticky'}}";
        assertThat(firstSpeed(swap("none", sticky))).isZero();
        assertThat(firstSpeed(swap("none", sticky, "floor=ice"))).isNegative();
        assertThat(firstSpeed(swap("none", NO_SWAP, "plant:floor=süß = 1 + sticky")))
                .isZero();
        assertThatThrownBy(() -> swap("none", "'swap': {'parameters': {'flor': 'ice'}}"))
                .hasMessageContaining("did you mean \"floor\"");
    }

    @Test
    void sourcesAreCompiledIfNoBinaryRuns() throws IOException {
        byte[] prefixed = bytes(resource("habits.c").replaceAll("(?m)^(\\w+ )(fmi2\\w+\\()", "$1habits_$2"));
        Map<String, byte[]> files = Map.of(
                BINARY,
                bytes("for another processor ".repeat(9)),
                "sources/all.c",
                bytes("#include \"parts/habits.c\"\n"),
                "sources/parts/habits.c",
                prefixed);
        assertThat(run(swap(fmu(description("none"), files), NO_SWAP)).cost()).isCloseTo(PAPERS_COST, within(5e-5));
    }

    @Test
    void saysWhySourcesDoNotCompile() throws IOException {
        String xml = description("none")
                .replace(VARIABLE + "/>", "><SourceFiles><File name=\"a.c\"/></SourceFiles></CoSimulation>");
        assertThatThrownBy(() -> run(swap(fmu(xml, Map.of("sources/a.c", bytes("#error no licence\n"))), NO_SWAP)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("habits.fmu", "its sources cannot be compiled", "no licence");
        assertThatThrownBy(() -> run(swap(fmu(xml, Map.of("sources/b.c", bytes(""))), NO_SWAP)))
                .hasMessageContaining("it lists the source file sources/a.c, which it lacks");
    }

    @Test
    void theOutlineShowsVariablesUnitsStepAndConnections() throws IOException {
        Setup setup = swap("none", "'swap': {'step': 0.05, 'units': {'p': 'cm'}}", "floor=mud");
        assertThat(setup.swap().orElseThrow().outline())
                .contains(
                        "  FMI 2.0 from Habits 1, with a binary for this machine",
                        "  steps of 0.05 s, 2 to a hold, from swap.step",
                        "  u  N  connected (Thrust)",
                        "  mass        1, tunable",
                        "  floor    \"mud\"",
                        "  p = 0.01 * plant:p",
                        "  plant:u = u",
                        "  plant:p = 100 * initial.p");
    }

    /** Each case's verdict, and its cost to nine digits. */
    private List<String> campaign(Setup setup, Path cases, int threads) throws IOException {
        Path out = Files.createTempDirectory(folder, "out");
        Cases listed = CampaignSection.read(setup, Optional.of(cases), Optional.empty(), Optional.empty());
        try (OutputFolder results = new OutputFolder(out)) {
            new Campaign(setup, Problems.controller(setup), Coupling.JACOBI, listed, Shard.WHOLE, results)
                    .run(threads, outcome -> "", done -> {});
            results.commit();
        }
        List<String> rows = Files.readAllLines(out.resolve(Campaign.FILE));
        List<String> header = List.of(rows.get(0).split(","));
        return rows.stream()
                .skip(1)
                .map(row -> row.split(","))
                .flatMap(cells -> Stream.of(
                        cells[header.indexOf("safe")],
                        Numbers.show(Double.parseDouble(cells[header.indexOf("cost")]), 9)))
                .toList();
    }

    private Setup stepped(String habit, Double declared, boolean variable, Double stated) throws IOException {
        String xml = description(habit)
                .replace(VARIABLE, variable ? VARIABLE : "")
                .replace("tolerance=", (declared == null ? "" : "stepSize=\"" + declared + "\" ") + "tolerance=");
        return swap(fmu(xml, builds.get("plain")), stated == null ? NO_SWAP : "'swap': {'step': " + stated + "}");
    }

    private Setup swap(String habit, String section, String... assignments) throws IOException {
        return swap(fmu(description(habit), builds.get("plain")), section, assignments);
    }

    private Path fmu(String xml, Map<String, byte[]> files) throws IOException {
        Map<String, byte[]> entries = new HashMap<>(files);
        entries.put("modelDescription.xml", bytes(xml));
        return TestFmus.zip(folder, "habits", entries);
    }

    private static Setup swap(Path fmu, String section, String... assignments) {
        return new Setup(Problems.file(hovercraft(section)), List.of(assignments), Optional.of(fmu));
    }

    private static String description(String habit) throws IOException {
        return resource("habits.xml").replace("HABITS", habit);
    }

    private static int stepsPerHold(Setup setup) {
        try (Plants plants = setup.plants(setup.experiment(1))) {
            return plants.create().stepsPerHold().orElseThrow();
        }
    }

    private static double firstSpeed(Setup setup) {
        Table table = new Table();
        run(setup, table);
        return table.column("v")[1];
    }
}

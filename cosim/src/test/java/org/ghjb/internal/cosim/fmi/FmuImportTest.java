package org.ghjb.internal.cosim.fmi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.ghjb.internal.cosim.Problems.hovercraft;
import static org.ghjb.internal.cosim.Problems.run;
import static org.ghjb.internal.cosim.fmi.TestFmus.bytes;
import static org.ghjb.internal.cosim.fmi.TestFmus.compile;
import static org.ghjb.internal.cosim.fmi.TestFmus.resource;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.ghjb.BadInputException;
import org.ghjb.GhjbException;
import org.ghjb.internal.cosim.Problems;
import org.ghjb.internal.cosim.Table;
import org.ghjb.internal.cosim.master.Summary;
import org.ghjb.internal.cosim.setup.Setup;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@EnabledOnOs(OS.LINUX)
class FmuImportTest {
    private static final String BINARY = "binaries/linux64/cart.so";
    private static final String MAPPED = hovercraft("'swap': {'states': {'p': 'body.x', 'v': 'der(body.x)'}}");
    private static final String SYSTEM_TEMPORARY = System.getProperty("java.io.tmpdir");

    private static String description;
    private static byte[] library;
    private static byte[] heavyLibrary;

    @TempDir
    private Path folder;

    private Path temporary;

    @BeforeAll
    static void build(@TempDir Path build) throws IOException, InterruptedException {
        description = resource("cart.xml");
        Files.writeString(build.resolve("cart.c"), resource("cart.c"));
        library = compile(build, "cart.so", "cart.c -DMASS_IN_GRAMS=1000");
        heavyLibrary = compile(build, "cart.so", "cart.c -DMASS_IN_GRAMS=2000");
    }

    @BeforeEach
    void watchTemporaryFiles() throws IOException {
        temporary = Files.createDirectory(folder.resolve("temporary files"));
        System.setProperty("java.io.tmpdir", temporary.toString());
    }

    @AfterEach
    void noTemporaryFolderIsLeft() throws IOException {
        System.setProperty("java.io.tmpdir", SYSTEM_TEMPORARY);
        try (Stream<Path> left = Files.list(temporary)) {
            assertThat(left).isEmpty();
        }
    }

    @Test
    void closesTheLoopWithEveryUnitConverted() throws IOException {
        Summary summary = run(swap(fmu(description, library)));
        assertThat(summary.cost()).isCloseTo(398.3448, within(5e-5));
        assertThat(summary.safe()).isTrue();
        assertThat(summary.warnings()).isEmpty();
    }

    @Test
    void setsRealAndBooleanParameters() throws IOException {
        Path fmu = fmu(description, library);
        assertThat(firstSpeed(swap(fmu, "plant:mass=4"))).isCloseTo(-0.025, within(1e-12));
        assertThat(firstSpeed(swap(fmu, "stuck=true"))).isZero();
    }

    @Test
    void twoFmusWithOneGuidEachRunTheirOwnBinary() throws IOException {
        assertThat(firstSpeed(swap(fmu(description, library)))).isCloseTo(-0.1, within(1e-12));
        assertThat(firstSpeed(swap(fmu(description, heavyLibrary)))).isCloseTo(-0.05, within(1e-12));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2  | cart.fmu: fmi2DoStep returned fmi2Discard. It logged: Wheel #1 came off, 100% sure.
            3  | cart.fmu: fmi2DoStep returned fmi2Error. It logged: Wheel #1 came off, 100% sure.
            4  | cart.fmu: fmi2DoStep returned fmi2Fatal. It logged: Wheel #1 came off, 100% sure.
            -1 | The plant gave v = NaN.
            """)
    void aFailingStepEndsTheRunWithItsTrajectory(int failure, String message) throws IOException {
        Table table = new Table();
        Summary summary = run(swap(fmu(description, library), "failAt=1.05", "failure=" + failure), table);
        assertThat(summary.failure()).contains("The step from t = 1 s failed. " + message);
        assertThat(table.column("time")).hasSize(11);
    }

    @Test
    void aWarningDoesNotStopTheRun() throws IOException {
        assertThat(run(swap(fmu(description, library), "failAt=1", "failure=1")).steps())
                .isEqualTo(300);
    }

    @Test
    void reportsAnFmuThatDoesNotStart() throws IOException {
        Setup weightless = swap(fmu(description, library), "plant:mass=0");
        assertThatThrownBy(() -> run(weightless))
                .hasMessage("cart.fmu: fmi2ExitInitializationMode returned fmi2Error.");
        Setup otherGuid = swap(fmu(description.replace("guid=\"cart\"", "guid=\"other\""), library));
        assertThatThrownBy(() -> run(otherGuid))
                .isInstanceOf(GhjbException.class)
                .hasMessage("cart.fmu: fmi2Instantiate gave no instance. It logged: Wrong GUID other.");
    }

    @Test
    void refusesToScheduleAFixedParameter() throws IOException {
        String scheduled = MAPPED.replace("'run': {", "'run': {'schedule': {'mass': '1 + time'},");
        Optional<Path> fmu = Optional.of(fmu(description, library));
        assertThatThrownBy(() -> new Setup(Problems.file(scheduled), List.of(), fmu))
                .hasMessageContaining("run.schedule: mass cannot change during a run");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            fmiVersion="2.0"       | fmiVersion="1.0"        | this is an FMI 1.0 FMU
            fmiVersion="2.0"       | fmiVersion="3.0-beta.1" | this is an FMI 3.0-beta.1 FMU
            <CoSimulation          | <ModelExchange          | for model exchange only
            modelIdentifier="cart" | modelIdentifier="../c"  | cannot name a binary
            </ModelVariables>      | </Model>                | is damaged
            valueReference="2"     | valueReference="two"    | malformed number
            <fmiModelDescription   | <!DOCTYPE a><a          | DOCTYPE
            unit="kN"              | unit="kg"               | u is in N, but u of
            unit="kN"              | unit="oomph"            | "oomph" is not a unit
            name="u"               | name="force"            | nothing takes the input u
            name="body.x"          | name="s"                | are: s, der(body.x).
            """)
    void refusesAnUnfitDescription(String from, String to, String message) throws IOException {
        assertRefused(fmu(description.replace(from, to), library), message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"../up.txt", "resources/../../up.txt", "resources\\..\\..\\up.txt", "/up.txt", "C:/up.txt"})
    void refusesAPathThatEscapes(String name) throws IOException {
        assertRefused(
                zip(Map.of("modelDescription.xml", bytes(description), BINARY, library, name, bytes("x"))), "escapes");
    }

    @Test
    void refusesAMissingOrBrokenBinary() throws IOException {
        assertRefused(
                zip(Map.of("modelDescription.xml", bytes(description), "binaries/win64/cart.dll", library)),
                "there is no binary for this machine, " + BINARY + ". It has binaries/win64/cart.dll.");
        assertRefused(fmu(description, bytes("not a library ".repeat(10))), "its binary cannot be loaded");
    }

    @Test
    void refusesADamagedArchive() throws IOException {
        Path fmu = fmu(description, library);
        byte[] whole = Files.readAllBytes(fmu);
        assertRefused(Files.write(fmu, Arrays.copyOf(whole, whole.length / 2)), "the archive is damaged");
        assertRefused(
                Files.write(fmu, withLastEntryField(whole, 16, 1)), "does not match its declared size and checksum");
        assertRefused(zip(Map.of(BINARY, library)), "it has no modelDescription.xml");
        assertRefused(folder.resolve("absent.fmu"), "no such file");
    }

    @Test
    void refusesAnAbsurdSizeWhetherItIsDeclaredOrNot() throws IOException {
        Path fmu = fmu(description, library);
        byte[] whole = Files.readAllBytes(fmu);
        assertRefused(Files.write(fmu, withLastEntryField(whole, 24, 1 << 30)), "1024 MiB is too large");
        assertRefused(Files.write(fmu, withLastEntryField(whole, 24, 100)), "does not match its declared size");
    }

    private static void assertRefused(Path fmu, String message) {
        assertThatThrownBy(() -> run(swap(fmu)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll(fmu.toString(), message);
    }

    private static Setup swap(Path fmu, String... assignments) {
        return new Setup(Problems.file(MAPPED), List.of(assignments), Optional.of(fmu));
    }

    private static double firstSpeed(Setup setup) {
        Table table = new Table();
        run(setup, table);
        return table.column("v")[1];
    }

    /** The archive with a field of its last central-directory entry changed: the checksum at 16, the size at 24. */
    private static byte[] withLastEntryField(byte[] zip, int offset, int value) {
        int entry = new String(zip, StandardCharsets.ISO_8859_1).lastIndexOf("PK\1\2");
        return ByteBuffer.wrap(zip.clone())
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(entry + offset, value)
                .array();
    }

    private Path fmu(String xml, byte[] binary) throws IOException {
        Map<String, byte[]> entries = new LinkedHashMap<>(Map.of("modelDescription.xml", bytes(xml)));
        entries.put(BINARY, binary);
        return zip(entries);
    }

    private Path zip(Map<String, byte[]> entries) throws IOException {
        return TestFmus.zip(folder, "cart", entries);
    }
}

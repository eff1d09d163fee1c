package org.ghjb.internal.export;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.ghjb.internal.block.Port;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What FMI 3.0 adds: arrays. The interoperability suite steps the FMUs. */
class Fmi3Test {
    private static final Exporter SOURCES_ONLY =
            new Exporter(Toolchain.ofHost(), FmiVersion.V3, List.of(), Path.of("unused"));
    private static final Models DRONE = Models.of("""
            {"name": "drone", "controller": {"filter": true}, "run": {"initial": {"x": [3, 4]}},
             "plant": {"states": {"x": {"size": 2, "unit": "m"}}, "inputs": {"u": {"size": 2}},
                       "parameters": {"B": [[1, 2], [0, 5]]}, "dynamics": {"x": "B * u"}}}""");

    @TempDir
    Path folder;

    private static Port port(String name, String unit) {
        return new Port(name, Port.Role.PARAMETER, Port.Type.REAL, 0, unit, "");
    }

    private static List<String> variables(Port... ports) {
        return PortArray.of(List.of(ports), FmiVersion.V3).stream()
                .map(variable -> variable.name() + variable.dimensions())
                .toList();
    }

    @Test
    void portsAreAnArrayOnlyIfTheyFillItAndAgree() {
        assertThat(variables(port("a[2]", ""), port("b", ""), port("a[1]", ""))).containsExactly("a[2]", "b[]");
        assertThat(variables(port("a[2]", ""), port("a[3]", ""))).containsExactly("a[2][]", "a[3][]");
        assertThat(variables(port("a[1]", "m"), port("a[2]", "s"))).containsExactly("a[1][]", "a[2][]");
        assertThat(variables(port("a[1]", ""), port("a", ""))).containsExactly("a[1][]", "a[]");
    }

    @Test
    void aMatrixIsStoredRowByRow() {
        List<Port> byColumn = Stream.of("J[1,1]", "J[2,1]", "J[1,2]", "J[2,2]")
                .map(name -> port(name, ""))
                .toList();
        assertThat(PortArray.of(byColumn, FmiVersion.V3).get(0).elements())
                .extracting(Port::name)
                .containsExactly("J[1,1]", "J[1,2]", "J[2,1]", "J[2,2]");
    }

    @Test
    void theSystemWiresArrays() throws IOException {
        Map<String, byte[]> files = SOURCES_ONLY.system(DRONE.plant(), DRONE.controller());
        Unpacked plant = Unpacked.of(files.get("plant.fmu"), Files.createTempDirectory(folder, "fmu"));
        assertThat(plant.model("//Float64[@name='B'][count(Dimension[@start=2]) = 2]/@start"))
                .isEqualTo("1.0 2.0 0.0 5.0");
        assertThat(plant.model("//Float64[@valueReference = //InitialUnknown/@dependencies]/@start"))
                .isEqualTo("3.0 4.0");
        assertThat(plant.query("sources/buildDescription.xml", "//SourceFile/@name"))
                .isEqualTo(plant.identifier() + ".c");
        Unpacked ssp = Unpacked.of(files.get("system.ssp"), folder);
        assertThat(ssp.query("SystemStructure.ssd", "count(//*[@startConnector='x' or @startConnector='u'])"))
                .isEqualTo("2");
        assertThat(ssp.query("SystemStructure.ssd", "//*[@name='x']/*/@size")).isEqualTo("2");
    }
}

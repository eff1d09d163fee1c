package org.ghjb.internal.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.jna.NativeLibrary;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.ghjb.BadInputException;
import org.ghjb.agent.Status;
import org.ghjb.internal.block.Blueprint;
import org.ghjb.internal.block.Port;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What an FMU and an SSP hold. */
class ExporterTest {
    private static final Exporter SOURCES_ONLY =
            new Exporter(Toolchain.ofHost(), FmiVersion.V2, List.of(), Path.of("unused"));
    private static final String HOSTILE =
            "*/ /* ??/\n#error \"%s\" </td><script>&amp; ]]> \0\u202e\ud800\uffff σ😀 *\\\n/ \\";

    @TempDir
    Path folder;

    private Unpacked unpack(byte[] archive) throws IOException {
        return Unpacked.of(archive, Files.createTempDirectory(folder, "fmu"));
    }

    private Unpacked export(Blueprint blueprint) throws IOException {
        return unpack(SOURCES_ONLY.fmu(blueprint));
    }

    private static Blueprint edited(Blueprint b, String text, UnaryOperator<Port> edit) {
        List<Port> ports = b.ports().stream().map(edit).toList();
        return new Blueprint(
                b.kind(),
                text,
                text,
                b.step(),
                b.stop(),
                ports,
                b.program(),
                b.wired(),
                b.layout(),
                List.of(text),
                b.factory());
    }

    private static Port labelled(Port port, String name, String text) {
        return new Port(name, port.role(), port.type(), port.start(), text, text);
    }

    @Test
    void theSameBlueprintGivesTheSameBytes() {
        Exporter uncached = new Exporter(
                Toolchain.ofHost(), FmiVersion.V2, Exporter.forHost().platforms(), folder);
        assertThat(uncached.fmu(Models.CART.plant()))
                .isEqualTo(Exporter.forHost().fmu(Models.CART.plant()));
    }

    @Test
    void theGuidFollowsStartValuesAndEquations() throws IOException {
        String problem = """
                {"plant": {"states": {"x": {}}, "inputs": {"u": {}}, "dynamics": {"x": "%d * u"}},
                 "controller": {"filter": true}}""";
        Blueprint plant = Models.of(problem.formatted(2)).plant();
        List<String> guids = new ArrayList<>();
        for (Blueprint blueprint : List.of(
                plant,
                plant.withStarts(Map.of("initial.x", 1.0)),
                Models.of(problem.formatted(3)).plant())) {
            guids.add(export(blueprint).model("/*/@guid"));
        }
        assertThat(guids).doesNotHaveDuplicates();
    }

    @Test
    void sourceOnlyFmusLinkIntoOneProgramUnderTheirPrefixes() throws Exception {
        for (Blueprint blueprint : List.of(Models.CART.plant(), Models.CART.controller())) {
            Unpacked fmu = export(blueprint);
            assertThat(fmu.folder().resolve("binaries")).doesNotExist();
            String kind = blueprint.kind();
            Commands.compile(
                    folder,
                    "-c",
                    "-DFMI2_FUNCTION_PREFIX=" + kind + "_",
                    fmu.mainSource().toString(),
                    "-o",
                    kind + ".o");
        }
        Files.writeString(folder.resolve("main.c"), """
                const char *plant_fmi2GetVersion(void), *controller_fmi2GetVersion(void);
                int main(void) { return *plant_fmi2GetVersion() - *controller_fmi2GetVersion(); }
                """);
        Commands.compile(folder, "main.c", "plant.o", "controller.o", "-lm", "-o", "both");
    }

    @Test
    void withNoFlagsTheFunctionsHaveTheModelsPrefixAndALibraryHasThePlainNamesToo() throws Exception {
        Unpacked plant = export(Models.CART.plant());
        Unpacked controller = export(Models.CART.controller());
        Files.writeString(folder.resolve("main.c"), """
                const char *%1$s_fmi2GetVersion(void), *%2$s_fmi2GetVersion(void);
                int main(void) { return *%1$s_fmi2GetVersion() - *%2$s_fmi2GetVersion(); }
                """.formatted(plant.identifier(), controller.identifier()));
        String source = plant.mainSource().toString();
        Commands.compile(folder, "main.c", source, controller.mainSource().toString(), "-lm", "-o", "both");
        Commands.compile(folder, "-fPIC", "-shared", source, "-lm", "-o", "plant.so");
        try (NativeLibrary library =
                NativeLibrary.getInstance(folder.resolve("plant.so").toString())) {
            assertThat(library.getFunction("fmi2GetVersion").invokeString(new Object[0], false))
                    .isEqualTo("2.0");
        }
    }

    @Test
    void namesAndDescriptionsStayText() throws Exception {
        Unpacked fmu = export(edited(
                Models.CART.controller(),
                HOSTILE,
                port -> labelled(port, "σ" + port.name() + HOSTILE, HOSTILE.repeat(100))));
        Commands.compile(folder, "-fsyntax-only", fmu.mainSource().toString());

        String readable = "*/ /* ??/ #error \"%s\" </td><script>&amp; ]]>  \u202e   σ😀 *\\ / \\";
        assertThat(fmu.model("/*/@description")).isEqualTo(readable);
        assertThat(fmu.model("//ScalarVariable[1]/@name")).isEqualTo("σp" + readable);
        assertThat(fmu.model("/*/@variableNamingConvention")).isEqualTo("flat");
        assertThat(fmu.model("count(//Real[@unit][not(@unit = //Unit/@name)])")).isEqualTo("0");
        assertThat(fmu.identifier()).matches("[A-Za-z]\\w*");
        assertThat(Files.readString(fmu.folder().resolve("documentation/index.html")))
                .contains("&lt;/td&gt;&lt;script&gt;&amp;amp;")
                .doesNotContain("<script");
    }

    @Test
    void statesMayBeNamedLikeWordsOfC() throws Exception {
        Models models = Models.of("""
                {"name": "3 \u00e9tages", "controller": {"filter": true},
                 "plant": {"states": {"double": {}, "N_PORTS": {}}, "inputs": {"main": {}},
                           "dynamics": {"double": "N_PORTS", "N_PORTS": "main"}}}""");
        Unpacked fmu = export(models.controller());
        assertThat(fmu.identifier()).isEqualTo("etages_controller");
        Commands.compile(folder, "-fsyntax-only", fmu.mainSource().toString());
    }

    @Test
    void namesThatFormNoTreeAreDeclaredFlat() throws IOException {
        Models models = Models.of("""
                {"plant": "hovercraft", "controller": {"filter": true}, "constraints": {"v": {"require": "v <= 1"}}}""");
        assertThat(export(models.controller()).model("/*/@variableNamingConvention"))
                .isEqualTo("flat");
    }

    @Test
    void twoVariablesCannotShareAName() {
        assertThatThrownBy(() -> SOURCES_ONLY.fmu(edited(Models.CART.plant(), "m", port -> labelled(port, "x", ""))))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("two variables named \"x\"");
    }

    @Test
    void describesVariablesUnitsAndTheExperiment() throws IOException {
        Unpacked fmu = export(Models.CART.controller());
        Map<String, String> expected = Map.of(
                "/*/@variableNamingConvention", "structured",
                "//ScalarVariable[@name='vMax']/@causality", "input",
                "//ScalarVariable[@name='speed.enabled'][@variability='tunable']/Boolean/@start", "true",
                "//ScalarVariable[@name='slope']/Real/@displayUnit", "deg",
                "round(//Unit[@name='rad']/DisplayUnit[@name='deg']/@factor)", "57",
                "//Unit[@name='N']/BaseUnit[@kg=1][@m=1]/@s", "-2",
                "count(//Unit[@name='crates'][not(*)])", "1",
                "//SimpleType[@name=//Enumeration/@declaredType]//Item[@name='infeasible']/@value",
                        "" + Status.INFEASIBLE.code(),
                "concat(//DefaultExperiment/@stepSize, ' ', //DefaultExperiment/@stopTime)", "0.1 20.0");
        expected.forEach(
                (xpath, value) -> assertThat(fmu.model(xpath)).as(xpath).isEqualTo(value));
    }

    @Test
    void theLoopHasNoFeedThroughAndStartsAtThePlant() throws IOException {
        Unpacked plant = export(Models.CART.plant());
        Unpacked controller = export(Models.CART.controller());
        for (Unpacked fmu : List.of(plant, controller)) {
            assertThat(fmu.model("count(//Outputs/Unknown[@dependencies=''])"))
                    .isEqualTo(fmu.model("count(//ScalarVariable[@causality='output'])"));
        }
        assertThat(plant.model("//ScalarVariable[0 + //InitialUnknowns/Unknown[2]/@dependencies]/@name"))
                .isEqualTo("initial.v");
        assertThat(controller.model("//InitialUnknowns/Unknown[1]/@dependencies"))
                .startsWith("1 2 ");
    }

    @Test
    void aReadingDoesNotCloseTheLoopAtTheStart() throws IOException {
        Unpacked plant = export(Models.of("""
                        {"plant": "hovercraft", "controller": {"filter": true},
                         "sensors": {"position": {"reads": "p", "noise": 0.01}},
                         "estimate": {"p": {"deviation": 1}, "v": {"deviation": 1}}}""").plant());
        assertThat(plant.model("//ScalarVariable[1]/@name")).isEqualTo("u");
        String reading = "//InitialUnknowns/Unknown[@index = //*[@name='position']/@valueReference + 1]";
        assertThat(plant.model(reading + "/@dependencies")).isNotEmpty().doesNotStartWith("1 ");
    }

    @Test
    void thePageHasTheEquationsAndTheWiring() throws IOException {
        Unpacked fmu = export(Models.CART.controller());
        String page = "documentation/index.html";
        assertThat(fmu.query(page, "count(//pre[starts-with(., 'der(')])")).isEqualTo("2");
        assertThat(fmu.query(page, "//tr[td[1]='controller.u']/td[2]")).isEqualTo("plant.u");
        assertThat(fmu.query(page, "//tr[td[2]='controller.nominal.u']/td[1]")).contains("your own signal");
    }

    @Test
    void theSystemHoldsBothFmusWired() throws IOException {
        Map<String, byte[]> files = SOURCES_ONLY.system(Models.CART.plant(), Models.CART.controller());
        Unpacked ssp = unpack(files.get("system.ssp"));
        String ssd = "SystemStructure.ssd";
        for (String kind : List.of("plant", "controller")) {
            assertThat(ssp.folder().resolve(ssp.query(ssd, "//*[@name='" + kind + "']/@source")))
                    .hasBinaryContent(files.get(kind + ".fmu"));
        }
        assertThat(ssp.query(ssd, "count(//*[@startElement])")).isEqualTo("3");
        assertThat(ssp.query(ssd, "//*[@startConnector='v'][@endConnector='v']/@endElement"))
                .isEqualTo("controller");
        assertThat(ssp.query(ssd, "//*[@startConnector='u'][@endConnector='u']/@endElement"))
                .isEqualTo("plant");
    }
}

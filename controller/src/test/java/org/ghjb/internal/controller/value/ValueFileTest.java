package org.ghjb.internal.controller.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.ghjb.internal.controller.value.Regulators.at;
import static org.ghjb.internal.controller.value.Regulators.planar;
import static org.ghjb.internal.controller.value.Regulators.problem;
import static org.ghjb.internal.controller.value.Regulators.synthesize;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.ghjb.BadInputException;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.controller.value.ValueFunction.Domain;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ValueFileTest {
    private static final String SOUND = """
            {"format": 1, "variables": ["v", "p"], "domain": {"low": [-1, -5], "high": [1, 5]},
             "terms": [{"exponents": [2, 0], "coefficient": 3},
                       {"exponents": [1, 1], "coefficient": 2},
                       {"exponents": [0, 2], "coefficient": 1}]}
            """;

    @TempDir
    Path folder;

    private Synthesis read(byte[] content) throws IOException {
        Files.write(folder.resolve("my value.json"), content);
        Path problem = Files.writeString(
                folder.resolve("problem.json"),
                "{\"plant\": \"hovercraft\", \"value\": {\"method\": \"file\", \"path\": \"my value.json\"}}");
        return synthesize(ProblemFile.read(problem).problem(), folder.resolve("cache"));
    }

    private Synthesis read(String text) throws IOException {
        return read(text.getBytes(StandardCharsets.UTF_8));
    }

    @Test
    void readsBackWhatSynthesisWrote() throws IOException {
        Synthesis made = synthesize(planar("v", "u - p^3", "'value': {'method': 'sos'}"), folder.resolve("cache"));
        Path file = Files.writeString(folder.resolve("value.json"), made.json());
        String value = "'value': {'method': 'file', 'path': '" + file.toString().replace('\\', '/') + "'}";
        Synthesis read = synthesize(planar("v", "u - p^3", value), folder.resolve("cache"));
        assertThat(read.value()).isEqualTo(made.value());
        assertThat(read.json()).isEqualTo(made.json());
        assertThat(read.warnings()).isEmpty();
    }

    @Test
    void takesTheVariablesInAnyOrder() throws IOException {
        Synthesis read = read(SOUND);
        assertThat(at(read, 1, 10)).isEqualTo(321);
        assertThat(read.value().domain()).contains(new Domain(List.of(-5.0, -1.0), List.of(5.0, 1.0)));
    }

    @Test
    void aFileAsPeopleSaveItGivesTheSameResult() throws IOException {
        String untidy = "// by hand\r\n" + SOUND.replace("\n", "\r\n").replace("}]}", "},],}");
        assertThat(read(untidy.getBytes(StandardCharsets.UTF_16))).isEqualTo(read(SOUND));
    }

    @Test
    void keepsButPointsOutOtherKeys() throws IOException {
        Synthesis read = read(SOUND.replace("domain", "domian"));
        assertThat(read.warnings()).first().asString().contains("did you mean \"domain\"");
        assertThat(read.json()).contains("domian");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "format": 1       | "format": 2       | :1: format: expected 1
            ["v", "p"]        | ["v", "x"]        | :1: variables: expected the states of the cost, [p, v]
            "terms"           | "term"            | "terms" is missing
            [1, 1]            | [1, 1, 0]         | :3: terms[2].exponents: expected one number for each of the 2
            [1, 1]            | [1, -1]           | :3: terms[2].exponents[2]: expected a whole number
            [1, 1]            | [60, 60]          | :3: terms[2]: the term has degree 120
            [1, 1]            | [2, 0]            | :3: terms[2]: an earlier term has the same exponents
            "coefficient": 2  | "coeficient": 2   | did you mean "coefficient"
            "coefficient": 2  | "coefficient": 20 | V is indefinite
            [1, 1]            | [0, 3]            | negative at the deviation p = -5
            [-1, -5]          | [-1, 2]           | :1: domain: each range must
            """)
    void faultsAreLocated(String sound, String faulty, String message) {
        assertThatThrownBy(() -> read(SOUND.replace(sound, faulty)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("my value.json", message);
    }

    @Test
    void withoutADomainVMustStillHaveItsMinimumAtTheGoal() {
        String start = "{\"variables\": [\"p\", \"v\"], \"terms\": [";
        assertThatThrownBy(() -> read(start + "{\"exponents\": [1, 1], \"coefficient\": 1}]}"))
                .hasMessageContaining("negative next to the operating point");
        assertThatThrownBy(() -> read(start + "]}")).hasMessageContaining("V is constant");
    }

    @Test
    void aMangledFileIsReadOrRefusedButNeverCrashes() throws IOException {
        Random random = new Random(7);
        String[] pieces = {"", "0", "-", "9", "e300", "null", "[]", "{}", "\"p\"", ",", ".5"};
        int refused = 0;
        for (int trial = 0; trial < 300; trial++) {
            int place = random.nextInt(SOUND.length() - 2);
            try {
                read(SOUND.substring(0, place)
                        + pieces[random.nextInt(pieces.length)]
                        + SOUND.substring(place + random.nextInt(2)));
            } catch (BadInputException e) {
                assertThat(e).hasMessageContaining("my value.json");
                refused++;
            }
        }
        assertThat(refused).isBetween(100, 299);
    }
}

package org.ghjb.internal.cosim.campaign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.Set;
import org.ghjb.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CaseFileTest {
    private static final Set<String> KNOWN = Set.of("mass", "J[1,2]", "sun[1]", "ω", "kp", "Kp");

    @TempDir
    private Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "mass,\"J[1,2]\"\n1.5,-2\n1.125,3e-1\n",
                "mass,J[1,2]\n1.5,-2\n1.125,0.3",
                "\uFEFFmass;J[1,2]\r\n1,5;-2\r\n1,125;3E-01\r\n",
                "sep=;\nmass;J[1,2];\n1.5;−2;\n1.125;.3;\n",
                "mass\tJ[1, 2]\n1,5\t-2\n1,125\t0,3\n",
                "Cases for mass, sun\n,\nmass , J[1,2]\n\n 1.5 , -2 \n,\n# heavier\n1.125,+0.3\n\n",
                "Cases\n2024\n\"mass\",\"J[1,2]\"\n\"1,5\",\"-2\"\n\"1,125\",\"0,3\"\n",
                ",mass,\"J[1,2]\"\n0,1.5,-2\n1,1.125,0.3\n",
                "# mass,J[1,2]\n1.5e+00,-2.0e+00\n1.125e+00,3.0e-01\n",
                "MASS,j[1,2]\n1.5,-2\n1.125,0.3\n",
                "Why,mass,J[1,2]\nmass,1.5,-2\n5\" wheels,1.125,0.3\n",
                "mass|J[1,2]\n1.5|-2\n1.125|0.3\n"
            })
    void readsWhatSpreadsheetsSave(String text) throws IOException {
        for (Cases cases : new Cases[] {read(text), read(text.getBytes(StandardCharsets.UTF_16))}) {
            assertThat(cases.names()).containsExactly("mass", "J[1,2]");
            assertThat(cases.count()).isEqualTo(2);
            assertThat(cases.values(1)).containsExactly(1.5, -2);
            assertThat(cases.values(2)).containsExactly(1.125, 0.3);
        }
    }

    @Test
    void keepsRemarksAsText() throws IOException {
        Cases cases = read("Case;mass;Bemerkung\n007;1,5;\"light; 2–3 kg,\nas \"\"built\"\"\"\n8;2\n");
        assertThat(cases.remarkNames()).containsExactly("Case", "Bemerkung");
        assertThat(cases.remarks(1)).containsExactly("007", "light; 2–3 kg, as \"built\"");
        assertThat(cases.remarks(2)).containsExactly("8", "");
        assertThat(cases.values(1)).containsExactly(1.5);
    }

    @Test
    void readsOneColumnWithDecimalCommas() throws IOException {
        assertThat(read("ω\n1,5\n").values(1)).containsExactly(1.5);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            mas,ω/1,2               | :1: the column "mas" is no parameter; did you mean "mass"?
            Title/mas/1             | :2: the column "mas" is no parameter
            mass,ω/1,2/#VALUE!,2    | :3: mass: "#VALUE!" is not a finite number
            KP,Ω/1,true             | :1: the column "KP" is ambiguous: it could be "Kp" or "kp"
            mass,MASS/1,2           | given twice
            mass,weight/1,2         | :1: the column "weight" is no parameter
            mass,weight/1,2 kg      | :1: the column "weight" is no parameter
            mass,weight/1,2/1,none  | :1: the column "weight" is no parameter
            ω,masss/1,heavy         | did you mean "mass"?
            mas,why/1,a/2,b         | :1: the column "mas" is no parameter
            mass,why/1,"a/2,b       | :2: a quotation mark is not closed
            mass,why/1,a,b          | in quotation marks
            why/because             | no column is a parameter
            sun/1                   | such as "sun[1]"
            mass,mass/1,2           | given twice
            mass,ω/1,2/3            | :3: ω: the value is missing
            mass,ω/heavy,2          | :2: mass: "heavy" is not a finite number
            mass/1e999              | is not a finite number
            mass,ω/1,5,2,5          | :2: the value "2" in column 3 has no name
            mass;ω/1.234;2          | :2: mass: "1.234" is ambiguous
            mass;ω/1.234,5;2        | separators for thousands
            mass,ω/"1,234",0.5      | :2: mass: "1,234" is ambiguous
            mass/1,234              | is ambiguous
            1,2/3,4                 | there is no header
            mass                    | there are no cases
            """)
    void refusesWhatIsWrongOrAmbiguous(String lines, String message) {
        assertThatThrownBy(() -> read(lines.replace('/', '\n')))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("cases.csv", message);
    }

    @Test
    void anyDamageGivesFiniteCasesOrAMessage() throws IOException {
        Random random = new Random(7);
        String alphabet = ",;\t\"\n .-e1[]#|\0";
        for (int trial = 0; trial < 1000; trial++) {
            StringBuilder text = new StringBuilder("mass,\"J[1,2]\"\n1.5,-2\n\"1.25\",0.3\n");
            for (int edit = random.nextInt(4); edit >= 0; edit--) {
                text.setCharAt(random.nextInt(text.length()), alphabet.charAt(random.nextInt(alphabet.length())));
            }
            try {
                Cases cases = read(text.toString());
                assertThat(cases.values(cases.count()))
                        .hasSameSizeAs(cases.names())
                        .doesNotContain(Double.NaN);
            } catch (BadInputException e) {
                assertThat(e).hasMessageContaining("cases.csv");
            }
        }
    }

    private Cases read(String text) throws IOException {
        return read(text.getBytes(StandardCharsets.UTF_8));
    }

    private Cases read(byte[] bytes) throws IOException {
        return new CaseFile(Files.write(folder.resolve("cases.csv"), bytes), KNOWN);
    }
}

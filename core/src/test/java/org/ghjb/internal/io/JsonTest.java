package org.ghjb.internal.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.TimeUnit;
import org.ghjb.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JsonTest {
    @Test
    void readsCommentsTrailingCommasAndPastedPunctuation() {
        Json json = Json.parse("""
                // a "note
                {“gain”:\u00A0−.5, /* ” */ "list": [1, +2,], # more
                 "text": "a “b” – c // d",}""", "f");
        assertThat(json.get("gain").number()).isEqualTo(-0.5);
        assertThat(json.get("list").elements()).extracting(Json::number).containsExactly(1.0, 2.0);
        assertThat(json.get("text").text()).isEqualTo("a “b” – c // d");
    }

    @Test
    void absentKeysFallBackOrAreNamed() {
        Json json = Json.parse("{\n\"run\": {}}", "f");
        assertThat(json.get("no").get("such").choice(TimeUnit.DAYS)).isEqualTo(TimeUnit.DAYS);
        assertThatThrownBy(() -> json.get("run").get("step").number()).hasMessage("f:2: run: \"step\" is missing");
    }

    @Test
    void errorsNameTheLineAndThePath() {
        Json json = Json.parse("{\"a\": {\n\"constriants\": [1,\n\"x\"]}}", "f");
        assertThatThrownBy(() -> json.get("a").allowKeys("cost", "constraints"))
                .hasMessage("f:2: a: unknown key \"constriants\"; did you mean \"constraints\"?");
        assertThatThrownBy(() -> json.allowKeys("cost", "run"))
                .hasMessage("f:1: unknown key \"a\"; choose from cost, run");
        assertThatThrownBy(
                        () -> json.get("a").get("constriants").elements().get(1).number())
                .hasMessage("f:3: a.constriants[2]: expected a number, got the text \"x\"");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"a": 1,~"a": 2}  | f:2: a: the key is given twice, here and on line 1
            {"a": 1~"b": 2}   | f:2:1: a comma is missing
            {"a": 0,5}        | takes a point
            {"a":~[1,~2}      | the [ on line 2 is not closed
            {"a": 1           | the { on line 1 is not closed
            {"a": 1}}         | closes nothing
            {"a": 1} {}       | more follows
            {"a": "C:\\x"}    | backslash
            {"a": uMax}       | formula in double quotes
            {"a": NaN}        | finite
            {"a": "b~}        | no closing quote
            // nothing        | f: the file is empty
            """)
    void faultsAreExplained(String text, String message) {
        assertThatThrownBy(() -> Json.parse(text.replace('~', '\n'), "f"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void nestingAndNumbersAreLimited() {
        assertThatThrownBy(() -> Json.parse("[".repeat(100_000), "f")).hasMessageContaining("limit of 32 levels");
        assertThatThrownBy(() -> Json.parse("1e999", "f").number()).hasMessageContaining("too large");
    }
}

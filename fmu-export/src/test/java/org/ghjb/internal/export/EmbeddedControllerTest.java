package org.ghjb.internal.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ghjb.BadInputException;
import org.ghjb.agent.Status;
import org.ghjb.internal.block.Blueprint;
import org.ghjb.internal.block.Notice;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Controllers as plain C, in a program on this machine. The interoperability suite runs them on a Cortex-M. */
class EmbeddedControllerTest {
    /** Its name is a prefix of the step logic, and its variables' names are awkward in C. */
    private static final Blueprint BLOCK = Models.of("""
                    {"name": "Block", "controller": {"filter": true},
                     "plant": {"states": {"θ": {}, "theta": {}}, "inputs": {"double": {}},
                               "dynamics": {"θ": "double", "theta": "-theta"}},
                     "limits": {"double": ["-1 - time", "1 + time"]}}""").controller();

    @TempDir
    Path folder;

    @Test
    void twoControllersLinkIntoOneProgram() throws Exception {
        EmbeddedController cart =
                EmbeddedController.of(Models.CART.controller().withStarts(Map.of("delay", 0.0)), Optional.of("cart"));
        EmbeddedController block = EmbeddedController.of(BLOCK.withStarts(Map.of("delay", 0.0)), Optional.empty());
        for (EmbeddedController controller : List.of(cart, block)) {
            for (Map.Entry<String, String> file : controller.files().entrySet()) {
                Files.writeString(folder.resolve(file.getKey()), file.getValue());
            }
        }
        Files.writeString(folder.resolve("main.c"), """
                #include <math.h>
                #include <stdio.h>
                #include "block_ghjb_controller.h"
                #include "cart_controller.h"

                int main(void) {
                    static cart_controller cart;
                    static block_ghjb_controller block;
                    double in[CART_N_INPUTS] = {0}, out[CART_N_OUTPUTS];
                    double asked[BLOCK_GHJB_N_INPUTS] = {0}, given[BLOCK_GHJB_N_OUTPUTS];
                    cart_initialize(&cart);
                    block_ghjb_initialize(&block);
                    cart_set(&cart, CART_PARAM_vMax, 2);
                    in[CART_IN_v] = 1.5;
                    in[CART_IN_nominal_u] = 4;
                    printf("%d\\n", CART_IS_SAFE(cart_step(&cart, 0, in, out)));
                    printf("%.17g\\n", out[CART_OUT_u]);
                    printf("%d\\n", cart_step(&cart, NAN, in, out));
                    while (cart_warning(&cart)) {}
                    cart_set(&cart, CART_PARAM_samplePeriod, -1);
                    printf("%d\\n", cart_step(&cart, 0.2, in, out));
                    printf("%s\\n", cart_warning(&cart));
                    printf("%d\\n", cart_set(&cart, CART_N_PARAMETERS, 0));
                    asked[BLOCK_GHJB_IN_theta_] = asked[BLOCK_GHJB_IN_nominal_double] = 100;
                    block_ghjb_step(&block, 7, asked, given);
                    printf("%.17g\\n", given[BLOCK_GHJB_OUT_double]);
                    return BLOCK_GHJB_IN_theta != 1;
                }
                """);
        Commands.compile(folder, "main.c", "cart_controller.c", "block_ghjb_controller.c", "-lm", "-o", "both");
        List<String> lines = Commands.output(
                        folder, List.of(folder.resolve("both").toString()))
                .lines()
                .toList();
        assertThat(lines.get(0)).isEqualTo("1");
        // The barrier allows alpha (vMax - v) = 2 (2 - 1.5).
        assertThat(Double.parseDouble(lines.get(1))).isCloseTo(1, within(1e-9));
        assertThat(lines.subList(2, 6))
                .containsExactly(
                        "" + Status.INVALID_MEASUREMENT.code(),
                        "" + Status.INVALID_PARAMETER.code(),
                        Notice.INVALID_PARAMETER.logLine(),
                        "-1");
        assertThat(Double.parseDouble(lines.get(6))).isBetween(1 + 7 - 1e-9, 1 + 7.0);
    }

    @Test
    void aPrefixThatCannotWorkIsRefused() {
        for (String prefix : List.of("block", "my cart", "")) {
            assertThatThrownBy(() -> EmbeddedController.of(BLOCK, Optional.of(prefix)))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageStartingWith("--prefix " + prefix + ":");
        }
    }
}

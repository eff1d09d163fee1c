package org.ghjb.internal.cosim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.ghjb.internal.cosim.master.Coupling;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A problem in other units gives the same trajectory, statuses and verdict. In the templates, {@code $p} is the state p
 * in the first units, {@code <2 p/t>} is the number 2 in the units of p per time, and c is the constraints' unit.
 */
class RescalingTest {
    private static final List<String> SIGNALS = List.of("p", "v", "q", "u", "w");
    private static final String MASS = """
            'plant': {'states': {'p': {}, 'v': {}}, 'inputs': {'u': {}}, 'dynamics': {'p': '<1 p/t> * $v', 'v': '<1 v/t> * ($u - 0.3 * sin($p))'}},
            """;
    private static final String ROVER = """
            'plant': {'states': {'p': {}, 'v': {}, 'q': {}}, 'inputs': {'u': {}, 'w': {}},
              'dynamics': {'p': '<1 p/t> * $v', 'v': '<1 v/t> * ($u + 0.2 * $w - 0.1 * $v * abs($v))', 'q': '<1 q/t> * ($w - 0.2 * $q)'}},
            'cost': {'Q': [<1 /pp>, <1 /vv>, <1 /qq>], 'R': [<1 /uu>, <2 /ww>]},
            """;
    private static final String PUSHED =
            "'cost': {'R': <1 /uu>}, 'limits': {'u': [<-1 u>, <1 u>]}, 'controller': {'filter': {'nominal': {'u': <0.9 u>}}";
    private static final String RUN = "'step': <0.1 t>, 'stop': <8 t>}";

    static Stream<String> templates() {
        return Stream.of(
                // two inputs in their own units, round an obstacle
                ROVER
                        + "'limits': {'u': [<-1 u>, <1 u>], 'w': [<-1 w>, <1 w>]}, 'constraints': {'a': {'require': '<1 c> * (($p - 2)^2 + ($q - 0.9)^2) >= <0.5 c>', 'alpha': <1 /t>},"
                        + " 'b': {'require': 'abs(v) <= <0.8 v>', 'alpha': <5 /t>}}, 'run': {'initial': {'p': <5 p>, 'q': <2 q>}, "
                        + RUN,
                // outside two constraints that cannot both be regained at once, with an input that has no limits
                ROVER
                        + "'limits': {'u': [<-0.3 u>, <0.3 u>]}, 'constraints': {'a': {'require': '<1 c> * $p >= <1 c>', 'alpha': <2 /t>},"
                        + " 'b': {'require': 'q <= <0.5 q>', 'alpha': <3 /t>}}, 'run': {'initial': {'p': <0.5 p>, 'v': <-0.4 v>, 'q': <1 q>}, "
                        + RUN,
                // a circle of inputs, a rate limit and a moving limit
                ROVER
                        + "'rateLimits': {'w': [<-2 w/t>, <2 w/t>]}, 'constraints': {'a': {'require': '<1 c> * ($u^2 + $w^2) <= <0.5 c>'},"
                        + " 'b': {'require': 'v >= <1 v> * (0.1 * sin(time / <1 t>) - 0.7)', 'alpha': <2 /t>}}, 'run': {'initial': {'p': <4 p>, 'q': <1 q>}, "
                        + RUN,
                // too fast to brake
                MASS + PUSHED + "}, 'constraints': {'a': {'require': '<1 c> * $p <= <6 c>', 'alpha': <5 /t>}}, 'run': {"
                        + RUN,
                // a backup, with its default margin
                MASS + PUSHED + ", 'backup': {'policy': {'u': '<-5 u> * $v + <0.3 u> * sin($p)'}, 'horizon': <4 t>}},"
                        + " 'constraints': {'a': {'require': '<1 c> * $p <= <3 c>', 'alpha': <5 /t>}}, 'run': {" + RUN,
                // a disturbance, and a bound of zero
                MASS + PUSHED
                        + "}, 'disturbance': {'v': <0.1 v/t>}, 'constraints': {'a': {'require': '<1 c> * $p <= 0', 'alpha': <1 /t>}},"
                        + " 'run': {'initial': {'p': <-1 p>}, " + RUN);
    }

    @ParameterizedTest(name = "template {index}")
    @MethodSource("templates")
    void unitsChangeNothing(String template) {
        compare(template, 1, 2);
    }

    @ParameterizedTest(name = "template {index}")
    @MethodSource("templates")
    @Tag("slow")
    void norDoManyOthers(String template) {
        compare(template, 2, 6);
    }

    private static void compare(String template, long seed, int draws) {
        Random random = new Random(seed);
        for (int draw = 0; draw < draws; draw++) {
            Map<String, Double> units = new HashMap<>();
            for (String name : List.of("p", "v", "q", "u", "w", "c", "t")) {
                units.put(
                        name,
                        Math.pow(
                                10,
                                random.nextInt(3) == 0 ? 18 * random.nextDouble() - 9 : 18 * random.nextInt(2) - 9));
            }
            Coupling coupling = Coupling.values()[draw % Coupling.values().length];
            Observed plain = Observed.of(Problems.setup(filled(template, Map.of())), coupling);
            Observed scaled = Observed.of(Problems.setup(filled(template, units)), coupling);
            assertThat(scaled.summary().safe())
                    .as("%s", units)
                    .isEqualTo(plain.summary().safe());
            assertThat(scaled.column("status")).as("%s", units).containsExactly(plain.column("status"));
            for (String name : SIGNALS.stream().filter(plain.names()::contains).toList()) {
                double[] back = scaled.column(name);
                Arrays.setAll(back, k -> back[k] / units.get(name));
                assertThat(back).as("%s in %s", name, units).containsExactly(plain.column(name), within(1e-6));
            }
        }
    }

    private static String filled(String template, Map<String, Double> units) {
        String numbers = template.replaceAll("\\$(\\w)", "($1 / <1 $1>)");
        return Pattern.compile("<(-?[\\d.]+) (\\w*)/?(\\w*)>")
                .matcher(numbers)
                .replaceAll(match -> Double.toString(Double.parseDouble(match.group(1))
                        * product(match.group(2), units)
                        / product(match.group(3), units)));
    }

    private static double product(String names, Map<String, Double> units) {
        return names.chars()
                .mapToDouble(name -> units.getOrDefault(Character.toString(name), 1.0))
                .reduce(1, (a, b) -> a * b);
    }
}

package org.ghjb.internal.cosim.master;

import static org.assertj.core.api.Assertions.assertThat;
import static org.ghjb.internal.cosim.Problems.hovercraft;

import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.ghjb.internal.block.Block;
import org.ghjb.internal.cosim.Problems;
import org.ghjb.internal.cosim.Table;
import org.ghjb.internal.cosim.setup.Setup;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A plant's {@link Block#trace} changes nothing in a run but its speed. */
class ShortcutTest {
    static Stream<Arguments> runs() {
        String root = """
                'plant': 'hovercraft', 'run': {'initial': {'p': 3}, 'stop': 5},
                'constraints': {'root': {'require': 'sqrt(v + 0.5) >= 0'}, 'off': {'require': 'p >= 2', 'enabled': false}},""";
        String runaway = """
                'plant': {'states': {'v': {}, 'z': {}}, 'inputs': {'u': {}}, 'dynamics': {'v': 'u', 'z': 'z^3 - z'}},
                'constraints': {'low': {'require': 'v + z <= 5'}}, 'run': {'initial': {'z': 1.5}},""";
        return Stream.of(
                Arguments.of(hovercraft(""), "delay=1", true),
                Arguments.of(hovercraft(""), "delay=0", false),
                Arguments.of(root, "root.enabled=false", false),
                Arguments.of(runaway, "delay=1", false));
    }

    @ParameterizedTest
    @MethodSource("runs")
    void givesTheSameRun(String problem, String assignment, boolean safe) {
        Setup setup = Problems.setup(problem, assignment);
        List<Object> traced = new ArrayList<>();
        Table quickly = new Table();
        Summary quick = run(setup, traced, true, quickly);
        Table slowly = new Table();
        Summary slow = run(setup, new ArrayList<>(), false, slowly);

        assertThat(traced).contains(true);
        assertThat(quick.safe()).isEqualTo(safe);
        assertThat(quick).isEqualTo(slow);
        assertThat(quickly)
                .usingRecursiveComparison()
                .withComparatorForType(Double::compare, Double.class)
                .isEqualTo(slowly);
    }

    /** Runs a plant that notes how each trace went, or that offers none. */
    private static Summary run(Setup setup, List<Object> traced, boolean offered, Table table) {
        Block plant = setup.plant().instantiate();
        Block wrapped = (Block) Proxy.newProxyInstance(
                Block.class.getClassLoader(), new Class<?>[] {Block.class}, (self, method, arguments) -> {
                    if (!method.getName().equals("trace")) {
                        return method.invoke(plant, arguments);
                    }
                    traced.add(offered && (boolean) method.invoke(plant, arguments));
                    return traced.get(traced.size() - 1);
                });
        return new Master(
                        setup.experiment(1), wrapped, Problems.controller(setup).instantiate(), Coupling.JACOBI)
                .untimed()
                .run(Settings.NONE, table);
    }
}

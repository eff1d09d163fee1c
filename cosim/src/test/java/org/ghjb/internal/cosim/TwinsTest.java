package org.ghjb.internal.cosim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.ghjb.agent.Agent;
import org.ghjb.internal.block.Block;
import org.ghjb.internal.block.Blueprint;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.block.Port.Role;
import org.ghjb.internal.block.Port.Type;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.controller.online.ControllerBlueprint;
import org.ghjb.internal.controller.online.ControllerPorts;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.value.Synthesis;
import org.ghjb.internal.cosim.fmi.FmuArchive;
import org.ghjb.internal.cosim.fmi.LoadedFmu;
import org.ghjb.internal.export.Exporter;
import org.ghjb.internal.plants.PlantBlueprint;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The Java controller and the FMU's binary agree, for every example and for the features that no example has. */
class TwinsTest {
    private static Stream<Path> problemsIn(String folder) throws IOException {
        try (Stream<Path> files = Files.list(Path.of(folder))) {
            return files
                    .filter(file -> file.getFileName().toString().matches("[^.]*\\.json"))
                    .sorted()
                    .toList()
                    .stream();
        }
    }

    static Stream<Path> features() throws IOException {
        return problemsIn("src/test/resources/twins");
    }

    static Stream<Path> examples() throws IOException {
        return problemsIn("../cosim-config");
    }

    @ParameterizedTest
    @MethodSource("features")
    void agree(Path file, @TempDir Path folder) throws IOException {
        compare(file, folder);
    }

    @ParameterizedTest
    @Tag("slow")
    @MethodSource("examples")
    void agreeOnAnExample(Path file, @TempDir Path folder) throws IOException {
        compare(file, folder);
    }

    static Stream<Path> sensing() throws IOException {
        return problemsIn("src/test/resources/twins/sensing");
    }

    @ParameterizedTest
    @Tag("slow")
    @MethodSource("sensing")
    void agreeOnAnEstimate(Path file, @TempDir Path folder) throws IOException {
        compare(file, folder);
    }

    private static void compare(Path file, Path folder) throws IOException {
        Problem problem = ProblemFile.read(file).problem();
        Blueprint blueprint = ControllerBlueprint.of(
                problem,
                problem.controller().filter().isPresent()
                        ? Optional.empty()
                        : Optional.of(Synthesis.of(problem, file.toString()).value()));
        Path fmu =
                Files.write(folder.resolve("controller.fmu"), Exporter.forHost().fmu(blueprint));
        try (LoadedFmu loaded = new LoadedFmu(FmuArchive.read(fmu))) {
            Block c = loaded.instantiate();
            assertThat(c.ports().stream().map(Port::name))
                    .containsExactlyElementsOf(
                            blueprint.ports().stream().map(Port::name).toList());
            onRandomStatesAndParameters(Agent.load(file), c, problem);
            for (int delay = 0; delay <= 1; delay++) {
                inAnIrregularLoop(blueprint, c, problem, delay);
            }
        }
    }

    private static void onRandomStatesAndParameters(Agent agent, Block c, Problem problem) {
        Random random = new Random(1);
        List<Port> ports = c.ports();
        boolean sensed = problem.sensing().hasSensors();
        double[] x = new double[(sensed ? agent.readings() : agent.states()).size()];
        double[] nominal = new double[agent.inputs().size()];
        double[] u = new double[nominal.length];
        c.reset();
        c.values()[ports.size() - 1] = 0; // delay
        for (int trial = 0; trial < 300; trial++) {
            for (int i = 0; trial % 10 == 0 && i < ports.size() - 2; i++) {
                Port port = ports.get(i);
                if (port.role() == Role.PARAMETER || port.role() == Role.PARAMETER_INPUT) {
                    c.values()[i] = port.type() == Type.BOOLEAN
                            ? Math.min(1, random.nextInt(5))
                            : port.start() * (0.9 + 0.2 * random.nextDouble());
                    agent.set(port.name(), c.values()[i]);
                }
            }
            c.configure();
            double scale = trial % 3 == 0 ? 1 : 0.2;
            for (int i = 0; i < x.length; i++) {
                double start = ports.get(i).start();
                c.values()[i] = x[i] = start * random.nextDouble() + scale * random.nextGaussian();
            }
            if (problem.controller().filter().isPresent()) {
                for (int i = 0; i < nominal.length; i++) {
                    c.values()[x.length + i] = nominal[i] = random.nextGaussian();
                }
                agent.filter(x, nominal, u);
            } else if (sensed) {
                agent.stepFromReadings(x, u);
            } else {
                agent.step(x, u);
            }
            if (trial == 0) {
                c.initialize(0);
            }
            c.step(trial * problem.run().step(), problem.run().step());
            for (int i = 0; i < ports.size(); i++) {
                assertClose(c, i, agent.get(ports.get(i).name()), trial);
            }
        }
    }

    /** With a plant in the loop, steps of several sizes, and a few lost measurements. */
    private static void inAnIrregularLoop(Blueprint blueprint, Block c, Problem problem, int delay) {
        Block java = blueprint.instantiate();
        Blueprint model = PlantBlueprint.of(
                problem.plant(), problem.sensing().sensors(), problem.run().initial(), blueprint.step(), 1);
        Block plant = model.instantiate(model.program().interpret());
        int n = new ControllerPorts(problem).measurements;
        int m = problem.plant().u().size();
        int measuredAt =
                m + (problem.sensing().hasSensors() ? problem.plant().x().size() : 0);
        int outputAt = n + (problem.controller().filter().isPresent() ? m : 0);
        for (Block controller : List.of(java, c)) {
            controller.reset();
            controller.values()[c.ports().size() - 1] = delay;
            controller.configure();
            controller.initialize(0);
        }
        plant.initialize(0);
        Random random = new Random(2);
        double time = 0;
        for (int k = 0; k < 200; k++) {
            double size = blueprint.step() * (k < 100 ? 1 : k < 120 ? 0.5 : 1.5 * random.nextDouble());
            System.arraycopy(java.values(), outputAt, plant.values(), 0, m);
            if (delay == 0) {
                plant.step(time, size);
            }
            for (Block controller : List.of(java, c)) {
                System.arraycopy(plant.values(), measuredAt, controller.values(), 0, n);
                controller.values()[0] += k % 37 == 36 ? Double.NaN : 0;
                controller.step(time, size);
            }
            if (delay == 1) {
                plant.step(time, size);
            }
            time += size;
            for (int i = 0; i < c.ports().size(); i++) {
                assertClose(c, i, java.values()[i], k);
            }
        }
    }

    private static void assertClose(Block c, int port, double expected, int step) {
        if (c.ports().get(port).role() == Role.OUTPUT && Double.compare(c.values()[port], expected) != 0) {
            assertThat(c.values()[port])
                    .as("%s at step %d", c.ports().get(port).name(), step)
                    .isCloseTo(expected, within(1e-9 * Math.max(1, Math.abs(expected))));
        }
    }
}

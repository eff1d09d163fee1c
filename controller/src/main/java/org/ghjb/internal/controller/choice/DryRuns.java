package org.ghjb.internal.controller.choice;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.ghjb.agent.Status;
import org.ghjb.internal.block.Block;
import org.ghjb.internal.block.Blueprint;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.block.PortNames;
import org.ghjb.internal.controller.problem.Constraint;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.problem.Sizes;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.plants.PlantBlueprint;
import org.ghjb.internal.plants.RungeKutta;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Op;
import org.ghjb.internal.symbolic.code.Kernel;
import org.ghjb.internal.symbolic.code.Kernels;
import org.ghjb.internal.symbolic.code.Program;
import org.ghjb.internal.symbolic.code.Routine;

/** Runs controllers against the problem's own plant, from the file's start and from a few others. */
final class DryRuns {
    /** The other starts lie this many times as far from the goal as the file's, and a little aside. */
    private static final double[] REACHES = {1.3, -0.8, 0.7};

    /** That is this share of each state's distance from the goal, or of its size if the file starts at the goal. */
    private static final double ASIDE = 0.3;

    private static final int DRAWS = 20;

    private static final int MOST_HOLDS = 20_000;

    /** A run is over once its running cost has stayed below this share of its peak for a third of its length. */
    private static final double SETTLED = 1e-6;

    /** The judge's results: the running cost, the least margin, and a sum that is finite where the dynamics are. */
    private static final int COST = 0;

    private static final int MARGIN = 1;
    private static final int RATES = 2;
    private static final int RESULTS = 3;

    /** The length of a run. */
    final int holds;

    private final Problem problem;
    private final Kernels kernels;
    private final Block plant;
    private final Kernel judge;
    private final double[] workspace;
    private final double[] inputSize;
    private final List<double[]> starts = new ArrayList<>();

    /**
     * What one run came to.
     *
     * @param variation the sum of the inputs' changes, as shares of their sizes
     * @param doubted whether a status was not a safe one
     * @param broken whether a constraint then broke, or the state was lost
     */
    record Result(double cost, double variation, boolean doubted, boolean broken) {}

    DryRuns(Problem problem, Kernels controllerKernels) {
        this.problem = problem;
        kernels = controllerKernels;
        double step = problem.run().step();
        holds = Math.min(MOST_HOLDS, RungeKutta.stepsFor(problem.run().stop(), step));
        plant = PlantBlueprint.of(
                        problem.plant(),
                        problem.run().initial(),
                        step,
                        problem.run().stop())
                .instantiate();
        Sizes sizes = Sizes.of(problem);
        Expr margin = problem.constraints().stream()
                .filter(Constraint::enabled)
                .flatMap(c -> c.margins().stream())
                .map(each -> each.times(1 / sizes.span(each)))
                .reduce(Expr.ONE, (a, b) -> Expr.of(Op.MIN, a, b));
        List<Expr> arguments = new ArrayList<>(problem.plant().x());
        arguments.add(Plant.TIME);
        List<Expr> results = problem.bind(
                List.of(problem.runningCost(), margin, Expr.sum(problem.plant().dynamics())));
        Routine routine = new Routine("judge", "", arguments, problem.plant().u(), results);
        Kernels judging = new Program(List.of(), List.of(routine)).interpret();
        judge = judging.get("judge");
        workspace = judging.workspace(new double[0]);
        inputSize = sizes.of(problem.plant().u());
        drawStarts(sizes);
    }

    int starts() {
        return starts.size();
    }

    /** One result for each start, the file's first. */
    List<Result> run(Blueprint controller, Map<String, Double> parameters) {
        Block block = controller
                .withStarts(parameters)
                .withStarts(Map.of(PortNames.DELAY, 0.0))
                .instantiate(kernels);
        return starts.stream().map(start -> run(block, start)).toList();
    }

    private void drawStarts(Sizes sizes) {
        List<Expr> x = problem.plant().x();
        double[] own = problem.run().initial().stream()
                .mapToDouble(Double::doubleValue)
                .toArray();
        double[] goal =
                problem.evaluate(problem.atStart(problem.operatingPoint().state()));
        double[] trim =
                problem.evaluate(problem.atStart(problem.operatingPoint().input()));
        boolean[] counts = new boolean[own.length];
        problem.cost().states().forEach(state -> counts[x.indexOf(state)] = true);
        boolean atGoal = IntStream.range(0, own.length).noneMatch(i -> counts[i] && own[i] != goal[i]);
        starts.add(own);
        Random random = new Random(1);
        for (double reach : REACHES) {
            for (int draw = 0; draw < DRAWS; draw++) {
                double[] start = Arrays.copyOf(own, own.length + 1);
                for (int i = 0; i < own.length; i++) {
                    double aside = ASIDE * (2 * random.nextDouble() - 1);
                    double offset = atGoal ? aside * sizes.of(x.get(i)) : (reach + aside) * (own[i] - goal[i]);
                    start[i] = counts[i] ? goal[i] + offset : own[i];
                }
                double[] judged = new double[RESULTS];
                judge.apply(start, trim, workspace, judged);
                if (judged[MARGIN] > 0 && Double.isFinite(judged[RATES])) {
                    starts.add(Arrays.copyOf(start, own.length));
                    break;
                }
            }
        }
    }

    private Result run(Block controller, double[] start) {
        List<Expr> states = problem.plant().x();
        List<Expr> inputs = problem.plant().u();
        int n = start.length;
        int measuredAt = port(controller, states.get(0).name());
        int controlAt = port(controller, inputs.get(0).name());
        int statusAt = port(controller, PortNames.STATUS);
        int stateAt = port(plant, states.get(0).name());
        int inputAt = port(plant, inputs.get(0).name());
        plant.reset();
        System.arraycopy(
                start,
                0,
                plant.values(),
                port(plant, PortNames.initial(states.get(0).name())),
                n);
        plant.configure();
        plant.initialize(0);
        controller.reset();
        controller.configure();
        double step = problem.run().step();
        double[] x = Arrays.copyOf(start, n + 1);
        double[] u = new double[inputs.size()];
        double[] judged = new double[RESULTS];
        double cost = 0;
        double variation = 0;
        double peak = 0;
        boolean doubted = false;
        int busyUntil = 0;
        for (int k = 0; k < holds && (problem.usesTime() || 2 * k <= 3 * busyUntil + 2); k++) {
            System.arraycopy(x, 0, controller.values(), measuredAt, n);
            if (k == 0) {
                controller.initialize(0);
            }
            controller.step(k * step, step);
            doubted |= !Status.of((int) controller.values()[statusAt]).isSafe();
            for (int i = 0; i < u.length; i++) {
                double input = controller.values()[controlAt + i];
                variation += k == 0 ? 0 : Math.abs(input - u[i]) / inputSize[i];
                u[i] = input;
            }
            System.arraycopy(u, 0, plant.values(), inputAt, u.length);
            judge.apply(x, u, workspace, judged);
            cost += 0.5 * step * judged[COST];
            plant.step(k * step, step);
            System.arraycopy(plant.values(), stateAt, x, 0, n);
            x[n] = (k + 1) * step;
            judge.apply(x, u, workspace, judged);
            cost += 0.5 * step * judged[COST];
            if (!Double.isFinite(cost) || (doubted && !(judged[MARGIN] >= 0))) {
                return new Result(cost, variation, true, true);
            }
            peak = Math.max(peak, judged[COST]);
            busyUntil = judged[COST] > SETTLED * peak ? k : busyUntil;
        }
        return new Result(cost, variation, doubted, false);
    }

    private static int port(Block block, String name) {
        return block.ports().stream().map(Port::name).toList().indexOf(name);
    }
}

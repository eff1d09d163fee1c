package org.ghjb.benchmarks;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.controller.online.ControllerBlueprint;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.value.Synthesis;
import org.ghjb.internal.controller.value.ValueFunction;
import org.ghjb.internal.cosim.campaign.CampaignSection;
import org.ghjb.internal.cosim.campaign.Cases;
import org.ghjb.internal.cosim.master.Coupling;
import org.ghjb.internal.cosim.master.Experiment;
import org.ghjb.internal.cosim.master.Master;
import org.ghjb.internal.cosim.master.Settings;
import org.ghjb.internal.cosim.master.Summary;
import org.ghjb.internal.cosim.setup.Plants;
import org.ghjb.internal.cosim.setup.Setup;

/** The campaigns of the examples with sensors, beside a controller that is told the true states and loads. */
public final class SensingCampaigns {
    private SensingCampaigns() {}

    public static void main(String[] args) {
        run("hovercraft", 1);
        run("ship", 2);
        run("spacecraft", 3);
    }

    /** The final offset is the distance of the first so many states from zero. */
    private static void run(String example, int positions) {
        Path file = Path.of("cosim-config", "sensing", example + ".json");
        Setup setup = new Setup(ProblemFile.read(file), List.of(), Optional.empty());
        Problem problem = setup.problem();
        Optional<ValueFunction> value =
                Optional.of(Synthesis.of(problem, file.toString()).value());
        Cases cases = CampaignSection.read(setup).orElseThrow();
        Experiment experiment = setup.experiment(cases.count());
        try (Plants plants = setup.plants(experiment)) {
            for (boolean told : List.of(false, true)) {
                Problem known = told ? problem.withoutSensing() : problem;
                Master master = new Master(
                        experiment,
                        plants.create(),
                        ControllerBlueprint.of(known, value).instantiate(),
                        Coupling.JACOBI);
                int unsafe = 0;
                int unsettled = 0;
                int infeasible = 0;
                double cost = 0;
                double offset = 0;
                double[] last = new double[positions];
                for (int number = 1; number <= cases.count(); number++) {
                    Settings drawn = setup.names().settings(cases.names(), cases.values(number));
                    Summary run = master.run(
                            told ? new Settings(drawn.plant(), drawn.plant()) : drawn,
                            row -> System.arraycopy(row, 1, last, 0, positions));
                    unsafe += run.safe() ? 0 : 1;
                    unsettled += run.settled() ? 0 : 1;
                    infeasible += run.infeasibleSteps() > 0 ? 1 : 0;
                    cost += run.cost() / cases.count();
                    offset = Math.max(offset, Arrays.stream(last).reduce(0, Math::hypot));
                }
                System.out.printf(
                        Locale.ROOT,
                        "%s, %s: %d runs, %d unsafe, %d unsettled, %d with infeasible steps, mean cost %.6g, largest"
                                + " final offset %.2g%n",
                        example,
                        told ? "told the truth" : "estimating",
                        cases.count(),
                        unsafe,
                        unsettled,
                        infeasible,
                        cost,
                        offset);
            }
        }
    }
}

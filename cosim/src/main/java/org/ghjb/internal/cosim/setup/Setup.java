package org.ghjb.internal.cosim.setup;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.ghjb.internal.block.Blueprint;
import org.ghjb.internal.block.PortNames;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.controller.online.ControllerBlueprint;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.problem.RunSettings;
import org.ghjb.internal.controller.value.ValueFunction;
import org.ghjb.internal.cosim.master.Experiment;
import org.ghjb.internal.cosim.master.Settings;
import org.ghjb.internal.cosim.swap.Swap;
import org.ghjb.internal.plants.PlantBlueprint;

/**
 * A problem file with the command line's changes: what every command starts from. To set a parameter of the controller
 * is like editing the file, so it comes before synthesis. What is set on the plant alone, the controller never learns.
 */
public final class Setup {
    private final ProblemFile original;
    private final ProblemFile edited;
    private final Optional<Swap> swap;
    private final ParameterNames names;
    private final Settings settings;
    private final Blueprint plant;

    /**
     * Reads the file's {@code swap} section and the assignments.
     *
     * @param assignments the arguments of {@code --set}
     * @param otherPlant an FMU or a plant file to swap in
     */
    public Setup(ProblemFile file, List<String> assignments, Optional<Path> otherPlant) {
        original = file;
        swap = Swap.read(file, otherPlant, assignments);
        Problem problem = file.problem();
        names = new ParameterNames(
                problem,
                swap.map(Swap::ports)
                        .orElseGet(() -> PlantBlueprint.ports(
                                problem.plant(),
                                problem.sensing().sensors(),
                                problem.run().initial())));
        Settings given = names.parse("--set", swap.map(Swap::otherAssignments).orElse(assignments));

        Map<String, Double> edits = new HashMap<>(given.controller());
        // With sensors the controller has a start of its own, which does not follow what is set on the plant alone.
        Map<String, Double> believed = new HashMap<>();
        for (int i = 0; i < problem.plant().x().size(); i++) {
            String name = PortNames.initial(problem.plant().x().get(i).name());
            edits.compute(name, (key, value) -> given.plant().get(key));
            if (problem.sensing().hasSensors() && edits.containsKey(name)) {
                believed.put(name, problem.run().initial().get(i));
            }
        }
        edited = file.with(edits);
        RunSettings run = edited.problem().run();
        plant = PlantBlueprint.of(
                problem.plant().with(given.plant()),
                problem.sensing().sensors(),
                run.initial(),
                run.step(),
                run.stop());

        // A start that the file writes in terms of a parameter has followed it.
        Map<String, Double> start = new HashMap<>();
        for (int i = 0; i < run.initial().size(); i++) {
            if (!run.initial().get(i).equals(problem.run().initial().get(i))) {
                start.put(
                        PortNames.initial(problem.plant().x().get(i).name()),
                        run.initial().get(i));
            }
        }
        settings = new Settings(swap.map(Swap::truths).orElse(Map.of()), believed)
                .then(given)
                .then(new Settings(start, Map.of()));
    }

    /** The file as the controller sees it. */
    public ProblemFile file() {
        return edited;
    }

    /** The problem as the controller sees it. */
    public Problem problem() {
        return edited.problem();
    }

    public Optional<Swap> swap() {
        return swap;
    }

    public ParameterNames names() {
        return names;
    }

    /** What is allowed but probably not meant. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>(edited.warnings());
        swap.ifPresent(swapped -> warnings.addAll(swapped.warnings()));
        if (swap.isEmpty() && original.json().get("swap").exists()) {
            warnings.add(original.json().get("swap").where()
                    + ": it names no \"fmu\" or \"plant\", so it counts only with --plant");
        }
        return warnings;
    }

    /** The problem's own plant, even if another is swapped in, with the settings as its start values. */
    public Blueprint plant() {
        return plant;
    }

    /** The plant that is stepped: the swapped one or the problem's own. Empty if an FMU is swapped in. */
    public Optional<Blueprint> steppedPlant() {
        return swap.isPresent() ? swap.get().blueprint() : Optional.of(plant);
    }

    /** The controller, with the settings as its start values. A filter has no value function. */
    public Blueprint controller(Optional<ValueFunction> value) {
        return ControllerBlueprint.of(problem(), value).withStarts(settings.controller());
    }

    /** The experiment, made ready for about this many runs. */
    public Experiment experiment(long runs) {
        return experiment(runs, Settings.NONE);
    }

    /** Likewise, with further settings that neither synthesis nor export sees. */
    Experiment experiment(long runs, Settings tuning) {
        return Experiment.of(
                original.problem(),
                settings.then(tuning),
                runs,
                swap.map(Swap::hidden).orElse(Set.of()));
    }

    /** A source of plants for the experiment: the swapped one if there is one, and in process unless it is an FMU. */
    public Plants plants(Experiment experiment) {
        return new Plants(this, experiment);
    }
}

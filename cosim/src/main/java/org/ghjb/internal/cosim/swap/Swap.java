package org.ghjb.internal.cosim.swap;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import org.ghjb.internal.block.Block;
import org.ghjb.internal.block.Blueprint;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.block.Port.Role;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.problem.RunSettings.Change;
import org.ghjb.internal.cosim.fmi.FmuArchive;
import org.ghjb.internal.cosim.fmi.FmuVariable;
import org.ghjb.internal.cosim.fmi.LoadedFmu;
import org.ghjb.internal.io.Json;
import org.ghjb.internal.plants.Parameter;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.plants.PlantBlueprint;
import org.ghjb.internal.plants.file.PlantFile;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.code.Kernels;
import org.ghjb.internal.symbolic.code.Program;

/** A plant that is run in place of the controller's model: someone's FMU, or another plant file. */
public final class Swap {
    /** Sets a name of the swapped plant apart from the problem's, in formulas and on the command line. */
    static final String PREFIX = "plant:";

    /** Relative: the FMU's stop time is this much after the last step's end, whose time has been rounded. */
    private static final double STOP_SLACK = 1e-12;

    private final Problem problem;
    private final Optional<FmuArchive> archive;
    private final Optional<Blueprint> blueprint;
    private final GivenLiterals literals;
    private final Foreign plant;
    private final Mapping mapping;
    private final Stepping stepping;
    private final Adapter adapter;
    private final List<String> warnings = new ArrayList<>();

    private Swap(
            ProblemFile file, Optional<FmuArchive> archive, Optional<Blueprint> blueprint, GivenLiterals literals) {
        problem = file.problem();
        this.literals = literals;
        this.archive = archive;
        this.blueprint = blueprint;
        plant = archive.map(Foreign::of).orElseGet(() -> Foreign.of(blueprint.orElseThrow()));
        mapping = new Mapping(file, plant);
        adapter = new Adapter(file.problem(), plant, mapping);
        stepping = new Stepping(file, archive, source());
        warnings.addAll(stepping.warnings());
        checkSchedule(file);
        List<String> idle = plant
                .names(v -> Foreign.isInput(v) && !mapping.inputs().containsKey(v.name()))
                .stream()
                .filter(name -> !file.problem().parameterValues().containsKey(Expr.variable(name)))
                .toList();
        if (!idle.isEmpty()) {
            warnings.add("These inputs of " + source() + " are not connected, and keep their start values: "
                    + String.join(", ", idle) + ".");
        }
    }

    /**
     * Reads the section {@code swap}.
     *
     * @param replacement an FMU or a plant file that takes the place of the section's own, under the same mapping
     * @param assignments the arguments of {@code --set}, of which it takes those for an FMU's strings and sizes
     * @return empty if neither names a plant
     */
    public static Optional<Swap> read(ProblemFile file, Optional<Path> replacement, List<String> assignments) {
        Json section = file.json()
                .get("swap")
                .allowKeys("fmu", "plant", "step", "states", "sensors", "inputs", "parameters", "names", "units");
        if (section.get("fmu").exists() && section.get("plant").exists()) {
            throw section.error("give either \"fmu\" or \"plant\", not both");
        }
        if (replacement.isPresent()) {
            Path path = replacement.get();
            boolean isPlantFile = path.toString().toLowerCase(Locale.ROOT).matches("(?s).*\\.jsonc?");
            return Optional.of(isPlantFile ? of(file, PlantFile.read(path), assignments) : of(file, path, assignments));
        }
        if (section.get("fmu").exists()) {
            return Optional.of(of(file, file.resolve(section.get("fmu")), assignments));
        }
        return Optional.of(section.get("plant"))
                .filter(Json::exists)
                .map(node -> of(file, PlantFile.read(node, file.folder()), assignments));
    }

    /** What messages call the plant. */
    public String source() {
        return plant.source();
    }

    /** The FMU, unless the plant is from a plant file. */
    public Optional<FmuArchive> archive() {
        return archive;
    }

    /** The plant from a plant file, under its own names. */
    public Optional<Blueprint> blueprint() {
        return blueprint;
    }

    /** The ports of an adapted plant. */
    public List<Port> ports() {
        return adapter.ports();
    }

    /** The problem's states and estimated parameters whose true values this plant does not give. */
    public Set<Expr> hidden() {
        Set<Expr> hidden = new LinkedHashSet<>(mapping.hidden());
        hidden.addAll(problem.sensing().parameters(problem.plant()));
        truths().keySet().forEach(name -> hidden.remove(Expr.variable(name)));
        return hidden;
    }

    /** This plant's own values of the estimated parameters that it takes. */
    public Map<String, Double> truths() {
        List<Expr> estimated = problem.sensing().parameters(problem.plant());
        return ports().stream()
                .filter(port -> estimated.contains(Expr.variable(port.name())) && Double.isFinite(port.start()))
                .collect(Collectors.toMap(Port::name, Port::start));
    }

    /** The code of the mapping. */
    public Program program() {
        return adapter.program();
    }

    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** The arguments of {@code --set} that {@link #read} did not take. */
    public List<String> otherAssignments() {
        return literals.otherAssignments();
    }

    /** Its variables, units and step, and how it is connected, for people. */
    public List<String> outline() {
        return SwapOutline.of(this, problem, plant, mapping, stepping);
    }

    /** A text that differs between any two swaps of one plant that could run differently. */
    public String fingerprint() {
        return List.of(ports(), literals.values(), stepping.fingerprint())
                + program().toC();
    }

    /** The swapped plant under the problem's names. The kernels are those of {@link #program}. */
    public Block adapt(Block block, Kernels kernels) {
        return adapter.wrap(block, kernels, stepping);
    }

    /** Likewise for the FMU, in runs of so many holds. Only its mapped outputs are read. */
    public Block adapt(LoadedFmu fmu, Kernels kernels, int holds) {
        Set<String> exchanged = adapter.exchanged();
        List<FmuVariable> variables = archive.orElseThrow().description().variables().stream()
                .filter(variable -> variable.elements().stream().anyMatch(port -> exchanged.remove(port.name())))
                .toList();
        double end = holds * problem.run().step();
        return adapt(fmu.instantiate(variables, OptionalDouble.of(end * (1 + STOP_SLACK))), kernels);
    }

    private static Swap of(ProblemFile file, Path fmu, List<String> assignments) {
        FmuArchive declared = FmuArchive.read(fmu);
        GivenLiterals literals = GivenLiterals.read(file, declared.description().literals(), assignments);
        FmuArchive archive = literals.values().isEmpty() ? declared : FmuArchive.read(fmu, literals.values());
        return new Swap(file, Optional.of(archive), Optional.empty(), literals);
    }

    private static Swap of(ProblemFile file, PlantFile plantFile, List<String> assignments) {
        Plant plant = plantFile.plant();
        Problem problem = file.problem();
        List<Double> atRest = Collections.nCopies(plant.x().size(), 0.0);
        Blueprint blueprint = PlantBlueprint.of(
                plant, atRest, problem.run().step(), problem.run().stop());
        return new Swap(file, Optional.empty(), Optional.of(blueprint), new GivenLiterals(Map.of(), assignments));
    }

    private void checkSchedule(ProblemFile file) {
        Set<String> scheduled =
                file.problem().run().schedule().stream().map(Change::parameter).collect(Collectors.toSet());
        for (Port port : ports()) {
            if (scheduled.remove(port.name()) && port.role() == Role.FIXED_PARAMETER) {
                throw file.json()
                        .get("run")
                        .get("schedule")
                        .error(port.name() + " cannot change during a run, since " + source()
                                + " takes it at the start only");
            }
        }
        for (Expr symbol : Parameter.values(file.problem().plant().parameters()).keySet()) {
            if (scheduled.contains(symbol.name())) {
                warnings.add(
                        "The schedule of " + symbol + " does not reach " + source() + ". Map it in swap.parameters.");
            }
        }
    }
}

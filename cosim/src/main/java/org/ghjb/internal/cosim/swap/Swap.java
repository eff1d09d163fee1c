package org.ghjb.internal.cosim.swap;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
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
    private final Optional<FmuArchive> archive;
    private final Optional<Blueprint> blueprint;
    private final String source;
    private final Adapter adapter;
    private final List<String> warnings = new ArrayList<>();

    private Swap(ProblemFile file, Optional<FmuArchive> archive, Optional<Blueprint> blueprint) {
        this.archive = archive;
        this.blueprint = blueprint;
        Foreign plant = archive.map(Foreign::of).orElseGet(() -> Foreign.of(blueprint.orElseThrow()));
        source = plant.source();
        Mapping mapping = new Mapping(file, plant);
        adapter = new Adapter(file.problem(), plant, mapping);
        checkSchedule(file);
        List<String> idle = plant
                .names(v -> Foreign.isInput(v) && !mapping.inputs().containsKey(v.name()))
                .stream()
                .filter(name -> !file.problem().parameterValues().containsKey(Expr.variable(name)))
                .toList();
        if (!idle.isEmpty()) {
            warnings.add("These inputs of " + source + " are not connected, and keep their start values: "
                    + String.join(", ", idle) + ".");
        }
    }

    /**
     * Reads the section {@code swap}.
     *
     * @param replacement an FMU or a plant file that takes the place of the section's own, under the same mapping
     * @return empty if neither names a plant
     */
    public static Optional<Swap> read(ProblemFile file, Optional<Path> replacement) {
        Json section =
                file.json().get("swap").allowKeys("fmu", "plant", "states", "inputs", "parameters", "names", "units");
        if (section.get("fmu").exists() && section.get("plant").exists()) {
            throw section.error("give either \"fmu\" or \"plant\", not both");
        }
        if (replacement.isPresent()) {
            Path path = replacement.get();
            boolean isPlantFile = path.toString().toLowerCase(Locale.ROOT).matches("(?s).*\\.jsonc?");
            return Optional.of(isPlantFile ? of(file, PlantFile.read(path)) : of(file, path));
        }
        if (section.get("fmu").exists()) {
            return Optional.of(of(file, file.resolve(section.get("fmu"))));
        }
        return Optional.of(section.get("plant"))
                .filter(Json::exists)
                .map(node -> of(file, PlantFile.read(node, file.folder())));
    }

    /** What messages call the plant. */
    public String source() {
        return source;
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

    /** The code of the mapping. */
    public Program program() {
        return adapter.program();
    }

    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** The swapped plant under the problem's names. The kernels are those of {@link #program}. */
    public Block adapt(Block plant, Kernels kernels) {
        return adapter.wrap(plant, kernels);
    }

    /** Likewise for a new instance of the FMU, of which only the mapped outputs are read. */
    public Block adapt(LoadedFmu fmu, Kernels kernels) {
        Set<String> exchanged = adapter.exchanged();
        List<FmuVariable> variables = fmu.variables().stream()
                .filter(variable -> exchanged.remove(variable.name()))
                .toList();
        return adapt(fmu.instantiate(variables), kernels);
    }

    private static Swap of(ProblemFile file, Path fmu) {
        return new Swap(file, Optional.of(FmuArchive.read(fmu)), Optional.empty());
    }

    private static Swap of(ProblemFile file, PlantFile plantFile) {
        Plant plant = plantFile.plant();
        Problem problem = file.problem();
        List<Double> atRest = Collections.nCopies(plant.x().size(), 0.0);
        Blueprint blueprint = PlantBlueprint.of(
                plant, atRest, problem.run().step(), problem.run().stop());
        return new Swap(file, Optional.empty(), Optional.of(blueprint));
    }

    private void checkSchedule(ProblemFile file) {
        Set<String> scheduled =
                file.problem().run().schedule().stream().map(Change::parameter).collect(Collectors.toSet());
        for (Port port : ports()) {
            if (scheduled.remove(port.name()) && port.role() == Role.FIXED_PARAMETER) {
                throw file.json()
                        .get("run")
                        .get("schedule")
                        .error(port.name() + " cannot change during a run, since " + source
                                + " takes it at the start only");
            }
        }
        for (Expr symbol : Parameter.values(file.problem().plant().parameters()).keySet()) {
            if (scheduled.contains(symbol.name())) {
                warnings.add(
                        "The schedule of " + symbol + " does not reach " + source + ". Map it in swap.parameters.");
            }
        }
    }
}

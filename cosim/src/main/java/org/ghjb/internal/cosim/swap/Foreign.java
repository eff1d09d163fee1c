package org.ghjb.internal.cosim.swap;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.ghjb.internal.block.Blueprint;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.block.Port.Role;
import org.ghjb.internal.cosim.fmi.FmuArchive;
import org.ghjb.internal.cosim.fmi.FmuVariable;
import org.ghjb.internal.cosim.fmi.ImportedDescription;
import org.ghjb.internal.export.PhysicalUnit;
import org.ghjb.internal.io.Json;
import org.ghjb.internal.plants.file.Targets;
import org.ghjb.internal.symbolic.Expr;

/** The variables of a swapped-in plant, whether it is an FMU or a plant file, and what their units mean. */
final class Foreign {
    /** A scalar variable, or an array's element. The last two components are those of {@link FmuVariable}. */
    record Scalar(Port port, boolean settable, boolean relative) {
        String name() {
            return port.name();
        }
    }

    private static final int MOST_LISTED = 60;

    private final String source;
    private final Map<String, Scalar> variables = new LinkedHashMap<>();
    private final List<String> literals = new ArrayList<>();
    private final Map<String, PhysicalUnit> definedUnits;
    private final Map<String, String> restatedUnits = new HashMap<>();

    private Foreign(String source, List<Scalar> variables, Map<String, PhysicalUnit> definedUnits) {
        this.source = source;
        this.definedUnits = definedUnits;
        variables.forEach(variable -> this.variables.putIfAbsent(variable.name(), variable));
    }

    static Foreign of(FmuArchive archive) {
        ImportedDescription description = archive.description();
        List<Scalar> variables = description.variables().stream()
                .flatMap(v -> v.elements().stream().map(port -> new Scalar(port, v.settable(), v.relative())))
                .toList();
        Foreign plant = new Foreign(archive.file().toString(), variables, description.units());
        description.literals().forEach(literal -> plant.literals.add(literal.name()));
        return plant;
    }

    static Foreign of(Blueprint blueprint) {
        List<Scalar> variables = blueprint.ports().stream()
                .map(port -> new Scalar(port, port.role() != Role.OUTPUT, false))
                .toList();
        return new Foreign("the plant " + blueprint.name(), variables, Map.of());
    }

    static Expr symbol(String name) {
        return Expr.variable(Swap.PREFIX + name);
    }

    /** The name of the swapped plant's variable that a symbol stands for, if it does. */
    static Optional<String> nameOf(Expr symbol) {
        return Optional.of(symbol.name())
                .filter(n -> n.startsWith(Swap.PREFIX))
                .map(n -> n.substring(Swap.PREFIX.length()));
    }

    /** Reads the section {@code units}, which overrides what the plant declares. */
    void restateUnits(Json section) {
        targets("variable", v -> true).read(section, (node, symbols) -> {
            symbols.entries().forEach(symbol -> restatedUnits.put(symbol.name(), node.text()));
            return symbols.entries();
        });
    }

    String source() {
        return source;
    }

    /** The variable with this name, if there is one of the kind. */
    Optional<Port> find(String name, Predicate<Scalar> kind) {
        return Optional.ofNullable(variables.get(name)).filter(kind).map(Scalar::port);
    }

    List<String> names(Predicate<Scalar> kind) {
        return variables.values().stream().filter(kind).map(Scalar::name).toList();
    }

    /** The names of its strings and structural parameters, which are not among the variables. */
    List<String> literals() {
        return literals;
    }

    Targets targets(String noun, Predicate<Scalar> kind) {
        return new Targets(noun, ScalarNames.group(names(kind)));
    }

    /** A sentence that lists the variables of a kind. */
    String list(String noun, Predicate<Scalar> kind) {
        List<String> all = ScalarNames.group(names(kind)).stream()
                .map(v -> v.name()
                        + (v.shape().isEmpty()
                                ? ""
                                : v.shape().toString().replace("[", "[1..").replace(", ", ",1..")))
                .sorted(Comparator.comparing(name -> name.contains(".") && !name.contains("..")))
                .toList();
        if (all.isEmpty()) {
            return source + " has no " + noun + ".";
        }
        String rest = all.size() > MOST_LISTED ? " and " + (all.size() - MOST_LISTED) + " more" : "";
        return "The " + noun + " of " + source + " are: "
                + String.join(", ", all.subList(0, Math.min(all.size(), MOST_LISTED))) + rest + ".";
    }

    String unit(String name) {
        return restatedUnits.getOrDefault(name, variables.get(name).port().unit());
    }

    boolean isRelative(String name) {
        return variables.get(name).relative();
    }

    /** What a variable's unit may mean: the plant's own definition, then the usual one. */
    List<PhysicalUnit> meanings(String name) {
        return Stream.concat(Stream.ofNullable(definedUnits.get(unit(name))), PhysicalUnit.parse(unit(name)).stream())
                .toList();
    }

    static boolean isInput(Scalar variable) {
        return variable.port().role() == Role.INPUT;
    }

    static boolean isOutput(Scalar variable) {
        return variable.port().role() == Role.OUTPUT;
    }

    /** A parameter, or a variable whose start value can be set. */
    static boolean isSetting(Scalar variable) {
        return variable.settable() && !isInput(variable);
    }
}

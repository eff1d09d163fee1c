package org.ghjb.internal.export;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ghjb.BadInputException;
import org.ghjb.agent.Status;
import org.ghjb.internal.block.Blueprint;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.block.Port.Role;
import org.ghjb.internal.block.Port.Type;

/** Writes modelDescription.xml. */
final class ModelDescription {
    static final String STATUS_TYPE = "Status";

    private static final String NAME_PART = "[A-Za-z_]\\w*(\\[\\d+(,\\d+)*])?";
    private static final Pattern STRUCTURED_NAME = Pattern.compile(NAME_PART + "(\\." + NAME_PART + ")*");

    private final Blueprint blueprint;
    private final List<Port> ports;
    private final Sources sources;
    /** Each variable's position, counted from 1 as ModelStructure does. */
    private final Map<String, Integer> indices = new HashMap<>();

    ModelDescription(Blueprint blueprint, Sources sources) {
        this.blueprint = blueprint;
        this.sources = sources;
        ports = blueprint.ports();
        for (Port port : ports) {
            if (indices.put(port.name(), indices.size() + 1) != null) {
                throw new BadInputException(blueprint.name() + ": the " + blueprint.kind() + " FMU would have two"
                        + " variables named \"" + port.name() + "\". Rename the state, input or parameter.");
            }
        }
    }

    String toXml(String guid) {
        Element model = new Element("fmiModelDescription")
                .with("fmiVersion", "2.0")
                .with("modelName", blueprint.name() + " " + blueprint.kind())
                .with("guid", guid)
                .withUnlessEmpty("description", blueprint.description())
                .with("generationTool", "ghjb")
                .with("variableNamingConvention", hasStructuredNames() ? "structured" : "flat");
        model.add("CoSimulation")
                .with("modelIdentifier", sources.identifier())
                .with("canHandleVariableCommunicationStepSize", "true")
                .with("canNotUseMemoryManagementFunctions", "true")
                .with("canGetAndSetFMUstate", "true")
                .with("canSerializeFMUstate", "true")
                .add("SourceFiles")
                .add("File")
                .with("name", sources.mainFile());
        new UnitDefinitions(ports).addToModel(model);
        if (ports.stream().anyMatch(port -> port.type() == Type.STATUS)) {
            addStatusType(model.add("TypeDefinitions"));
        }
        Element categories = model.add("LogCategories");
        for (LogCategory category : LogCategory.values()) {
            categories.add("Category").with("name", category.label()).with("description", category.description());
        }
        model.add("DefaultExperiment")
                .with("startTime", 0)
                .with("stopTime", blueprint.stop())
                .with("stepSize", blueprint.step());
        Element variables = model.add("ModelVariables");
        ports.forEach(port -> addVariable(variables, port));
        addStructure(model.add("ModelStructure"));
        return model.toXml();
    }

    /**
     * Whether tools may read the names as a tree. They may not if one has a Greek letter, as FMI's grammar is ASCII, or
     * if one is both a leaf and a branch, as with a state {@code v} and a constraint's {@code v.enabled}.
     */
    private boolean hasStructuredNames() {
        Set<String> stems =
                ports.stream().map(port -> port.name().split("\\[")[0]).collect(Collectors.toSet());
        return ports.stream()
                .map(Port::name)
                .allMatch(name -> STRUCTURED_NAME.matcher(name).matches()
                        && !(name.contains(".") && stems.contains(name.substring(0, name.indexOf('.')))));
    }

    static String causality(Port port) {
        return switch (port.role()) {
            case INPUT, PARAMETER_INPUT -> "input";
            case PARAMETER, FIXED_PARAMETER -> "parameter";
            case OUTPUT -> "output";
        };
    }

    static String typeName(Port port) {
        return switch (port.type()) {
            case REAL -> "Real";
            case INTEGER -> "Integer";
            case BOOLEAN -> "Boolean";
            case STATUS -> "Enumeration";
        };
    }

    /** The start value as XML has it, or empty for an output. */
    static String start(Port port) {
        if (port.role() == Role.OUTPUT) {
            return "";
        }
        return switch (port.type()) {
            case REAL -> Element.number(port.start());
            case INTEGER, STATUS -> Integer.toString((int) port.start());
            case BOOLEAN -> Boolean.toString(port.start() != 0);
        };
    }

    private static void addStatusType(Element definitions) {
        Element items = definitions.add("SimpleType").with("name", STATUS_TYPE).add("Enumeration");
        for (Status status : Status.values()) {
            items.add("Item")
                    .with("name", status.label())
                    .with("value", status.code())
                    .with("description", status.description());
        }
    }

    private void addVariable(Element variables, Port port) {
        variables
                .add("ScalarVariable")
                .with("name", port.name())
                .with("valueReference", indices.get(port.name()) - 1)
                .withUnlessEmpty("description", port.description())
                .with("causality", causality(port))
                .with("variability", variability(port))
                .withUnlessEmpty("initial", initial(port))
                .add(typeName(port))
                .withUnlessEmpty("declaredType", port.type() == Type.STATUS ? STATUS_TYPE : "")
                .withUnlessEmpty("unit", UnitDefinitions.name(port))
                .withUnlessEmpty("displayUnit", UnitDefinitions.displayName(port))
                .withUnlessEmpty("start", start(port));
    }

    /** A controller's outputs are held between samples, which tells a master not to extrapolate them. */
    private String variability(Port port) {
        return switch (port.role()) {
            case PARAMETER -> "tunable";
            case FIXED_PARAMETER -> "fixed";
            case INPUT, PARAMETER_INPUT -> port.type() == Type.REAL ? "continuous" : "discrete";
            case OUTPUT -> port.type() == Type.REAL && Wiring.isPlant(blueprint) ? "continuous" : "discrete";
        };
    }

    private static String initial(Port port) {
        return switch (port.role()) {
            case PARAMETER, FIXED_PARAMETER -> "exact";
            case INPUT, PARAMETER_INPUT -> "";
            case OUTPUT -> "calculated";
        };
    }

    /**
     * Outputs change only in a step, so the loop has no feed-through. At initialization a plant's state is its initial
     * value and the controller's outputs follow from all that is set, which tells a master to ask the plant first.
     */
    private void addStructure(Element structure) {
        String settable = IntStream.range(0, ports.size())
                .filter(i -> ports.get(i).role() != Role.OUTPUT)
                .mapToObj(i -> Integer.toString(i + 1))
                .collect(Collectors.joining(" "));
        Element outputs = structure.add("Outputs");
        Element initialUnknowns = structure.add("InitialUnknowns");
        for (Port port : ports) {
            if (port.role() == Role.OUTPUT) {
                int index = indices.get(port.name());
                Integer initial = Wiring.isPlant(blueprint) ? indices.get("initial." + port.name()) : null;
                outputs.add("Unknown").with("index", index).with("dependencies", "");
                initialUnknowns
                        .add("Unknown")
                        .with("index", index)
                        .with("dependencies", initial == null ? settable : initial.toString());
            }
        }
    }
}

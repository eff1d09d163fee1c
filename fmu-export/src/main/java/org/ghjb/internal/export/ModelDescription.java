package org.ghjb.internal.export;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.ghjb.BadInputException;
import org.ghjb.agent.Status;
import org.ghjb.internal.block.Blueprint;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.block.Port.Role;
import org.ghjb.internal.block.Port.Type;
import org.ghjb.internal.block.PortNames;

/** Writes modelDescription.xml. */
final class ModelDescription {
    static final String STATUS_TYPE = "Status";

    /** FMI 3.0 has the time as a variable. No state, input or parameter may have its name. */
    private static final String TIME = "time";

    private static final String NAME_PART = "[A-Za-z_]\\w*(\\[\\d+(,\\d+)*])?";
    private static final Pattern STRUCTURED_NAME = Pattern.compile(NAME_PART + "(\\." + NAME_PART + ")*");

    private final Blueprint blueprint;
    private final List<Port> ports;
    private final Sources sources;
    private final FmiVersion version;
    private final List<PortArray> variables;
    private final Map<String, Integer> references = new HashMap<>();

    ModelDescription(Blueprint blueprint, Sources sources, FmiVersion version) {
        this.blueprint = blueprint;
        this.sources = sources;
        this.version = version;
        ports = blueprint.ports();
        Set<String> names = new HashSet<>();
        for (Port port : ports) {
            if (!names.add(port.name())) {
                throw new BadInputException(blueprint.name() + ": the " + blueprint.kind() + " FMU would have two"
                        + " variables named \"" + port.name() + "\". Rename the state, input or parameter.");
            }
        }
        variables = PortArray.of(ports, version);
        variables.forEach(variable -> references.put(variable.name(), references.size()));
    }

    /** The model's name is its identifier, since tools make file names and build targets of it. */
    String toXml(String guid) {
        boolean v2 = version == FmiVersion.V2;
        Element model = new Element("fmiModelDescription")
                .with("fmiVersion", version.toString())
                .with("modelName", sources.identifier())
                .with(v2 ? "guid" : "instantiationToken", guid)
                .with("description", blueprint.description().isEmpty() ? blueprint.name() : blueprint.description())
                .with("generationTool", "ghjb")
                .with("variableNamingConvention", hasStructuredNames() ? "structured" : "flat");
        Element capabilities = model.add("CoSimulation")
                .with("modelIdentifier", sources.identifier())
                .with("canHandleVariableCommunicationStepSize", "true")
                .with(v2 ? "canGetAndSetFMUstate" : "canGetAndSetFMUState", "true")
                .with(v2 ? "canSerializeFMUstate" : "canSerializeFMUState", "true");
        if (v2) {
            capabilities
                    .with("canNotUseMemoryManagementFunctions", "true")
                    .add("SourceFiles")
                    .add("File")
                    .with("name", sources.mainFile());
        }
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
        Element list = model.add("ModelVariables");
        variables.forEach(variable -> addVariable(list, variable));
        if (!v2) {
            addTime(list);
        }
        addStructure(model.add("ModelStructure"));
        return model.toXml();
    }

    /** FMI 3.0's sources/buildDescription.xml. */
    String buildXml() {
        Element build = new Element("fmiBuildDescription").with("fmiVersion", version.toString());
        build.add("BuildConfiguration")
                .with("modelIdentifier", sources.identifier())
                .add("SourceFileSet")
                .with("language", "C99")
                .add("SourceFile")
                .with("name", sources.mainFile());
        return build.toXml();
    }

    /**
     * Whether tools may read the names as a tree. They may not if one has a Greek letter, as FMI's grammar is ASCII, or
     * if one is both a leaf and a branch, as with a state {@code v} and a constraint's {@code v.enabled}.
     */
    private boolean hasStructuredNames() {
        Set<String> stems =
                ports.stream().map(port -> port.name().split("\\[")[0]).collect(Collectors.toCollection(HashSet::new));
        stems.add(TIME);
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

    static String typeName(Port port, FmiVersion version) {
        return switch (port.type()) {
            case REAL -> version == FmiVersion.V2 ? "Real" : "Float64";
            case INTEGER -> version == FmiVersion.V2 ? "Integer" : "Int32";
            case BOOLEAN -> "Boolean";
            case STATUS -> "Enumeration";
        };
    }

    /** The start values as XML has them, or empty for an output. */
    static String start(PortArray variable) {
        return variable.elements().stream()
                .map(ModelDescription::start)
                .collect(Collectors.joining(" "))
                .strip();
    }

    private static String start(Port port) {
        if (port.role() == Role.OUTPUT) {
            return "";
        }
        return switch (port.type()) {
            case REAL -> Element.number(port.start());
            case INTEGER, STATUS -> Integer.toString((int) port.start());
            case BOOLEAN -> Boolean.toString(port.start() != 0);
        };
    }

    private void addStatusType(Element definitions) {
        Element items = version == FmiVersion.V2
                ? definitions.add("SimpleType").with("name", STATUS_TYPE).add("Enumeration")
                : definitions.add("EnumerationType").with("name", STATUS_TYPE);
        for (Status status : Status.values()) {
            items.add("Item")
                    .with("name", status.label())
                    .with("value", status.code())
                    .with("description", status.description());
        }
    }

    private void addVariable(Element list, PortArray variable) {
        Port port = variable.first();
        boolean v2 = version == FmiVersion.V2;
        Element element = list.add(v2 ? "ScalarVariable" : typeName(port, version))
                .with("name", variable.name())
                .with("valueReference", references.get(variable.name()))
                .withUnlessEmpty("description", variable.description())
                .with("causality", causality(port))
                .with("variability", variability(port))
                .withUnlessEmpty("initial", initial(port));
        (v2 ? element.add(typeName(port, version)) : element)
                .withUnlessEmpty("declaredType", port.type() == Type.STATUS ? STATUS_TYPE : "")
                .withUnlessEmpty("unit", UnitDefinitions.name(port))
                .withUnlessEmpty("displayUnit", UnitDefinitions.displayName(port))
                .withUnlessEmpty("start", start(variable));
        variable.dimensions().forEach(size -> element.add("Dimension").with("start", size));
    }

    private void addTime(Element list) {
        list.add("Float64")
                .with("name", TIME)
                .with("valueReference", variables.size())
                .with("causality", "independent")
                .with("variability", "continuous");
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
     * value, its readings need no input, and the controller's outputs follow from all that is set. That tells a master to
     * ask the plant first.
     */
    private void addStructure(Element structure) {
        List<PortArray> outputs =
                variables.stream().filter(v -> v.first().role() == Role.OUTPUT).toList();
        String settable = variables.stream()
                .filter(v -> v.first().role() != Role.OUTPUT)
                .filter(v -> v.first().role() != Role.INPUT || !Wiring.isPlant(blueprint))
                .map(v -> place(v.name()))
                .collect(Collectors.joining(" "));
        String all = version == FmiVersion.V2 ? settable : (settable + " " + variables.size()).strip();
        addUnknowns(structure, "Output", outputs, output -> "");
        addUnknowns(structure, "InitialUnknown", outputs, output -> {
            String initial = PortNames.initial(output.name());
            return Wiring.isPlant(blueprint) && references.containsKey(initial) ? place(initial) : all;
        });
    }

    private void addUnknowns(
            Element structure, String kind, List<PortArray> unknowns, Function<PortArray, String> dependencies) {
        boolean v2 = version == FmiVersion.V2;
        Element list = v2 ? structure.add(kind + "s") : structure;
        for (PortArray unknown : unknowns) {
            list.add(v2 ? "Unknown" : kind)
                    .with(v2 ? "index" : "valueReference", place(unknown.name()))
                    .with("dependencies", dependencies.apply(unknown));
        }
    }

    /** How ModelStructure refers to a variable: in FMI 2.0 by its position from 1, and in 3.0 by its value reference. */
    private String place(String name) {
        return Integer.toString(references.get(name) + (version == FmiVersion.V2 ? 1 : 0));
    }
}

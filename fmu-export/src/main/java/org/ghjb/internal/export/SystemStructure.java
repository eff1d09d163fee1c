package org.ghjb.internal.export;

import java.util.List;
import java.util.stream.Stream;
import org.ghjb.internal.block.Blueprint;
import org.ghjb.internal.block.Port;

/** Writes SystemStructure.ssd : the plant and the controller, wired. FMI 3.0 needs SSP 2.0, and 2.0 gets 1.0. */
final class SystemStructure {
    private static final String SSP = "http://ssp-standard.org/SSP1/";

    private SystemStructure() {}

    static String of(Blueprint plant, Blueprint controller, FmiVersion version) {
        Element description = new Element("ssd:SystemStructureDescription")
                .with("xmlns:ssc", SSP + "SystemStructureCommon")
                .with("xmlns:ssd", SSP + "SystemStructureDescription")
                .with("xmlns:oms", "https://raw.githubusercontent.com/OpenModelica/OMSimulator/master/schema/oms.xsd")
                .with("xmlns:osp", "http://opensimulationplatform.com/SSP/OSPAnnotations")
                .with("version", version == FmiVersion.V2 ? "1.0" : "2.0")
                .with("name", Sources.plainName(controller))
                .withUnlessEmpty("description", controller.description())
                .with("generationTool", "ghjb");
        UnitDefinitions units = new UnitDefinitions(
                Stream.concat(signals(plant), signals(controller)).toList());

        Element system = description.add("ssd:System").with("name", "loop");
        Element elements = system.add("ssd:Elements");
        addComponent(elements, plant, units, version);
        addComponent(elements, controller, units, version);
        Element connections = system.add("ssd:Connections");
        Wiring wiring = Wiring.of(plant);
        connect(connections, plant, controller, PortArray.of(wiring.states(), version));
        connect(connections, controller, plant, PortArray.of(wiring.inputs(), version));
        // SSP has no place for the step, so each tool reads it from an annotation of its own.
        annotation(system, "org.openmodelica")
                .add("oms:Annotations")
                .add("oms:SimulationInformation")
                .add("oms:FixedStepMaster")
                .with("description", "oms-ma")
                .with("stepSize", controller.step());

        units.addToSystem(description);
        Element experiment =
                description.add("ssd:DefaultExperiment").with("startTime", 0).with("stopTime", controller.stop());
        annotation(experiment, "com.opensimulationplatform")
                .add("osp:Algorithm")
                .add("osp:FixedStepAlgorithm")
                .with("baseStepSize", controller.step());
        return description.toXml();
    }

    /** The place of a block's FMU in the package. */
    static String source(Blueprint blueprint) {
        return "resources/" + blueprint.kind() + ".fmu";
    }

    /** The inputs and outputs, but for the status: libcosim refuses a connector that is an enumeration. */
    private static Stream<Port> signals(Blueprint blueprint) {
        return blueprint.ports().stream()
                .filter(port -> !ModelDescription.causality(port).equals("parameter"))
                .filter(port -> port.type() != Port.Type.STATUS);
    }

    private static void addComponent(Element elements, Blueprint blueprint, UnitDefinitions units, FmiVersion version) {
        Element connectors = elements.add("ssd:Component")
                .with("name", blueprint.kind())
                .with("type", "application/x-fmu-sharedlibrary")
                .with("source", source(blueprint))
                .add("ssd:Connectors");
        for (PortArray signal : PortArray.of(signals(blueprint).toList(), version)) {
            Port port = signal.first();
            Element connector = connectors
                    .add("ssd:Connector")
                    .with("name", signal.name())
                    .with("kind", ModelDescription.causality(port));
            connector
                    .add("ssc:" + ModelDescription.typeName(port, version))
                    .withUnlessEmpty("unit", units.isUnderstood(port) ? UnitDefinitions.name(port) : "");
            signal.dimensions().forEach(size -> connector.add("ssc:Dimension").with("size", size));
        }
    }

    private static void connect(Element connections, Blueprint from, Blueprint to, List<PortArray> signals) {
        for (PortArray signal : signals) {
            connections
                    .add("ssd:Connection")
                    .with("startElement", from.kind())
                    .with("startConnector", signal.name())
                    .with("endElement", to.kind())
                    .with("endConnector", signal.name());
        }
    }

    private static Element annotation(Element owner, String type) {
        return owner.add("ssd:Annotations").add("ssc:Annotation").with("type", type);
    }
}

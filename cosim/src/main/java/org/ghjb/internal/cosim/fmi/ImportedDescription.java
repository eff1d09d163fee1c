package org.ghjb.internal.cosim.fmi;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.ghjb.BadInputException;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.block.Port.Role;
import org.ghjb.internal.block.Port.Type;
import org.ghjb.internal.export.PhysicalUnit;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/**
 * What a master needs of an FMI 2.0 co-simulation FMU's modelDescription.xml. JavaFMI's own reader is not used: it
 * rejects valid files and misreads Booleans.
 *
 * @param units the units that the FMU defines in terms of SI base units, by name
 */
public record ImportedDescription(
        String guid, String modelIdentifier, List<FmuVariable> variables, Map<String, PhysicalUnit> units) {
    static final String FILE = "modelDescription.xml";

    /** Reads the description of the FMU that the user knows as {@code source}. */
    static ImportedDescription read(InputStream xml, String source) throws IOException {
        Element root = parse(xml, source);
        String version = root.getAttribute("fmiVersion").trim();
        if (!root.getTagName().equals("fmiModelDescription") || version.isEmpty()) {
            throw new BadInputException(source + ": " + FILE + " is no FMI model description: it has no fmiVersion");
        }
        if (!version.startsWith("2.")) {
            throw new BadInputException(
                    source + ": this is an FMI " + version + " FMU. Export it again as FMI 2.0 for co-simulation.");
        }
        List<Element> coSimulation = children(root, "CoSimulation");
        if (coSimulation.isEmpty()) {
            throw new BadInputException(source + ": this FMU is for model exchange only, so it has no solver. Export it"
                    + " again as FMI 2.0 for co-simulation.");
        }
        String identifier = coSimulation.get(0).getAttribute("modelIdentifier");
        if (!identifier.matches("[\\w-][\\w. -]*")) {
            throw new BadInputException(source + ": the modelIdentifier '" + identifier + "' cannot name a binary");
        }
        try {
            return new ImportedDescription(root.getAttribute("guid"), identifier, variables(root), units(root));
        } catch (NumberFormatException e) {
            throw new BadInputException(source + ": " + FILE + " has a malformed number: " + e.getMessage(), e);
        }
    }

    private static Element parse(InputStream xml, String source) throws IOException {
        try {
            DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            DocumentBuilder builder = factory.newDocumentBuilder();
            builder.setErrorHandler(new DefaultHandler());
            return builder.parse(xml).getDocumentElement();
        } catch (SAXException e) {
            String line = e instanceof SAXParseException at ? ", line " + at.getLineNumber() : "";
            throw new BadInputException(source + ": " + FILE + line + " is damaged: " + e.getMessage(), e);
        } catch (ParserConfigurationException e) {
            throw new IllegalStateException(e);
        }
    }

    private static List<FmuVariable> variables(Element root) {
        Map<String, String> unitOfType = new HashMap<>();
        for (Element type : children(root, "TypeDefinitions", "SimpleType")) {
            children(type, "Real").forEach(r -> unitOfType.put(type.getAttribute("name"), r.getAttribute("unit")));
        }
        List<FmuVariable> variables = new ArrayList<>();
        for (Element scalar : children(root, "ModelVariables", "ScalarVariable")) {
            for (String kind : List.of("Real", "Integer", "Enumeration", "Boolean")) {
                children(scalar, kind).forEach(typed -> variables.add(variable(scalar, typed, unitOfType)));
            }
        }
        return List.copyOf(variables);
    }

    private static FmuVariable variable(Element scalar, Element typed, Map<String, String> unitOfType) {
        Type type =
                switch (typed.getTagName()) {
                    case "Real" -> Type.REAL;
                    case "Boolean" -> Type.BOOLEAN;
                    default -> Type.INTEGER;
                };
        String variability = scalar.getAttribute("variability");
        Role role =
                switch (scalar.getAttribute("causality")) {
                    case "input" -> Role.INPUT;
                    case "parameter" -> variability.equals("tunable") ? Role.PARAMETER : Role.FIXED_PARAMETER;
                    default -> Role.OUTPUT;
                };
        String unit = typed.hasAttribute("unit")
                ? typed.getAttribute("unit")
                : unitOfType.getOrDefault(typed.getAttribute("declaredType"), "");
        double start = number(typed, "start", Double.NaN);
        Port port = new Port(scalar.getAttribute("name"), role, type, start, unit, scalar.getAttribute("description"));
        boolean settable = role != Role.OUTPUT
                || !variability.equals("constant")
                        && scalar.getAttribute("initial").matches("exact|approx");
        return new FmuVariable(
                port,
                Integer.parseUnsignedInt(scalar.getAttribute("valueReference").trim()),
                settable);
    }

    private static Map<String, PhysicalUnit> units(Element root) {
        Map<String, PhysicalUnit> units = new HashMap<>();
        for (Element unit : children(root, "UnitDefinitions", "Unit")) {
            for (Element base : children(unit, "BaseUnit")) {
                List<Integer> exponents = PhysicalUnit.BASE_UNITS.stream()
                        .map(symbol -> (int) number(base, symbol, 0))
                        .toList();
                units.put(
                        unit.getAttribute("name"),
                        new PhysicalUnit(number(base, "factor", 1), number(base, "offset", 0), exponents));
            }
        }
        return units;
    }

    private static double number(Element element, String attribute, double absent) {
        String text = element.getAttribute(attribute).trim();
        return switch (text) {
            case "" -> absent;
            case "true" -> 1;
            case "false" -> 0;
            default -> Double.parseDouble(text.replaceFirst("(?i)inf$", "Infinity"));
        };
    }

    /** The elements that this path of tag names leads to. */
    private static List<Element> children(Element parent, String... path) {
        List<Element> found = List.of(parent);
        for (String tag : path) {
            List<Element> next = new ArrayList<>();
            for (Element element : found) {
                for (Node node = element.getFirstChild(); node != null; node = node.getNextSibling()) {
                    if (node instanceof Element child && child.getTagName().equals(tag)) {
                        next.add(child);
                    }
                }
            }
            found = next;
        }
        return found;
    }
}

package org.ghjb.internal.export;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import org.ghjb.internal.block.Port;

/** The units that some ports use, as FMI and SSP define them. */
final class UnitDefinitions {
    /** What an SI unit of the same dimension can be shown in. */
    private static final List<String> DISPLAY_UNITS = List.of("deg", "deg/s", "rpm", "deg/s2", "km/h", "degC");

    /** What a tool shows at first. */
    private static final Map<String, String> PREFERRED = Map.of("rad", "deg", "rad/s", "deg/s");

    private final SortedMap<String, Optional<PhysicalUnit>> units = new TreeMap<>();

    UnitDefinitions(List<Port> ports) {
        ports.stream()
                .map(UnitDefinitions::name)
                .filter(name -> !name.isEmpty())
                .forEach(name -> units.computeIfAbsent(name, PhysicalUnit::parse));
    }

    /** The name under which the port's unit is defined, or empty. Units that XML could not tell apart share one. */
    static String name(Port port) {
        return port.type() == Port.Type.REAL
                ? port.unit().replaceAll("[\\p{C}\\s]+", " ").strip()
                : "";
    }

    /** The port's {@code displayUnit}, or empty. */
    static String displayName(Port port) {
        return PREFERRED.getOrDefault(name(port), "");
    }

    /** Adds FMI's {@code UnitDefinitions}. A unit that is not understood is defined by its name alone. */
    void addToModel(Element model) {
        if (units.isEmpty()) {
            return;
        }
        Element definitions = model.add("UnitDefinitions");
        units.forEach((name, meaning) -> {
            Element element = definitions.add("Unit").with("name", name);
            meaning.ifPresent(unit -> {
                describe(unit, element.add("BaseUnit"));
                addDisplayUnits(unit, element);
            });
        });
    }

    /** Whether the port has a unit whose meaning is known. SSP cannot define any other. */
    boolean isUnderstood(Port port) {
        return units.getOrDefault(name(port), Optional.empty()).isPresent();
    }

    /** Adds SSP's {@code Units}. */
    void addToSystem(Element description) {
        if (units.values().stream().noneMatch(Optional::isPresent)) {
            return;
        }
        Element definitions = description.add("ssd:Units");
        units.forEach((name, meaning) -> meaning.ifPresent(unit ->
                describe(unit, definitions.add("ssc:Unit").with("name", name).add("ssc:BaseUnit"))));
    }

    private static void describe(PhysicalUnit unit, Element base) {
        for (int i = 0; i < unit.exponents().size(); i++) {
            int exponent = unit.exponents().get(i);
            if (exponent != 0) {
                base.with(PhysicalUnit.BASE_UNITS.get(i), exponent);
            }
        }
        scale(base, unit.factor(), unit.offset());
    }

    private static void addDisplayUnits(PhysicalUnit unit, Element element) {
        for (String name : DISPLAY_UNITS) {
            PhysicalUnit display = PhysicalUnit.parse(name).orElseThrow();
            if (unit.factor() == 1 && unit.offset() == 0 && unit.convertsTo(display)) {
                DoubleUnaryOperator convert = unit.converterTo(display);
                scale(element.add("DisplayUnit").with("name", name), 1 / display.factor(), convert.applyAsDouble(0));
            }
        }
    }

    private static void scale(Element element, double factor, double offset) {
        if (factor != 1) {
            element.with("factor", factor);
        }
        if (offset != 0) {
            element.with("offset", offset);
        }
    }
}

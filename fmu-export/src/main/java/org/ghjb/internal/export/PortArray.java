package org.ghjb.internal.export;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ghjb.internal.block.Port;

/**
 * The ports that are one variable of an FMU. Its position in the FMU's list is its value reference.
 *
 * @param dimensions none for a scalar
 * @param elements row by row; they agree in role, type and unit
 */
record PortArray(String name, List<Integer> dimensions, List<Port> elements) {
    private static final Pattern ELEMENT = Pattern.compile("(.+)\\[([1-9]\\d{0,5}(?:,[1-9]\\d{0,5})*)]");

    /** In FMI 3.0, ports such as J[1,1] to J[3,3] are one array if they fill it. All other ports are scalars. */
    static List<PortArray> of(List<Port> ports, FmiVersion version) {
        Map<String, List<Port>> byStem = new LinkedHashMap<>();
        for (Port port : ports) {
            Matcher element = ELEMENT.matcher(port.name());
            String stem = version == FmiVersion.V3 && element.matches() ? element.group(1) : port.name();
            byStem.computeIfAbsent(stem, name -> new ArrayList<>()).add(port);
        }
        List<PortArray> variables = new ArrayList<>();
        byStem.forEach((stem, group) -> array(stem, group)
                .ifPresentOrElse(
                        variables::add,
                        () -> group.forEach(p -> variables.add(new PortArray(p.name(), List.of(), List.of(p))))));
        return variables;
    }

    /** An element, for what all have in common. */
    Port first() {
        return elements.get(0);
    }

    String description() {
        return elements.stream().map(Port::description).distinct().collect(Collectors.joining("; "));
    }

    private static Optional<PortArray> array(String stem, List<Port> group) {
        if (group.stream().anyMatch(port -> port.name().equals(stem))) {
            return Optional.empty();
        }
        long kinds = group.stream()
                .map(port -> List.of(port.role(), port.type(), port.unit(), indices(port).length))
                .distinct()
                .count();
        if (kinds > 1) {
            return Optional.empty();
        }
        List<Integer> dimensions = IntStream.range(0, indices(group.get(0)).length)
                .mapToObj(k ->
                        group.stream().mapToInt(port -> indices(port)[k]).max().orElseThrow())
                .toList();
        if (dimensions.stream().mapToDouble(size -> size).reduce(1, (a, b) -> a * b) != group.size()) {
            return Optional.empty();
        }
        List<Port> byRow = group.stream()
                .sorted(Comparator.comparing(PortArray::indices, Arrays::compare))
                .toList();
        return Optional.of(new PortArray(stem, dimensions, byRow));
    }

    private static int[] indices(Port element) {
        return Arrays.stream(ELEMENT.matcher(element.name()).replaceFirst("$2").split(","))
                .mapToInt(Integer::parseInt)
                .toArray();
    }
}

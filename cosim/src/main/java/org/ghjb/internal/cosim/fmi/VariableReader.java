package org.ghjb.internal.cosim.fmi;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.LongStream;
import org.ghjb.BadInputException;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.block.Port.Role;

/** Reads the variables of a model description. Binary variables, clocks and arrays of strings are left alone. */
final class VariableReader {
    /** A larger array is a table or a field, which is left alone too. */
    private static final int MOST_ELEMENTS = 100_000;

    private final Dialect dialect;
    private final String source;
    private final Map<String, Xml> types = new HashMap<>();
    /** By value reference, the value of each variable that may be an array's dimension. */
    private final Map<Integer, String> sizes = new HashMap<>();

    private final List<FmuVariable> variables = new ArrayList<>();
    private final List<FmuLiteral> literals = new ArrayList<>();

    VariableReader(Xml root, Dialect dialect, String source, Map<String, String> given) {
        this.dialect = dialect;
        this.source = source;
        root.first("TypeDefinitions").children().forEach(type -> types.put(type.text("name"), typed(type)));
        // Listings are cut short, and a large model has thousands of locals.
        List<Xml> declared = root.first("ModelVariables").children().stream()
                .sorted(Comparator.comparing(
                        variable -> variable.text("causality").matches("|local|calculatedParameter")))
                .toList();
        for (Xml variable : declared) {
            if (isLiteral(variable)) {
                addLiteral(variable, Optional.ofNullable(given.get(variable.text("name"))));
            } else if (variable.text("variability").equals("constant")) {
                sizes.put(reference(variable), variable.text("start"));
            }
        }
        for (Xml variable : declared) {
            if (!isStructural(variable) && !variable.has("clocks")) {
                dialect.type(typed(variable).tag()).ifPresent(type -> addVariable(variable, type));
            }
        }
    }

    List<FmuVariable> variables() {
        return List.copyOf(variables);
    }

    List<FmuLiteral> literals() {
        return List.copyOf(literals);
    }

    private boolean isLiteral(Xml variable) {
        return variable.all("Dimension").isEmpty()
                && isSettable(variable)
                && (typed(variable).tag().equals("String")
                        || isStructural(variable)
                                && dialect.type(variable.tag()).isPresent());
    }

    private void addLiteral(Xml variable, Optional<String> given) {
        Xml typed = typed(variable);
        FmuLiteral literal = new FmuLiteral(
                variable.text("name"),
                reference(variable),
                role(variable),
                isStructural(variable),
                dialect.type(typed.tag()),
                typed.has("start") ? typed.text("start") : typed.first("Start").text("value"),
                given);
        if (given.isPresent()
                && literal.number().isPresent()
                && !fits(given.get(), literal.number().get())) {
            throw new BadInputException(source + ": the structural parameter " + literal.name() + " is of the type "
                    + typed.tag() + ", so it cannot be \"" + given.get() + "\"");
        }
        literals.add(literal);
        if (literal.structural()) {
            sizes.put(literal.valueReference(), literal.value());
        }
    }

    private void addVariable(Xml variable, ValueType type) {
        Xml typed = typed(variable);
        Xml declaredType = types.getOrDefault(typed.text("declaredType"), typed);
        String unit = (typed.has("unit") ? typed : declaredType).text("unit");
        boolean relative = (typed.has("relativeQuantity") ? typed : declaredType).flag("relativeQuantity");
        List<String> indices = indices(variable);
        double[] starts = Arrays.stream(typed.text("start").split("\\s+"))
                .filter(word -> !word.isEmpty())
                .mapToDouble(Xml::number)
                .toArray();
        List<Xml> names = new ArrayList<>(List.of(variable));
        names.addAll(variable.all("Alias"));
        for (Xml named : indices.isEmpty() ? List.<Xml>of() : names) {
            List<Port> elements = new ArrayList<>();
            for (String index : indices) {
                // The start values of an array that the user has resized no longer belong to its elements.
                double start = starts.length == indices.size()
                        ? starts[elements.size()]
                        : starts.length == 1 ? starts[0] : Double.NaN;
                elements.add(new Port(
                        named.text("name") + index,
                        role(variable),
                        type.kind(),
                        start,
                        unit,
                        named.text("description")));
            }
            variables.add(new FmuVariable(
                    named.text("name"), reference(variable), type, elements, isSettable(variable), relative));
        }
    }

    /** What follows the name in each element's: nothing for a scalar, and [1,1], [1,2] and so on for a matrix. */
    private List<String> indices(Xml variable) {
        List<String> indices = List.of("");
        for (Xml dimension : variable.all("Dimension")) {
            String text = dimension.has("start") ? dimension.text("start") : sizes.get(reference(dimension));
            if (text == null) {
                throw new BadInputException(source + ": a dimension of " + variable.text("name")
                        + " is neither a constant nor a structural parameter");
            }
            double size = Xml.number(text);
            if (size * indices.size() > MOST_ELEMENTS) {
                return List.of();
            }
            indices = indices.stream()
                    .flatMap(before -> LongStream.rangeClosed(1, (long) size).mapToObj(i -> before + "," + i))
                    .toList();
        }
        return indices.stream()
                .map(index -> index.isEmpty() ? "" : "[" + index.substring(1) + "]")
                .toList();
    }

    /** The element that has a variable's or a type's unit and start. In FMI 2 that is a child. */
    private Xml typed(Xml declared) {
        return dialect == Dialect.THREE
                ? declared
                : declared.children().stream()
                        .filter(child -> !child.tag().equals("Annotations"))
                        .findFirst()
                        .orElse(declared);
    }

    private static boolean fits(String text, ValueType type) {
        try {
            double value = Xml.number(text);
            return type.holds(value) && (type.kind() == Port.Type.REAL || value == Math.rint(value));
        } catch (NumberFormatException e) {
            return false;
        }
    }

    private static Role role(Xml variable) {
        return switch (variable.text("causality")) {
            case "input" -> Role.INPUT;
            case "parameter", "structuralParameter" ->
                variable.text("variability").equals("tunable") ? Role.PARAMETER : Role.FIXED_PARAMETER;
            default -> Role.OUTPUT;
        };
    }

    private static boolean isSettable(Xml variable) {
        return role(variable) != Role.OUTPUT
                || !variable.text("variability").equals("constant")
                        && variable.text("initial").matches("exact|approx");
    }

    private static boolean isStructural(Xml variable) {
        return variable.text("causality").equals("structuralParameter");
    }

    private static int reference(Xml variable) {
        return Integer.parseUnsignedInt(variable.text("valueReference").trim());
    }
}

package org.ghjb.internal.cosim.setup;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ghjb.BadInputException;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.block.Port.Role;
import org.ghjb.internal.block.PortNames;
import org.ghjb.internal.controller.problem.Constraint;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.cosim.master.Settings;
import org.ghjb.internal.cosim.swap.ScalarNames;
import org.ghjb.internal.plants.Parameter;
import org.ghjb.internal.plants.Variable;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Matrix;
import org.ghjb.internal.symbolic.parse.ExpressionException;
import org.ghjb.internal.symbolic.parse.ExpressionParser;
import org.ghjb.internal.symbolic.parse.Nearest;
import org.ghjb.internal.symbolic.parse.Scope;
import org.ghjb.internal.symbolic.parse.Shapes;

/**
 * The names by which a user sets FMU parameters. A plain name goes to each unit that has it; {@code plant:} or {@code
 * controller:} before it addresses one.
 */
public final class ParameterNames {
    private static final String PLANT = "plant:";
    private static final String CONTROLLER = "controller:";

    private final Set<String> ofPlant = new LinkedHashSet<>();
    private final Set<String> ofController = new LinkedHashSet<>();
    /** Those of the model's plant, which a swapped plant may lack. The judge still needs them. */
    private final Set<String> ofModel = new LinkedHashSet<>();

    private final boolean hasSensors;
    private final Set<String> switches = new LinkedHashSet<>();
    private final Set<String> gains = new LinkedHashSet<>();
    private final Set<String> scalars = new LinkedHashSet<>();
    private final Map<String, Variable> wholes = new LinkedHashMap<>();

    ParameterNames(Problem problem, List<Port> plantPorts) {
        hasSensors = problem.sensing().hasSensors();
        plantPorts.stream()
                .filter(port -> port.role() != Role.INPUT && port.role() != Role.OUTPUT)
                .forEach(port -> ofPlant.add(port.name()));
        Parameter.values(problem.plant().parameters()).keySet().forEach(symbol -> ofModel.add(symbol.name()));
        problem.parameterValues().keySet().forEach(symbol -> ofController.add(symbol.name()));
        for (Constraint constraint : problem.constraints()) {
            switches.add(constraint.enabledName());
            ofController.add(constraint.enabledName());
            IntStream.range(0, constraint.alpha().size()).forEach(k -> gains.add(constraint.alphaName(k)));
            ofController.addAll(gains);
        }
        ofController.addAll(List.of(PortNames.SAMPLE_PERIOD, PortNames.DELAY));
        if (problem.sensing().hasSensors()) {
            problem.plant().x().forEach(state -> ofController.add(PortNames.initial(state.name())));
        }
        scalars.addAll(ofController);
        scalars.addAll(ofPlant);
        ofPlant.forEach(name -> scalars.add(PLANT + name));
        ofController.forEach(name -> scalars.add(CONTROLLER + name));
        ScalarNames.group(scalars).forEach(variable -> wholes.put(variable.name(), variable));
    }

    /** Every scalar name, with and without the prefixes. */
    public Set<String> scalars() {
        return scalars;
    }

    /** The scalar, vector or matrix with this name. An error names the place where it was written. */
    public Variable variable(String name, String place) {
        String tight = scalars.contains(name) ? name : name.replace(" ", "");
        if (wholes.containsKey(tight)) {
            return wholes.get(tight);
        }
        if (scalars.contains(tight)) {
            return new Variable(tight, List.of(), "", "");
        }
        Variable indexed = wholes.get(tight.replaceFirst("\\[.*", ""));
        if (indexed != null) {
            List<String> all = ScalarNames.of(indexed);
            throw new BadInputException(place + ": there is no " + tight
                    + (indexed.shape().isEmpty()
                            ? "; " + indexed.name() + " is one number"
                            : "; the elements run from " + all.get(0) + " to " + all.get(all.size() - 1)));
        }
        String prefix = Stream.of(PLANT, CONTROLLER)
                .filter(tight::startsWith)
                .findFirst()
                .orElse("");
        List<String> known = wholes.keySet().stream()
                .filter(whole -> prefix.isEmpty() ? !hasPrefix(whole) : whole.startsWith(prefix))
                .map(whole -> whole.substring(prefix.length()))
                .toList();
        String plain = tight.substring(prefix.length());
        String owner = prefix.isEmpty() ? "there is" : "the " + prefix.replace(":", "") + " has";
        String hint = known.contains(PortNames.initial(plain))
                ? "; did you mean \"" + PortNames.initial(plain) + "\"?"
                : Nearest.hint(plain.replaceFirst("\\[.*", ""), known);
        throw new BadInputException(place + ": " + owner + " no parameter \"" + plain + "\"" + hint);
    }

    /** Reads arguments of the form {@code name=value}, of which the later ones win. */
    public Settings parse(String option, List<String> assignments) {
        Settings all = Settings.NONE;
        for (String assignment : assignments) {
            String place = option + " " + assignment;
            int sign = assignment.indexOf('=');
            if (sign <= 0) {
                throw new BadInputException(place + ": expected name=value");
            }
            Variable variable = variable(assignment.substring(0, sign).strip(), place);
            double[] values = values(assignment.substring(sign + 1), variable, place);
            List<String> names = ScalarNames.of(variable);
            for (int i = 0; i < values.length; i++) {
                requireValid(names.get(i), values[i], place);
            }
            all = all.then(settings(names, values));
        }
        return all;
    }

    /** The settings that give these scalars these values. A name with a prefix wins over the same without. */
    public Settings settings(List<String> names, double[] values) {
        Map<String, Double> plant = new HashMap<>();
        Map<String, Double> controller = new HashMap<>();
        for (int i = 0; i < values.length; i++) {
            String name = names.get(i);
            if (name.startsWith(PLANT)) {
                plant.put(name.substring(PLANT.length()), values[i]);
            } else if (name.startsWith(CONTROLLER)) {
                controller.put(name.substring(CONTROLLER.length()), values[i]);
            }
            if (ofPlant.contains(name) || ofModel.contains(name)) {
                plant.putIfAbsent(name, values[i]);
            }
            if (ofController.contains(name)) {
                controller.putIfAbsent(name, values[i]);
            }
        }
        return new Settings(plant, controller);
    }

    private void requireValid(String prefixed, double value, String place) {
        String name = controllerName(prefixed);
        if ((name.equals(PortNames.DELAY) || switches.contains(name)) && value != 0 && value != 1) {
            throw new BadInputException(
                    place + ": must be " + (name.equals(PortNames.DELAY) ? "0 or 1" : "true or false"));
        }
        if (isSeed(prefixed) && value != (int) value) {
            throw new BadInputException(place + ": must be a whole number of at most " + Integer.MAX_VALUE);
        }
        if ((name.equals(PortNames.SAMPLE_PERIOD) || gains.contains(name)) && value <= 0) {
            throw new BadInputException(place + ": must be above zero");
        }
    }

    private double[] values(String text, Variable variable, String place) {
        Scope scope = new Scope().put("true", Matrix.scalar(Expr.ONE)).put("false", Matrix.scalar(Expr.ZERO));
        Matrix value;
        try {
            value = ExpressionParser.parse(text, scope);
        } catch (ExpressionException e) {
            throw new BadInputException(
                    place + ": the value is not a number, a constant expression or a [list]; " + e.explain(text), e);
        }
        Matrix symbols = variable.symbols();
        // As in a problem file, one gain stands for every order.
        if (value.isScalar()
                && gains.contains(controllerName(ScalarNames.of(variable).get(0)))) {
            Expr gain = value.get(0, 0);
            value = symbols.map(symbol -> gain);
        }
        if (!value.shape().equals(symbols.shape())) {
            throw new BadInputException(
                    place + ": expected " + Shapes.describe(symbols) + ", got " + Shapes.describe(value));
        }
        return value.entries().stream().mapToDouble(Expr::value).toArray();
    }

    private boolean isSeed(String prefixed) {
        return prefixed.replaceFirst("^" + PLANT, "").equals(PortNames.SEED) && hasSensors;
    }

    private static String controllerName(String prefixed) {
        return prefixed.replaceFirst("^" + CONTROLLER, "");
    }

    private static boolean hasPrefix(String name) {
        return name.startsWith(PLANT) || name.startsWith(CONTROLLER);
    }
}

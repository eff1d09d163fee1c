package org.ghjb.internal.plants;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.block.Port.Role;
import org.ghjb.internal.block.Port.Type;
import org.ghjb.internal.symbolic.Expr;

/** Collects a block's ports. Each method returns the position of the first port that it added. */
public final class PortList {
    private final List<Port> ports = new ArrayList<>();

    public int add(Port port) {
        ports.add(port);
        return ports.size() - 1;
    }

    /** One real port per element, with a prefix before its name and a start value by its position among them. */
    public int add(String prefix, List<Variable> variables, Role role, IntToDoubleFunction start) {
        int first = ports.size();
        for (Variable variable : variables) {
            for (Expr symbol : variable.symbols().entries()) {
                double value = start.applyAsDouble(ports.size() - first);
                add(new Port(prefix + symbol.name(), role, Type.REAL, value, variable.unit(), variable.description()));
            }
        }
        return first;
    }

    public int add(List<Parameter> parameters) {
        int first = ports.size();
        for (Parameter parameter : parameters) {
            Role role = parameter.input() ? Role.PARAMETER_INPUT : Role.PARAMETER;
            add("", List.of(parameter.variable()), role, parameter.values()::get);
        }
        return first;
    }

    public int size() {
        return ports.size();
    }

    public List<Port> toList() {
        return List.copyOf(ports);
    }
}

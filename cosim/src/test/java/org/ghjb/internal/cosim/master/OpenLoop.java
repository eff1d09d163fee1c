package org.ghjb.internal.cosim.master;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.ghjb.internal.block.Block;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.block.Port.Role;
import org.ghjb.internal.block.Port.Type;

/** A hovercraft's controller whose output is a function of time. */
final class OpenLoop implements Block {
    private final DoubleUnaryOperator input;
    private final double[] values = new double[3];
    final List<Long> speedsRead = new ArrayList<>();

    OpenLoop(DoubleUnaryOperator input) {
        this.input = input;
    }

    @Override
    public List<Port> ports() {
        return Stream.of("p", "v", "u")
                .map(name -> new Port(name, name.equals("u") ? Role.OUTPUT : Role.INPUT, Type.REAL, 0, "", ""))
                .toList();
    }

    @Override
    public double[] values() {
        return values;
    }

    @Override
    public void reset() {
        speedsRead.clear();
    }

    @Override
    public int configure() {
        return 0;
    }

    @Override
    public int initialize(double time) {
        values[2] = input.applyAsDouble(0);
        return 0;
    }

    @Override
    public int step(double time, double size) {
        speedsRead.add(Math.round(values[1]));
        values[2] = input.applyAsDouble(time + size);
        return 0;
    }
}

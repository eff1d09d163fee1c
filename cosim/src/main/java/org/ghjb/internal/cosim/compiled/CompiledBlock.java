package org.ghjb.internal.cosim.compiled;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.List;
import org.ghjb.internal.block.AbstractBlock;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.block.Port.Role;
import org.ghjb.internal.plants.RungeKutta;

/** A block that steps in C. Its struct starts with its values: the inputs, then the outputs, then the rest. */
final class CompiledBlock extends AbstractBlock {
    private static final int LONGEST_PATH = RungeKutta.SUBSTEPS;

    private final BlockCalls calls;
    private final int inputs;
    private final int outputs;

    /** The struct, followed by room for a path. */
    private final DoubleBuffer memory;

    private final long address;
    private final int pathAt;
    private final double[] rowsRead;

    CompiledBlock(List<Port> ports, BlockCalls calls, int blockBytes) {
        super(ports);
        this.calls = calls;
        inputs = count(Role.INPUT);
        outputs = count(Role.OUTPUT);
        pathAt = blockBytes / Double.BYTES;
        rowsRead = new double[LONGEST_PATH * outputs];
        memory = ByteBuffer.allocateDirect(Double.BYTES * (pathAt + rowsRead.length))
                .order(ByteOrder.nativeOrder())
                .asDoubleBuffer();
        address = Pointer.nativeValue(Native.getDirectBufferPointer(memory));
    }

    @Override
    public void reset() {
        calls.reset(address);
        memory.get(0, values);
    }

    @Override
    public int configure() {
        memory.put(0, values);
        return fetch(calls.configure(address));
    }

    @Override
    public int initialize() {
        memory.put(0, values);
        return fetch(calls.initialize(address));
    }

    @Override
    public int step(double time, double size) {
        sendInputs();
        return fetch(calls.step(address, time, size));
    }

    @Override
    public boolean trace(double size, double[][] path) {
        sendInputs();
        long rows = address + (long) Double.BYTES * pathAt;
        if (path.length > LONGEST_PATH || fetch(calls.trace(address, size, path.length, rows)) == 0) {
            return false;
        }
        memory.get(pathAt, rowsRead);
        for (int k = 0; k < path.length; k++) {
            System.arraycopy(rowsRead, k * outputs, path[k], 0, outputs);
        }
        return true;
    }

    /** Reads the outputs after a call, which also keeps the memory alive during it. */
    private int fetch(int result) {
        for (int i = inputs; i < inputs + outputs; i++) {
            values[i] = memory.get(i);
        }
        return result;
    }

    /** For so few values, a loop is faster than the buffer's bulk methods. */
    private void sendInputs() {
        for (int i = 0; i < inputs; i++) {
            memory.put(i, values[i]);
        }
    }

    private int count(Role role) {
        return (int) ports.stream().filter(port -> port.role() == role).count();
    }
}

package org.ghjb.internal.plants;

import java.util.List;
import java.util.function.Consumer;
import org.ghjb.internal.block.Block;
import org.ghjb.internal.block.Port;

/**
 * A plant's FMU with its Java twin beside it. FMI tells nothing of the path within a step, so the twin takes each step
 * too, from the FMU's state, and shows its own.
 */
public final class Witnessed implements Block, Watchable {
    private final Block fmu;
    private final PlantBlock twin;

    /** Both are of one {@link PlantBlueprint}, and have all its ports. */
    public Witnessed(Block fmu, Block twin) {
        this.fmu = fmu;
        this.twin = (PlantBlock) twin;
    }

    @Override
    public List<Port> ports() {
        return fmu.ports();
    }

    @Override
    public double[] values() {
        return fmu.values();
    }

    @Override
    public void reset() {
        twin.reset();
        fmu.reset();
    }

    @Override
    public int configure() {
        informed().configure();
        return fmu.configure();
    }

    @Override
    public int initialize(double time) {
        informed().initialize(time);
        return fmu.initialize(time);
    }

    @Override
    public int step(double time, double size) {
        twin.moveTo(values());
        int notices = informed().step(time, size);
        return notices | fmu.step(time, size);
    }

    @Override
    public boolean watch(Consumer<Piece> watcher) {
        return twin.watch(watcher);
    }

    private Block informed() {
        Vectors.copy(values(), twin.values());
        return twin;
    }
}

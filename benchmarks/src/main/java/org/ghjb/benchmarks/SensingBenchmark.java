package org.ghjb.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.ghjb.benchmarks.Turns.Contender;
import org.ghjb.internal.block.Block;
import org.ghjb.internal.io.ScratchFolder;

/** What the filter and the margins for its errors cost: the pointing problem's whole step, with sensors and without. */
public final class SensingBenchmark {
    private SensingBenchmark() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        RecordedRun sensed = RecordedRun.of("sensing/spacecraft");
        RecordedRun plain = RecordedRun.of("spacecraft-pointing");
        try (ScratchFolder folder = ScratchFolder.create()) {
            Turns.race(List.of(
                    fmu("the FMU with sensors", sensed, folder.path().resolve("sensed")),
                    fmu("the plain FMU", plain, folder.path().resolve("plain"))));
        }
        Turns.race(List.of(twin("the Java twin with sensors", sensed), twin("the plain Java twin", plain)));
    }

    private static Contender fmu(String name, RecordedRun run, Path folder) throws IOException, InterruptedException {
        FmuReplay replay = FmuReplay.of(run, Files.createDirectory(folder));
        return new Contender(name, () -> replay.time(Turns.SECONDS).mean());
    }

    /** A filter remembers, so each replay starts afresh. */
    private static Contender twin(String name, RecordedRun run) {
        Block block = run.controller().instantiate();
        double period = run.controller().step();
        Turns.Timer replays = Turns.replaying(1, () -> {
            block.reset();
            block.configure();
            block.initialize(0);
            for (int k = 0; k < run.states().size(); k++) {
                double[] measured = run.states().get(k);
                System.arraycopy(measured, 0, block.values(), 0, measured.length);
                block.step(k * period, period);
            }
            return block.values();
        });
        return new Contender(name, () -> replays.turn() / run.states().size());
    }
}

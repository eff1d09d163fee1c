package org.ghjb.internal.cosim.master;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.cosim.output.Csv;
import org.ghjb.internal.cosim.output.OutputFolder;
import org.ghjb.internal.io.AtomicFile;

/** Streams trajectory.csv into an output folder. Close it before the folder is committed. */
public final class TrajectoryWriter implements Observer, AutoCloseable {
    public static final String FILE = "trajectory.csv";

    private final Path target;
    private final Writer writer;

    public TrajectoryWriter(OutputFolder folder) {
        target = folder.path().resolve(FILE);
        try {
            writer = Files.newBufferedWriter(folder.stage(FILE));
        } catch (IOException e) {
            throw AtomicFile.failure(target, e);
        }
    }

    @Override
    public void start(List<Port> columns) {
        write(Csv.header(columns.stream().map(Port::name).toList()));
    }

    @Override
    public void row(double[] values) {
        StringBuilder line = new StringBuilder(20 * values.length);
        for (double value : values) {
            line.append(Csv.number(value)).append(',');
        }
        line.setCharAt(line.length() - 1, '\n');
        write(line.toString());
    }

    @Override
    public void close() {
        try {
            writer.close();
        } catch (IOException e) {
            throw AtomicFile.failure(target, e);
        }
    }

    private void write(String text) {
        try {
            writer.write(text);
        } catch (IOException e) {
            throw AtomicFile.failure(target, e);
        }
    }
}

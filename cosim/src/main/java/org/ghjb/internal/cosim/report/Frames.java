package org.ghjb.internal.cosim.report;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ghjb.internal.io.Numbers;

/**
 * Whole rows of a run at equal distances in time, and the last one, in bounded memory. Unlike in a {@link Trace}, the
 * values of a row stay together, as a path needs.
 */
final class Frames {
    /** It keeps about this many numbers, in a number of rows within the two bounds. */
    private static final int NUMBERS = 30_000;

    private static final int FEWEST = 200;
    private static final int MOST = 1500;

    /** Enough for a path that is small beside its distance from the origin. */
    private static final int DIGITS = 10;

    private final double[] last;
    private final int capacity;
    private List<double[]> kept = new ArrayList<>();
    private long stride = 1;
    private long rows;

    Frames(int width) {
        last = new double[width];
        capacity = Math.max(FEWEST, Math.min(MOST, NUMBERS / width));
    }

    void add(double[] row) {
        System.arraycopy(row, 0, last, 0, last.length);
        if (rows++ % stride == 0) {
            kept.add(row.clone());
        }
        if (kept.size() > capacity) {
            List<double[]> dense = kept;
            kept = new ArrayList<>();
            IntStream.iterate(0, i -> i < dense.size(), i -> i + 2).forEach(i -> kept.add(dense.get(i)));
            stride *= 2;
        }
    }

    /** Writes the field {@code frames}, by columns. One that never changes has one value, and null is not finite. */
    void write(JsonGenerator json) throws IOException {
        List<double[]> all = new ArrayList<>(kept);
        if ((rows - 1) % stride != 0) {
            all.add(last);
        }
        json.writeArrayFieldStart("frames");
        for (int i = 0; i < last.length; i++) {
            int column = i;
            boolean constant = all.stream().allMatch(row -> Double.compare(row[column], last[column]) == 0);
            json.writeStartArray();
            for (double[] row : constant ? List.of(last) : all) {
                json.writeRawValue(Double.isFinite(row[i]) ? Numbers.show(row[i], DIGITS) : "null");
            }
            json.writeEndArray();
        }
        json.writeEndArray();
    }
}

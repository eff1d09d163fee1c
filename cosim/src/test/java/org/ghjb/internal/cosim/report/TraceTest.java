package org.ghjb.internal.cosim.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TraceTest {
    private static Trace traceOf(double[] values) {
        Trace trace = new Trace();
        for (int k = 0; k < values.length; k++) {
            trace.add(k, new double[] {values[k]});
        }
        return trace;
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 301, 2 * Trace.MAX_BUCKETS})
    void keepsAShortRunWhole(int rows) {
        double[] values = new Random(rows).doubles(rows).toArray();
        Trace trace = traceOf(values);
        assertThat(trace.channel(0)).containsExactly(values);
        assertThat(trace.isThinned()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(ints = {2 * Trace.MAX_BUCKETS + 1, 5000, 1_000_001})
    void keepsEachStretchsExtremesInTheirOrder(int rows) {
        double[] values = new Random(rows).doubles(rows).toArray();
        Trace trace = traceOf(values);
        double[] times = trace.times();
        double[] kept = trace.channel(0);
        assertThat(times)
                .hasSizeLessThanOrEqualTo(2 * Trace.MAX_BUCKETS)
                .isSorted()
                .startsWith(0)
                .endsWith(rows - 1);
        for (int i = 0; i + 1 < times.length; i += 2) {
            double[] stretch = Arrays.copyOfRange(values, (int) times[i], (int) times[i + 1] + 1);
            var range = Arrays.stream(stretch).summaryStatistics();
            assertThat(Arrays.stream(stretch)
                            .filter(v -> v == range.getMin() || v == range.getMax())
                            .toArray())
                    .containsExactly(kept[i], kept[i + 1]);
        }
    }

    @Test
    void neverLosesANaN() {
        double[] values = new Random(1).doubles(100_000).toArray();
        values[54_321] = Double.NaN;
        assertThat(Arrays.stream(traceOf(values).channel(0)).filter(Double::isNaN))
                .hasSize(1);
    }
}

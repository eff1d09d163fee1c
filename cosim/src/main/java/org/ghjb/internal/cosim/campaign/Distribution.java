package org.ghjb.internal.cosim.campaign;

import java.util.Map;
import java.util.TreeMap;

/**
 * Counts a stream of numbers in bounded memory. The bins have an edge at zero and a width that is a power of two, which
 * grows with the range, so the result does not depend on the order of the numbers.
 */
public final class Distribution {
    private static final int FINE_BINS = 4096;
    private static final int DRAWN_BINS = 48;
    /** Bins are never narrower than this power of two of the largest number, so that their indices fit a long. */
    private static final int RESOLUTION = -16;

    private TreeMap<Long, Long> counts = new TreeMap<>();
    private int exponent = -100;
    private long count;
    private double min = Double.POSITIVE_INFINITY;
    private double max = Double.NEGATIVE_INFINITY;

    /** Adjacent bins of one width, the first of which begins at {@code start}. */
    public record Histogram(double start, double width, long[] counts) {}

    /** Counts the number, unless it is NaN or infinite. */
    void add(double value) {
        if (!Double.isFinite(value)) {
            return;
        }
        count++;
        min = Math.min(min, value);
        max = Math.max(max, value);
        int needed = exponentFor(FINE_BINS);
        if (needed > exponent) {
            counts = widened(needed);
            exponent = needed;
        }
        counts.merge((long) Math.floor(Math.scalb(value, -exponent)), 1L, Long::sum);
    }

    public long count() {
        return count;
    }

    public double min() {
        return min;
    }

    public double max() {
        return max;
    }

    /** The number below which this fraction lies, to within a fine bin. */
    public double quantile(double fraction) {
        long below = 0;
        for (Map.Entry<Long, Long> bin : counts.entrySet()) {
            below += bin.getValue();
            if (below >= fraction * count) {
                return Math.max(min, Math.min(max, Math.scalb(bin.getKey() + 0.5, exponent)));
            }
        }
        return Double.NaN;
    }

    /** Few enough bins to draw. At least one number must have been counted. */
    public Histogram histogram() {
        int coarse = min == max ? Math.max(Math.getExponent(max) - 4, -10) : exponentFor(DRAWN_BINS);
        coarse = Math.max(coarse, exponent);
        TreeMap<Long, Long> bins = widened(coarse);
        long first = bins.firstKey();
        long[] drawn = new long[(int) (bins.lastKey() - first + 1)];
        bins.forEach((index, number) -> drawn[(int) (index - first)] = number);
        return new Histogram(Math.scalb((double) first, coarse), Math.scalb(1.0, coarse), drawn);
    }

    private int exponentFor(int bins) {
        int byRange = Math.getExponent(max / bins - min / bins) + 1;
        return Math.max(byRange, Math.getExponent(Math.max(-min, max)) + RESOLUTION);
    }

    private TreeMap<Long, Long> widened(int wider) {
        int shift = Math.min(wider - exponent, Long.SIZE - 1);
        TreeMap<Long, Long> merged = new TreeMap<>();
        counts.forEach((index, number) -> merged.merge(index >> shift, number, Long::sum));
        return merged;
    }
}

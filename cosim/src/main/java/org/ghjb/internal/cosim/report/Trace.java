package org.ghjb.internal.cosim.report;

import java.util.ArrayList;
import java.util.List;

/**
 * Thins a stream of rows to a bounded number of points and keeps every channel's extremes. Rows fall into buckets of
 * equal length, which doubles whenever they run out. A bucket gives two points, at its first and last times: each
 * channel's least and greatest values, in the order in which they came. So a short run is kept whole, and an extreme of
 * a long one moves by less than a bucket. NaN counts as the least value, so that it is never lost.
 */
final class Trace {
    static final int MAX_BUCKETS = 1024;

    private final List<Bucket> buckets = new ArrayList<>();
    private long rowsPerBucket = 2;
    private long rows;

    void add(double time, double[] row) {
        if (rows == rowsPerBucket * MAX_BUCKETS) {
            halve();
        }
        if (rows++ % rowsPerBucket == 0) {
            buckets.add(new Bucket(time, row));
        } else {
            buckets.get(buckets.size() - 1).add(time, row);
        }
    }

    long rows() {
        return rows;
    }

    boolean isThinned() {
        return rowsPerBucket > 2;
    }

    double[] times() {
        double[] times = new double[points()];
        for (int i = 0; i < times.length; i++) {
            Bucket bucket = buckets.get(i / 2);
            times[i] = i % 2 == 0 ? bucket.start : bucket.end;
        }
        return times;
    }

    double[] channel(int channel) {
        double[] values = new double[points()];
        for (int i = 0; i < values.length; i++) {
            Bucket bucket = buckets.get(i / 2);
            values[i] = (i % 2 == 0 ? bucket.earlier : bucket.later)[channel];
        }
        return values;
    }

    private int points() {
        return 2 * buckets.size() - (rows % rowsPerBucket == 1 ? 1 : 0);
    }

    private void halve() {
        for (int i = 0; i < MAX_BUCKETS / 2; i++) {
            Bucket merged = buckets.get(2 * i);
            Bucket next = buckets.get(2 * i + 1);
            merged.add(next.start, next.earlier);
            merged.add(next.end, next.later);
            buckets.set(i, merged);
        }
        buckets.subList(MAX_BUCKETS / 2, MAX_BUCKETS).clear();
        rowsPerBucket *= 2;
    }

    /** Each channel's two extremes over a stretch of time. */
    private static final class Bucket {
        private final double start;
        private final double[] earlier;
        private final double[] later;
        private double end;

        Bucket(double time, double[] row) {
            start = time;
            end = time;
            earlier = row.clone();
            later = row.clone();
        }

        void add(double time, double[] row) {
            end = time;
            for (int i = 0; i < row.length; i++) {
                double first = rank(earlier[i]);
                double second = rank(later[i]);
                double value = rank(row[i]);
                boolean isLow = value < Math.min(first, second);
                if (isLow || value > Math.max(first, second)) {
                    if (isLow == second > first) {
                        earlier[i] = later[i];
                    }
                    later[i] = row[i];
                }
            }
        }

        private static double rank(double value) {
            return Double.isNaN(value) ? Double.NEGATIVE_INFINITY : value;
        }
    }
}

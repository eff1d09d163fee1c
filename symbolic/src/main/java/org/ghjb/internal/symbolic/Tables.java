package org.ghjb.internal.symbolic;

/**
 * The arithmetic on tables, which generated code calls. The twin of the resources {@code table_*.c}. A table is an array,
 * a start and a length, so that nothing is allocated. The values go by rows, one row for each point of x.
 */
public final class Tables {
    private Tables() {}

    /** The last point that is not above x, or else the first. */
    public static int search(double x, double[] points, int from, int length) {
        int low = 0;
        int high = length;
        while (high - low > 1) {
            int middle = (low + high) / 2;
            if (points[from + middle] <= x) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** The line from (x0, a) to (x1, b), or for order 1 its slope. It is level outside, and exact at both ends. */
    private static double blend(double x, double order, double x0, double x1, double a, double b) {
        if (Double.isNaN(x)) {
            return x;
        }
        if (order != 0) {
            return x < x0 || x > x1 || x0 == x1 ? 0 : (b - a) / (x1 - x0);
        }
        return x <= x0 ? a : x >= x1 ? b : a + (x - x0) / (x1 - x0) * (b - a);
    }

    /** Linear interpolation, differentiated once by each coordinate whose order is 1. At a point the slope is the next piece's. */
    public static double interpolate(
            double x,
            double y,
            double xOrder,
            double yOrder,
            double[] xs,
            int xFrom,
            int rows,
            double[] ys,
            int yFrom,
            int columns,
            double[] z,
            int zFrom,
            int size) {
        int i = search(x, xs, xFrom, rows - 1);
        int j = search(y, ys, yFrom, columns - 1);
        int down = rows > 1 ? 1 : 0;
        int across = columns > 1 ? 1 : 0;
        int first = zFrom + i * columns + j;
        int second = first + down * columns;
        double a = blend(y, yOrder, ys[yFrom + j], ys[yFrom + j + across], z[first], z[first + across]);
        double b = blend(y, yOrder, ys[yFrom + j], ys[yFrom + j + across], z[second], z[second + across]);
        return blend(x, xOrder, xs[xFrom + i], xs[xFrom + i + down], a, b);
    }

    /** The most of sign times {@link #interpolate} over a box. That is at a corner, or where points of the table cut the box. */
    public static double most(
            double sign,
            double xLow,
            double xHigh,
            double yLow,
            double yHigh,
            double xOrder,
            double yOrder,
            double[] xs,
            int xFrom,
            int rows,
            double[] ys,
            int yFrom,
            int columns,
            double[] z,
            int zFrom,
            int size) {
        int firstRow = search(xLow, xs, xFrom, rows) - 1;
        int lastRow = search(xHigh, xs, xFrom, rows) + 1;
        int firstColumn = search(yLow, ys, yFrom, columns) - 1;
        int lastColumn = search(yHigh, ys, yFrom, columns) + 1;
        double most = xLow <= xHigh && yLow <= yHigh ? Double.NEGATIVE_INFINITY : Double.NaN;
        for (int i = firstRow; i <= lastRow; i++) {
            double x = i == firstRow ? xLow : i == lastRow ? xHigh : Math.min(Math.max(xs[xFrom + i], xLow), xHigh);
            for (int j = firstColumn; j <= lastColumn; j++) {
                double y = j == firstColumn
                        ? yLow
                        : j == lastColumn ? yHigh : Math.min(Math.max(ys[yFrom + j], yLow), yHigh);
                most = Math.max(
                        most,
                        sign * interpolate(x, y, xOrder, yOrder, xs, xFrom, rows, ys, yFrom, columns, z, zFrom, size));
            }
        }
        return most;
    }

    /** 0 if the points increase, and else NaN. */
    public static double increasing(double[] points, int from, int length) {
        for (int i = 1; i < length; i++) {
            if (!(points[from + i] > points[from + i - 1])) {
                return Double.NaN;
            }
        }
        return 0;
    }

    static double interpolate(double[] v, Slot[] at) {
        return interpolate(
                at[0].number(v),
                at[1].number(v),
                at[2].number(v),
                at[3].number(v),
                at[4].array(v),
                at[4].from(),
                at[4].length(),
                at[5].array(v),
                at[5].from(),
                at[5].length(),
                at[6].array(v),
                at[6].from(),
                at[6].length());
    }

    static double most(double[] v, Slot[] at) {
        return most(
                at[0].number(v),
                at[1].number(v),
                at[2].number(v),
                at[3].number(v),
                at[4].number(v),
                at[5].number(v),
                at[6].number(v),
                at[7].array(v),
                at[7].from(),
                at[7].length(),
                at[8].array(v),
                at[8].from(),
                at[8].length(),
                at[9].array(v),
                at[9].from(),
                at[9].length());
    }

    static double increasing(double[] v, Slot[] at) {
        return increasing(at[0].array(v), at[0].from(), at[0].length());
    }
}

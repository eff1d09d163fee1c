package org.ghjb.internal.plants;

/** Small operations on stretches of arrays, for code that must not allocate. The twin of {@code vectors.h}. */
public final class Vectors {
    private Vectors() {}

    public static boolean isFinite(double[] a, int from, int length) {
        for (int i = 0; i < length; i++) {
            if (!Double.isFinite(a[from + i])) {
                return false;
            }
        }
        return true;
    }

    /** Fills {@code target} from the start of {@code source}. */
    public static void copy(double[] source, double[] target) {
        System.arraycopy(source, 0, target, 0, target.length);
    }

    public static double dot(double[] a, int aFrom, double[] b, int bFrom, int length) {
        double sum = 0;
        for (int i = 0; i < length; i++) {
            sum += a[aFrom + i] * b[bFrom + i];
        }
        return sum;
    }

    /** Adds a multiple of the source to the target. The two stretches do not overlap. */
    public static void addMultiple(double factor, double[] source, int from, double[] target, int to, int length) {
        for (int i = 0; i < length; i++) {
            target[to + i] += factor * source[from + i];
        }
    }

    /** The value moved into [low, high]. NaN counts as zero. */
    public static double clamp(double value, double low, double high) {
        double number = Double.isNaN(value) ? 0 : value;
        double raised = number < low ? low : number;
        return raised > high ? high : raised;
    }
}

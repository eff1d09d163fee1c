package org.ghjb.internal.symbolic;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * A matrix of expressions, stored by rows. A vector is one column and a scalar is 1×1. Shapes that do not fit are a
 * programming error here: the parser checks what users write.
 */
public record Matrix(int rows, int columns, List<Expr> entries) {
    /** The largest size that {@link #inverse} takes; its cost doubles with each row. */
    public static final int LARGEST_INVERSE = 10;

    /** The entry at a position, counted from zero. */
    public interface Entry {
        Expr at(int row, int column);
    }

    public Matrix {
        entries = List.copyOf(entries);
        require(entries.size() == rows * columns, entries.size() + " entries for " + rows + "x" + columns);
    }

    public static Matrix of(int rows, int columns, Entry entry) {
        List<Expr> entries = new ArrayList<>();
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                entries.add(entry.at(i, j));
            }
        }
        return new Matrix(rows, columns, entries);
    }

    public static Matrix scalar(Expr value) {
        return vector(List.of(value));
    }

    public static Matrix vector(List<Expr> entries) {
        return new Matrix(entries.size(), 1, entries);
    }

    public static Matrix diagonal(List<Expr> entries) {
        return of(entries.size(), entries.size(), (i, j) -> i == j ? entries.get(i) : Expr.ZERO);
    }

    public static Expr dot(List<Expr> a, List<Expr> b) {
        require(a.size() == b.size(), "dot product of lengths " + a.size() + " and " + b.size());
        return Expr.sum(IntStream.range(0, a.size())
                .filter(i -> !a.get(i).isZero() && !b.get(i).isZero())
                .mapToObj(i -> a.get(i).times(b.get(i)))
                .toList());
    }

    private static void require(boolean condition, String message) {
        if (!condition) {
            throw new IllegalArgumentException(message);
        }
    }

    public Expr get(int row, int column) {
        return entries.get(row * columns + column);
    }

    public List<Expr> row(int row) {
        return entries.subList(row * columns, (row + 1) * columns);
    }

    public List<Expr> column(int column) {
        return IntStream.range(0, rows).mapToObj(i -> get(i, column)).toList();
    }

    public boolean isScalar() {
        return entries.size() == 1;
    }

    public String shape() {
        return rows + "x" + columns;
    }

    public Matrix map(UnaryOperator<Expr> function) {
        return new Matrix(rows, columns, entries.stream().map(function).toList());
    }

    /** Combines two matrices of one shape entry by entry. */
    public Matrix zip(Matrix other, BinaryOperator<Expr> function) {
        require(rows == other.rows && columns == other.columns, "got " + other.shape() + ", expected " + shape());
        return of(rows, columns, (i, j) -> function.apply(get(i, j), other.get(i, j)));
    }

    public Matrix transpose() {
        return of(columns, rows, (i, j) -> get(j, i));
    }

    public Matrix times(Matrix other) {
        require(columns == other.rows, "product of " + shape() + " and " + other.shape());
        Matrix transposed = other.transpose();
        return of(rows, other.columns, (i, j) -> dot(row(i), transposed.row(j)));
    }

    public List<Expr> times(List<Expr> vector) {
        return times(vector(vector)).entries;
    }

    /** The scalar vᵀMv. */
    public Expr quadraticForm(List<Expr> vector) {
        return dot(vector, times(vector));
    }

    /** The inverse by cofactors, which needs no pivot and so holds for every value at which the inverse exists. */
    public Matrix inverse() {
        require(rows == columns && rows <= LARGEST_INVERSE, "inverse of " + shape());
        int all = (1 << rows) - 1;
        Expr[][] minors = new Expr[rows][];
        for (int skipped = 0; skipped < rows; skipped++) {
            minors[skipped] = minorsWithout(skipped);
        }
        Matrix adjugate = of(rows, rows, (i, j) -> minors[j][all & ~(1 << i)].times((i + j) % 2 == 0 ? 1 : -1));
        Expr determinant = dot(row(0), adjugate.column(0));
        return adjugate.map(cofactor -> cofactor.divide(determinant));
    }

    /** For each set of k columns, as a bit mask, their determinant in the first k rows other than the skipped one. */
    private Expr[] minorsWithout(int skipped) {
        Expr[] minors = new Expr[(1 << rows) - 1];
        minors[0] = Expr.ONE;
        for (int mask = 1; mask < minors.length; mask++) {
            int last = Integer.bitCount(mask) - 1;
            int row = last < skipped ? last : last + 1;
            Expr sum = Expr.ZERO;
            int sign = 1;
            for (int j = columns - 1; j >= 0; j--) {
                if ((mask >> j & 1) != 0) {
                    sum = sum.plus(get(row, j).times(minors[mask & ~(1 << j)]).times(sign));
                    sign = -sign;
                }
            }
            minors[mask] = sum;
        }
        return minors;
    }
}

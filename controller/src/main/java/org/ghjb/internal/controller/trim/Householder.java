package org.ghjb.internal.controller.trim;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Matrix;
import org.ghjb.internal.symbolic.Op;

/** Linear least squares as formulas. Reflections need no choice of pivots, so the result holds wherever the rank is full. */
final class Householder {
    private Householder() {}

    /** The z that makes |A z − b| least. */
    static List<Expr> solve(Matrix a, List<Expr> b) {
        int n = a.columns();
        List<List<Expr>> rest = new ArrayList<>();
        for (int i = 0; i < a.rows(); i++) {
            rest.add(new ArrayList<>(a.row(i)));
            rest.get(i).add(b.get(i));
        }
        List<List<Expr>> triangle = new ArrayList<>();
        for (int k = 0; k < n; k++) {
            int column = k;
            List<List<Expr>> touched =
                    rest.stream().filter(row -> !row.get(column).isZero()).toList();
            if (touched.size() > 1) {
                reflect(touched, k);
            }
            triangle.add(touched.isEmpty() ? rest.get(0) : touched.get(0));
            rest.remove(triangle.get(k));
        }
        Expr[] z = new Expr[n];
        for (int k = n - 1; k >= 0; k--) {
            List<Expr> row = triangle.get(k);
            Expr later = Expr.sum(IntStream.range(k + 1, n)
                    .mapToObj(j -> row.get(j).times(z[j]))
                    .toList());
            z[k] = row.get(n).minus(later).divide(row.get(k));
        }
        return List.of(z);
    }

    /** Gathers a column into the first of the rows. */
    private static void reflect(List<List<Expr>> rows, int column) {
        List<Expr> v = new ArrayList<>(rows.stream().map(row -> row.get(column)).toList());
        Expr length = Matrix.dot(v, v).apply(Op.SQRT);
        Expr signed = Expr.of(Op.IF, v.get(0), length, length.negate());
        v.set(0, v.get(0).plus(signed));
        Expr half = signed.times(v.get(0));
        for (int j = column + 1; j < rows.get(0).size(); j++) {
            int other = j;
            Expr share = Matrix.dot(v, rows.stream().map(row -> row.get(other)).toList())
                    .divide(half);
            for (int i = 0; i < v.size(); i++) {
                rows.get(i).set(j, rows.get(i).get(j).minus(share.times(v.get(i))));
            }
        }
        rows.get(0).set(column, signed.negate());
    }
}

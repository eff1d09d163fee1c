package org.ghjb.internal.symbolic.parse;

import java.util.ArrayList;
import java.util.List;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Matrix;
import org.ghjb.internal.symbolic.Op;

/** Comparisons, joined by {@code and} and {@code or}. */
sealed interface Condition {
    /** As a requirement: what must each be non-negative. A comparison of vectors holds if it does for every element. */
    List<Expr> margins();

    /** As the condition of an {@code if}, element by element. */
    Matrix choose(Operations operations, Token at, Matrix yes, Matrix no);

    /** The margin is the larger side minus the smaller. Only an {@code if} tells a strict one from the other. */
    record Comparison(Matrix margin, boolean strict) implements Condition {
        @Override
        public List<Expr> margins() {
            return margin.entries();
        }

        @Override
        public Matrix choose(Operations operations, Token at, Matrix yes, Matrix no) {
            return strict
                    ? operations.each(at, Op.IF, margin.map(Comparison::opposite), no, yes)
                    : operations.each(at, Op.IF, margin, yes, no);
        }

        private static Expr opposite(Expr margin) {
            return margin.op() == Op.SUBTRACT ? margin.right().minus(margin.left()) : margin.negate();
        }
    }

    /** Joined by {@code and}. */
    record AllOf(List<Condition> parts) implements Condition {
        @Override
        public List<Expr> margins() {
            List<Expr> margins = new ArrayList<>();
            parts.forEach(part -> margins.addAll(part.margins()));
            return margins;
        }

        @Override
        public Matrix choose(Operations operations, Token at, Matrix yes, Matrix no) {
            Matrix value = yes;
            for (int i = parts.size() - 1; i >= 0; i--) {
                value = parts.get(i).choose(operations, at, value, no);
            }
            return value;
        }
    }

    /** Joined by {@code or}. */
    record AnyOf(List<Condition> parts) implements Condition {
        @Override
        public List<Expr> margins() {
            return List.of(extreme(
                    Op.MAX,
                    parts.stream().map(part -> extreme(Op.MIN, part.margins())).toList()));
        }

        @Override
        public Matrix choose(Operations operations, Token at, Matrix yes, Matrix no) {
            Matrix value = no;
            for (int i = parts.size() - 1; i >= 0; i--) {
                value = parts.get(i).choose(operations, at, yes, value);
            }
            return value;
        }

        private static Expr extreme(Op op, List<Expr> margins) {
            return margins.stream().reduce((a, b) -> Expr.of(op, a, b)).orElseThrow();
        }
    }
}

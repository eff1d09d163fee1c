package org.ghjb.internal.symbolic;

import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;

/**
 * An immutable scalar node of the expression graph. Nodes are interned, so equal expressions are one object and a
 * sub-expression is shared wherever it occurs. Construction folds constants and drops neutral elements. It does not
 * expand or reassociate, so an expression can be zero everywhere without being {@link #isZero}.
 */
public final class Expr {
    private static final Map<Expr, WeakReference<Expr>> INTERNED = new WeakHashMap<>();
    private static final int LARGEST_EXPANDED_POWER = 1024;

    public static final Expr ZERO = constant(0);
    public static final Expr ONE = constant(1);

    private final Op op;
    private final Expr left;
    private final Expr right;
    private final double value;
    private final String name;
    private final int depth;

    /** Depends on the structure alone, so that operand order, and with it generated code, is reproducible. */
    private final long hash;

    private Expr(Op op, Expr left, Expr right, double value, String name) {
        this.op = op;
        this.left = left;
        this.right = right;
        this.value = value;
        this.name = name;
        depth = left == null ? 0 : 1 + Math.max(left.depth, right == null ? 0 : right.depth);
        long h = mix(op.ordinal() + 1L, Double.doubleToLongBits(value));
        for (int i = 0; i < name.length(); i++) {
            h = mix(h, name.charAt(i));
        }
        hash = mix(mix(h, left == null ? 0 : left.hash), right == null ? 0 : right.hash);
    }

    private static long mix(long seed, long item) {
        long h = (Long.rotateLeft(seed, 23) + item) * 0x9E3779B97F4A7C15L;
        return h ^ (h >>> 29);
    }

    private static Expr intern(Expr candidate) {
        synchronized (INTERNED) {
            WeakReference<Expr> reference = INTERNED.get(candidate);
            Expr known = reference == null ? null : reference.get();
            if (known != null) {
                return known;
            }
            INTERNED.put(candidate, new WeakReference<>(candidate));
            return candidate;
        }
    }

    private static Expr node(Op op, Expr left, Expr right) {
        if (left.isConstant() && (right == null || right.isConstant())) {
            return constant(op.apply(left.value, right == null ? 0 : right.value));
        }
        if (op.commutes() && !left.isConstant() && (right.isConstant() || right.hash < left.hash)) {
            return intern(new Expr(op, right, left, 0, ""));
        }
        return intern(new Expr(op, left, right, 0, ""));
    }

    public static Expr constant(double value) {
        return intern(new Expr(Op.CONSTANT, null, null, value + 0.0, "")); // adding zero turns -0.0 into 0.0
    }

    public static Expr variable(String name) {
        return intern(new Expr(Op.VARIABLE, null, null, 0, name));
    }

    /** The node for any operation; {@code right} is null where it has one operand. */
    public static Expr of(Op op, Expr left, Expr right) {
        return switch (op) {
            case NEGATE -> left.negate();
            case ADD -> left.plus(right);
            case SUBTRACT -> left.minus(right);
            case MULTIPLY -> left.times(right);
            case DIVIDE -> left.divide(right);
            case POW -> left.pow(right);
            default -> node(op, left, right);
        };
    }

    /** The sum, added in pairs so that the graph stays shallow. */
    public static Expr sum(List<Expr> terms) {
        int n = terms.size();
        if (n <= 1) {
            return n == 0 ? ZERO : terms.get(0);
        }
        return sum(terms.subList(0, n / 2)).plus(sum(terms.subList(n / 2, n)));
    }

    public Op op() {
        return op;
    }

    /** The first operand, or null for a leaf. */
    public Expr left() {
        return left;
    }

    /** The second operand, or null. */
    public Expr right() {
        return right;
    }

    /** A constant's value. */
    public double value() {
        return value;
    }

    /** A variable's name. */
    public String name() {
        return name;
    }

    /** The longest chain of operations from a leaf to here. */
    int depth() {
        return depth;
    }

    public boolean isConstant() {
        return op == Op.CONSTANT;
    }

    public boolean isZero() {
        return is(0);
    }

    private boolean is(double number) {
        return isConstant() && value == number;
    }

    public Expr negate() {
        return op == Op.NEGATE ? left : node(Op.NEGATE, this, null);
    }

    public Expr plus(Expr other) {
        if (isZero() || other.isZero()) {
            return isZero() ? other : this;
        }
        if (other.op == Op.NEGATE) {
            return minus(other.left);
        }
        return op == Op.NEGATE ? other.minus(left) : node(Op.ADD, this, other);
    }

    public Expr minus(Expr other) {
        if (isZero() || other.isZero()) {
            return isZero() ? other.negate() : this;
        }
        if (this == other && !isConstant()) {
            return ZERO;
        }
        return other.op == Op.NEGATE ? plus(other.left) : node(Op.SUBTRACT, this, other);
    }

    public Expr times(double factor) {
        return times(constant(factor));
    }

    public Expr times(Expr other) {
        if (other.isConstant()) {
            return isConstant() ? node(Op.MULTIPLY, this, other) : other.times(this);
        }
        if (isZero()) {
            return ZERO;
        }
        if (is(1) || is(-1)) {
            return is(1) ? other : other.negate();
        }
        if (op == Op.NEGATE) {
            return left.times(other).negate();
        }
        return other.op == Op.NEGATE ? times(other.left).negate() : node(Op.MULTIPLY, this, other);
    }

    public Expr divide(Expr other) {
        if (isZero() && !other.isConstant()) {
            return ZERO;
        }
        boolean exactReciprocal =
                other.isConstant() && Math.abs(other.value) == Math.scalb(1.0, Math.getExponent(other.value));
        return exactReciprocal ? times(1 / other.value) : node(Op.DIVIDE, this, other);
    }

    /** The power. A whole exponent becomes multiplications, so a polynomial has no {@link Op#POW} node. */
    public Expr pow(Expr exponent) {
        double e = exponent.value;
        if (exponent.isConstant() && !isConstant() && e == Math.rint(e) && Math.abs(e) <= LARGEST_EXPANDED_POWER) {
            return pow((int) e);
        }
        return exponent.is(0.5) ? apply(Op.SQRT) : node(Op.POW, this, exponent);
    }

    public Expr pow(int exponent) {
        if (exponent <= 0) {
            return exponent == 0 ? ONE : ONE.divide(pow(-exponent));
        }
        Expr half = pow(exponent / 2);
        return exponent % 2 == 0 ? half.times(half) : half.times(half).times(this);
    }

    /** A function of one operand, applied to this. */
    public Expr apply(Op function) {
        return of(function, this, null);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Expr e
                && op == e.op
                && left == e.left
                && right == e.right
                && Double.compare(value, e.value) == 0
                && Objects.equals(name, e.name);
    }

    @Override
    public int hashCode() {
        return Long.hashCode(hash);
    }

    /** The expression in the language of problem files, cut short with an ellipsis where it is very long. */
    @Override
    public String toString() {
        return Infix.of(this);
    }
}

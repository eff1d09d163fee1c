package org.ghjb.internal.symbolic;

import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;

/**
 * An immutable scalar node of the expression graph. Nodes are interned, so equal expressions are one object and a
 * sub-expression is shared wherever it occurs. Construction folds constants and drops neutral elements. It does not
 * expand or reassociate, so an expression can be zero everywhere without being {@link #isZero}.
 */
public final class Expr {
    private static final Map<Expr, WeakReference<Expr>> INTERNED = new WeakHashMap<>();
    private static final int LARGEST_EXPANDED_POWER = 1024;
    private static final double[] NO_NUMBERS = {};

    public static final Expr ZERO = constant(0);
    public static final Expr ONE = constant(1);

    private final Op op;
    private final List<Expr> operands;
    private final Expr left;
    private final Expr right;

    /** A constant's value, or those of a table of constants. */
    private final double[] numbers;

    private final String name;
    private final int depth;

    /** Depends on the structure alone, so that operand order, and with it generated code, is reproducible. */
    private final long hash;

    private Expr(Op op, List<Expr> operands, double[] numbers, String name) {
        this.op = op;
        this.operands = operands;
        this.numbers = numbers;
        this.name = name;
        left = operands.isEmpty() ? null : operands.get(0);
        right = operands.size() < 2 ? null : operands.get(1);
        long h = op.name().hashCode();
        for (double number : numbers) {
            h = mix(h, Double.doubleToLongBits(number));
        }
        for (int i = 0; i < name.length(); i++) {
            h = mix(h, name.charAt(i));
        }
        int deepest = -1;
        for (Expr operand : operands) {
            h = mix(h, operand.hash);
            deepest = Math.max(deepest, operand.depth);
        }
        hash = h;
        depth = deepest + 1;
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
            return constant(op.apply(left.value(), right == null ? 0 : right.value()));
        }
        if (op.commutes() && !left.isConstant() && (right.isConstant() || right.hash < left.hash)) {
            return intern(new Expr(op, List.of(right, left), NO_NUMBERS, ""));
        }
        return intern(new Expr(op, right == null ? List.of(left) : List.of(left, right), NO_NUMBERS, ""));
    }

    private static Expr general(Op op, List<Expr> operands) {
        if (operands.stream().allMatch(Expr::isFixed)) {
            return constant(op.apply(null, operands.stream().map(Expr::slot).toArray(Slot[]::new)));
        }
        return intern(new Expr(op, List.copyOf(operands), NO_NUMBERS, ""));
    }

    private static Expr choice(Expr margin, Expr a, Expr b) {
        if (margin.isConstant()) {
            return margin.value() >= 0 ? a : margin.value() < 0 ? b : margin;
        }
        return a == b ? a : general(Op.IF, List.of(margin, a, b));
    }

    public static Expr constant(double value) {
        // Adding zero turns -0.0 into 0.0.
        return intern(new Expr(Op.CONSTANT, List.of(), new double[] {value + 0.0}, ""));
    }

    public static Expr variable(String name) {
        return intern(new Expr(Op.VARIABLE, List.of(), NO_NUMBERS, name));
    }

    /** A table is no number: it can only be an operand where an {@link Op} asks for one. */
    public static Expr table(List<Expr> entries) {
        if (entries.stream().allMatch(Expr::isConstant)) {
            double[] numbers = entries.stream().mapToDouble(Expr::value).toArray();
            return intern(new Expr(Op.TABLE, List.of(), numbers, ""));
        }
        return intern(new Expr(Op.TABLE, List.copyOf(entries), NO_NUMBERS, ""));
    }

    /** The node for any operation. Operands past its arity are ignored. */
    public static Expr of(Op op, Expr... operands) {
        return of(op, Arrays.asList(operands));
    }

    public static Expr of(Op op, List<Expr> operands) {
        Expr a = operands.get(0);
        Expr b = op.arity() < 2 ? null : operands.get(1);
        return switch (op) {
            case NEGATE -> a.negate();
            case ADD -> a.plus(b);
            case SUBTRACT -> a.minus(b);
            case MULTIPLY -> a.times(b);
            case DIVIDE -> a.divide(b);
            case POW -> a.pow(b);
            case IF -> choice(a, b, operands.get(2));
            case TABLE -> table(operands);
            default -> op.isPlain() ? node(op, a, b) : general(op, operands);
        };
    }

    /** The same operation on other operands. A leaf stays as it is. */
    public Expr with(List<Expr> others) {
        return operands.equals(others) ? this : of(op, others);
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

    /** None for a leaf. */
    public List<Expr> operands() {
        return operands;
    }

    public Expr operand(int position) {
        return operands.get(position);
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
        return isConstant() ? numbers[0] : 0;
    }

    /** The length of a table. */
    public int size() {
        return operands.size() + numbers.length;
    }

    /** The entries of a table. */
    public List<Expr> entries() {
        return isFixed() ? Arrays.stream(numbers).mapToObj(Expr::constant).toList() : operands;
    }

    /** Whether it is a constant, or a table of constants. */
    public boolean isFixed() {
        return numbers.length > 0;
    }

    /** The numbers of what {@link #isFixed}. They are not to be changed. */
    public Slot slot() {
        return Slot.of(numbers);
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
        return isConstant() && numbers[0] == number;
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
                other.isConstant() && Math.abs(other.value()) == Math.scalb(1.0, Math.getExponent(other.value()));
        return exactReciprocal ? times(1 / other.value()) : node(Op.DIVIDE, this, other);
    }

    /** The power. A whole exponent becomes multiplications, so a polynomial has no {@link Op#POW} node. */
    public Expr pow(Expr exponent) {
        double e = exponent.value();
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
        return of(function, this);
    }

    @Override
    public boolean equals(Object other) {
        if (!(other instanceof Expr e) || hash != e.hash || op != e.op || operands.size() != e.operands.size()) {
            return false;
        }
        for (int i = 0; this != e && i < operands.size(); i++) {
            if (operands.get(i) != e.operands.get(i)) {
                return false;
            }
        }
        return Arrays.equals(numbers, e.numbers) && name.equals(e.name);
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

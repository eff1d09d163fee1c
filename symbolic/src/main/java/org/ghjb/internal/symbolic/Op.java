package org.ghjb.internal.symbolic;

import static org.ghjb.internal.symbolic.Expr.ONE;
import static org.ghjb.internal.symbolic.Expr.ZERO;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * The kinds of node in an expression graph. Each is defined here and nowhere else: its value, its derivatives, its bounds, its code
 * in Java and C, and where it is not smooth. NaN always propagates, except from the branch that an {@link #IF} passes over.
 */
public enum Op {
    CONSTANT(Rule.leaf()),
    VARIABLE(Rule.leaf()),

    /** Numbers in a row, which only the operations on tables read. One of constants has no operands: it holds them. */
    TABLE(Rule.leaf().bounds(Bounds::table)),

    NEGATE(Rule.operator("-", 1, (a, b) -> -a).slopes(e -> ONE.negate()).bounds(Bounds::linear)),
    ADD(Rule.operator("+", 2, (a, b) -> a + b).slopes(e -> ONE, e -> ONE).bounds(Bounds::linear)),
    SUBTRACT(Rule.operator("-", 2, (a, b) -> a - b)
            .slopes(e -> ONE, e -> ONE.negate())
            .bounds(Bounds::linear)),
    MULTIPLY(Rule.operator("*", 2, (a, b) -> a * b)
            .slopes(Expr::right, Expr::left)
            .bounds(Bounds::product)),
    DIVIDE(Rule.operator("/", 2, (a, b) -> a / b)
            .slopes(
                    e -> ONE.divide(e.right()),
                    e -> e.times(ONE.divide(e.right())).negate())
            .bounds(Bounds::quotient)),
    POW(Rule.binary(Math::pow)
            .slopes(e -> e.right().times(e.left().pow(e.right().minus(ONE))), e -> e.times(log(e.left())))
            .bounds(Bounds::power)),
    SQRT(Rule.unary(Math::sqrt).slopes(Op::rootSlope).bounds(Bounds::rising)),
    EXP(Rule.unary(Math::exp).slopes(e -> e).bounds(Bounds::rising)),
    LOG(Rule.unary(Math::log).slopes(e -> ONE.divide(e.left())).bounds(Bounds::rising)),
    SIN(Rule.unary(Math::sin).slopes(e -> cos(e.left())).bounds(Bounds::wave)),
    COS(Rule.unary(Math::cos).slopes(e -> e.left().apply(Op.SIN).negate()).bounds(Bounds::wave)),
    TAN(Rule.unary(Math::tan).slopes(e -> ONE.plus(e.pow(2))).bounds(Bounds::tangent)),
    ASIN(Rule.unary(Math::asin).slopes(e -> arcSineSlope(e.left())).bounds(Bounds::rising)),
    ACOS(Rule.unary(Math::acos).slopes(e -> arcSineSlope(e.left()).negate()).bounds(Bounds::falling)),
    ATAN(Rule.unary(Math::atan)
            .slopes(e -> ONE.divide(ONE.plus(e.left().pow(2))))
            .bounds(Bounds::rising)),
    SINH(Rule.unary(Math::sinh).slopes(e -> cosh(e.left())).bounds(Bounds::rising)),
    COSH(Rule.unary(Math::cosh).slopes(e -> e.left().apply(Op.SINH)).bounds(Bounds::even)),
    TANH(Rule.unary(Math::tanh).slopes(e -> ONE.minus(e.pow(2))).bounds(Bounds::rising)),
    ATAN2(Rule.binary(Math::atan2)
            .slopes(
                    e -> e.right().divide(squaredRadius(e)),
                    e -> e.left().divide(squaredRadius(e)).negate())
            .jumpsAt(Expr::left)
            .bounds(Bounds::bearing)),
    ABS(Rule.unary(Math::abs)
            .slopes(e -> sign(e.left()))
            .code("Math.abs($0)", "fabs($0)")
            .kinksAt(Expr::left)
            .bounds(Bounds::even)),
    SIGN(Rule.unary(Math::signum)
            .slopes(e -> ZERO)
            .code("$0 > 0 ? 1.0 : $0 < 0 ? -1.0 : $0")
            .jumpsAt(Expr::left)
            .bounds(Bounds::rising)),

    /** C's fmin and fmax would hide a NaN. */
    MIN(Rule.binary(Math::min)
            .slopes(e -> exceeds(e.right(), e.left()), e -> exceeds(e.left(), e.right()))
            .code("$1 >= $0 ? $0 : $1 < $0 ? $1 : NAN")
            .kinksAt(e -> e.left().minus(e.right()))
            .bounds(Bounds::rising)),
    MAX(Rule.binary(Math::max)
            .slopes(e -> exceeds(e.left(), e.right()), e -> exceeds(e.right(), e.left()))
            .code("$1 <= $0 ? $0 : $1 > $0 ? $1 : NAN")
            .kinksAt(e -> e.left().minus(e.right()))
            .bounds(Bounds::rising)),

    /** The same angle in [−π, π]. */
    WRAP(Rule.unary(a -> a - 2 * Math.PI * Math.rint(a / (2 * Math.PI)))
            .slopes(e -> ONE)
            .code("$0 - 6.283185307179586 * Math.rint($0 / 6.283185307179586)")
            .jumpsAt(e -> e.left().times(0.5).apply(Op.COS))
            .bounds(Bounds::wrapped)),

    /** The second operand where the first is at least 0, and the third where it is less. */
    IF(Rule.general(3, (v, at) -> choose(at[0].number(v), at[1].number(v), at[2].number(v)))
            .share((e, i, change) -> e.with(List.of(e.left(), i == 1 ? change : ZERO, i == 2 ? change : ZERO)))
            .code("$0 >= 0 ? $1 : $0 < 0 ? $2 : NAN")
            .jumpsAt(Expr::left)
            .bounds(Bounds::choice)),

    /** A table's value or slope at a point; see {@link Interpolation}. */
    INTERP(Rule.general(7, Tables::interpolate)
            .share(Interpolation::share)
            .code("table_interpolate($0, $1, $2, $3, $4, $5, $6)")
            .needs("table_interpolate.c")
            .switches(Interpolation::switches)
            .bounds(Interpolation::bounds)),

    /** The most that an {@link #INTERP}, times a sign, is over a box. Only an {@link Interval} has it, and only in Java. */
    INTERP_MOST(Rule.general(10, Tables::most).code("table_most($0, $1, $2, $3, $4, $5, $6, $7, $8, $9)")),

    /** Its operand, taken for a constant by derivatives. Steps of Newton's method from it have a solution's derivatives. */
    FROZEN(Rule.general(1, (v, at) -> at[0].number(v))
            .slopes(e -> ZERO)
            .code("$0")
            .bounds(Bounds::rising)),

    /** 0 if the numbers of a table increase, and else NaN. */
    INCREASING(Rule.general(1, Tables::increasing)
            .slopes(e -> ZERO)
            .code("table_increasing($0)")
            .needs("table_increasing.c")
            .bounds(Bounds::check));

    /**
     * Where a node jumps, or only its slope does: at the zeros of a function, or if that is {@code counted}, at its whole
     * values.
     */
    public record Switch(Expr function, boolean counted, boolean jumps) {
        static Switch at(Expr function, boolean jumps) {
            return new Switch(function, false, jumps);
        }

        /** A number whose whole part stays the same while the node is smooth. */
        public Expr piece() {
            return counted ? function : exceeds(function, ZERO);
        }
    }

    private final Rule rule;

    Op(Rule rule) {
        this.rule = rule;
    }

    /** The function that is written with this name. */
    public static Optional<Op> function(String name) {
        return Arrays.stream(values())
                .filter(op -> op.isFunction() && op.label().equals(name))
                .findFirst();
    }

    /** The number of operands; 0 for a table, which has any number. */
    public int arity() {
        return rule.arity;
    }

    /** Whether it is a function of one or two numbers, such as {@code sin(x)}, which formulas call by its label. */
    public boolean isFunction() {
        return isPlain() && rule.symbol == null;
    }

    /** Whether its operands are one or two numbers, so that {@link #apply(double, double)} gives its value. */
    public boolean isPlain() {
        return rule.plain != null;
    }

    /** Whether it is a sum or a product, whose operands may be swapped. */
    public boolean commutes() {
        return this == ADD || this == MULTIPLY;
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** The sign of an operator, such as {@code +}, or null. */
    public String symbol() {
        return rule.symbol;
    }

    /** The value of a plain operation; one of one operand ignores {@code b}. */
    public double apply(double a, double b) {
        return rule.plain.applyAsDouble(a, b);
    }

    /** The value of any operation, for operands that are found in the slots. It allocates nothing. */
    public double apply(double[] registers, Slot[] operands) {
        return isPlain()
                ? apply(operands[0].number(registers), operands[operands.length - 1].number(registers))
                : rule.general.of(registers, operands);
    }

    /**
     * The code of what is no operator, in Java or else in C, where {@code $i} stands for an operand. A table operand is three
     * arguments: an array, where it starts there, and its length.
     */
    public String code(boolean java) {
        String code = rule.javaCode != null ? rule.javaCode : "Math." + label() + (arity() == 1 ? "($0)" : "($0, $1)");
        if (java) {
            return code.replace("NAN", "Double.NaN").replace("table_", Tables.class.getName() + ".");
        }
        return rule.cCode != null ? rule.cCode : code.replace("Math.", "");
    }

    /** The resource beside this class that its C needs, if any. */
    public Optional<String> needs() {
        return Optional.ofNullable(rule.needs);
    }

    /** What a change of one operand of the node adds to the node. */
    public Expr share(Expr node, int operand, Expr change) {
        return change.isZero() ? ZERO : rule.share.of(node, operand, change);
    }

    Interval bounds(Expr node, List<Interval> operands) {
        return rule.bounds.apply(node, operands);
    }

    List<Switch> switches(Expr node) {
        return rule.switches.apply(node);
    }

    private static double choose(double margin, double a, double b) {
        return margin >= 0 ? a : margin < 0 ? b : Double.NaN;
    }

    // The definitions above can name a later constant only through a method.

    private static Expr log(Expr a) {
        return a.apply(LOG);
    }

    private static Expr cos(Expr a) {
        return a.apply(COS);
    }

    private static Expr cosh(Expr a) {
        return a.apply(COSH);
    }

    private static Expr sign(Expr a) {
        return a.apply(SIGN);
    }

    /** The floor keeps it finite at zero, so that the slope of a norm there is 0 and not 0/0. */
    private static Expr rootSlope(Expr root) {
        return Expr.constant(0.5).divide(Expr.of(MAX, root, Expr.constant(1e-60)));
    }

    private static Expr arcSineSlope(Expr a) {
        return ONE.divide(ONE.minus(a.pow(2)).apply(SQRT));
    }

    private static Expr squaredRadius(Expr e) {
        return e.left().pow(2).plus(e.right().pow(2));
    }

    /** 1 where a > b, 0 where a < b, and a half where they are equal. */
    private static Expr exceeds(Expr a, Expr b) {
        return ONE.plus(sign(a.minus(b))).times(0.5);
    }
}

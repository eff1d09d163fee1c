package org.ghjb.internal.symbolic;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** The kinds of node in an expression graph, and what each computes. */
public enum Op {
    CONSTANT(0),
    VARIABLE(0),
    NEGATE(1),
    ADD(2),
    SUBTRACT(2),
    MULTIPLY(2),
    DIVIDE(2),
    POW(2),
    SQRT(1),
    EXP(1),
    LOG(1),
    SIN(1),
    COS(1),
    TAN(1),
    ASIN(1),
    ACOS(1),
    ATAN(1),
    SINH(1),
    COSH(1),
    TANH(1),
    ABS(1),
    SIGN(1),
    MIN(2),
    MAX(2),
    ATAN2(2);

    private final int arity;

    Op(int arity) {
        this.arity = arity;
    }

    /** The function that is written with this name. */
    public static Optional<Op> function(String name) {
        return Arrays.stream(values())
                .filter(op -> op.isFunction() && op.label().equals(name))
                .findFirst();
    }

    public int arity() {
        return arity;
    }

    /** Whether the node is written as a call, such as {@code sin(x)}. */
    public boolean isFunction() {
        return ordinal() >= POW.ordinal();
    }

    /** Whether it is a sum or a product, whose operands may be swapped. */
    public boolean commutes() {
        return this == ADD || this == MULTIPLY;
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** The operator of an infix node. */
    public String symbol() {
        return switch (this) {
            case ADD -> "+";
            case SUBTRACT -> "-";
            case MULTIPLY -> "*";
            case DIVIDE -> "/";
            default -> throw new IllegalStateException(this + " is not infix");
        };
    }

    /** The value for these operands; a function of one operand ignores {@code b}. NaN always propagates. */
    public double apply(double a, double b) {
        return switch (this) {
            case NEGATE -> -a;
            case ADD -> a + b;
            case SUBTRACT -> a - b;
            case MULTIPLY -> a * b;
            case DIVIDE -> a / b;
            case POW -> Math.pow(a, b);
            case SQRT -> Math.sqrt(a);
            case EXP -> Math.exp(a);
            case LOG -> Math.log(a);
            case SIN -> Math.sin(a);
            case COS -> Math.cos(a);
            case TAN -> Math.tan(a);
            case ASIN -> Math.asin(a);
            case ACOS -> Math.acos(a);
            case ATAN -> Math.atan(a);
            case SINH -> Math.sinh(a);
            case COSH -> Math.cosh(a);
            case TANH -> Math.tanh(a);
            case ABS -> Math.abs(a);
            case SIGN -> Math.signum(a);
            case MIN -> Math.min(a, b);
            case MAX -> Math.max(a, b);
            case ATAN2 -> Math.atan2(a, b);
            case CONSTANT, VARIABLE -> throw new IllegalStateException(this + " has no operands");
        };
    }
}

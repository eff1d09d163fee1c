package org.ghjb.internal.symbolic;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** The parts of an {@link Op}'s definition, which are put together one call at a time. */
final class Rule {
    /** The value of an operation whose operands are more than two, or tables. */
    interface General {
        double of(double[] registers, Slot[] operands);
    }

    /** What a change of one operand adds to a node. The change of a table is a table. */
    interface Share {
        Expr of(Expr node, int operand, Expr change);
    }

    final int arity;
    final DoubleBinaryOperator plain;
    final General general;
    final String symbol;
    Share share = (node, operand, change) -> {
        throw new IllegalStateException(node.op() + " has no derivative");
    };
    Function<Expr, List<Op.Switch>> switches = node -> List.of();
    BiFunction<Expr, List<Interval>, Interval> bounds = (node, operands) -> {
        throw new IllegalStateException(node.op() + " has no bounds");
    };
    String javaCode;
    String cCode;
    String needs;

    private Rule(int arity, DoubleBinaryOperator plain, General general, String symbol) {
        this.arity = arity;
        this.plain = plain;
        this.general = general;
        this.symbol = symbol;
    }

    static Rule leaf() {
        return new Rule(0, null, null, null);
    }

    static Rule operator(String symbol, int arity, DoubleBinaryOperator value) {
        return new Rule(arity, value, null, symbol);
    }

    static Rule unary(DoubleUnaryOperator value) {
        return new Rule(1, (a, b) -> value.applyAsDouble(a), null, null);
    }

    static Rule binary(DoubleBinaryOperator value) {
        return new Rule(2, value, null, null);
    }

    static Rule general(int arity, General value) {
        return new Rule(arity, null, value, null);
    }

    /** The derivative by the only operand, as a function of the node. */
    Rule slopes(UnaryOperator<Expr> slope) {
        return slopes(slope, slope);
    }

    /** The partial derivatives by the two operands. */
    Rule slopes(UnaryOperator<Expr> first, UnaryOperator<Expr> second) {
        return share((node, operand, change) -> change.times((operand == 0 ? first : second).apply(node)));
    }

    Rule share(Share rule) {
        share = rule;
        return this;
    }

    /** The code, unless it is a call of the function of that name. For C, {@code Math.} is left out. */
    Rule code(String both) {
        return code(both, null);
    }

    Rule code(String java, String c) {
        javaCode = java;
        cCode = c;
        return this;
    }

    Rule needs(String resource) {
        needs = resource;
        return this;
    }

    Rule bounds(BiFunction<Expr, List<Interval>, Interval> rule) {
        bounds = rule;
        return this;
    }

    Rule kinksAt(UnaryOperator<Expr> function) {
        return switches(node -> List.of(Op.Switch.at(function.apply(node), false)));
    }

    Rule jumpsAt(UnaryOperator<Expr> function) {
        return switches(node -> List.of(Op.Switch.at(function.apply(node), true)));
    }

    Rule switches(Function<Expr, List<Op.Switch>> rule) {
        switches = rule;
        return this;
    }
}

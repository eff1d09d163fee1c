package org.ghjb.internal.symbolic;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * A term of a sum whose order is free.
 *
 * @param ready about how many operations, one after another, it takes until the value is known
 */
record Summand(Expr value, int ready) {
    private static final Comparator<Summand> SOONEST_FIRST =
            Comparator.comparingInt(Summand::ready).thenComparing(Summand::isNegated);

    /** One that depends on parameters alone. */
    static Summand free(Expr value) {
        return new Summand(value, -1);
    }

    /**
     * Adds the two that are known soonest, again and again. That makes the longest chain of operations short, and gives
     * the rows of a matrix product one form.
     */
    static Summand sum(List<Summand> terms) {
        List<Summand> rest = new ArrayList<>(terms);
        while (rest.size() > 1) {
            rest.sort(SOONEST_FIRST);
            Summand first = rest.remove(0);
            Summand second = rest.remove(0);
            boolean negated = first.isNegated() && second.isNegated();
            Expr sum = negated ? first.value.left().plus(second.value.left()).negate() : first.value.plus(second.value);
            rest.add(new Summand(sum, second.ready + 1));
        }
        return rest.get(0);
    }

    /** After one more operation, whose other operand is ready at that time. */
    Summand then(UnaryOperator<Expr> operation, int operandReady) {
        return new Summand(operation.apply(value), Math.max(ready, operandReady) + 1);
    }

    private boolean isNegated() {
        return value.op() == Op.NEGATE;
    }
}

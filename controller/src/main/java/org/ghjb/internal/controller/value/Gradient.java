package org.ghjb.internal.controller.value;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.ghjb.internal.controller.dense.DenseLoops;
import org.ghjb.internal.symbolic.polynomial.Monomial;

/**
 * The slopes of V = Σ cₖφₖ by some of the states, as a matrix times a table of monomials. With thousands of terms these
 * dense loops are several times as fast as generated code. Each table entry is an earlier one times a state.
 */
final class Gradient {
    private final int slopes;
    private final int[] parent;
    private final int[] state;
    private final List<Share> shares = new ArrayList<>();

    /** A slope has the term exponent · c[term] · table[entry]. */
    private record Share(int slope, int term, int exponent, int entry) {}

    Gradient(List<Monomial> terms, int[] states) {
        slopes = states.length;
        Map<Monomial, Integer> table = new TreeMap<>();
        for (Monomial term : terms) {
            for (int i : states) {
                if (term.exponent(i) > 0) {
                    enter(term.times(i, -1), table);
                }
            }
        }
        parent = new int[table.size()];
        state = new int[table.size()];
        int next = 0;
        for (Map.Entry<Monomial, Integer> entry : table.entrySet()) {
            if (next > 0) {
                state[next] = firstState(entry.getKey());
                parent[next] = table.get(entry.getKey().times(state[next], -1));
            }
            entry.setValue(next++);
        }
        for (int k = 0; k < terms.size(); k++) {
            for (int s = 0; s < slopes; s++) {
                int exponent = terms.get(k).exponent(states[s]);
                if (exponent > 0) {
                    shares.add(new Share(s, k, exponent, table.get(terms.get(k).times(states[s], -1))));
                }
            }
        }
    }

    private static void enter(Monomial monomial, Map<Monomial, Integer> table) {
        if (table.put(monomial, 0) == null && monomial.degree() > 0) {
            enter(monomial.times(firstState(monomial), -1), table);
        }
    }

    private static int firstState(Monomial monomial) {
        int i = 0;
        while (monomial.exponent(i) == 0) {
            i++;
        }
        return i;
    }

    /** The gradient for given coefficients, for one thread. */
    final class Of {
        private final double[][] weights = DenseLoops.allocate(slopes, parent.length);
        private final double[] table = new double[parent.length + 1];
        private final double[] pull = new double[parent.length];

        Of(double[] coefficients) {
            shares.forEach(share -> weights[share.slope][share.entry] = share.exponent * coefficients[share.term]);
            table[0] = 1;
        }

        /** Puts the slopes at x into the start of an array. */
        void at(double[] x, double[] into) {
            for (int entry = 1; entry < parent.length; entry++) {
                table[entry] = table[parent[entry]] * x[state[entry]];
            }
            for (int s = 0; s < slopes; s++) {
                into[s] = DenseLoops.dot(weights[s], table, 0, parent.length);
            }
        }

        /** Adds the gradient of Σ factorsₛ slopeₛ to a sum, at the x of the last {@link #at}, by reverse accumulation. */
        void addCurvature(double[] x, double[] factors, double[] sum) {
            Arrays.fill(pull, 0);
            for (int s = 0; s < slopes; s++) {
                DenseLoops.add(pull, factors[s], weights[s], 0, parent.length);
            }
            for (int entry = parent.length - 1; entry > 0; entry--) {
                sum[state[entry]] += pull[entry] * table[parent[entry]];
                pull[parent[entry]] += pull[entry] * x[state[entry]];
            }
        }
    }
}

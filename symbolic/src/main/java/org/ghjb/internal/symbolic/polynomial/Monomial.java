package org.ghjb.internal.symbolic.polynomial;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.TreeSet;

/** A product of powers of numbered variables. Monomials are ordered by degree, then as in x², xy, y². */
public final class Monomial implements Comparable<Monomial> {
    private final int[] exponents;
    private final int degree;

    private Monomial(int[] exponents) {
        this.exponents = exponents;
        int sum = 0;
        for (int exponent : exponents) {
            sum += exponent;
        }
        degree = sum;
    }

    public static Monomial of(int... exponents) {
        return new Monomial(exponents.clone());
    }

    public static Monomial one(int variables) {
        return new Monomial(new int[variables]);
    }

    /** All monomials of the given degrees, in order. */
    public static List<Monomial> all(int variables, Collection<Integer> degrees) {
        List<Monomial> all = new ArrayList<>();
        for (int degree : new TreeSet<>(degrees)) {
            extend(new int[variables], 0, degree, all);
        }
        return all;
    }

    private static void extend(int[] exponents, int from, int remaining, List<Monomial> all) {
        if (remaining == 0) {
            all.add(of(exponents));
            return;
        }
        for (int i = from; i < exponents.length; i++) {
            exponents[i]++;
            extend(exponents, i, remaining - 1, all);
            exponents[i]--;
        }
    }

    /** The size of {@link #all} for distinct degrees, as a double because it can be astronomical. */
    public static double count(int variables, Collection<Integer> degrees) {
        double total = 0;
        for (int degree : degrees) {
            double binomial = 1;
            for (int k = 1; k <= degree; k++) {
                binomial = binomial * (variables - 1 + k) / k;
            }
            total += binomial;
        }
        return total;
    }

    public int variables() {
        return exponents.length;
    }

    public int degree() {
        return degree;
    }

    public int exponent(int variable) {
        return exponents[variable];
    }

    public Monomial times(Monomial other) {
        int[] sum = exponents.clone();
        for (int i = 0; i < sum.length; i++) {
            sum[i] += other.exponents[i];
        }
        return new Monomial(sum);
    }

    /** This monomial times a power of one variable. The power may be negative down to the variable's exponent. */
    public Monomial times(int variable, int power) {
        int[] changed = exponents.clone();
        changed[variable] += power;
        return new Monomial(changed);
    }

    public double at(double[] x) {
        double product = 1;
        for (int i = 0; i < exponents.length; i++) {
            for (int k = 0; k < exponents[i]; k++) {
                product *= x[i];
            }
        }
        return product;
    }

    @Override
    public int compareTo(Monomial other) {
        return degree != other.degree ? degree - other.degree : Arrays.compare(other.exponents, exponents);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Monomial monomial && Arrays.equals(exponents, monomial.exponents);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(exponents);
    }

    @Override
    public String toString() {
        return Arrays.toString(exponents);
    }
}

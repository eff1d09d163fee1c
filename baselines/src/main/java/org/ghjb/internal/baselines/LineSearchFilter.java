package org.ghjb.internal.baselines;

import java.util.ArrayList;
import java.util.List;

/** Wächter and Biegler's rule for accepting a step: it must improve the cost or the residual on each earlier point. */
final class LineSearchFilter {
    private static final double MARGIN = 1e-5;
    private static final double ARMIJO = 1e-8;
    private static final double ROUNDING = 1e-12;

    private final List<Merit> refused = new ArrayList<>();
    private final double smallResidual;
    private final double largestResidual;

    /** The barrier problem's cost, and the sum of its equations' scaled residuals. */
    record Merit(double cost, double residual) {
        private boolean improvesOn(Merit other) {
            return residual < (1 - MARGIN) * other.residual || cost < other.cost - MARGIN * other.residual;
        }
    }

    LineSearchFilter(int steps, double firstResidual) {
        smallResidual = 1e-6 * steps;
        largestResidual = Math.max(2 * firstResidual, steps);
    }

    void clear() {
        refused.clear();
    }

    /** Whether to take a step of this length, along which the cost starts with this slope. */
    boolean accepts(Merit from, Merit to, double slope, double length) {
        if (!(Double.isFinite(to.cost) && to.residual <= largestResidual)) {
            return false;
        }
        double rounding = ROUNDING * Math.abs(from.cost);
        Merit generous = new Merit(to.cost - rounding, to.residual);
        if (!refused.stream().allMatch(generous::improvesOn)) {
            return false;
        }
        boolean costMustFall = from.residual <= smallResidual
                && slope < 0
                && length * Math.pow(-slope, 2.3) > Math.pow(from.residual, 1.1);
        if (costMustFall) {
            return generous.cost <= from.cost + ARMIJO * length * slope;
        }
        return generous.improvesOn(from) && refused.add(from);
    }
}

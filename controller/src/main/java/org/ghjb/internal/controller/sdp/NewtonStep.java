package org.ghjb.internal.controller.sdp;

import org.ghjb.internal.controller.dense.DenseLoops;

/**
 * One predictor-corrector step of Mehrotra's method from a given point. Directions hold dX and dZ in the scaled space
 * of {@link Scaling}, where linearized complementarity reads dX + dZ = target.
 */
final class NewtonStep {
    private static final double FRACTION_TO_BOUNDARY = 0.99;
    private static final int EXTRA_CORRECTIONS = 2;
    private static final int MAX_REFINEMENTS = 4;

    private final ScaledProblem problem;
    private final SchurSystem schur;
    private final Iterate point;
    private final Residuals residuals;
    private final int blocks;
    private final Scaling[] scalings;
    private final BlockMatrix scaledCost;
    private final BlockMatrix scaledDualResidual;
    private final BlockMatrix zero;

    /** The change of the other variables for a unit change of τ. */
    private final Iterate perTau;

    /** Throws ArithmeticException if rounding has taken the point out of the cone. */
    NewtonStep(ScaledProblem problem, SchurSystem schur, Iterate point, Residuals residuals) {
        this.problem = problem;
        this.schur = schur;
        this.point = point;
        this.residuals = residuals;
        blocks = problem.blockSizes.size();
        zero = BlockMatrix.zero(problem.blockSizes);
        scalings = new Scaling[blocks];
        DenseLoops.inParallel(
                blocks,
                k -> scalings[k] = Scaling.of(point.x().block(k), point.z().block(k)));
        schur.factor(BlockMatrix.of(blocks, k -> scalings[k].w()));
        scaledCost = scaleDual(problem.cost);
        scaledDualResidual = scaleDual(residuals.dual());
        Iterate fixed = solveAtFixedTau(problem.b, scaledCost, problem.freeCost, zero);
        perTau = new Iterate(fixed.x(), fixed.u(), fixed.y(), fixed.z(), 1, -point.kappa() / point.tau());
    }

    /** Returns the next point. */
    Iterate take() {
        Iterate predictor =
                direction(1, BlockMatrix.of(blocks, k -> scalings[k].affineTarget()), -point.tau() * point.kappa());
        double centring = Math.pow(1 - Math.min(1, distanceToBoundary(predictor)), 3);

        double mu = centring * point.mu();
        double share = 1 - centring;
        Iterate best = corrected(predictor, mu, share);
        double reach = distanceToBoundary(best);
        // Another correction costs far less than another factorization.
        for (int pass = 0; pass < EXTRA_CORRECTIONS && reach < 1; pass++) {
            Iterate next = corrected(best, mu, share);
            double nextReach = distanceToBoundary(next);
            if (!(nextReach > reach)) {
                break;
            }
            best = next;
            reach = nextReach;
        }
        return advance(best, share, reach);
    }

    /** The direction to the central path at μ, with the second-order term of an earlier direction. */
    private Iterate corrected(Iterate earlier, double mu, double share) {
        BlockMatrix target = BlockMatrix.of(
                blocks,
                k -> scalings[k].centredTarget(
                        mu, earlier.x().block(k), earlier.z().block(k)));
        return direction(share, target, mu - point.tau() * point.kappa() - earlier.tau() * earlier.kappa());
    }

    /** The direction that removes a share of the residuals and meets the complementarity targets. */
    private Iterate direction(double share, BlockMatrix target, double tauTarget) {
        Iterate fixed = solveAtFixedTau(
                DenseLoops.times(share, residuals.primal()),
                scaledDualResidual.times(share),
                DenseLoops.times(share, residuals.free()),
                target);
        return withTau(fixed, share * residuals.gap(), tauTarget);
    }

    /** Solves A(dX) + B du = primal, Σ dyᵢAᵢ + dZ = dual, Bᵀdy = free and dX + dZ = target. */
    private Iterate solveAtFixedTau(double[] primal, BlockMatrix dual, double[] free, BlockMatrix target) {
        BlockMatrix known = unscalePrimal(target.plus(-1, dual));
        double[] dy = DenseLoops.combine(1, primal, -1, problem.apply(known, new double[free.length]));
        double[] du = free.clone();
        schur.solve(dy, du);
        BlockMatrix dz = dual.plus(-1, scaleDual(problem.adjoint(dy)));
        return new Iterate(target.plus(-1, dz), du, dy, dz, 0, 0);
    }

    /** Adds the change of τ for which κ dτ + τ dκ = tauTarget and the direction lowers the gap residual by gap. */
    private Iterate withTau(Iterate fixed, double gap, double tauTarget) {
        Iterate start = new Iterate(fixed.x(), fixed.u(), fixed.y(), fixed.z(), 0, tauTarget / point.tau());
        // The two are equal but for cancellation in the first, and a replaced pivot that only the first reflects.
        double slope = Math.max(gapReduction(perTau), perTau.x().dot(perTau.x()) - perTau.kappa());
        return start.plus((gap - gapReduction(start)) / slope, perTau);
    }

    private double gapReduction(Iterate direction) {
        return DenseLoops.dot(problem.b, direction.y())
                - scaledCost.dot(direction.x())
                - DenseLoops.dot(problem.freeCost, direction.u())
                - direction.kappa();
    }

    /** Refines a direction until the error of the linear solve is small beside the residuals, and moves along it. */
    private Iterate advance(Iterate direction, double share, double reach) {
        double goal = 0.05 * Math.hypot(DenseLoops.norm(residuals.primal()), DenseLoops.norm(residuals.free()));
        Iterate best = direction;
        Iterate bestUnscaled = null;
        double bestError = Double.POSITIVE_INFINITY;
        Iterate trial = direction;
        for (int pass = 0; pass <= MAX_REFINEMENTS; pass++) {
            Iterate unscaled = unscale(trial, share);
            Residuals change = Residuals.at(problem, unscaled);
            double[] primal = DenseLoops.combine(share, residuals.primal(), 1, change.primal());
            double[] free = DenseLoops.combine(share, residuals.free(), 1, change.free());
            double error = Math.hypot(DenseLoops.norm(primal), DenseLoops.norm(free));
            if (!(error < bestError)) {
                break;
            }
            best = trial;
            bestUnscaled = unscaled;
            bestError = error;
            if (error <= goal) {
                break;
            }
            double gap = share * residuals.gap() + change.gap();
            trial = trial.plus(1, withTau(solveAtFixedTau(primal, zero, free, zero), gap, 0));
        }
        if (bestUnscaled == null) {
            throw new ArithmeticException("the Newton direction is not finite");
        }
        double distance = best == direction ? reach : distanceToBoundary(best);
        return point.plus(Math.min(1, FRACTION_TO_BOUNDARY * distance), bestUnscaled);
    }

    private Iterate unscale(Iterate d, double share) {
        BlockMatrix dz = residuals.dual().combine(share, d.tau(), problem.cost).plus(-1, problem.adjoint(d.y()));
        return new Iterate(unscalePrimal(d.x()), d.u(), d.y(), dz, d.tau(), d.kappa());
    }

    private double distanceToBoundary(Iterate direction) {
        double[] distances = new double[2 * blocks];
        DenseLoops.inParallel(distances.length, i -> {
            BlockMatrix step = i < blocks ? direction.x() : direction.z();
            distances[i] = scalings[i % blocks].distanceToBoundary(step.block(i % blocks));
        });
        double least = direction.tau() < 0 ? -point.tau() / direction.tau() : Double.POSITIVE_INFINITY;
        if (direction.kappa() < 0) {
            least = Math.min(least, -point.kappa() / direction.kappa());
        }
        for (double distance : distances) {
            least = Math.min(least, distance);
        }
        return least;
    }

    private BlockMatrix scaleDual(BlockMatrix z) {
        return z.norm() == 0 ? z : BlockMatrix.of(blocks, k -> scalings[k].scaleDual(z.block(k)));
    }

    private BlockMatrix unscalePrimal(BlockMatrix x) {
        return x.norm() == 0 ? x : BlockMatrix.of(blocks, k -> scalings[k].unscalePrimal(x.block(k)));
    }
}

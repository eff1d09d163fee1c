package org.ghjb.internal.controller.sdp;

import java.util.Optional;
import org.ghjb.internal.controller.dense.DenseLoops;
import org.ghjb.internal.controller.sdp.SdpSolution.Outcome;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A primal-dual interior-point method for {@link Sdp}: Mehrotra's predictor-corrector with Nesterov-Todd scaling, on
 * the homogeneous self-dual embedding, so that it ends with an optimum or with a proof that there is none. The result
 * is the same on any number of threads.
 *
 * <p>It factors a dense matrix for each set of equations that share blocks, so time grows with the cube of the largest
 * such set and memory with its square. A problem with no strictly feasible point may end in a numerical failure.
 */
public final class SdpSolver {
    private static final Logger LOG = LoggerFactory.getLogger(SdpSolver.class);

    private static final double TOLERANCE = 1e-9;

    /** What still counts as solved when rounding stops progress before {@link #TOLERANCE}. */
    private static final double ACCEPTABLE = 1e-6;

    private static final int MAX_ITERATIONS = 100;
    private static final int MAX_STALLS = 3;

    private final ScaledProblem problem;

    /** A point, the outcome that it is closest to showing, and its relative distance from showing it. */
    private record Verdict(Outcome outcome, Iterate point, double error) {}

    private SdpSolver(Sdp sdp) {
        problem = new ScaledProblem(sdp);
    }

    public static SdpSolution solve(Sdp sdp) {
        return solve(sdp, Optional.empty());
    }

    /** Starts from the optimum of a similar problem, if it has the same dimensions, which saves iterations. */
    public static SdpSolution solve(Sdp sdp, Optional<SdpSolution> similar) {
        SdpSolver solver = new SdpSolver(sdp);
        return similar.flatMap(solver.problem::point)
                .map(guess -> solver.run(solver.pulledInwards(guess)))
                .filter(solution -> solution.outcome() != Outcome.NUMERICAL_FAILURE)
                .orElseGet(() -> solver.run(solver.centre()));
    }

    private Iterate centre() {
        BlockMatrix identity = BlockMatrix.identity(problem.blockSizes);
        return new Iterate(identity, new double[problem.freeCost.length], new double[problem.b.length], identity, 1, 1);
    }

    /** An optimum lies on the cone's boundary, where steps are short. The worse it fits, the further in it is moved. */
    private Iterate pulledInwards(Iterate guess) {
        double misfit = judge(guess, Residuals.at(problem, guess)).error;
        double pull = Math.min(1, Math.max(misfit, ACCEPTABLE) / 10);
        Iterate moved = guess.plus(pull, centre());
        return new Iterate(moved.x(), moved.u(), moved.y(), moved.z(), moved.tau(), moved.mu());
    }

    private SdpSolution run(Iterate start) {
        SchurSystem schur = new SchurSystem(problem);
        Iterate point = start;
        Verdict best = null;
        int iteration = 0;
        for (int stalls = 0; ; iteration++) {
            Residuals residuals = Residuals.at(problem, point);
            Verdict verdict = judge(point, residuals);
            LOG.trace("iteration {}: {} within {}", iteration, verdict.outcome, verdict.error);
            stalls = best != null && best.error <= ACCEPTABLE && !(verdict.error < best.error / 2) ? stalls + 1 : 0;
            if (best == null || verdict.error < best.error) {
                best = verdict;
            }
            if (best.error <= TOLERANCE || stalls == MAX_STALLS || iteration == MAX_ITERATIONS) {
                break;
            }
            try {
                point = new NewtonStep(problem, schur, point, residuals).take();
            } catch (ArithmeticException e) {
                LOG.debug("iteration {} stopped: {}", iteration, e.getMessage());
                break;
            }
        }
        Outcome outcome = best.error <= ACCEPTABLE ? best.outcome : Outcome.NUMERICAL_FAILURE;
        return problem.solution(outcome, best.point, best.error, iteration);
    }

    private Verdict judge(Iterate point, Residuals residuals) {
        double tau = point.tau();
        double primalCost = problem.primalCost(point.x(), point.u());
        double dualCost = DenseLoops.dot(problem.b, point.y());
        double primal = DenseLoops.norm(residuals.primal()) / tau;
        double dual = Math.hypot(residuals.dual().norm(), DenseLoops.norm(residuals.free())) / tau;
        double gap = Math.abs(primalCost - dualCost) / Math.max(tau, Math.abs(primalCost));
        Verdict verdict = new Verdict(Outcome.OPTIMAL, point, Math.max(gap, Math.max(primal, dual)));
        if (!(point.kappa() > tau)) {
            return verdict;
        }
        if (dualCost > 0) {
            double violation = Math.hypot(
                    problem.adjoint(point.y()).plus(1, point.z()).norm(),
                    DenseLoops.norm(problem.freeAdjoint(point.y())));
            verdict = closer(verdict, new Verdict(Outcome.INFEASIBLE, point, violation / dualCost));
        }
        if (primalCost < 0) {
            double violation = DenseLoops.norm(problem.apply(point.x(), point.u()));
            verdict = closer(verdict, new Verdict(Outcome.UNBOUNDED, point, violation / -primalCost));
        }
        return verdict;
    }

    private static Verdict closer(Verdict a, Verdict b) {
        return b.error < a.error ? b : a;
    }
}

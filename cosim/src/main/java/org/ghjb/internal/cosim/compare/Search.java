package org.ghjb.internal.cosim.compare;

import java.util.List;
import java.util.Optional;
import org.ghjb.internal.baselines.OpenLoopPlan;
import org.ghjb.internal.block.Block;
import org.ghjb.internal.cosim.master.Summary;

/**
 * A search for an open-loop optimum that found one.
 *
 * @param best the cheapest plan that converged
 * @param localOptima the distinct costs that the starts converged to, least first
 * @param seconds the wall-clock time of the whole search
 * @param isTracked whether the run needed feedback to stay on its plan
 * @param standIn whose safe run cost less than the plan's, and so takes its place
 * @param controller what makes the run that counts as the optimum
 */
record Search(
        OpenLoopPlan best,
        List<Double> localOptima,
        int starts,
        int converged,
        double seconds,
        boolean isTracked,
        Optional<String> standIn,
        Block controller,
        Summary run) {}

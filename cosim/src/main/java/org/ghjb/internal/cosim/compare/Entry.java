package org.ghjb.internal.cosim.compare;

import java.util.Comparator;
import java.util.Optional;
import org.ghjb.internal.cosim.master.ConstraintResult;
import org.ghjb.internal.cosim.master.Summary;
import org.ghjb.internal.cosim.report.Recording;

/** One controller's run in a comparison. */
record Entry(Contender contender, Summary summary, Recording recording) {
    /** The judged constraint with the least margin. An undefined margin is the least. */
    Optional<ConstraintResult> tightest() {
        return summary.constraints().stream()
                .filter(ConstraintResult::judged)
                .min(Comparator.comparingDouble(
                        c -> Double.isNaN(c.minMargin()) ? Double.NEGATIVE_INFINITY : c.minMargin()));
    }
}

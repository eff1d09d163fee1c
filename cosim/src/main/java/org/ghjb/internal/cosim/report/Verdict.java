package org.ghjb.internal.cosim.report;

import java.util.List;
import org.ghjb.internal.cosim.master.ConstraintResult;
import org.ghjb.internal.cosim.master.Summary;

/**
 * What a report says first.
 *
 * @param tone {@link #GOOD}, {@link #WARN} or {@link #BAD}
 */
public record Verdict(String tone, String headline, String detail) {
    public static final String GOOD = "good";
    public static final String WARN = "warn";
    public static final String BAD = "bad";

    /** Whether a run was safe. */
    public static Verdict of(Summary summary) {
        List<ConstraintResult> violated = summary.constraints().stream()
                .filter(ConstraintResult::violated)
                .toList();
        if (summary.failure().isPresent()) {
            return new Verdict(BAD, "The run broke off", summary.failure().get());
        }
        if (!violated.isEmpty()) {
            ConstraintResult first = violated.get(0);
            String what = violated.size() == 1 ? first.name() + " was" : violated.size() + " constraints were";
            return new Verdict(
                    BAD,
                    "Unsafe: " + what + " violated",
                    "The margin of " + first.name() + " fell to " + Figures.brief(first.minMargin()) + " at "
                            + Summary.seconds(first.time()) + ".");
        }
        if (summary.fullyJudged() && summary.constraints().stream().noneMatch(ConstraintResult::judged)) {
            return new Verdict(GOOD, "Finished", "There is no constraint to judge the run by.");
        }
        if (summary.caveat().isPresent()) {
            return new Verdict(
                    WARN,
                    "No violation seen, but inconclusive",
                    "The judge cannot tell that the run was safe: "
                            + summary.caveat().get() + ".");
        }
        String held = summary.constraints().stream().allMatch(c -> c.minMarginWhileOff() == Double.POSITIVE_INFINITY)
                ? "Every constraint held, between samples too."
                : "Every constraint held while it was on, between samples too.";
        if (summary.infeasibleSteps() > 0) {
            return new Verdict(
                    WARN,
                    "Safe, but not guaranteed",
                    held + " But the QP was infeasible at " + summary.infeasibleSteps() + " of " + summary.steps()
                            + " steps, where the controller could not vouch for that.");
        }
        return summary.stall()
                .map(stall ->
                        new Verdict(WARN, "Safe, but stalled", held + " The run ends at rest " + stall.where() + "."))
                .orElse(new Verdict(GOOD, "Safe", held));
    }
}

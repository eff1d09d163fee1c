package org.ghjb.internal.cosim.master;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.ghjb.internal.cosim.output.JsonText;
import org.ghjb.internal.io.Numbers;

/**
 * The outcome of one run.
 *
 * @param cost NaN if the run failed, or the plant gives no truth for a state of the cost
 * @param steps the control steps that were completed
 * @param pointsPerHold for a plant that shows only some points of its path: how many in each step
 * @param stall if the run ends at rest against a constraint, short of its goal
 * @param settlingTime from when on the error stays within 2 % of its peak; NaN if the run did not settle
 * @param totalVariation the sum of the changes of every input from step to step
 * @param meanStepSeconds the wall-clock time of a controller step, with the calls into its FMU if it is one
 * @param failure why the run broke off, if it did
 */
public record Summary(
        double cost,
        int steps,
        int infeasibleSteps,
        List<ConstraintResult> constraints,
        OptionalInt pointsPerHold,
        Optional<Stall> stall,
        double settlingTime,
        double totalVariation,
        double meanStepSeconds,
        double worstStepSeconds,
        List<String> warnings,
        Optional<String> failure) {

    /**
     * Where a run stalled.
     *
     * @param place the states, for people
     */
    public record Stall(String constraint, String place) {
        /** A phrase such as "at the constraint box, with p = 2". */
        public String where() {
            return "at the constraint " + constraint + ", with " + place;
        }
    }

    /** Whether the run reached its end and no violation was seen. See also {@link #caveat}. */
    public boolean safe() {
        return failure.isEmpty() && constraints.stream().noneMatch(ConstraintResult::violated);
    }

    /** Whether the plant gave the truth for every constraint that was on. */
    public boolean fullyJudged() {
        return constraints.stream().noneMatch(ConstraintResult::hidden);
    }

    /** Whether the run has no cost and no settling time, for want of the true states. */
    public boolean unmeasured() {
        return failure.isEmpty() && Double.isNaN(cost);
    }

    /** Why a run that is {@link #safe} as far as the judge saw may not have been, if that is so. It is a clause. */
    public Optional<String> caveat() {
        if (!safe() || (fullyJudged() && constraints.stream().noneMatch(ConstraintResult::judged))) {
            return Optional.empty();
        }
        List<String> reasons = new ArrayList<>();
        constraints.stream()
                .filter(ConstraintResult::hidden)
                .forEach(c ->
                        reasons.add(c.name() + " is not judged, since the plant gives no truth for what it reads"));
        pointsPerHold.ifPresent(
                points -> reasons.add("the plant shows only " + points + (points == 1 ? " point" : " points")
                        + " of each step, and a violation between two of them may go unseen"));
        constraints.forEach(c -> c.doubt()
                .ifPresent(time -> reasons.add(c.name() + " comes too close to tell, first at " + seconds(time))));
        return reasons.isEmpty() ? Optional.empty() : Optional.of(String.join("; ", reasons));
    }

    public boolean settled() {
        return !Double.isNaN(settlingTime);
    }

    /** This summary with warnings from before the run put first. */
    public Summary after(List<String> earlier) {
        List<String> all = Stream.concat(earlier.stream(), warnings.stream()).toList();
        return new Summary(
                cost,
                steps,
                infeasibleSteps,
                constraints,
                pointsPerHold,
                stall,
                settlingTime,
                totalVariation,
                meanStepSeconds,
                worstStepSeconds,
                all,
                failure);
    }

    /** Writes the keys of summary.json into an open object. */
    public void writeFields(JsonGenerator json) throws IOException {
        json.writeBooleanField("safe", safe() && fullyJudged());
        json.writeBooleanField("conclusive", caveat().isEmpty());
        if (caveat().isPresent()) {
            json.writeStringField("caveat", caveat().get());
        }
        if (failure.isPresent()) {
            json.writeStringField("failure", failure.get());
        }
        JsonText.number(json, "cost", cost);
        json.writeNumberField("steps", steps);
        json.writeNumberField("infeasibleSteps", infeasibleSteps);
        json.writeObjectFieldStart("constraints");
        for (ConstraintResult constraint : constraints) {
            json.writeObjectFieldStart(constraint.name());
            JsonText.number(json, "minMargin", constraint.minMargin());
            JsonText.number(json, "time", constraint.time());
            json.writeBooleanField("judged", constraint.judged());
            json.writeBooleanField("violated", constraint.violated());
            if (constraint.minMarginWhileOff() != Double.POSITIVE_INFINITY) {
                JsonText.number(json, "minMarginWhileOff", constraint.minMarginWhileOff());
            }
            json.writeEndObject();
        }
        json.writeEndObject();
        JsonText.number(json, "settlingTime", settlingTime);
        if (stall.isPresent()) {
            json.writeStringField("stalledAt", stall.get().constraint());
        }
        JsonText.number(json, "totalVariation", totalVariation);
        JsonText.number(json, "meanStepSeconds", meanStepSeconds);
        JsonText.number(json, "worstStepSeconds", worstStepSeconds);
        JsonText.texts(json, "warnings", warnings);
    }

    /** A time for people. */
    public static String seconds(double time) {
        return "t = " + Numbers.show(time, 10) + " s";
    }
}

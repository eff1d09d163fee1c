package org.ghjb.internal.block;

import java.util.Arrays;
import java.util.List;

/** What a block has to tell whoever steps it. A block raises a notice each time it applies; its host logs it once. */
public enum Notice {
    INVALID_PARAMETER("The parameters are not valid, so the last valid ones stay in use. " + Notice.PARAMETER_RULES),
    STATE_NOT_FINITE(
            "The state is no longer finite. Check the inputs, the parameters and where the dynamics are defined."),
    TOO_FAST(
            "The dynamics could not be integrated to the stated error in a million steps. They have a time constant below"
                    + " about a millionth of the step, or a singularity, or they chatter at a jump that is not written with sign or if."),
    LONG_STEP("The communication step is longer than samplePeriod. Each input is now chosen for the time it is really"
            + " held. Set samplePeriod to the step to cover the first input too."),
    UNEVEN_STEP("The communication step does not divide samplePeriod. The controller now samples early, so that no"
            + " input is held longer than it was checked for."),
    USE_DELAY_0("predictionError shows a master that steps its units in sequence. Set delay = 0."),
    USE_DELAY_1("predictionError shows a master that steps its units in parallel (Jacobi). Set delay = 1."),
    INVALID_MEASUREMENT("An input is NaN or infinite. The controller uses its model's estimate in its place."),
    INFEASIBLE("No input within the limits satisfies every barrier condition. The least-violating one is applied."),
    OUTSIDE_SAFE_SET("The state is outside the safe set, or a barrier's inner set. The controller steers back."),
    OUTSIDE_DOMAIN("The state is outside the domain of the value function, where its certificate does not hold."),
    UNRESOLVED(
            "The controller cannot integrate its model over a hold, so it does not vouch for the input. The model is undefined there, or too fast for samplePeriod."),
    UNMEASURED(
            "An input was not set during initialization. The first output is for its start value, and is not vouched for."),
    OUTLIER("A reading was far from its prediction, and was left out. The outputs outliers.* count them."),
    CONTRADICTED(
            "The readings keep contradicting the estimate, so the controller does not vouch for its input until they fit again."
                    + " A sensor is faulty or noisier than its noise says, the plant differs from the model by more than the drifts"
                    + " allow, the start is further off than its deviations, or delay does not fit the master.");

    /** What makes parameters valid. */
    public static final String PARAMETER_RULES =
            "All must be finite, samplePeriod and each alpha positive, delay 0 or 1,"
                    + " each lower limit at most its upper limit, and R positive definite."
                    + " The operating point must have a solution, and a table's points must increase.";

    private final String message;

    Notice(String message) {
        this.message = message;
    }

    public String message() {
        return message;
    }

    /** What an FMU logs: the message for people, and a code for programs, which outlasts any rewording. */
    public String logLine() {
        return message + " " + code();
    }

    /** The bits of the notices whose codes are in this line of an FMU's log. */
    public static int bitsIn(String line) {
        return Arrays.stream(values())
                .filter(n -> line.contains(n.code()))
                .mapToInt(Notice::bit)
                .sum();
    }

    private String code() {
        return "[ghjb:" + name() + "]";
    }

    public int bit() {
        return 1 << ordinal();
    }

    /** The notices whose bits are set. */
    public static List<Notice> of(int bits) {
        return Arrays.stream(values()).filter(n -> (bits & n.bit()) != 0).toList();
    }
}

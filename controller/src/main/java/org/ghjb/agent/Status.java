package org.ghjb.agent;

/**
 * How the controller came by its input. Where several apply, the one with the highest code is reported. The codes are
 * those of the FMU's {@code status} output.
 */
public enum Status {
    OK("ok", "No constraint or limit shapes the input"),
    CONSTRAINED("constrained", "A constraint or a limit shapes the input, and all of them hold"),
    OUTSIDE_DOMAIN("outsideDomain", "All constraints hold, but the state is outside the value function's domain"),
    BACKUP("backup", "The backup policy, or the last plan with a safe way on, keeps the constraints"),
    RECOVERING("recovering", "The state is outside the safe set or an inner set, and is being steered back"),
    INFEASIBLE("infeasible", "No input was found that meets every condition; this one violates them least"),
    INVALID_MEASUREMENT("invalidMeasurement", "An input is NaN or infinite; an estimate took its place"),
    INVALID_PARAMETER("invalidParameter", "The parameters are not valid; the last valid ones are in use"),
    CONTRADICTED("contradicted", "The readings keep contradicting the estimate, so it cannot be relied on");

    private static final Status[] BY_CODE = values();

    private final String label;
    private final String description;

    Status(String label, String description) {
        this.label = label;
        this.description = description;
    }

    /** The status with this code. */
    public static Status of(int code) {
        return BY_CODE[code];
    }

    /** The value of the FMU's enumeration item. */
    public int code() {
        return ordinal();
    }

    /** The name of the FMU's enumeration item. */
    public String label() {
        return label;
    }

    public String description() {
        return description;
    }

    /** Whether the controller vouches for the constraints while this input is held. */
    public boolean isSafe() {
        return ordinal() <= BACKUP.ordinal();
    }
}

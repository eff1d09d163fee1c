package org.ghjb.internal.controller.problem;

import java.util.List;
import java.util.Optional;
import org.ghjb.internal.symbolic.Expr;

/** What the controller does beyond the QP. A filter has no value function, and so no look-ahead. */
public record ControllerSettings(Optional<Lookahead> lookahead, Optional<Backup> backup, Optional<Filter> filter) {
    /** The paper's controller. */
    public static final ControllerSettings PLAIN =
            new ControllerSettings(Optional.empty(), Optional.empty(), Optional.empty());

    /**
     * A short-horizon optimization.
     *
     * @param horizon in seconds
     * @param automatic whether the file leaves the horizon, its grid and the omitted gains to be chosen
     */
    public record Lookahead(double horizon, boolean automatic) {
        public Lookahead(double horizon) {
            this(horizon, false);
        }
    }

    /**
     * A policy that must be able to keep the constraints after each input.
     *
     * @param policy the input, of states, parameters and time
     * @param horizon how long it is simulated, in seconds
     * @param margin the distance from each constraint, in the constraint's unit, that the controller aims to keep; without
     *     one it is {@link #DEFAULT_MARGIN} of each constraint's span
     */
    public record Backup(List<Expr> policy, double horizon, Optional<Double> margin) {
        public static final double DEFAULT_MARGIN = 3e-4;
    }

    /**
     * The safety-filter mode.
     *
     * @param nominal what a run feeds in as the nominal input, of states, parameters and time
     */
    public record Filter(Optional<List<Expr>> nominal) {}
}

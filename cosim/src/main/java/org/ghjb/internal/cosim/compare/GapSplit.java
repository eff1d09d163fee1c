package org.ghjb.internal.cosim.compare;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.ghjb.GhjbException;
import org.ghjb.internal.controller.problem.ControllerSettings;
import org.ghjb.internal.cosim.output.JsonText;
import org.ghjb.internal.cosim.report.Figures;

/**
 * The costs of a chain of controllers that leads from the open-loop optimum to ghjb. Each link adds one source of the
 * optimality gap, so the parts add up to it.
 *
 * @param underBarriers the open-loop optimum that also meets the barrier conditions
 * @param exactValue the QP controller with the exact value function
 * @param plainQp the QP controller with the problem's value function, if ghjb adds a look-ahead or a backup to it
 * @param settings what ghjb is besides the QP
 */
record GapSplit(
        double optimum,
        double underBarriers,
        double exactValue,
        OptionalDouble plainQp,
        double ghjb,
        ControllerSettings settings) {
    /** The exact value function has gone wrong if it makes the QP's gap this many times larger. */
    private static final double CANCELLING = 4;

    /** Less than this share of the optimum does not make a split noise. */
    private static final double NOTICEABLE = 1e-2;

    /** What is left of the plain QP's gap when a look-ahead has taken it back. */
    private static final double TAKEN_BACK = 0.1;

    /** One source of the gap, with what it is and what would shrink it if it is positive. */
    record Part(String key, String label, double cost, String cause, String remedy) {}

    double total() {
        return ghjb - optimum;
    }

    /** Throws {@link GhjbException} if the parts tell of the numerical methods, and not of the controller. */
    void requireMeaning(double noCost) {
        double noise = NOTICEABLE * optimum + noCost;
        double qp = plainQp.orElse(ghjb);
        if (exactValue - optimum > CANCELLING * Math.abs(qp - optimum) + noise) {
            throw new GhjbException("its parts would cancel, as numerical noise: the QP controller costs "
                    + Figures.cost(exactValue) + " with the exact value function, and " + Figures.cost(qp)
                    + " with its own. The exact one's gradient is unreliable where the plant has no derivative, a"
                    + " limit is reached, or the step is long");
        }
        if (underBarriers < optimum - noise) {
            throw new GhjbException("the optimum under the barrier conditions came out below the one without them");
        }
    }

    /** Whether the look-ahead takes back nearly all of the plain QP's gap, whose sources then hardly matter. */
    boolean isTakenBack() {
        return settings.lookahead().isPresent() && total() < TAKEN_BACK * (plainQp.orElse(ghjb) - optimum);
    }

    List<Part> parts() {
        boolean isFilter = settings.filter().isPresent();
        String planning = isFilter
                ? "A"
                : settings.lookahead().isPresent()
                        ? "The look-ahead, as the last line shows; also a"
                        : "controller.lookahead; also a";
        List<Part> parts = new ArrayList<>();
        parts.add(new Part(
                "approximation",
                "Approximation",
                plainQp.orElse(ghjb) - exactValue,
                isFilter ? "The nominal input is not the optimal one." : "The value function is not the exact one.",
                isFilter
                        ? "A better nominal input, or ghjb's own controller in place of the filter."
                        : "value.method sos or galerkin, higher value.degrees, or a value.domain that fits the run."));
        parts.add(new Part(
                "projection",
                "Projection",
                exactValue - underBarriers,
                "The QP decides for the instant: it does not plan for limits, barriers or the hold.",
                planning + " shorter run.step, or looser limits and constraints."));
        parts.add(new Part(
                "barrier",
                "Barrier conservatism",
                underBarriers - optimum,
                "The barrier conditions ask for more than the constraints do.",
                "A higher alpha, with controller.backup if the QP then becomes infeasible."));
        plainQp.ifPresent(plain -> parts.add(new Part(
                "lookaheadAndBackup",
                "Look-ahead and backup",
                ghjb - plain,
                "What they change against the plain QP.",
                "Another controller.lookahead.horizon, or a gentler controller.backup.policy.")));
        return parts;
    }

    void writeFields(JsonGenerator json) throws IOException {
        JsonText.number(json, "total", total());
        for (Part part : parts()) {
            JsonText.number(json, part.key, part.cost);
        }
        json.writeObjectFieldStart("costs");
        JsonText.number(json, "optimum", optimum);
        JsonText.number(json, "optimumUnderBarriers", underBarriers);
        JsonText.number(json, "exactValueQp", exactValue);
        JsonText.number(json, "qp", plainQp.orElse(ghjb));
        json.writeEndObject();
    }
}

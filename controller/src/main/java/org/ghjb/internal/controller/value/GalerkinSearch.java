package org.ghjb.internal.controller.value;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.ghjb.BadInputException;
import org.ghjb.internal.controller.value.Simulation.Rules;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.polynomial.Monomial;

/**
 * The method {@code galerkin}: the paper's projection on the whole box where that gives a sound V, and otherwise a
 * {@link TrajectoryFit}. Its trials have continuous feedback, so that V does not depend on the sample period.
 */
final class GalerkinSearch {
    static final String PROJECTION = "projection";
    static final String TRAJECTORIES = "trajectories";

    private static final int MAX_PROJECTED_TERMS = 1000;
    private static final int MAX_TERMS = 2500;

    private final Regulator regulator;
    private final Box box;
    private final List<Integer> degrees;
    private final Consumer<String> progress;
    private final double terms;
    private final Optional<LinearRegulator> linear;

    /** The regulator is in the box's units. */
    GalerkinSearch(Regulator regulator, Box box, List<Integer> degrees, Consumer<String> progress) {
        this.regulator = regulator;
        this.box = box;
        this.degrees = degrees;
        this.progress = progress;
        terms = Monomial.count(regulator.x().size(), degrees);
        if (terms > MAX_TERMS) {
            throw new BadInputException(String.format(
                    Locale.ROOT,
                    "too large for galerkin: degrees %s in %d states give %,.0f terms, and the limit is %,d. Lower"
                            + " value.degrees, leave states out of cost.states, or use the method \"riccati\"",
                    degrees,
                    regulator.x().size(),
                    terms,
                    MAX_TERMS));
        }
        linear = LinearRegulator.allowingConserved(regulator.hamiltonian());
    }

    Fit run() {
        Fit projected;
        try {
            projected = project();
        } catch (Unsound e) {
            if (!canFit()) {
                throw e;
            }
            return onTrajectories(e.getMessage());
        }
        if (!canFit()) {
            return projected;
        }
        Trial trial = trial(projected);
        if (trial.failures() == 0 && !trial.isWorseThanRiccati()) {
            return projected;
        }
        Fit fitted = onTrajectories("under the projected V " + trial.comparison());
        return trial.isWorseThanRiccati() || trial(fitted).failures() < trial.failures() ? fitted : projected;
    }

    /** A fit starts from Riccati's V. */
    private boolean canFit() {
        return linear.isPresent() && degrees.contains(2);
    }

    private boolean isDiscounted() {
        return linear.filter(present -> present.discount() > 0).isPresent();
    }

    private Fit project() {
        if (isDiscounted() && canFit()) {
            throw new Unsound("the linearized plant is not stabilizable");
        }
        List<Expr> first = PolicyIteration.firstPolicy(regulator, box);
        if (terms > MAX_PROJECTED_TERMS) {
            throw new Unsound(String.format(Locale.ROOT, "%,.0f terms are too many to project", terms));
        }
        return Fit.iterate(regulator, box, new Galerkin(regulator, box, degrees), first, progress)
                .with("fit", PROJECTION);
    }

    private Fit onTrajectories(String reason) {
        progress.accept("turns to a fit on trajectories: " + reason);
        PolicyIteration result = new TrajectoryFit(regulator, box, degrees, linear.orElseThrow()).run(progress);
        Fit fit = new Fit(box, result, Map.of("fit", TRAJECTORIES))
                .with("reason", reason)
                .with("hjbResidual", new Samples(regulator, box, result.value()).largestHjbResidual());
        if (!isDiscounted()) {
            return fit;
        }
        if (2 * trial(fit).failures() > Trial.STARTS) {
            throw Riccati.diagnose(regulator.hamiltonian());
        }
        return fit.with("discount", linear.get().discount());
    }

    private Trial trial(Fit fit) {
        return new Trial.Bench(regulator, fit.result().value(), linear)
                .run(Rules.ideal(linear), Trial.starts(box, Trial.STARTS));
    }
}

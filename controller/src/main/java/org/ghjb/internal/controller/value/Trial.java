package org.ghjb.internal.controller.value;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ghjb.internal.controller.value.Simulation.Rules;
import org.ghjb.internal.symbolic.polynomial.Polynomial;

/**
 * The closed loop of a V beside that of Riccati's V, from the same starts.
 *
 * @param riccati empty if the linearization has no LQR
 */
record Trial(List<Trajectory> own, Optional<List<Trajectory>> riccati) {
    static final int STARTS = 64;

    /** The relative excess of cost that counts as worse. Another draw of the starts could explain less. */
    private static final double DEARER = 0.01;

    /** Runs trials of one V. The regulator, the value and the starts are in the units of one box. */
    static final class Bench {
        private final Feedback feedback;
        private final double[] own;
        private final Optional<double[]> riccati;

        Bench(Regulator regulator, Polynomial value, Optional<LinearRegulator> linear) {
            List<Polynomial> values = new ArrayList<>(List.of(value));
            linear.ifPresent(present -> values.add(present.value()));
            feedback = Feedback.forTrying(regulator, values);
            own = feedback.basis.coefficients(value);
            riccati = values.stream().skip(1).findFirst().map(feedback.basis::coefficients);
        }

        Trial run(Rules rules, List<double[]> starts) {
            return new Trial(
                    Simulation.of(feedback, own, rules, starts),
                    riccati.map(other -> Simulation.of(feedback, other, rules, starts)));
        }
    }

    /** Seeded, uniform in the box, and none that a fit has seen. */
    static List<double[]> starts(Box box, int count) {
        Random random = new Random(3);
        return Stream.generate(() -> box.anywhere(random)).limit(count).toList();
    }

    static long settled(List<Trajectory> trajectories) {
        return trajectories.stream().filter(Trajectory::settled).count();
    }

    private static long failed(List<Trajectory> trajectories) {
        return trajectories.stream().filter(Trajectory::failed).count();
    }

    long failures() {
        return failed(own);
    }

    /** Over the starts from which neither loop fails; NaN if there is none. */
    double meanCost(List<Trajectory> trajectories) {
        return IntStream.range(0, own.size())
                .filter(k -> !own.get(k).failed() && !riccati.orElse(own).get(k).failed())
                .mapToDouble(k -> trajectories.get(k).cost())
                .average()
                .orElse(Double.NaN);
    }

    /** The mean cost as a multiple of Riccati's; NaN if they cannot be compared. */
    double costRatio() {
        return riccati.map(other -> meanCost(own) / meanCost(other)).orElse(Double.NaN);
    }

    boolean failsMoreThanRiccati() {
        return riccati.isPresent() && failures() > failed(riccati.get());
    }

    boolean isWorseThanRiccati() {
        return failsMoreThanRiccati() || costRatio() > 1 + DEARER;
    }

    /** In words. */
    String comparison() {
        String text = tally()
                + riccati.map(other -> " (with Riccati's V: " + settled(other) + ")")
                        .orElse("");
        return Double.isNaN(costRatio())
                ? text
                : text + String.format(Locale.ROOT, ", at %.4g times Riccati's mean cost", costRatio());
    }

    private String tally() {
        long unfinished = own.size() - settled(own) - failures();
        return settled(own) + " of " + own.size() + " starts settle"
                + (unfinished > 0 ? " and " + unfinished + " are too slow to tell" : "");
    }
}

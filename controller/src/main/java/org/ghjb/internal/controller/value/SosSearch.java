package org.ghjb.internal.controller.value;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.ghjb.internal.controller.sdp.Sdp;
import org.ghjb.internal.controller.sdp.SdpSolution;
import org.ghjb.internal.controller.value.ValueFunction.Domain;
import org.ghjb.internal.io.Numbers;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.polynomial.Polynomial;

/**
 * The method {@code sos}. It starts from the file's first policy or the LQR. If that has no certificate, it tries
 * policies of its own, and then shrinks the box: first as a whole, and then it wins back what it can, state by state.
 * That search is greedy, so a box of another shape may be larger.
 */
final class SosSearch {
    /** An optimal policy stays stable at a higher gain, and is then easier to certify. */
    private static final double[] GAINS = {1, 2};

    /** A share of the box is found to within 2⁻ᵏ of the span that is searched. */
    private static final int BISECTIONS = 5;

    private static final double SMALLEST_SHARE = 1e-3;

    private final Regulator regulator;
    private final Box whole;
    private final List<Integer> degrees;
    private final BiFunction<Sdp, Optional<SdpSolution>, SdpSolution> solver;
    private final Consumer<String> progress;

    /** A first policy: that of a V in the states' own units. */
    private record Guess(String name, Polynomial value) {}

    /** A guess that has a certificate on these shares of the states' ranges. */
    private record Foothold(double[] shares, Guess guess) {}

    /** The regulator is in the states' own units. */
    SosSearch(
            Regulator regulator,
            Box whole,
            List<Integer> degrees,
            BiFunction<Sdp, Optional<SdpSolution>, SdpSolution> solver,
            Consumer<String> progress) {
        this.regulator = regulator;
        this.whole = whole;
        this.degrees = degrees;
        this.solver = solver;
        this.progress = progress;
    }

    Fit run() {
        SumOfSquares.requirePolynomial(regulator);
        Regulator scaled = regulator.scaledTo(whole);
        SumOfSquares evaluation = new SumOfSquares(scaled, whole, degrees, solver);
        try {
            return Fit.iterate(scaled, whole, evaluation, PolicyIteration.firstPolicy(scaled, whole), progress);
        } catch (Unsound e) {
            LinearRegulator linear = LinearRegulator.of(scaled.hamiltonian())
                    .filter(any -> degrees.contains(2))
                    .orElseThrow(() -> e);
            progress.accept("looks for a first policy of its own: " + e.getMessage());
            return iterate(largest(guesses(scaled, linear)).orElseThrow(() -> e))
                    .with("reason", e.getMessage());
        }
    }

    private List<Guess> guesses(Regulator scaled, LinearRegulator linear) {
        Polynomial fitted =
                new TrajectoryFit(scaled, whole, degrees, linear).run(progress).value();
        List<Guess> guesses = new ArrayList<>();
        for (double gain : GAINS) {
            String times = gain == 1 ? "" : " at " + Numbers.show(gain) + " times its gain";
            guesses.add(new Guess("a fit on trajectories" + times, whole.unscale(fitted.times(gain))));
            guesses.add(new Guess(
                    "Riccati's V" + times, whole.unscale(linear.value().times(gain))));
        }
        return guesses;
    }

    private Optional<Foothold> largest(List<Guess> guesses) {
        for (double share = 1; share > SMALLEST_SHARE; share /= 2) {
            Optional<Foothold> found = find(uniform(share), guesses);
            if (found.isPresent()) {
                return share == 1 ? found : found.map(first -> widen(first, guesses));
            }
        }
        return Optional.empty();
    }

    private double[] uniform(double share) {
        double[] shares = new double[whole.low.length];
        Arrays.fill(shares, share);
        return shares;
    }

    private Foothold widen(Foothold first, List<Guess> guesses) {
        Foothold best = bisect(first, first.shares[0], 2 * first.shares[0], this::uniform, guesses);
        for (int i = 0; i < whole.low.length && whole.low.length > 1; i++) {
            Foothold from = best;
            int state = i;
            DoubleFunction<double[]> stretched = share -> {
                double[] shares = from.shares.clone();
                shares[state] = share;
                return shares;
            };
            List<Guess> guess = List.of(from.guess);
            best = find(stretched.apply(1), guess)
                    .orElseGet(() -> bisect(from, from.shares[state], 1, stretched, guess));
        }
        return best;
    }

    private Foothold bisect(
            Foothold known, double good, double bad, DoubleFunction<double[]> shape, List<Guess> guesses) {
        Foothold best = known;
        double low = good;
        double high = bad;
        for (int k = 0; k < BISECTIONS; k++) {
            double middle = (low + high) / 2;
            Optional<Foothold> found = find(shape.apply(middle), guesses);
            best = found.orElse(best);
            low = found.isPresent() ? middle : low;
            high = found.isPresent() ? high : middle;
        }
        return best;
    }

    private Optional<Foothold> find(double[] shares, List<Guess> guesses) {
        Optional<Foothold> found = guesses.stream()
                .map(guess -> new Foothold(shares, guess))
                .filter(this::holds)
                .findFirst();
        progress.accept((found.isPresent() ? "has a" : "has no") + " certificate on "
                + Arrays.stream(shares)
                        .mapToObj(share -> Math.round(100 * share) + " %")
                        .toList()
                + " of the domain");
        return found;
    }

    private boolean holds(Foothold foothold) {
        Box box = box(foothold);
        Regulator scaled = regulator.scaledTo(box);
        SumOfSquares evaluation = new SumOfSquares(scaled, box, degrees, solver);
        try {
            return evaluation.certifies(evaluation.valueOf(policy(scaled, box, foothold)));
        } catch (Unsound noCertificate) {
            return false;
        }
    }

    private Fit iterate(Foothold foothold) {
        Box box = box(foothold);
        Regulator scaled = regulator.scaledTo(box);
        SumOfSquares evaluation = new SumOfSquares(scaled, box, degrees, solver);
        return Fit.iterate(scaled, box, evaluation, policy(scaled, box, foothold), progress)
                .with("firstPolicy", foothold.guess.name)
                .with("domainShares", Arrays.stream(foothold.shares).boxed().toList());
    }

    private static List<Expr> policy(Regulator scaled, Box box, Foothold foothold) {
        return scaled.improvedPolicy(foothold.guess.value.stretched(box.scale));
    }

    private Box box(Foothold foothold) {
        return new Box(
                new Domain(times(foothold.shares, whole.domain.low()), times(foothold.shares, whole.domain.high())));
    }

    private static List<Double> times(double[] shares, List<Double> bounds) {
        return IntStream.range(0, shares.length)
                .mapToObj(i -> shares[i] * bounds.get(i))
                .toList();
    }
}

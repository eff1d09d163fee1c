package org.ghjb.internal.controller.value;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.problem.ValueSettings;
import org.ghjb.internal.controller.problem.ValueSettings.Method;
import org.ghjb.internal.controller.sdp.Sdp;
import org.ghjb.internal.controller.sdp.SdpSolution;
import org.ghjb.internal.controller.value.ValueFunction.Domain;
import org.ghjb.internal.symbolic.polynomial.Polynomial;

/**
 * Computes a value function, without the cache. {@link Synthesis} is the usual way in.
 *
 * @param solver the SDP solver for the method {@code sos}
 * @param progress takes one line for each iteration
 */
public record Synthesizer(BiFunction<Sdp, Optional<SdpSolution>, SdpSolution> solver, Consumer<String> progress) {
    /** The distance from Riccati's coefficients, relative to their norm, that is the solver's noise. */
    private static final double EXACT = 1e-5;

    private static final double FADINGS_PER_RUN = 4;

    /** Returns the text of value.json, for any method but {@code file}. */
    public String run(Problem problem) {
        Regulator regulator = Regulator.of(problem);
        regulator.requireSmooth();
        ValueSettings settings = problem.value();
        Map<String, Object> provenance = new LinkedHashMap<>();
        provenance.put("method", settings.method().name().toLowerCase(Locale.ROOT));
        ValueFile file = settings.method() == Method.RICCATI
                ? new ValueFile(riccati(regulator, plannersDiscount(problem), provenance), Optional.empty())
                : iterate(regulator, settings, provenance);
        return file.write(regulator.x(), provenance);
    }

    /**
     * The rate at which {@code riccati} lets the cost fade if it has no solution otherwise; zero if it may not. A planner
     * can steer where the linearization cannot, as in parking a car, and needs V only as the cost of its last state.
     */
    static double plannersDiscount(Problem problem) {
        return problem.controller().lookahead().isPresent()
                ? FADINGS_PER_RUN / problem.run().stop()
                : 0;
    }

    private static Polynomial riccati(Regulator regulator, double discount, Map<String, Object> provenance) {
        Hamiltonian equation = regulator.hamiltonian();
        return LinearRegulator.quadraticForm(equation.solve()
                .or(() -> {
                    provenance.put("discount", discount);
                    return equation.discounted(discount).solve();
                })
                .orElseThrow(() -> Riccati.diagnose(equation)));
    }

    private ValueFile iterate(Regulator regulator, ValueSettings settings, Map<String, Object> provenance) {
        Box box = new Box(new Domain(settings.low(), settings.high()));
        Consumer<String> named = line -> progress.accept(provenance.get("method") + " " + line);
        Fit fit = settings.method() == Method.SOS
                ? new SosSearch(regulator, box, settings.degrees(), solver, named).run()
                : new GalerkinSearch(regulator.scaledTo(box), box, settings.degrees(), named).run();
        Polynomial value = fit.result().value();
        provenance.put("degrees", settings.degrees());
        provenance.put("iterations", fit.result().integrals().size());
        provenance.put("integral", fit.box().integral(value));
        provenance.put("integrals", fit.result().integrals());
        provenance.putAll(fit.evidence());
        Polynomial unscaled = fit.box().unscale(value);
        // The solver's noise in the higher terms of an exact V would take over far from the box.
        return isExactEverywhere(regulator.scaledTo(fit.box()), value)
                ? new ValueFile(unscaled.minus(unscaled.fromDegree(3)), Optional.empty())
                : new ValueFile(unscaled, Optional.of(fit.box().domain));
    }

    /** Whether the problem is linear-quadratic and V is its Riccati solution. */
    private static boolean isExactEverywhere(Regulator regulator, Polynomial value) {
        return regulator.isLinearQuadratic()
                && LinearRegulator.of(regulator.hamiltonian())
                        .filter(linear -> value.minus(linear.value()).norm() <= EXACT * value.norm())
                        .isPresent();
    }
}

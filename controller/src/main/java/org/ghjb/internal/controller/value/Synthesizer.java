package org.ghjb.internal.controller.value;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.ghjb.GhjbException;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.controller.problem.ValueSettings;
import org.ghjb.internal.controller.problem.ValueSettings.Method;
import org.ghjb.internal.controller.sdp.Sdp;
import org.ghjb.internal.controller.sdp.SdpSolution;
import org.ghjb.internal.controller.value.ValueFunction.Domain;
import org.ghjb.internal.symbolic.polynomial.Expansion;
import org.ghjb.internal.symbolic.polynomial.Polynomial;

/**
 * Computes a value function, without the cache. {@link Synthesis} is the usual way in.
 *
 * @param solver the SDP solver for the method {@code sos}
 * @param progress takes one line for each iteration
 */
public record Synthesizer(BiFunction<Sdp, Optional<SdpSolution>, SdpSolution> solver, Consumer<String> progress) {
    /** Returns the text of value.json, for any method but {@code file}. */
    public String run(Problem problem) {
        Regulator regulator = Regulator.of(problem);
        regulator.requireSmooth();
        ValueSettings settings = problem.value();
        Map<String, Object> provenance = new LinkedHashMap<>();
        provenance.put("method", settings.method().name().toLowerCase(Locale.ROOT));
        ValueFile file = settings.method() == Method.RICCATI
                ? new ValueFile(regulator.riccatiValue(), Optional.empty())
                : iterate(regulator, settings, provenance);
        return file.write(regulator.x(), provenance);
    }

    private ValueFile iterate(Regulator regulator, ValueSettings settings, Map<String, Object> provenance) {
        Domain domain = new Domain(settings.low(), settings.high());
        Box box = new Box(domain);
        Regulator scaled = regulator.scaledTo(box);
        PolicyEvaluation evaluation;
        if (settings.method() == Method.SOS) {
            SumOfSquares.requirePolynomial(regulator);
            evaluation = new SumOfSquares(scaled, box, settings.degrees(), solver);
        } else {
            evaluation = new Galerkin(scaled, box, settings.degrees());
        }
        PolicyIteration result = PolicyIteration.run(
                scaled, box, evaluation, line -> progress.accept(provenance.get("method") + " " + line));
        Polynomial value = result.value();
        new Samples(scaled, box, value).negativePlace().ifPresent(place -> {
            throw new GhjbException("policy iteration converged to an indefinite V, which is negative " + place + ". "
                    + PolicyIteration.ADVICE + ", or another value.method");
        });
        if (!scaled.isStabilizedBy(scaled.improvedPolicy(value), box)) {
            throw new GhjbException("policy iteration converged to a V whose policy does not stabilize the plant. "
                    + PolicyIteration.ADVICE + ", or another value.method");
        }
        provenance.put("degrees", settings.degrees());
        provenance.put("iterations", result.integrals().size());
        provenance.put("integral", box.integral(value));
        provenance.put("integrals", result.integrals());
        provenance.putAll(evaluation.evidence(value));
        Polynomial unscaled =
                value.stretched(Arrays.stream(box.scale).map(s -> 1 / s).toArray());
        // The solver's noise in the higher terms of an exact V would take over far from the box.
        return isExactEverywhere(scaled, value)
                ? new ValueFile(unscaled.minus(unscaled.fromDegree(3)), Optional.empty())
                : new ValueFile(unscaled, Optional.of(domain));
    }

    /** Whether the problem is linear-quadratic and V is its Riccati solution. */
    private static boolean isExactEverywhere(Regulator regulator, Polynomial value) {
        return Expansion.obstacle(regulator.data()).isEmpty()
                && Expansion.degreeBound(regulator.f()) <= 1
                && Expansion.degreeBound(regulator.g().entries()) == 0
                && Expansion.degreeBound(List.of(regulator.q())) <= 2
                && value.minus(regulator.riccatiValue()).norm() <= 1e-5 * value.norm();
    }
}

package org.ghjb.internal.controller.barrier;

import java.util.List;
import org.ghjb.internal.symbolic.Expr;

/**
 * The high-order control barrier function of one scalar requirement B ≥ 0 of relative degree r: ψ₀ = B, and ψₖ is the
 * least that ψ̇ₖ₋₁ + αₖψₖ₋₁ can be under the stated disturbances. The QP's row is ψᵣ = a·u + b ≥ 0. All are expressions
 * of states, parameters and the gains' symbols.
 *
 * @param constraint the position of its constraint in the problem
 * @param function B as people would write it; the levels have it regrouped, for speed
 * @param levels ψ₀ to ψᵣ₋₁; for r = 0, B alone, which then holds the input
 * @param spreads for each level, the most that the disturbances can change it per second
 */
public record Barrier(
        int constraint, int degree, Expr function, List<Expr> levels, List<Expr> spreads, List<Expr> a, Expr b) {}

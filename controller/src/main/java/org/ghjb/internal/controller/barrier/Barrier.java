package org.ghjb.internal.controller.barrier;

import java.util.List;
import org.ghjb.internal.symbolic.Expr;

/**
 * The high-order control barrier function of one scalar requirement B ≥ 0 of relative degree r: ψ₀ = B, and ψₖ is the
 * least that ψ̇ₖ₋₁ + αₖψₖ₋₁ can be under the stated disturbances. The QP's row is ψᵣ = a·u + b ≥ 0. All are expressions
 * of states, time, parameters and the gains' symbols.
 *
 * @param constraint the position of its constraint in the problem
 * @param function the requirement, as people would write it
 * @param levels ψ₀ to ψᵣ₋₁; for r = 0, B alone, which then holds the input. ψ₀ ≥ 0 implies the requirement, and asks
 *     for a little more where a jump or a reverse response must be allowed for.
 * @param spreads for each level, the most that the disturbances can change it per second
 * @param condition ψᵣ, of the inputs too
 * @param a the slope of the condition by each input; it holds inputs only if the condition is not affine in them
 * @param b the condition less a·u
 * @param remark what sets it apart from the plain barrier of its function, for people; mostly empty
 */
public record Barrier(
        int constraint,
        int degree,
        Expr function,
        List<Expr> levels,
        List<Expr> spreads,
        Expr condition,
        List<Expr> a,
        Expr b,
        String remark) {}

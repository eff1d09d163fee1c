package org.ghjb.internal.controller.sdp;

import java.util.List;

/**
 * A semidefinite program in standard form, with free variables u and a block-diagonal X:
 *
 * <pre>
 * minimize ⟨C, X⟩ + cᵀu   subject to   ⟨Aᵢ, X⟩ + (Bu)ᵢ = bᵢ,   X ⪰ 0.
 * </pre>
 *
 * Its dual is: maximize bᵀy subject to Z = C − Σ yᵢAᵢ ⪰ 0 and Bᵀy = c. All indices start at zero.
 */
public record Sdp(List<Integer> blockSizes, int freeVariables, Form objective, List<Equation> equations) {
    public Sdp {
        blockSizes = List.copyOf(blockSizes);
        equations = List.copyOf(equations);
    }

    /** An entry of a symmetric matrix. One off the diagonal stands for its mirror image too. Repeated entries add. */
    public record Entry(int block, int row, int column, double value) {}

    /** The coefficient of a free variable. */
    public record Free(int index, double value) {}

    /** A linear function of X and u. */
    public record Form(List<Entry> entries, List<Free> free) {}

    /** The equation {@code left = right}. */
    public record Equation(Form left, double right) {}
}

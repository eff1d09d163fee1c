package org.ghjb.internal.controller.value;

import java.util.List;
import java.util.Map;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.polynomial.Polynomial;

/** A way to solve the generalized HJB equation ∇V · (f + g u) + q + uᵀRu = 0 for a fixed policy u. */
interface PolicyEvaluation {
    /** The cost of following a policy for ever. */
    Polynomial valueOf(List<Expr> policy);

    /** Whether each value is a proved bound, and so of use even if the iteration can go no further. */
    boolean provesEachValue();

    /** The evidence for the last value, as members of value.json. */
    Map<String, Object> evidence(Polynomial value);
}

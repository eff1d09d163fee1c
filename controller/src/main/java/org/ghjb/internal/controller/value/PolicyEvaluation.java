package org.ghjb.internal.controller.value;

import java.util.List;
import java.util.Map;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.polynomial.Polynomial;

/** A way to solve the generalized HJB equation ∇V · (f + g u) + q + uᵀRu = 0 for a fixed policy u. */
interface PolicyEvaluation {
    /** The cost of following a policy for ever. */
    Polynomial valueOf(List<Expr> policy);

    /** The evidence for the last value, as members of value.json. */
    Map<String, Object> evidence(Polynomial value);
}

package org.ghjb.controller.value;

import java.util.List;
import java.util.Map;
import org.ghjb.symbolic.Expr;
import org.ghjb.symbolic.polynomial.Polynomial;

/** A way to solve the generalized HJB equation ∇V · (f + g u) + q + uᵀRu = 0 for a fixed policy u. */
interface PolicyEvaluation {
    /** The cost of following a policy for ever. */
    Polynomial valueOf(List<Expr> policy);

    /** The evidence for the last value, as members of value.json. */
    Map<String, Object> evidence(Polynomial value);
}

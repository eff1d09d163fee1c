package org.ghjb.internal.controller.problem;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.ejml.simple.SimpleMatrix;
import org.ghjb.internal.plants.Plant;
import org.ghjb.internal.symbolic.Calculus;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;

/** The eigenvalues of linearizations. */
public final class Modes {
    private Modes() {}

    /** The slowest first; none if they cannot be found. */
    public static List<Complex_F64> of(SimpleMatrix matrix) {
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(matrix.getNumRows(), false);
        boolean found =
                !matrix.hasUncountable() && eigen.decompose(matrix.getDDRM().copy());
        return IntStream.range(0, found ? matrix.getNumRows() : 0)
                .mapToObj(eigen::getEigenvalue)
                .sorted(Comparator.comparingDouble(Complex_F64::getMagnitude))
                .toList();
    }

    /** The spectral radius, or NaN. */
    public static double fastest(SimpleMatrix matrix) {
        return of(matrix).stream().mapToDouble(Complex_F64::getMagnitude).max().orElse(Double.NaN);
    }

    /** The rate of the plant's fastest mode at the operating point, or NaN. */
    public static double fastest(Problem problem) {
        Plant plant = problem.plant();
        Map<Expr, Expr> point =
                Graph.pairs(plant.x(), problem.atStart(problem.operatingPoint().state()));
        point.putAll(
                Graph.pairs(plant.u(), problem.atStart(problem.operatingPoint().input())));
        List<Expr> slopes = Calculus.jacobian(plant.dynamics(), plant.x()).entries();
        int n = plant.x().size();
        return fastest(
                new SimpleMatrix(n, n, true, problem.evaluate(problem.atStart(Graph.substitute(slopes, point)))));
    }
}

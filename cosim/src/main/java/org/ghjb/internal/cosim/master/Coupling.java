package org.ghjb.internal.cosim.master;

import java.util.Locale;

/** The order in which a master steps its units. */
public enum Coupling {
    /** In parallel: the controller reads x(t), and its answer reaches the plant at t + h. */
    JACOBI,
    /** In sequence: the plant steps first, so the controller reads x(t + h). Its {@code delay} is set to 0. */
    GAUSS_SEIDEL;

    /** The name on the command line. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}

package org.ghjb.internal.cosim.campaign;

import java.util.List;

/** The parameter values of a campaign's runs. Any thread may ask for any case, and always gets the same values. */
public interface Cases {
    /** The scalar parameters that the cases set, by the names that {@code --set} takes. */
    List<String> names();

    int count();

    /** The values of the case with this number, counted from 1, in the order of {@link #names}. */
    double[] values(int number);

    /** The names of the columns of remarks, which set nothing and go into the results as text. */
    default List<String> remarkNames() {
        return List.of();
    }

    default List<String> remarks(int number) {
        return List.of();
    }
}

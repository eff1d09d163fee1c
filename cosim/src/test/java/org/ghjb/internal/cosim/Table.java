package org.ghjb.internal.cosim;

import java.util.ArrayList;
import java.util.List;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.cosim.master.Observer;

/** Keeps a whole trajectory. */
public final class Table implements Observer {
    private final List<double[]> rows = new ArrayList<>();
    private List<String> names;

    @Override
    public void start(List<Port> columns) {
        names = columns.stream().map(Port::name).toList();
    }

    @Override
    public void row(double[] values) {
        rows.add(values.clone());
    }

    public double[] column(String name) {
        return rows.stream().mapToDouble(row -> row[names.indexOf(name)]).toArray();
    }
}

package org.ghjb.internal.cosim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ghjb.agent.Status;
import org.ghjb.internal.block.Blueprint;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.cosim.master.Coupling;
import org.ghjb.internal.cosim.master.Observer;
import org.ghjb.internal.cosim.master.Summary;
import org.ghjb.internal.cosim.setup.Setup;

/** A run in process, with its trajectory. */
record Observed(Summary summary, List<String> names, List<double[]> rows) {
    static Observed of(Setup setup, Coupling coupling) {
        List<String> names = new ArrayList<>();
        List<double[]> rows = new ArrayList<>();
        Observer observer = new Observer() {
            @Override
            public void start(List<Port> columns) {
                columns.forEach(column -> names.add(column.name()));
            }

            @Override
            public void row(double[] row) {
                rows.add(row.clone());
            }
        };
        Blueprint controller = Problems.controller(setup);
        return new Observed(Problems.run(setup, controller.instantiate(), coupling, observer), names, rows);
    }

    static Observed of(String members) {
        return of(Problems.setup(members), Coupling.JACOBI);
    }

    double[] column(String name) {
        int index = names.indexOf(name);
        return rows.stream().mapToDouble(row -> row[index]).toArray();
    }

    double last(String name) {
        return column(name)[rows.size() - 1];
    }

    double totalVariation(String name) {
        double[] values = column(name);
        return IntStream.range(1, values.length)
                .mapToDouble(k -> Math.abs(values[k] - values[k - 1]))
                .sum();
    }

    /** How many holds the controller vouched for, after checking that none of them broke a constraint by more than this. */
    long vouched(double tolerance) {
        int status = names.indexOf("status");
        List<double[]> vouched = rows.stream()
                .limit(rows.size() - 1L)
                .filter(row -> Status.of((int) row[status]).isSafe())
                .toList();
        for (int i = 0; i < names.size(); i++) {
            for (double[] row : names.get(i).startsWith("minMargin.") ? vouched : List.<double[]>of()) {
                assertThat(row[i]).as("%s at t = %s", names.get(i), row[0]).isGreaterThanOrEqualTo(-tolerance);
            }
        }
        return vouched.size();
    }

    Observed isSafeThroughout() {
        assertThat(summary.safe()).isTrue();
        assertThat(vouched(Double.POSITIVE_INFINITY)).isEqualTo(rows.size() - 1);
        return this;
    }
}

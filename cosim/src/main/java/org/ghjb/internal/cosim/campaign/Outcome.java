package org.ghjb.internal.cosim.campaign;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ghjb.internal.cosim.master.ConstraintResult;
import org.ghjb.internal.cosim.master.Summary;
import org.ghjb.internal.cosim.output.Csv;

/**
 * One run of a campaign: a row of campaign.csv.
 *
 * @param number the case's number, from 1
 * @param values the case's parameter values
 * @param judged false if the plant gave no truth for a constraint; the cell for safe is then empty, unless it is 0
 * @param cost NaN if the run failed, or the plant gave no truth for it
 * @param settlingTime NaN if the run did not settle
 * @param margins each constraint's least margin
 * @param warnings how many warnings the run gave; its replay shows them
 * @param failure why the run broke off, or empty
 * @param conclusive false if it is safe only as far as the judge could see
 * @param stalled whether it ends at rest against a constraint, short of its goal
 */
public record Outcome(
        int number,
        double[] values,
        boolean safe,
        boolean judged,
        double cost,
        double settlingTime,
        int infeasibleSteps,
        double[] margins,
        int warnings,
        String failure,
        boolean conclusive,
        boolean stalled) {
    /** Those up to the failure. */
    private static final int FIXED_COLUMNS = 7;

    private static final Pattern END = Pattern.compile("(.*),([01]),([01])", Pattern.DOTALL);

    static Outcome of(int number, double[] values, Summary run) {
        return new Outcome(
                number,
                values,
                run.safe(),
                run.fullyJudged() || !run.safe(),
                run.cost(),
                run.settlingTime(),
                run.infeasibleSteps(),
                run.constraints().stream()
                        .mapToDouble(ConstraintResult::minMargin)
                        .toArray(),
                run.warnings().size(),
                run.failure().orElse(""),
                run.caveat().isEmpty(),
                run.stall().isPresent());
    }

    /** A run that did not start. */
    static Outcome failed(int number, double[] values, int constraints, String failure) {
        double[] margins = new double[constraints];
        Arrays.fill(margins, Double.NaN);
        return new Outcome(number, values, false, true, Double.NaN, Double.NaN, 0, margins, 0, failure, true, false);
    }

    public boolean failed() {
        return !failure.isEmpty();
    }

    /** It is not, if the plant gave no truth to tell by. */
    public boolean unsettled() {
        return Double.isNaN(settlingTime) && (failed() || !Double.isNaN(cost));
    }

    /** A remark whose name is taken gets a prefix. */
    static String header(List<String> parameters, List<String> constraints, List<String> remarks) {
        List<String> names = new ArrayList<>(List.of("case"));
        names.addAll(parameters);
        names.addAll(List.of("safe", "cost", "settlingTime", "infeasibleSteps"));
        constraints.forEach(name -> names.add("minMargin." + name));
        names.addAll(List.of("warnings", "failure", "conclusive", "stalled"));
        remarks.forEach(name -> names.add(names.contains(name) ? "remark." + name : name));
        return Csv.header(names);
    }

    /** The row, up to the remarks. A number that is NaN is an empty cell. */
    String toRow() {
        StringJoiner row = new StringJoiner(",").add(Integer.toString(number));
        Arrays.stream(values).forEach(value -> row.add(cell(value)));
        row.add(!judged ? "" : safe ? "1" : "0")
                .add(cell(cost))
                .add(cell(settlingTime))
                .add(cell(infeasibleSteps));
        Arrays.stream(margins).forEach(margin -> row.add(cell(margin)));
        return row.add(cell(warnings))
                .add(Csv.text(failure))
                .add(conclusive ? "1" : "0")
                .add(stalled ? "1" : "0")
                .toString();
    }

    /** Reads back a row, or gives nothing if it is not one that {@link #toRow} could have written. */
    static Optional<Outcome> parse(String row, int parameters, int constraints) {
        int columns = FIXED_COLUMNS + parameters + constraints;
        String[] cells = row.split(",", columns);
        Matcher end = END.matcher(cells[cells.length - 1]);
        if (cells.length < columns || !end.matches()) {
            return Optional.empty();
        }
        try {
            double[] numbers = Arrays.stream(cells, 0, columns - 1)
                    .mapToDouble(cell -> cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
                    .toArray();
            int at = 1 + parameters;
            return Optional.of(new Outcome(
                            (int) numbers[0],
                            Arrays.copyOfRange(numbers, 1, at),
                            numbers[at] != 0,
                            !Double.isNaN(numbers[at]),
                            numbers[at + 1],
                            numbers[at + 2],
                            (int) numbers[at + 3],
                            Arrays.copyOfRange(numbers, at + 4, columns - 2),
                            (int) numbers[columns - 2],
                            end.group(1).replaceAll("^\"|\"$", "").replace("\"\"", "\""),
                            end.group(2).equals("1"),
                            end.group(3).equals("1")))
                    .filter(outcome -> outcome.toRow().equals(row));
        } catch (NumberFormatException e) {
            return Optional.empty();
        }
    }

    private static String cell(double value) {
        return Double.isNaN(value) ? "" : Csv.number(value);
    }
}

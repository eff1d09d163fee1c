package org.ghjb.internal.cosim.compare;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.cosim.master.ConstraintResult;
import org.ghjb.internal.cosim.master.Summary;
import org.ghjb.internal.cosim.output.JsonText;
import org.ghjb.internal.cosim.report.Figures;

/** How ghjb and the baselines fared on one problem. {@link Comparer} fills it in. */
public final class Comparison {
    final Problem problem;
    /** A cost below this is rounding, as in a run that starts at rest. */
    final double noCost;

    final Map<Contender, Entry> entries = new EnumMap<>(Contender.class);
    /** Why each of the others is missing. */
    final Map<Contender, String> omitted = new EnumMap<>(Contender.class);
    /** Present whenever the open-loop optimum is among the entries. */
    Optional<Search> search = Optional.empty();

    Optional<GapSplit> split = Optional.empty();
    String whyNoSplit = "";

    Comparison(Problem problem, double noCost) {
        this.problem = problem;
        this.noCost = noCost;
    }

    /** The run of the ghjb controller. */
    public Summary own() {
        return entries.get(Contender.GHJB).summary();
    }

    /** The cost of the open-loop optimum on the plant, or NaN. */
    double optimum() {
        return search.isPresent() ? entries.get(Contender.OCP).summary().cost() : Double.NaN;
    }

    /** By what fraction a cost is above the optimum, or NaN if there is no such figure. */
    double relativeGap(double cost) {
        return optimum() > noCost ? cost / optimum() - 1 : Double.NaN;
    }

    /** What a reader must know to read the table rightly. */
    List<String> notes() {
        List<String> notes = new ArrayList<>(own().warnings());
        if (problem.controller().filter().isPresent()) {
            notes.add(
                    "ghjb is a safety filter here. It follows its nominal input, while the others minimize the cost.");
        }
        if (problem.sensing().isEstimated()) {
            notes.add("Only ghjb works from estimates and keeps back by their uncertainty. The others are told the true"
                    + " states, and all but the open-loop optimum take the parameters from the file.");
        }
        search.ifPresent(found -> notes.add(describe(found)));
        if (search.isPresent() && !problem.run().schedule().isEmpty()) {
            notes.add("Only the open-loop optimum knows the schedule in advance."
                    + (split.isPresent() ? " What that gains counts as projection." : ""));
        }
        for (Entry entry : entries.values()) {
            Summary summary = entry.summary();
            String label = entry.contender().label;
            if (summary.failure().isPresent()) {
                notes.add(label + ": " + summary.failure().get());
                continue;
            }
            entry.tightest().filter(ConstraintResult::violated).ifPresent(c -> notes.add(violation(entry, c)));
            if (summary.infeasibleSteps() > 0) {
                notes.add(label + " found no input that meets all its conditions at " + summary.infeasibleSteps()
                        + " of " + summary.steps() + " steps.");
            }
            if (entry.contender() != Contender.GHJB) {
                summary.stall().ifPresent(stall -> notes.add(label + " stalled " + stall.where() + "."));
            }
        }
        Map<String, String> byReason = new LinkedHashMap<>();
        omitted.forEach((contender, reason) -> byReason.merge(reason, contender.label, (a, b) -> a + " and " + b));
        byReason.forEach((reason, labels) -> notes.add(labels + " left out: " + reason + "."));
        if (!whyNoSplit.isEmpty() && search.isPresent()) {
            notes.add("The gap is not split: " + whyNoSplit + ".");
        }
        return notes;
    }

    private String describe(Search found) {
        List<String> others =
                found.localOptima().stream().skip(1).limit(4).map(Figures::cost).toList();
        return "The open-loop optimum converged from " + found.converged() + " of " + found.starts()
                + " starting guesses"
                + (others.isEmpty() ? "" : ", some to other local optima (" + String.join(", ", others) + ")")
                + ". Its plan costs " + Figures.cost(found.best().cost()) + " on its own grid. The table has "
                + found.standIn()
                        .map(label ->
                                "the run of " + label + " in its place, which is safe and costs less on the plant.")
                        .orElse(
                                found.isTracked()
                                        ? "that plan on the plant, held to it by feedback, since it drifts off without."
                                        : "that plan replayed on the plant.");
    }

    private static String violation(Entry entry, ConstraintResult constraint) {
        boolean isPlanned = entry.contender() == Contender.OCP
                || entry.summary().infeasibleSteps() == 0
                        && (entry.contender() == Contender.MPC || entry.contender() == Contender.LQR);
        return entry.contender().label + " violates " + constraint.name() + ": the margin is "
                + Figures.brief(constraint.minMargin()) + " at " + Summary.seconds(constraint.time()) + "."
                + (isPlanned ? " It keeps constraints only at the grid points of its own model." : "");
    }

    /** The text of compare.json. */
    public String json() {
        return JsonText.of(json -> {
            for (Entry entry : entries.values()) {
                json.writeObjectFieldStart(entry.contender().key);
                writeFields(json, entry);
                json.writeEndObject();
            }
            if (split.isPresent()) {
                json.writeObjectFieldStart("gapSplit");
                split.get().writeFields(json);
                json.writeEndObject();
            }
            json.writeObjectFieldStart("omitted");
            for (var missing : omitted.entrySet()) {
                json.writeStringField(missing.getKey().key, missing.getValue());
            }
            if (split.isEmpty()) {
                json.writeStringField("gapSplit", whyNoSplit);
            }
            json.writeEndObject();
        });
    }

    private void writeFields(JsonGenerator json, Entry entry) throws IOException {
        Summary summary = entry.summary();
        summary.writeFields(json);
        JsonText.number(json, "gap", summary.cost() - optimum());
        JsonText.number(json, "relativeGap", relativeGap(summary.cost()));
        JsonText.number(
                json,
                "worstMargin",
                entry.tightest().map(ConstraintResult::minMargin).orElse(Double.NaN));
        if (entry.contender() == Contender.OCP) {
            Search found = search.orElseThrow();
            JsonText.number(json, "plannedCost", found.best().cost());
            JsonText.number(json, "planningSeconds", found.seconds());
            json.writeNumberField("starts", found.starts());
            json.writeNumberField("convergedStarts", found.converged());
            json.writeBooleanField("tracked", found.isTracked());
            if (found.standIn().isPresent()) {
                json.writeStringField("takenFrom", found.standIn().get());
            }
            json.writeArrayFieldStart("localOptima");
            for (double cost : found.localOptima()) {
                json.writeNumber(cost);
            }
            json.writeEndArray();
        }
    }
}

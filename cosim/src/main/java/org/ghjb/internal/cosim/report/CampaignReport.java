package org.ghjb.internal.cosim.report;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.cosim.campaign.CampaignSummary;
import org.ghjb.internal.cosim.campaign.CampaignSummary.Group;
import org.ghjb.internal.cosim.campaign.Distribution;
import org.ghjb.internal.cosim.campaign.Distribution.Histogram;
import org.ghjb.internal.cosim.campaign.Outcome;
import org.ghjb.internal.cosim.campaign.Shard;

/** The report.html of a campaign: its distributions, and the command that replays each of its worst runs. */
public final class CampaignReport {
    private static final String MARGIN_GROUP = "minMargin.";

    private final CampaignSummary summary;

    private CampaignReport(CampaignSummary summary) {
        this.summary = summary;
    }

    /** With the warnings about the problem. */
    public static String html(Problem problem, CampaignSummary summary, List<String> warnings) {
        CampaignReport report = new CampaignReport(summary);
        Html body = new Html().add("div", "tiles", report.tiles()).notes(warnings);
        if (summary.cost().count() > 0) {
            body.add("h2", "", "Distributions").raw("<div id=\"histograms\" class=\"grid\"></div>");
        }
        summary.worst().forEach(group -> body.add(report.table(group)));
        return new Page(problem, "campaign", report.verdict(), body).render(report::write, List.of("histograms.js"));
    }

    private Verdict verdict() {
        String runs = summary.runs() + (summary.runs() == 1 ? " run" : " runs");
        String shard = summary.shard().equals(Shard.WHOLE) ? "" : " This is shard " + summary.shard() + " alone.";
        if (summary.unsafeRuns() > 0) {
            int violating = summary.unsafeRuns() - summary.failedRuns();
            String broken = summary.failedRuns() == 0 ? "" : ", and " + summary.failedRuns() + " broke off";
            return new Verdict(
                    Verdict.BAD,
                    "Unsafe in " + summary.unsafeRuns() + " of " + runs,
                    violating + " violated a constraint" + broken + ". The commands below replay the worst." + shard);
        }
        if (summary.runs() == 0 || summary.margins().isEmpty()) {
            return new Verdict(Verdict.WARN, "Finished " + runs, "There was no constraint or no run to judge." + shard);
        }
        if (summary.inconclusiveRuns() > 0) {
            return new Verdict(
                    Verdict.WARN,
                    "No violation seen in " + runs + ", but inconclusive",
                    "In " + summary.inconclusiveRuns()
                            + " the judge cannot tell all that happened. A replay says why."
                            + shard);
        }
        String unsettled = summary.unsettledRuns() == 0 ? "" : ", but " + summary.unsettledRuns() + " did not settle";
        String infeasible = summary.infeasibleRuns() == 0
                ? ""
                : " But in " + summary.infeasibleRuns() + " the QP was infeasible, so that was not guaranteed.";
        return new Verdict(
                (unsettled + infeasible).isEmpty() ? Verdict.GOOD : Verdict.WARN,
                "Safe in " + summary.runs() + " of " + runs + unsettled,
                "No run violated a constraint, between samples included." + infeasible + shard);
    }

    private Html tiles() {
        return new Html()
                .tile("Runs", Integer.toString(summary.runs()), "")
                .add(count("Unsafe", summary.unsafeRuns(), Verdict.BAD))
                .add(count("Unsettled", summary.unsettledRuns(), Verdict.WARN))
                .add(
                        summary.stalledRuns() > 0
                                ? count("Stalled at a constraint", summary.stalledRuns(), Verdict.WARN)
                                : new Html())
                .add(count("With infeasible steps", summary.infeasibleRuns(), Verdict.WARN))
                .tile("Mean cost", Figures.cost(summary.meanCost()), "");
    }

    private static Html count(String label, int runs, String tone) {
        return new Html().tile(label, Integer.toString(runs), runs > 0 ? tone : "");
    }

    private Html table(Group group) {
        int margin = group.key().startsWith(MARGIN_GROUP)
                ? List.copyOf(summary.margins().keySet()).indexOf(group.key().substring(MARGIN_GROUP.length()))
                : -1;
        List<Html> rows = new ArrayList<>();
        for (Outcome run : group.runs()) {
            Html command = Html.of("code", "command", summary.replay(run)).add("div", Verdict.BAD, run.failure());
            rows.add(Html.of("td", "", Integer.toString(run.number()))
                    .add("td", "text wide", command)
                    .add("td", "", margin < 0 ? Figures.cost(run.cost()) : Figures.brief(run.margins()[margin]))
                    .add(safety(run)));
        }
        return Html.of("h2", "", "Worst runs · " + group.title())
                .table(List.of("Case", "Replay with", margin < 0 ? "Cost" : "Margin", "Safe"), 2, rows);
    }

    private static Html safety(Outcome run) {
        if (!run.conclusive()) {
            return Html.of("td", Verdict.WARN, run.judged() ? "as far as seen" : "not judged");
        }
        return run.safe() ? Html.of("td", Verdict.GOOD, "yes") : Html.of("td", Verdict.BAD, "no");
    }

    private void write(JsonGenerator json) throws IOException {
        json.writeStringField("color", Page.BLUE);
        json.writeArrayFieldStart("histograms");
        for (var margin : summary.margins().entrySet()) {
            boolean violated = summary.unsafeRuns() > 0 && !(margin.getValue().min() >= 0);
            write(json, "Least margin of " + margin.getKey(), margin.getValue(), Figures::brief, violated);
        }
        write(json, "Cost", summary.cost(), Figures::cost, false);
        write(json, "Settling time (s)", summary.settlingTime(), Figures::brief, false);
        json.writeEndArray();
    }

    private static void write(
            JsonGenerator json, String name, Distribution distribution, DoubleFunction<String> figure, boolean violated)
            throws IOException {
        if (distribution.count() == 0) {
            return;
        }
        Histogram histogram = distribution.histogram();
        json.writeStartObject();
        json.writeStringField("name", name);
        json.writeStringField(
                "range",
                "from " + figure.apply(distribution.min()) + " to " + figure.apply(distribution.max())
                        + ", median about " + Figures.toPrecision(distribution.quantile(0.5), histogram.width()));
        json.writeBooleanField("violated", violated);
        json.writeNumberField("start", histogram.start());
        json.writeNumberField("width", histogram.width());
        json.writeFieldName("counts");
        json.writeArray(histogram.counts(), 0, histogram.counts().length);
        json.writeEndObject();
    }
}

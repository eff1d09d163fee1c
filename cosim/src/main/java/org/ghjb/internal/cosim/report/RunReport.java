package org.ghjb.internal.cosim.report;

import java.util.ArrayList;
import java.util.List;
import org.ghjb.internal.controller.problem.Constraint;
import org.ghjb.internal.cosim.master.ConstraintResult;
import org.ghjb.internal.cosim.master.Summary;

/** The report.html of one run. */
public final class RunReport {
    private RunReport() {}

    public static String html(Recording recording, Summary summary) {
        Html tiles = new Html()
                .tile("Cost", Figures.cost(summary.cost()), "")
                .tile(
                        "Settling time",
                        summary.unmeasured() ? "undefined" : Figures.settling(summary.settlingTime()),
                        summary.settled() ? "" : Verdict.WARN)
                .tile("Input chatter (total variation)", Figures.brief(summary.totalVariation()), "")
                .tile(
                        "Infeasible steps",
                        summary.infeasibleSteps() + " of " + summary.steps(),
                        summary.infeasibleSteps() > 0 ? Verdict.BAD : "");
        Html body = new Html().add("div", "tiles", tiles).notes(summary.warnings());
        List<Html> rows = new ArrayList<>();
        for (ConstraintResult result : summary.constraints()) {
            rows.add(row(recording.problem.constraints().get(rows.size()), result));
        }
        if (!rows.isEmpty()) {
            body.add("h2", "", "Constraints").table(List.of("Name", "Requirement", "Worst margin", "At", ""), 2, rows);
        }
        Page page = new Page(recording.problem, "run", Verdict.of(summary), body);
        return Plots.render(page, List.of(new Plots.Run("ghjb", Page.BLUE, summary.cost(), recording)));
    }

    private static Html row(Constraint constraint, ConstraintResult result) {
        boolean held = result.judged() && result.doubt().isEmpty();
        String unjudged = result.hidden() ? "not judged" : "off";
        String tone = result.violated() ? Verdict.BAD : held ? Verdict.GOOD : Verdict.WARN;
        return Html.of("td", "", constraint.name())
                .add(
                        "td",
                        "text",
                        Html.of("code", "", constraint.require()).add("div", "soft", constraint.description()))
                .add("td", "", Figures.brief(result.minMargin()))
                .add("td", "", result.hidden() ? "" : Summary.seconds(result.time()))
                .add(
                        "td",
                        tone,
                        result.violated()
                                ? "violated"
                                : held ? "held" : result.judged() ? "too close to tell" : unjudged);
    }
}

package org.ghjb.internal.cosim.compare;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ghjb.internal.cosim.compare.GapSplit.Part;
import org.ghjb.internal.cosim.master.ConstraintResult;
import org.ghjb.internal.cosim.master.Summary;
import org.ghjb.internal.cosim.report.Figures;
import org.ghjb.internal.cosim.report.Html;
import org.ghjb.internal.cosim.report.Page;
import org.ghjb.internal.cosim.report.Plots;
import org.ghjb.internal.cosim.report.Verdict;

/** A comparison for people, as text for the terminal or as report.html. */
public record CompareReport(Comparison comparison) {
    private static final List<String> HEADS =
            List.of("Controller", "Cost", "Gap", "Worst margin", "Safe", "Settling", "Chatter", "Time per step");
    private static final int COST = 1;
    private static final int SAFE = 4;
    private static final String NONE = "-";
    /** Costs within this fraction of each other count as level. */
    private static final double LEVEL = 5e-5;

    private static final String SPLIT_TITLE = "Where the gap comes from";

    public String text() {
        Verdict verdict = verdict();
        List<String> lines = new ArrayList<>(List.of(verdict.headline() + ". " + verdict.detail(), ""));
        List<List<String>> table = new ArrayList<>(List.of(HEADS));
        comparison.entries.values().forEach(entry -> table.add(cells(entry)));
        lines.addAll(aligned(table));
        comparison.split.ifPresent(split -> {
            lines.add("");
            lines.add(SPLIT_TITLE + " (" + share(split.total()) + "), and what would shrink it:");
            List<String> figures = aligned(split.parts().stream()
                    .map(part -> List.of("  " + part.label(), share(part.cost())))
                    .toList());
            for (int i = 0; i < figures.size(); i++) {
                lines.add(figures.get(i) + "  " + advice(split.parts().get(i)));
            }
        });
        lines.add("");
        comparison.notes().forEach(note -> lines.add("- " + note));
        return String.join(System.lineSeparator(), lines);
    }

    public String html() {
        List<Html> rows = comparison.entries.values().stream().map(this::row).toList();
        Html body = Html.of("h2", "", "Controllers")
                .table(HEADS, 1, rows)
                .add(
                        "p",
                        "soft",
                        "All run in one master against one plant, and are judged between samples too. The gap"
                                + " is to the open-loop optimum. Settling is to 2 % of the peak error, and chatter is the"
                                + " inputs' total variation.")
                .notes(comparison.notes());
        comparison.split.ifPresent(split -> body.add(split(split)));
        List<Plots.Run> runs = comparison.entries.values().stream()
                .map(e -> new Plots.Run(
                        e.contender().label, e.contender().color, e.summary().cost(), e.recording()))
                .toList();
        return Plots.render(new Page(comparison.problem, "compare", verdict(), body), runs);
    }

    private Verdict verdict() {
        Summary own = comparison.own();
        Verdict safety = Verdict.of(own);
        if (!own.safe()) {
            return safety;
        }
        double gap = comparison.relativeGap(own.cost());
        // A plan that a run beats by more than its grid's error is no optimum, and nor is that run known to be one.
        boolean isOptimum = comparison
                .search
                .filter(found -> comparison.optimum()
                                < (1 - OptimumSearch.DRIFT) * found.best().cost()
                        && found.standIn().isPresent())
                .isEmpty();
        String best = isOptimum ? "the optimum" : "the best run found";
        String standing = Double.isNaN(gap)
                ? ""
                : gap < LEVEL ? ", and level with " + best : ", and " + Figures.percent(gap) + " above " + best;
        String costs = "ghjb costs " + Figures.cost(own.cost())
                + (comparison.search.isEmpty()
                        ? ""
                        : " and " + (isOptimum ? "the open-loop optimum " : "that run ")
                                + Figures.cost(comparison.optimum()));
        String caveat = safety.tone().equals(Verdict.GOOD) ? "" : " " + safety.detail();
        return new Verdict(safety.tone(), safety.headline() + standing, costs + "." + rival() + caveat);
    }

    /** How ghjb stands against the cheapest other feedback controller that was safe. */
    private String rival() {
        Optional<Entry> best = comparison.entries.values().stream()
                .filter(e -> e.contender() != Contender.GHJB
                        && e.contender() != Contender.OCP
                        && e.summary().safe())
                .min(Comparator.comparingDouble(e -> e.summary().cost()));
        return best.map(e -> " The cheapest other feedback controller that stays safe is " + e.contender().label
                        + ", at " + Figures.cost(e.summary().cost()) + ".")
                .orElse("");
    }

    private List<String> cells(Entry entry) {
        Summary summary = entry.summary();
        boolean isOptimum = entry.contender() == Contender.OCP;
        boolean failed = summary.failure().isPresent();
        double gap = comparison.relativeGap(summary.cost());
        return List.of(
                entry.contender().label,
                failed ? "failed" : Figures.cost(summary.cost()),
                isOptimum || Double.isNaN(gap) ? NONE : Figures.percent(gap),
                entry.tightest()
                        .map(ConstraintResult::minMargin)
                        .map(Figures::brief)
                        .orElse(NONE),
                summary.safe() ? "yes" : "no",
                failed ? NONE : Figures.settling(summary.settlingTime()),
                Figures.brief(summary.totalVariation()),
                isOptimum
                        ? Figures.duration(comparison.search.orElseThrow().seconds()) + " offline"
                        : Figures.duration(summary.meanStepSeconds()));
    }

    private Html row(Entry entry) {
        List<String> cells = cells(entry);
        String weight = entry.contender() == Contender.GHJB ? "own" : "";
        Html row = new Html().add("td", weight, Html.swatch(entry.contender().color, cells.get(0)));
        for (int i = COST; i < cells.size(); i++) {
            String tone = i != SAFE ? "" : entry.summary().safe() ? Verdict.GOOD : Verdict.BAD;
            row.add("td", (weight + " " + tone).strip(), cells.get(i));
        }
        return row;
    }

    /** A table with a waterfall: each part's bar starts where the one before it ended. */
    private Html split(GapSplit split) {
        List<Part> parts = split.parts();
        double[] reached = new double[parts.size() + 1];
        double low = 0;
        double high = LEVEL * split.optimum() + comparison.noCost;
        for (int i = 0; i < parts.size(); i++) {
            reached[i + 1] = reached[i] + parts.get(i).cost();
            low = Math.min(low, reached[i + 1]);
            high = Math.max(high, reached[i + 1]);
        }
        double span = high - low;
        List<Html> rows = new ArrayList<>();
        for (int i = 0; i < parts.size(); i++) {
            Part part = parts.get(i);
            String color = part.cost() < 0 ? Contender.MPC.color : "#6f8fb8";
            rows.add(new Html()
                    .add("td", "text", Html.of(part.label()).add("div", "soft", part.cause()))
                    .add("td", "text", advice(part))
                    .add("td", "", share(part.cost()))
                    .add("td", "", Html.bar(color, (reached[i] - low) / span, (reached[i + 1] - low) / span)));
        }
        rows.add(Html.of("td", "own", "Gap")
                .add("td", "", "")
                .add("td", "own", share(split.total()))
                .add("td", "", Html.bar(Page.BLUE, -low / span, (split.total() - low) / span)));
        return Html.of("h2", "", SPLIT_TITLE).table(List.of("Source", "What would shrink it", "Cost", ""), 2, rows);
    }

    private String advice(Part part) {
        double noticeable = LEVEL * comparison.optimum() + comparison.noCost;
        if (part.cost() < -noticeable) {
            return "Nothing: in this run it lowers the cost.";
        }
        if (part.cost() <= noticeable) {
            return "Nothing to gain here.";
        }
        if (comparison.split.orElseThrow().isTakenBack()) {
            return "Little: it is the plain QP's, and the look-ahead takes that back.";
        }
        boolean lacksForesight = part.key().equals("approximation")
                && comparison.problem.usesTime()
                && comparison.problem.controller().filter().isEmpty();
        return lacksForesight ? "A look-ahead: the value function does not see what time will bring." : part.remedy();
    }

    /** A part of the cost, with as many decimals as the costs in the table. */
    private String share(double part) {
        return Figures.difference(part, comparison.optimum() > comparison.noCost ? comparison.optimum() : 0);
    }

    /** The first column flush left and the others flush right. */
    private static List<String> aligned(List<List<String>> table) {
        int[] widths = IntStream.range(0, table.get(0).size())
                .map(i -> table.stream()
                        .mapToInt(row -> row.get(i).length())
                        .max()
                        .orElseThrow())
                .toArray();
        return table.stream()
                .map(row -> IntStream.range(0, widths.length)
                        .mapToObj(i -> String.format("%" + (i == 0 ? "-" : "") + widths[i] + "s", row.get(i)))
                        .collect(Collectors.joining("  ")))
                .toList();
    }
}

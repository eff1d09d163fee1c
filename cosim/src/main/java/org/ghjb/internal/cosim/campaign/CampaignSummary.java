package org.ghjb.internal.cosim.campaign;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.ghjb.internal.cosim.output.JsonText;

/** What a campaign's runs come to, in memory that does not grow with their number. A run that failed is also unsafe. */
public final class CampaignSummary {
    static final String SHARD = "shard";
    private static final int WORST_KEPT = 5;

    /**
     * The worst runs by one measure, the very worst first.
     *
     * @param key {@code failed}, {@code minMargin.<constraint>}, {@code inconclusive}, {@code unsettled} or {@code cost}
     */
    public record Group(String key, String title, List<Outcome> runs) {}

    private record Ranking(Group group, Predicate<Outcome> member, ToDoubleFunction<Outcome> badness) {}

    private final Shard shard;
    private final Function<Outcome, String> replay;
    private final Distribution cost = new Distribution();
    private final Distribution settlingTime = new Distribution();
    private final Map<String, Distribution> margins = new LinkedHashMap<>();
    private final Map<String, Double> minMargins = new HashMap<>();
    private final List<Ranking> rankings = new ArrayList<>();
    private int runs;
    private int unsafeRuns;
    private int unsettledRuns;
    private int failedRuns;
    private int infeasibleRuns;
    private int inconclusiveRuns;
    private int stalledRuns;
    private double totalCost;
    private boolean judged = true;

    CampaignSummary(List<String> constraints, Shard shard, Function<Outcome, String> replay) {
        this.shard = shard;
        this.replay = replay;
        rank("failed", "Failed", Outcome::failed, run -> 0);
        for (String name : constraints) {
            int i = margins.size();
            margins.put(name, new Distribution());
            rank("minMargin." + name, "Least margin of " + name, run -> !run.failed(), run -> -run.margins()[i]);
        }
        rank("inconclusive", "Inconclusive", run -> !run.conclusive(), Outcome::cost);
        rank("unsettled", "Unsettled", run -> !run.failed() && run.unsettled(), Outcome::cost);
        rank("cost", "Highest cost", run -> !run.failed(), Outcome::cost);
    }

    /** Takes the runs in the order of their numbers, which fixes the rounding of the mean. */
    void add(Outcome run) {
        runs++;
        unsafeRuns += run.safe() ? 0 : 1;
        unsettledRuns += run.unsettled() ? 1 : 0;
        judged &= run.judged();
        failedRuns += run.failed() ? 1 : 0;
        infeasibleRuns += run.infeasibleSteps() > 0 ? 1 : 0;
        inconclusiveRuns += run.conclusive() ? 0 : 1;
        stalledRuns += run.stalled() ? 1 : 0;
        totalCost += run.failed() ? 0 : run.cost();
        cost.add(run.cost());
        settlingTime.add(run.settlingTime());
        int i = 0;
        for (Map.Entry<String, Distribution> constraint : margins.entrySet()) {
            double margin = run.margins()[i++];
            constraint.getValue().add(margin);
            if (!(run.failed() && Double.isNaN(margin))) {
                minMargins.merge(constraint.getKey(), margin, Math::min);
            }
        }
        for (Ranking ranking : rankings) {
            if (ranking.member().test(run)) {
                List<Outcome> worst = ranking.group().runs();
                worst.add(run);
                worst.sort((a, b) -> Double.compare(
                        ranking.badness().applyAsDouble(b), ranking.badness().applyAsDouble(a)));
                worst.subList(Math.min(WORST_KEPT, worst.size()), worst.size()).clear();
            }
        }
    }

    public Shard shard() {
        return shard;
    }

    public int runs() {
        return runs;
    }

    public int unsafeRuns() {
        return unsafeRuns;
    }

    public int unsettledRuns() {
        return unsettledRuns;
    }

    public int failedRuns() {
        return failedRuns;
    }

    /** The runs with at least one infeasible step. */
    public int infeasibleRuns() {
        return infeasibleRuns;
    }

    /** The runs that are safe only as far as the judge could see. */
    public int inconclusiveRuns() {
        return inconclusiveRuns;
    }

    public int stalledRuns() {
        return stalledRuns;
    }

    /** Of the runs that reached their end; NaN if none did. */
    public double meanCost() {
        return totalCost / (runs - failedRuns);
    }

    public Distribution cost() {
        return cost;
    }

    /** Of the runs that settled. */
    public Distribution settlingTime() {
        return settlingTime;
    }

    /** Each run's least margin, by constraint, in the order of {@link Outcome#margins}. */
    public Map<String, Distribution> margins() {
        return Collections.unmodifiableMap(margins);
    }

    /** The least margin of all runs; NaN if it was undefined in one. */
    public double minMargin(String constraint) {
        return minMargins.getOrDefault(constraint, Double.NaN);
    }

    /** The groups that have a run. */
    public List<Group> worst() {
        return rankings.stream()
                .map(Ranking::group)
                .filter(group -> !group.runs().isEmpty())
                .toList();
    }

    /** The command that runs this case by itself. */
    public String replay(Outcome run) {
        return replay.apply(run);
    }

    /** Writes the keys of summary.json into an open object. */
    public void writeFields(JsonGenerator json) throws IOException {
        json.writeBooleanField("safe", unsafeRuns == 0 && judged);
        json.writeBooleanField("conclusive", unsafeRuns > 0 || inconclusiveRuns == 0);
        if (!shard.equals(Shard.WHOLE)) {
            json.writeStringField(SHARD, shard.toString());
        }
        json.writeNumberField("runs", runs);
        json.writeNumberField("unsafeRuns", unsafeRuns);
        json.writeNumberField("unsettledRuns", unsettledRuns);
        json.writeNumberField("failedRuns", failedRuns);
        json.writeNumberField("infeasibleRuns", infeasibleRuns);
        json.writeNumberField("inconclusiveRuns", inconclusiveRuns);
        json.writeNumberField("stalledRuns", stalledRuns);
        JsonText.number(json, "meanCost", meanCost());
        JsonText.number(json, "maxCost", cost.max());
        json.writeObjectFieldStart("constraints");
        for (String constraint : margins.keySet()) {
            json.writeObjectFieldStart(constraint);
            JsonText.number(json, "minMargin", minMargin(constraint));
            json.writeEndObject();
        }
        json.writeEndObject();
        json.writeObjectFieldStart("worst");
        for (Group group : worst()) {
            json.writeArrayFieldStart(group.key());
            for (Outcome run : group.runs()) {
                json.writeStartObject();
                json.writeNumberField("case", run.number());
                json.writeStringField("replay", replay(run));
                json.writeEndObject();
            }
            json.writeEndArray();
        }
        json.writeEndObject();
    }

    private void rank(String key, String title, Predicate<Outcome> member, ToDoubleFunction<Outcome> badness) {
        rankings.add(new Ranking(new Group(key, title, new ArrayList<>()), member, badness));
    }
}

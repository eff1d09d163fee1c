package org.ghjb.internal.cosim.campaign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.ghjb.internal.cosim.Problems.hovercraft;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.ghjb.BadInputException;
import org.ghjb.internal.cosim.Problems;
import org.ghjb.internal.cosim.master.Coupling;
import org.ghjb.internal.cosim.output.JsonText;
import org.ghjb.internal.cosim.output.OutputFolder;
import org.ghjb.internal.cosim.setup.Setup;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CampaignTest {
    /** Some cases start too fast, and some have a gain that is not valid. */
    private static final String PROBLEM = hovercraft("""
            'campaign': {'runs': 40, 'draw': {'initial.v': {'uniform': [-1.3, 1.3]}, 'initial.p': {'normal': [0, 20]},
                                              'speed.alpha': {'uniform': [-1, 9]}}}""");

    @TempDir
    private Path root;

    @Test
    void countsWhatItsRowsSay() throws IOException {
        CampaignSummary summary = run("a", 2, Shard.WHOLE, done -> {});
        List<Outcome> rows = rows("a").stream()
                .map(row -> Outcome.parse(row, 3, 1).orElseThrow())
                .toList();
        assertThat(rows).hasSize(40);
        for (Outcome row : rows) {
            assertThat(row.failed()).isEqualTo(row.values()[2] <= 0);
            assertThat(row.safe()).isEqualTo(!row.failed() && Math.abs(row.values()[0]) <= 1);
        }
        assertThat(summary.failedRuns())
                .isPositive()
                .isEqualTo(rows.stream().filter(Outcome::failed).count());
        assertThat(summary.unsafeRuns())
                .isGreaterThan(summary.failedRuns())
                .isEqualTo(rows.stream().filter(row -> !row.safe()).count());
        assertThat(summary.unsettledRuns()).isGreaterThan(summary.failedRuns()).isLessThan(40);
        List<Outcome> finished = rows.stream().filter(row -> !row.failed()).toList();
        assertThat(summary.meanCost())
                .isEqualTo(finished.stream().map(Outcome::cost).reduce(0.0, Double::sum) / finished.size());
        assertThat(summary.worst())
                .extracting(CampaignSummary.Group::key)
                .containsExactly("failed", "minMargin.speed", "unsettled", "cost");
        assertThat(summary.worst().get(1).runs().get(0).margins()[0])
                .isEqualTo(finished.stream()
                        .mapToDouble(row -> row.margins()[0])
                        .min()
                        .orElseThrow());
    }

    @Test
    void threadsAndShardsChangeNoNumber() throws IOException {
        run("one", 1, Shard.WHOLE, done -> {});
        run("five", 5, Shard.WHOLE, done -> {});
        assertSameOutputs("five", "one");

        List<String> sharded = new ArrayList<>();
        for (int i = 1; i <= 3; i++) {
            run("shard" + i, 2, new Shard(i, 3), done -> {});
            sharded.addAll(rows("shard" + i));
        }
        assertThat(sharded).containsExactlyInAnyOrderElementsOf(rows("one"));
        assertThatThrownBy(() -> run("shard1", 2, new Shard(2, 3), done -> {}))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("has the results of shard 1/3");
        assertThat(files("shard1")).hasSize(2);
    }

    @Test
    void resumesAfterItsLastWholeRow() throws IOException {
        run("whole", 2, Shard.WHOLE, done -> {});
        interrupt("cut", 25);
        Path journal = files("cut").get(0);
        assertThat(files("cut")).singleElement().asString().endsWith(".partial");
        byte[] bytes = Files.readAllBytes(journal);
        Files.write(journal, Arrays.copyOf(bytes, bytes.length - 1));

        List<Integer> progress = new ArrayList<>();
        run("cut", 3, Shard.WHOLE, progress::add);
        assertThat(progress).startsWith(24, 25).endsWith(40);
        assertSameOutputs("cut", "whole");
        assertThat(files("cut")).hasSize(2);
    }

    @Test
    void aChangedProblemStartsAfreshAndSparesTheOldJournal() throws IOException {
        interrupt("cut", 10);
        Path journal = files("cut").get(0);
        List<Integer> progress = new ArrayList<>();
        run("cut", 2, Shard.WHOLE, progress::add, "plant:mass=1.1");
        assertThat(progress).startsWith(0);
        assertThat(journal).content().hasLineCount(11);
    }

    @Test
    void readsShards() {
        assertThat(Shard.parse("2/4").size(9)).isEqualTo(2);
        assertThat(Shard.parse("4/4").size(3)).isZero();
        for (String text : List.of("0/4", "5/4", "2", "a/b")) {
            assertThatThrownBy(() -> Shard.parse(text)).hasMessageContaining("i from 1 to n");
        }
    }

    private void interrupt(String name, int after) {
        IntConsumer interruption = done -> {
            if (done == after) {
                throw new CancellationException();
            }
        };
        assertThatThrownBy(() -> run(name, 2, Shard.WHOLE, interruption)).isInstanceOf(CancellationException.class);
    }

    private CampaignSummary run(String name, int threads, Shard shard, IntConsumer progress, String... assignments) {
        Setup setup = Problems.setup(PROBLEM, assignments);
        Cases cases = CampaignSection.read(setup).orElseThrow();
        try (OutputFolder folder = new OutputFolder(root.resolve(name))) {
            Campaign campaign = new Campaign(setup, Problems.controller(setup), Coupling.JACOBI, cases, shard, folder);
            CampaignSummary summary = campaign.run(threads, run -> Arrays.toString(run.values()), progress);
            folder.write("summary.json", JsonText.of(summary::writeFields));
            folder.commit();
            campaign.forget();
            return summary;
        }
    }

    private void assertSameOutputs(String actual, String expected) {
        for (String file : List.of(Campaign.FILE, "summary.json")) {
            assertThat(root.resolve(actual).resolve(file))
                    .hasSameBinaryContentAs(root.resolve(expected).resolve(file));
        }
    }

    private List<String> rows(String name) throws IOException {
        return Files.readAllLines(root.resolve(name).resolve(Campaign.FILE)).stream()
                .skip(1)
                .toList();
    }

    private List<Path> files(String name) throws IOException {
        try (Stream<Path> files = Files.list(root.resolve(name))) {
            return files.toList();
        }
    }
}

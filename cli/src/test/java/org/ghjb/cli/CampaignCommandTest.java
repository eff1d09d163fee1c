package org.ghjb.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.ghjb.cli.Invocation.example;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CampaignCommandTest {
    @TempDir
    private Path folder;

    @Test
    void theSlewsAreSafeAndSettle() throws IOException {
        Invocation campaign =
                Invocation.of(folder, "campaign", example("spacecraft-slews.json"), "--cases", example("slews.csv"));
        JsonNode summary = campaign.summary();
        assertThat(campaign.exitCode()).isZero();
        assertThat(summary.get("runs").intValue()).isEqualTo(200);
        assertThat(summary.get("unsafeRuns").intValue()).isZero();
        assertThat(summary.get("unsettledRuns").intValue()).isZero();
        assertThat(summary.get("meanCost").doubleValue()).isCloseTo(4.570, within(1e-3));
        assertThat(campaign.files()).containsExactlyInAnyOrder("campaign.csv", "summary.json", "report.html");
    }

    @Test
    void remarksGoIntoTheResultsAsText() throws IOException {
        Path cases =
                Files.writeString(folder.resolve("cases.csv"), "case,Initial.P,why\nA,3,\"near, slow\"\nB,4,=1+1\n");
        Invocation.of(folder.resolve("all"), "campaign", example("hovercraft.json"), "--cases", cases);
        assertThat(Files.readAllLines(folder.resolve("all/campaign.csv")))
                .satisfiesExactly(
                        header ->
                                assertThat(header).startsWith("case,initial.p,").endsWith(",remark.case,why"),
                        row -> assertThat(row).startsWith("1,3,1,").endsWith(",A,\"near, slow\""),
                        row -> assertThat(row).startsWith("2,4,1,").endsWith(",B,'=1+1"));
    }

    @Test
    void theWorstRunsCommandReplaysItToTheLastDigit() throws IOException {
        // The mass of a case must not lead to a new value function, neither in the campaign nor in the replay.
        Path cases = Files.writeString(folder.resolve("cases.csv"), "plant:mass;mass;initial.p\n1;1;3\n0,7;1,5;-4\n");
        Invocation campaign = Invocation.of(
                folder.resolve("all"),
                "campaign",
                example("hovercraft.json"),
                "--cases",
                cases,
                "--set",
                "speed.alpha[1]=9");
        assertThat(campaign.exitCode()).isEqualTo(3);
        assertThat(campaign.column("campaign.csv", "safe")).containsExactly(1, 0);

        String command =
                campaign.summary().at("/worst/minMargin.speed/0/replay").textValue();
        assertThat(campaign.out()).contains(command);
        assertThat(command).contains("--set 'speed.alpha[1]=9'");
        Invocation replay = Invocation.of(
                folder.resolve("one"),
                Stream.of(command.replace("'", "").split(" ")).skip(1).toArray());
        assertThat(replay.exitCode()).isEqualTo(3);
        assertThat(replay.cost()).isEqualTo(campaign.column("campaign.csv", "cost")[1]);
    }
}

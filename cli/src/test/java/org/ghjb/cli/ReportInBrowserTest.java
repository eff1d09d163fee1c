package org.ghjb.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Opens each kind of report in headless Chromium, which must be on the PATH. */
@Tag("external")
class ReportInBrowserTest {
    private static final Pattern SEEN = Pattern.compile("seen (\\w+)=([^;]*);");

    @TempDir
    private Path folder;

    @Test
    void aComparisonOverlaysItsControllers() throws Exception {
        assertThat(open(ExitCode.DONE, "compare", "../cosim-config/spacecraft-pointing.json"))
                .containsEntry("charts", "14")
                .containsEntry("spherePaths", "4")
                .containsEntry("hovered", "5")
                .containsEntry("hoveredAfterToggle", "4")
                .containsEntry("hiddenSeries", "1")
                .containsEntry("zoomed", "true")
                .containsEntry("unzoomed", "true");
    }

    @Test
    void aMillionStepsKeepTheirOneViolationAndNamesStayText() throws Exception {
        Path problem = Files.writeString(folder.resolve("long.json"), """
                {"name": "</script><img src=x>", "parameters": {"wall": 1},
                 "plant": {"states": {"x": {"unit": "<img src=x>"}}, "inputs": {"u": {}}, "dynamics": {"x": "u"}},
                 "constraints": {"near": {"require": "x <= wall"}},
                 "run": {"stop": 100000, "schedule": {"wall": [{"at": 54321, "value": -0.25}, {"at": 54321.1, "value": 1}]}}}
                """);
        assertThat(open(ExitCode.VIOLATED, "run", problem.toString(), "--in-process"))
                .containsEntry("charts", "4")
                .containsEntry("leastMargin", "-0.2500")
                .containsEntry("images", "0");
        assertThat(Files.size(folder.resolve("report.html"))).isLessThan(500_000);
    }

    @Test
    void thePlanShadesAMovingObstacleOverStatesAndDefinitions() throws Exception {
        Path problem = Files.writeString(folder.resolve("plan.json"), """
                {"plant": {"states": {"p": {"size": 2}}, "inputs": {"v": {"size": 2}}, "dynamics": {"p": "v"}},
                 "define": {"twice": "2 * p[1]"},
                 "constraints": {"apart": {"require": "norm(p - [interp(time, [0, 4], [1, 3]), 2]) >= 0.5"}},
                 "controller": {"filter": {"nominal": {"v": [1, 2]}}}, "run": {"initial": {"p": [1, -3]}, "stop": 4}}
                """);
        assertThat(open(ExitCode.DONE, "run", problem.toString(), "--in-process"))
                .containsEntry("shaded", "3.0,2.0,1.0,1.0")
                .containsEntry("shadedOverLastAxis", "6.0,2.0,2.0,1.0");
    }

    @Test
    void aCampaignShowsItsDistributionsAndReplays() throws Exception {
        Path cases = Files.writeString(folder.resolve("cases.csv"), "initial.p,initial.v\n1,0\n5,0.5\n9,1.5\n");
        assertThat(open(ExitCode.VIOLATED, "campaign", "../cosim-config/hovercraft.json", "--cases", cases.toString()))
                .containsEntry("charts", "3")
                .containsEntry("hovered", "1");
        assertThat(folder.resolve("report.html"))
                .content(StandardCharsets.UTF_8)
                .contains("Unsafe in 1 of 3 runs", "--tune initial.p=9 --tune initial.v=1.5");
    }

    /** Runs the command, has {@code reader.js} use its report, and returns what that saw. The console must be clean. */
    private Map<String, String> open(int exitCode, String... command) throws IOException, InterruptedException {
        List<String> arguments = new ArrayList<>(List.of(command));
        arguments.addAll(List.of("--out", folder.toString()));
        StringWriter output = new StringWriter();
        PrintWriter writer = new PrintWriter(output);
        assertThat(Main.execute(writer, writer, arguments.toArray(String[]::new)))
                .as(output::toString)
                .isEqualTo(exitCode);

        Path page = folder.resolve("read.html");
        try (InputStream reader = getClass().getResourceAsStream("reader.js")) {
            String script = "<script>" + new String(reader.readAllBytes(), StandardCharsets.UTF_8) + "</script>";
            Files.writeString(
                    page, Files.readString(folder.resolve("report.html")).replace("</body>", script + "</body>"));
        }
        Map<String, String> seen = new HashMap<>();
        for (String line : console(page)) {
            Matcher matcher = SEEN.matcher(line);
            assertThat(matcher.find()).as(line).isTrue();
            seen.put(matcher.group(1), matcher.group(2));
        }
        assertThat(seen).containsEntry("done", "true").containsEntry("requests", "0");
        return seen;
    }

    private List<String> console(Path page) throws IOException, InterruptedException {
        Path log = folder.resolve("chromium.log");
        Process chromium = new ProcessBuilder(
                        "chromium",
                        "--headless",
                        "--no-sandbox",
                        "--disable-gpu",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--user-data-dir=" + folder.resolve("profile"),
                        "--window-size=1200,4000",
                        "--enable-logging=stderr",
                        "--virtual-time-budget=2000",
                        "--dump-dom",
                        page.toUri().toString())
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(log.toFile())
                .start();
        try {
            assertThat(chromium.waitFor(2, TimeUnit.MINUTES))
                    .as("Chromium ends")
                    .isTrue();
        } finally {
            chromium.destroyForcibly();
        }
        return Files.readAllLines(log).stream()
                .filter(line -> line.contains("CONSOLE"))
                .toList();
    }
}

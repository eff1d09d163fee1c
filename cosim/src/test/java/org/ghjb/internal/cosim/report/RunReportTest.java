package org.ghjb.internal.cosim.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.ghjb.BadInputException;
import org.ghjb.internal.cosim.Problems;
import org.ghjb.internal.cosim.setup.Setup;
import org.ghjb.internal.io.Json;
import org.junit.jupiter.api.Test;

class RunReportTest {
    private static String report(String members, String... assignments) {
        Setup setup = Problems.setup(members, assignments);
        Recording recording = new Recording(setup.experiment(1), ReportSection.read(setup.file()));
        return RunReport.html(recording, Problems.run(setup, recording));
    }

    private static Json data(String html) {
        int start = html.indexOf("id=\"data\">") + "id=\"data\">".length();
        return Json.parse(html.substring(start, html.indexOf("</script>", start)), "report.html");
    }

    /** The channels of the limits of a group's plot. */
    private static List<Json> limits(Json data, int group, int plot) {
        List<Json> channels = data.get("runs").elements().get(0).get("channels").elements();
        return data
                .get("groups")
                .elements()
                .get(group)
                .get("plots")
                .elements()
                .get(plot)
                .get("limits")
                .elements()
                .stream()
                .map(channel -> channels.get((int) channel.number()))
                .toList();
    }

    @Test
    void givesTheVerdictFirst() {
        assertThat(report(Problems.hovercraft(""))).contains("<h1>Safe</h1>", "398.3448");
        assertThat(report(Problems.hovercraft(""), "speed.enabled=false"))
                .contains("<h1>Unsafe: speed was violated</h1>");
        assertThat(report("'plant': 'hovercraft'")).contains("<h1>Finished</h1>");
    }

    @Test
    void drawsTheLimitsOfInputsAndStatesAsTheyAreSetAndScheduled() {
        Json data = data(report("""
                'plant': 'hovercraft', 'parameters': {'uMax': 1, 'vMax': 1}, 'limits': {'u': [-1, 'uMax']},
                'constraints': {'speed': {'require': 'abs(2 * v) <= vMax'}, 'both': {'require': 'p + v <= 9'}},
                'run': {'stop': 1, 'schedule': {'uMax': '1 + time'}}""", "vMax=3"));
        assertThat(limits(data, 1, 0).get(0).number()).isEqualTo(-1);
        assertThat(limits(data, 1, 0).get(1).elements().get(10).number()).isEqualTo(2);
        assertThat(limits(data, 2, 0)).isEmpty();
        assertThat(limits(data, 2, 1)).extracting(Json::number).containsExactly(1.5, -1.5);
    }

    @Test
    void followsADirectionPastSeveralCones() {
        Json run = data(report(Problems.hovercraft("""
                        'report': {'sphere': {'direction': '2 * [cos(p / 10), sin(p / 10), 0]', 'cones': {
                          'far': {'axis': [0, 0, 5], 'halfAngle': 0.1}, 'near': {'axis': [1, 0, 1], 'halfAngle': 0.5}}}}"""))).get("runs").elements().get(0);
        assertThat(run.get("closest").get("clearance").number()).isCloseTo(Math.PI / 4 - 0.5, within(1e-5));
        assertThat(run.get("track")
                        .elements()
                        .get(0)
                        .get("direction")
                        .elements()
                        .get(0)
                        .number())
                .isCloseTo(Math.cos(1), within(1e-6));
    }

    @Test
    void thePlanStartsWithAnObstaclesStatesOrWithTheFilesChoice() {
        String robot = """
                'plant': {'states': {'a': {}, 'p': {'size': 2}}, 'inputs': {'u': {'size': 3}}, 'dynamics': {'a': 'u[1]', 'p': '[u[2], u[3]]'}},
                'define': {'range': 'norm(p - [3, time])', 'effort': 'u[1] * a'}, 'run': {'stop': 1},
                'constraints': {'turn': {'require': 'a <= 1'}, 'apart': {'require': 'range >= 1'}},""";
        Json plan = data(report(robot)).get("plan");
        assertThat(plan.get("axes").elements())
                .extracting(axis -> axis.get("name").text())
                .containsExactly("a", "p[1]", "p[2]", "range");
        assertThat(plan.get("first").elements()).extracting(Json::number).containsExactly(1.0, 2.0);

        Json chosen = data(report(robot + "'report': {'plan': {'x': 'range', 'y': '2 * a'}}"))
                .get("plan");
        assertThat(chosen.get("first").elements()).extracting(Json::number).containsExactly(3.0, 4.0);
        assertThatThrownBy(() -> report(robot + "'report': {'plan': {'x': 'a', 'y': 'effort'}}"))
                .hasMessageContaining("report.plan.y: u[1] is an input");
    }

    @Test
    void keepsTheUsersWordsAsText() {
        String attack = "</script><img src=x onerror=alert(1)><!--";
        String html = report("""
                'name': '@', 'description': '@',
                'plant': {'states': {'x': {'unit': '@', 'description': '@'}}, 'inputs': {'u': {}}, 'dynamics': {'x': 'u'}},
                'constraints': {'c': {'require': 'x <= 1', 'description': '@'}},
                'report': {'sphere': {'label': '@', 'direction': '[1, x, 0]', 'cones': {'@': {'axis': [0, 0, 1], 'halfAngle': 1}}}}""".replace("@", attack));
        assertThat(html).doesNotContain("<img", "<!--").contains("&lt;img src=x");
        assertThat(data(html).get("sphere").get("label").text()).isEqualTo(attack);
    }

    @Test
    void refusesAFaultySection() {
        assertThatThrownBy(() -> report("'plant': 'hovercraft', 'report': {'sphere': {'direction': '[p, v]'}}"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("report.sphere.direction: expected 3 elements, got 2");
        assertThatThrownBy(() ->
                        report("'plant': 'hovercraft', 'report': {'sphere': {'direction': [1, 0, 0], 'cone': {}}}"))
                .hasMessageContaining("did you mean \"cones\"");
    }
}

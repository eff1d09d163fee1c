package org.ghjb.internal.cosim.report;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Properties;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.cosim.output.JsonText;

/**
 * A report as one file that works offline: the verdict, the body, and the scripts that draw its charts.
 *
 * @param command the command that made it
 */
public record Page(Problem problem, String command, Verdict verdict, Html body) {
    /** The colour of the ghjb controller. */
    public static final String BLUE = "#1660c9";

    /** The page may load nothing from anywhere. */
    private static final String POLICY =
            "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

    /** The page with these scripts, which find the data under the name {@code report}. */
    String render(JsonText.Fields data, List<String> scripts) {
        return render(data, "", scripts);
    }

    /** Likewise, after some generated code. */
    String render(JsonText.Fields data, String generated, List<String> scripts) {
        Html header = Html.of("p", "soft", "ghjb " + command + " · " + problem.name())
                .add("h1", "", verdict.headline())
                .add("p", "", verdict.detail());
        Html main = new Html().add("header", verdict.tone(), header).add(body).add("footer", "", problem.description());
        StringBuilder code = new StringBuilder(resource("common.js")).append(generated);
        scripts.forEach(script -> code.append(resource(script)));
        return "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                + "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                + "<meta http-equiv=\"Content-Security-Policy\" content=\"" + POLICY + "\">\n"
                + "<link rel=\"icon\" href=\"data:,\">\n"
                + Html.of("title", "", problem.name() + ": " + verdict.headline())
                + "\n<style>\n" + uplot("dist/uPlot.min.css") + "\n" + resource("report.css")
                + "</style>\n</head>\n<body>\n"
                + new Html().add("main", "", main)
                + "\n<script type=\"application/json\" id=\"data\">" + json(data) + "</script>\n"
                + "<script>\n/* uPlot\n" + uplot("LICENSE") + "*/\n" + uplot("dist/uPlot.iife.min.js") + "</script>\n"
                + "<script>\n" + code + "</script>\n</body>\n</html>\n";
    }

    /** No "<" is left, so no name can end the script element. */
    private static String json(JsonText.Fields data) {
        StringWriter text = new StringWriter();
        try (JsonGenerator json = new JsonFactory().createGenerator(text)) {
            json.writeStartObject();
            data.write(json);
            json.writeEndObject();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString().replace("<", "\\u003c");
    }

    private static String uplot(String file) {
        Properties artifact = new Properties();
        try {
            artifact.load(new StringReader(resource("/META-INF/maven/org.webjars.npm/uplot/pom.properties")));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return resource("/META-INF/resources/webjars/uplot/" + artifact.getProperty("version") + "/" + file);
    }

    private static String resource(String name) {
        try (InputStream in = Page.class.getResourceAsStream(name)) {
            if (in == null) {
                throw new IllegalStateException(name + " is not on the class path");
            }
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

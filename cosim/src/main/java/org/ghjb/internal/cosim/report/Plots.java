package org.ghjb.internal.cosim.report;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.ghjb.agent.Status;
import org.ghjb.internal.cosim.output.JsonText;
import org.ghjb.internal.cosim.report.PlotChoice.Plot;
import org.ghjb.internal.cosim.report.ReportSection.Cone;
import org.ghjb.internal.cosim.report.ReportSection.Sphere;
import org.ghjb.internal.plants.Vectors;

/** Ends a page with the plots of some runs of one problem, overlaid. The script {@code plots.js} draws them. */
public final class Plots {
    /** The charts have no ticks for larger numbers. */
    private static final double LARGEST_DRAWN = 1e30;

    private final List<Run> runs;
    private final Recording first;
    private final PlotChoice layout;

    /** One controller's run. */
    public record Run(String label, String color, double cost, Recording recording) {}

    private Plots(List<Run> runs) {
        this.runs = runs;
        first = runs.get(0).recording;
        layout = first.layout;
    }

    /** The page's text. The first run is the one that the page is about. */
    public static String render(Page page, List<Run> runs) {
        Plots plots = new Plots(runs);
        page.body().raw("<div id=\"plots\"></div>");
        if (plots.first.trace.isThinned()) {
            page.body()
                    .add(
                            "p",
                            "soft",
                            "The plots are thinned from " + plots.first.trace.rows()
                                    + " samples. Each short stretch of time keeps its least and its greatest value.");
        }
        return page.render(
                plots::write,
                plots.first.plan.map(PlanView::script).orElse(""),
                List.of("formulas.js", "slice.js", "plan.js", "sphere.js", "plots.js"));
    }

    /** Writes an array with the precision that a picture needs, and null for what is not finite. */
    static void writeFloats(JsonGenerator json, double[] values) throws IOException {
        json.writeStartArray();
        for (double value : values) {
            writeFloat(json, value);
        }
        json.writeEndArray();
    }

    private static void writeFloat(JsonGenerator json, double value) throws IOException {
        if (Double.isFinite(value)) {
            json.writeNumber((float) Vectors.clamp(value, -LARGEST_DRAWN, LARGEST_DRAWN));
        } else {
            json.writeNull();
        }
    }

    private void write(JsonGenerator json) throws IOException {
        json.writeNumberField("status", PlotChoice.STATUS);
        json.writeNumberField("infeasible", PlotChoice.INFEASIBLE);
        json.writeArrayFieldStart("statuses");
        for (Status status : Status.values()) {
            json.writeStartObject();
            json.writeStringField("label", status.label());
            json.writeStringField("description", status.description());
            json.writeStringField("color", color(status));
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeArrayFieldStart("groups");
        writeGroup(
                json,
                "Margins",
                layout.margins,
                "The least margin within each step, on the plant's own states; below zero is a violation. A bar at the"
                        + " top marks when the constraint was active, and a red band when the QP was infeasible.");
        writeGroup(json, "Inputs", layout.inputs, "");
        String band = "The dashed line is the estimate, in a band of three deviations; the solid one is the truth.";
        writeGroup(json, "States", layout.states, layout.estimates.size() > layout.estimated.size() ? band : "");
        writeGroup(json, "Estimated parameters", layout.estimated, band);
        json.writeEndArray();
        if (first.sphere.isPresent()) {
            Sphere sphere = first.sphere.get();
            json.writeObjectFieldStart("sphere");
            json.writeStringField("label", sphere.label());
            JsonText.texts(
                    json, "cones", sphere.cones().stream().map(Cone::name).toList());
            json.writeEndObject();
        }
        if (first.plan.isPresent()) {
            first.plan.get().write(json);
        }
        json.writeArrayFieldStart("runs");
        for (Run run : runs) {
            writeRun(json, run);
        }
        json.writeEndArray();
    }

    private void writeGroup(JsonGenerator json, String title, List<Plot> plots, String remark) throws IOException {
        if (plots.isEmpty()) {
            return;
        }
        json.writeStartObject();
        json.writeStringField("title", title);
        json.writeStringField("remark", remark);
        json.writeArrayFieldStart("plots");
        for (Plot plot : plots) {
            json.writeStartObject();
            json.writeStringField("name", plot.name());
            json.writeStringField("unit", plot.unit());
            json.writeStringField("description", plot.description());
            json.writeNumberField("channel", plot.channel());
            json.writeBooleanField("held", plots == layout.inputs);
            if (plots == layout.margins) {
                json.writeNumberField("active", plot.channel() + 1);
            }
            if (plots != layout.margins && layout.estimates.containsKey(plot.name())) {
                json.writeNumberField("estimate", layout.estimates.get(plot.name()));
            }
            int[] limits = plot.limits().stream().mapToInt(layout::limitChannel).toArray();
            json.writeFieldName("limits");
            json.writeArray(limits, 0, limits.length);
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeEndObject();
    }

    private void writeRun(JsonGenerator json, Run run) throws IOException {
        json.writeStartObject();
        json.writeStringField("label", run.label);
        json.writeStringField("color", run.color);
        json.writeStringField("cost", Figures.cost(run.cost));
        double[] times = run.recording.trace.times();
        json.writeFieldName("time");
        json.writeArray(times, 0, times.length);
        json.writeArrayFieldStart("channels");
        for (int channel = 0; channel < layout.limitChannel(layout.limits.size()); channel++) {
            double[] values = run.recording.trace.channel(channel);
            if (Arrays.stream(values).allMatch(value -> value == values[0])) {
                writeFloat(json, values[0]);
            } else {
                writeFloats(json, values);
            }
        }
        json.writeEndArray();
        run.recording.track.write(json);
        if (first.plan.isPresent()) {
            run.recording.frames.write(json);
        }
        json.writeEndObject();
    }

    private static String color(Status status) {
        return switch (status) {
            case OK -> "#dfe9e3";
            case CONSTRAINED -> "#6f8fb8";
            case OUTSIDE_DOMAIN -> "#e3c567";
            case BACKUP -> "#8d6cc4";
            case RECOVERING -> "#ee8a2e";
            case INFEASIBLE -> "#c22b2b";
            case INVALID_MEASUREMENT -> "#1b2330";
            case INVALID_PARAMETER -> "#7a4a2b";
            case CONTRADICTED -> "#c2379b";
        };
    }
}

package org.ghjb.internal.export;

import java.util.List;
import org.ghjb.agent.Status;
import org.ghjb.internal.block.Blueprint;
import org.ghjb.internal.block.Port;

/** Writes documentation/index.html, for someone who has the FMU and nothing else. */
final class DocumentationPage {
    private static final String STYLE = "body{font:15px/1.5 system-ui,sans-serif;max-width:62em;margin:2em auto;"
            + "padding:0 1em;color:#222}table{border-collapse:collapse}th,td{text-align:left;vertical-align:top;"
            + "padding:.2em 1em .2em 0;border-bottom:1px solid #ddd}pre{white-space:pre-wrap;overflow-wrap:anywhere;"
            + "margin:0;padding:.3em .7em .3em 2.7em;text-indent:-2em;background:#f5f5f5}";

    private final Blueprint blueprint;
    private final Element body;

    private DocumentationPage(Blueprint blueprint, Element body) {
        this.blueprint = blueprint;
        this.body = body;
    }

    static String of(Blueprint blueprint, Sources sources, FmiVersion version) {
        String title = blueprint.name() + ": " + blueprint.kind();
        Element html = new Element("html").with("lang", "en");
        Element head = html.add("head");
        head.add("meta").with("charset", "utf-8");
        head.add("title").text(title);
        head.add("style").text(STYLE);

        DocumentationPage page = new DocumentationPage(blueprint, html.add("body"));
        page.body.add("h1").text(title);
        if (!blueprint.description().isEmpty()) {
            page.paragraph(blueprint.description());
        }
        page.paragraph("An FMI " + version + " co-simulation FMU made by ghjb. It needs only the C library.");
        page.wiring();
        page.heading("Equations");
        blueprint.equations().forEach(equation -> page.body.add("pre").text(equation));
        page.paragraph("An expression that ends in ... is cut short here. sources/model.h has it whole.");
        page.variables(version);
        if (!Wiring.isPlant(blueprint)) {
            page.timing();
            page.statuses();
        }
        page.heading("Building from source");
        page.paragraph("One C99 file in sources/ includes the others. Its functions start with " + sources.identifier()
                + "_, so several FMUs link into one program. Do not use -ffast-math. This builds a shared library:");
        page.body.add("pre").text(sources.buildCommand(version));
        return html.toHtml();
    }

    private void wiring() {
        heading("Wiring");
        Wiring wiring = Wiring.of(blueprint);
        Element table = table("From", "To", "Unit");
        wiring.states().forEach(p -> row(table, "td", "plant." + p.name(), "controller." + p.name(), p.unit()));
        wiring.inputs().forEach(p -> row(table, "td", "controller." + p.name(), "plant." + p.name(), p.unit()));
        for (Port port : Wiring.openInputs(blueprint)) {
            row(table, "td", "your own signal, or its start value", blueprint.kind() + "." + port.name(), port.unit());
        }
        paragraph("Step both every " + Element.number(blueprint.step()) + " s. In initialization mode, pass the states"
                + " to the controller and then its outputs to the plant, so that the first step is controlled too.");
    }

    private void variables(FmiVersion version) {
        heading("Variables");
        Element table = table("Reference", "Name", "Kind", "Type", "Start", "Unit", "Description");
        List<PortArray> variables = PortArray.of(blueprint.ports(), version);
        for (int i = 0; i < variables.size(); i++) {
            PortArray variable = variables.get(i);
            Port port = variable.first();
            row(
                    table,
                    "td",
                    Integer.toString(i),
                    variable.name(),
                    (port.role() == Port.Role.FIXED_PARAMETER ? "fixed " : "") + ModelDescription.causality(port),
                    ModelDescription.typeName(port, version)
                            + (variable.dimensions().isEmpty() ? "" : variable.dimensions()),
                    ModelDescription.start(variable),
                    port.unit(),
                    variable.description());
        }
        paragraph("A parameter that is not fixed may change between any two steps.");
    }

    private void timing() {
        heading("Timing");
        paragraph("The controller samples every samplePeriod and holds its outputs in between. Keep delay = 1 if the"
                + " master steps its units in parallel (Jacobi), as most do: the controller then predicts the state at"
                + " the end of the step. Set delay = 0 if the master steps them in sequence: the controller, then"
                + " the plant with the new input. The wrong setting can break a constraint, and the log says so.");
    }

    private void statuses() {
        heading("Status");
        Element table = table("Code", "Name", "Constraints vouched for", "Meaning");
        for (Status status : Status.values()) {
            String safe = status.isSafe() ? "yes" : "no";
            row(table, "td", Integer.toString(status.code()), status.label(), safe, status.description());
        }
    }

    private void heading(String text) {
        body.add("h2").text(text);
    }

    private void paragraph(String text) {
        body.add("p").text(text);
    }

    private Element table(String... headings) {
        Element table = body.add("table");
        row(table, "th", headings);
        return table;
    }

    private static void row(Element table, String tag, String... cells) {
        Element row = table.add("tr");
        for (String cell : cells) {
            row.add(tag).text(cell);
        }
    }
}

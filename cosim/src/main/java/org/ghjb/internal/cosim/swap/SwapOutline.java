package org.ghjb.internal.cosim.swap;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.block.Port.Role;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.cosim.fmi.FmuArchive;
import org.ghjb.internal.cosim.fmi.FmuLiteral;
import org.ghjb.internal.cosim.fmi.ImportedDescription;
import org.ghjb.internal.io.Numbers;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;

/** A swapped plant as it was understood, for the problem's author to read. */
final class SwapOutline {
    private static final int MOST_UNCONNECTED = 20;
    private static final int LONGEST_FORMULA = 160;

    private final List<String> lines = new ArrayList<>();
    private final Foreign plant;
    private final Set<String> connected;

    private SwapOutline(Foreign plant, Mapping mapping) {
        this.plant = plant;
        connected = Set.copyOf(Stream.of(
                        Graph.variables(mapping.states()).stream().flatMap(symbol -> Foreign.nameOf(symbol).stream()),
                        Graph.variables(mapping.readings().values()).stream()
                                .flatMap(symbol -> Foreign.nameOf(symbol).stream()),
                        mapping.inputs().keySet().stream(),
                        mapping.settings().keySet().stream())
                .flatMap(names -> names)
                .toList());
    }

    static List<String> of(Swap swap, Problem problem, Foreign plant, Mapping mapping, Stepping stepping) {
        SwapOutline outline = new SwapOutline(plant, mapping);
        outline.heading("Swapped in: " + plant.source());
        swap.archive().ifPresent(outline::describe);
        outline.lines.add("  " + stepping.describe());
        outline.variables("Its inputs", Foreign::isInput);
        outline.variables("Its outputs and other variables", Foreign::isOutput);
        outline.variables("Its parameters", v -> !Foreign.isInput(v) && !Foreign.isOutput(v));
        swap.archive()
                .ifPresent(archive -> outline.literals(archive.description().literals()));
        outline.heading("Connections");
        for (int i = 0; i < mapping.states().size(); i++) {
            Expr state = problem.plant().x().get(i);
            if (mapping.hidden().contains(state)) {
                outline.lines.add("  " + state + " is not given, so what reads it is not judged");
            } else {
                outline.connection(state, mapping.states().get(i));
            }
        }
        mapping.readings().forEach(outline::connection);
        problem.sensing().readings().stream()
                .filter(name -> !mapping.readings().containsKey(Expr.variable(name)))
                .forEach(name -> outline.lines.add("  " + name + " is simulated from the states, with its noise"));
        for (Map<String, Expr> targets : List.of(mapping.inputs(), mapping.settings())) {
            targets.forEach((name, value) -> outline.connection(Foreign.symbol(name), value));
        }
        return outline.lines;
    }

    private void describe(FmuArchive archive) {
        ImportedDescription description = archive.description();
        String code = archive.hasBinary()
                ? "a binary for this machine"
                : archive.hasSources() ? "sources, which a run compiles" : "no binary for this machine, and no sources";
        lines.add("  FMI " + description.fmiVersion()
                + (description.tool().isEmpty() ? "" : " from " + description.tool()) + ", with " + code);
        if (archive.runsAlone()) {
            lines.add("  one instance at a time, so a campaign takes one thread");
        }
    }

    /** The connected ones come first, and all of those are shown. */
    private void variables(String title, Predicate<Foreign.Scalar> kind) {
        List<String> names = plant.names(kind).stream()
                .sorted(Comparator.comparing(name -> !connected.contains(name)))
                .toList();
        long most = names.stream().filter(connected::contains).count() + MOST_UNCONNECTED;
        table(title, names.stream().limit(most).map(this::row).toList());
        if (names.size() > most) {
            lines.add("  and " + (names.size() - most) + " more");
        }
    }

    private List<String> row(String name) {
        Port port = plant.find(name, v -> true).orElseThrow();
        List<String> notes = new ArrayList<>();
        if (connected.contains(name)) {
            notes.add("connected");
        } else if (!Double.isNaN(port.start())
                && plant.find(name, Foreign.Scalar::settable).isPresent()) {
            notes.add((port.role() == Role.OUTPUT ? "starts at " : "") + Numbers.show(port.start()));
        }
        if (port.role() == Role.PARAMETER) {
            notes.add("tunable");
        }
        String description =
                port.description().isBlank() ? "" : " (" + port.description().strip() + ")";
        return List.of(name, plant.unit(name), (String.join(", ", notes) + description).strip());
    }

    private void literals(List<FmuLiteral> literals) {
        table(
                "Its strings and structural parameters",
                literals.stream()
                        .map(it ->
                                List.of(it.name(), "", it.number().isPresent() ? it.value() : '"' + it.value() + '"'))
                        .toList());
    }

    private void connection(Expr target, Expr value) {
        String text = target + " = " + value;
        lines.add("  " + (text.length() > LONGEST_FORMULA ? text.substring(0, LONGEST_FORMULA) + " ..." : text));
    }

    /** Rows of a name, a unit and a remark. */
    private void table(String title, List<List<String>> rows) {
        if (!rows.isEmpty()) {
            heading(title);
            int name = rows.stream().mapToInt(row -> row.get(0).length()).max().orElseThrow();
            int unit = rows.stream().mapToInt(row -> row.get(1).length()).max().orElseThrow();
            String format = "  %-" + (name + 1) + "s %-" + (unit + 1) + "s %s";
            rows.forEach(row -> lines.add(format.formatted(row.toArray()).stripTrailing()));
        }
    }

    private void heading(String title) {
        lines.add("");
        lines.add(title);
    }
}

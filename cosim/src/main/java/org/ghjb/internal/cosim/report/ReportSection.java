package org.ghjb.internal.cosim.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.io.Json;
import org.ghjb.internal.plants.file.Formulas;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;

/** The problem file's {@code report} section. Its expressions are of states and parameters. */
public record ReportSection(Optional<Sphere> sphere) {
    /** A direction whose path is drawn on the unit sphere. No vector here needs to have length one. */
    public record Sphere(String label, List<Expr> direction, List<Cone> cones) {}

    /** The directions within {@code halfAngle} radians of an axis. */
    public record Cone(String name, List<Expr> axis, Expr halfAngle) {}

    /** Reads and validates the section, which may be missing. */
    public static ReportSection read(ProblemFile file) {
        Json sphere = file.json().get("report").allowKeys("sphere").get("sphere");
        if (!sphere.exists()) {
            return new ReportSection(Optional.empty());
        }
        sphere.allowKeys("label", "direction", "cones");
        List<Cone> cones = new ArrayList<>();
        for (Json cone : sphere.get("cones").members().values()) {
            cone.allowKeys("axis", "halfAngle");
            List<Expr> axis = ofStates(file, cone.get("axis"), 3);
            cones.add(new Cone(
                    cone.key(), axis, ofStates(file, cone.get("halfAngle"), 1).get(0)));
        }
        List<Expr> direction = ofStates(file, sphere.get("direction"), 3);
        return new ReportSection(Optional.of(new Sphere(sphere.get("label").text("Direction"), direction, cones)));
    }

    /** Reads a vector of this size that depends on states and parameters alone. */
    public static List<Expr> ofStates(ProblemFile file, Json node, int size) {
        List<Expr> vector = Formulas.read(node.required(), file.scope()).entries();
        if (vector.size() != size) {
            throw node.error("expected " + size + (size == 1 ? " element" : " elements") + ", got " + vector.size());
        }
        List<Expr> states = file.problem().plant().x();
        for (Expr variable : Graph.variables(vector)) {
            if (!states.contains(variable) && !file.problem().parameterValues().containsKey(variable)) {
                throw node.error("only states and parameters may occur here, and " + variable + " is neither");
            }
        }
        return vector;
    }
}

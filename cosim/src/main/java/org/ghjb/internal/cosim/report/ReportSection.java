package org.ghjb.internal.cosim.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.io.Json;
import org.ghjb.internal.plants.file.Formulas;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;

/** The problem file's {@code report} section. Its expressions are of states, parameters and time. */
public record ReportSection(Optional<PlanAxes> plan, Optional<Sphere> sphere) {
    /** A direction whose path is drawn on the unit sphere. No vector here needs to have length one. */
    public record Sphere(String label, List<Expr> direction, List<Cone> cones) {}

    /** The directions within {@code halfAngle} radians of an axis. */
    public record Cone(String name, List<Expr> axis, Expr halfAngle) {}

    /** Reads and validates the section, which may be missing. */
    public static ReportSection read(ProblemFile file) {
        Json section = file.json().get("report").allowKeys("plan", "sphere");
        return new ReportSection(
                PlanAxes.read(file, section.get("plan")),
                Optional.of(section.get("sphere")).filter(Json::exists).map(sphere -> readSphere(file, sphere)));
    }

    private static Sphere readSphere(ProblemFile file, Json sphere) {
        sphere.allowKeys("label", "direction", "cones");
        List<Cone> cones = new ArrayList<>();
        for (Json cone : sphere.get("cones").members().values()) {
            cone.allowKeys("axis", "halfAngle");
            List<Expr> axis = ofStatesAndTime(file, cone.get("axis"), 3);
            cones.add(new Cone(
                    cone.key(),
                    axis,
                    ofStatesAndTime(file, cone.get("halfAngle"), 1).get(0)));
        }
        List<Expr> direction = ofStatesAndTime(file, sphere.get("direction"), 3);
        return new Sphere(sphere.get("label").text("Direction"), direction, cones);
    }

    /** Reads a vector of this size that depends on states and parameters alone. */
    public static List<Expr> ofStates(ProblemFile file, Json node, int size) {
        List<Expr> vector = ofStatesAndTime(file, node, size);
        if (Graph.variables(vector).contains(Problem.TIME)) {
            throw node.error("only states and parameters may occur here, and time is neither");
        }
        return vector;
    }

    static List<Expr> ofStatesAndTime(ProblemFile file, Json node, int size) {
        List<Expr> vector = Formulas.read(node.required(), file.scope()).entries();
        if (vector.size() != size) {
            throw node.error("expected " + size + (size == 1 ? " element" : " elements") + ", got " + vector.size());
        }
        for (Expr variable : Graph.variables(vector)) {
            if (file.problem().plant().u().contains(variable)) {
                throw node.error(variable + " is an input, which may not occur here");
            }
        }
        return vector;
    }
}

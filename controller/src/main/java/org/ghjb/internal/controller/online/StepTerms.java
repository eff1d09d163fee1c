package org.ghjb.internal.controller.online;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ghjb.internal.block.Shared;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.plants.RungeKuttaStep;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Op;
import org.ghjb.internal.symbolic.Roughness;
import org.ghjb.internal.symbolic.Rounding;
import org.ghjb.internal.symbolic.code.Routine;

/** The routines that simulate the {@link InternalModel}, and that follow the barriers' levels along the way. */
final class StepTerms {
    @Shared("in a trial step's results, which start with the next state")
    final int inaccuracyAt;

    @Shared
    final int trialTerms;

    @Shared("the levels that a trial step checks within a hold")
    final int between;

    @Shared("in a panel's arguments")
    final int panelStartAt;

    @Shared
    final int panelMiddleAt;

    @Shared
    final int panelEndAt;

    @Shared("its end after one step in place of four")
    final int panelCoarseAt;

    @Shared
    final int panelArguments;

    @Shared("in its results")
    final int panelErrorAt;

    @Shared("from here to the end")
    final int panelRoughAt;

    @Shared
    final int panelTerms;

    @Shared
    final boolean isStaged;

    @Shared("whether there are routines without the inner levels, for the many holds of a backup")
    final boolean hasOuterLevels;

    final List<Routine> routines = new ArrayList<>();

    private final List<Expr> x;
    private final List<Expr> u;
    private final List<Expr> all;
    private final List<Expr> interpolated;

    StepTerms(Problem problem, InternalModel model, Levels levels) {
        x = model.plant.x();
        u = model.plant.u();
        all = levels.functions();
        int rows = levels.barriers().size();
        // Without disturbance the inner levels matter at the samples only, since B itself is checked between them.
        between = model.pushes == 0 ? rows : all.size();
        interpolated = x.stream()
                .filter(Graph.variables(all.subList(0, between))::contains)
                .toList();
        hasOuterLevels = problem.controller().backup().isPresent() && all.size() > rows;

        RungeKuttaStep step = new RungeKuttaStep(model.plant);
        isStaged = step.isStaged();
        Roughness roughness = new Roughness(
                Stream.concat(model.plant.dynamics().stream(), all.stream().limit(rows))
                        .toList(),
                x);
        double[] sizes = model.stateSizes();
        Sections trial = new Sections();
        trial.add(step.next());
        inaccuracyAt = trial.add(step.inaccuracy(sizes).plus(roughness.along(x, step.middle(), step.next())));
        trial.add(interpolated.stream().map(step::early));
        trial.add(interpolated.stream().map(step::late));
        trialTerms = trial.size();
        routines.addAll(step.routines());
        routines.add(step.routine(
                "trial_step",
                "The state after a Runge-Kutta step, the step's inaccuracy, and the states that the barriers"
                        + "\n * read at one and at two thirds of the step.",
                trial.toList()));

        Sections points = new Sections();
        panelStartAt = points.add(x);
        panelMiddleAt = points.add(renamed("middle", x));
        panelEndAt = points.add(renamed("end", x));
        panelCoarseAt = points.add(renamed("coarse", x));
        panelArguments = points.size();
        Sections panel = new Sections();
        panelErrorAt = panel.add(largestGap(renamed("end", x), renamed("coarse", x), sizes));
        panelRoughAt = panel.add(roughness.excesses(x, renamed("middle", x), renamed("end", x)));
        panelTerms = panel.size();
        routines.add(new Routine(
                "panel",
                "How well a panel's points resolve the model; see StepTerms.",
                points.toList(),
                u,
                panel.toList()));

        addLevels("levels", "Each barrier B, then the inner levels psi_1, psi_2, ...", all.size());
        if (hasOuterLevels) {
            addLevels("outer_levels", "Each barrier B.", rows);
        }
        List<Expr> scales = all.stream()
                .map(level -> Rounding.size(level, model.sizes.all()))
                .toList();
        routines.add(new Routine("level_sizes", "What each level's numerical errors are relative to.", x, u, scales));
    }

    /** As a share of each state's value and typical size. */
    private static Expr largestGap(List<Expr> fine, List<Expr> coarse, double[] sizes) {
        return IntStream.range(0, sizes.length)
                .mapToObj(i -> fine.get(i)
                        .minus(coarse.get(i))
                        .apply(Op.ABS)
                        .divide(fine.get(i).apply(Op.ABS).plus(Expr.constant(sizes[i]))))
                .reduce((a, b) -> Expr.of(Op.MAX, a, b))
                .orElseThrow();
    }

    /** The first levels at a state, and the same along a trial step. */
    private void addLevels(String name, String comment, int count) {
        routines.add(new Routine(name, comment, x, u, all.subList(0, count)));
        List<Expr> results = new ArrayList<>(x);
        results.add(Expr.variable("step.inaccuracy"));
        List<Expr> y = new ArrayList<>();
        int inside = Math.min(count, between);
        for (String third : List.of("early", "late")) {
            results.addAll(renamed(third, interpolated));
            y.addAll(Graph.substitute(all.subList(0, inside), Graph.pairs(interpolated, renamed(third, interpolated))));
            y.addAll(Collections.nCopies(all.size() - inside, Expr.ZERO));
        }
        y.addAll(all.subList(0, count));
        routines.add(new Routine(
                name + "_along",
                "The same at a third, at two thirds and at the end of the trial step whose results are x.",
                results,
                u,
                y));
    }

    private static List<Expr> renamed(String point, List<Expr> states) {
        return states.stream()
                .map(state -> Expr.variable("step." + point + "." + state.name()))
                .toList();
    }
}

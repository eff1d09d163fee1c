package org.ghjb.internal.controller.online;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ghjb.internal.controller.barrier.Barrier;
import org.ghjb.internal.controller.problem.Problem;

/**
 * The sizes and index tables that the step logic needs of a problem. The C twin has them as macros.
 *
 * <p>There is one row per barrier. The levels are every row's ψ₀, in the rows' order, then the inner ψ₁, ψ₂, … row by
 * row. The settings are the parameters, each constraint's switch, the gains, the sample period and the delay.
 */
final class ControllerLayout {
    final int states;
    final int inputs;
    final int errors;
    final int constraints;
    final int rows;
    final int levels;
    final int parameters;
    final int gains;
    final int prepared;
    final int interpolated;
    final boolean staged;
    final boolean filter;
    final boolean backup;
    final boolean lookahead;
    final boolean disturbed;
    final boolean outerLevels;
    final boolean marginsReadInput;
    final int[] rowConstraint;
    final int[] rowDegree;
    final int[] levelRow;

    /** Whether a level at the start of a hold depends on the input or the time, and so cannot be carried over. */
    final boolean levelsJump;

    ControllerLayout(Problem problem, List<Barrier> barriers, Routines routines, int prepared) {
        states = problem.plant().x().size();
        inputs = problem.plant().u().size();
        errors = problem.cost().states().size();
        constraints = problem.constraints().size();
        rows = barriers.size();
        parameters = problem.parameterValues().size();
        gains = problem.constraints().stream().mapToInt(c -> c.alpha().size()).sum();
        this.prepared = prepared;
        interpolated = routines.interpolated();
        staged = routines.isStaged();
        outerLevels = routines.hasOuterLevels();
        marginsReadInput = routines.marginsReadInput();
        filter = problem.controller().filter().isPresent();
        backup = problem.controller().backup().isPresent();
        lookahead = problem.controller().lookahead().isPresent();
        disturbed = !problem.disturbance().isEmpty();
        rowConstraint = barriers.stream().mapToInt(Barrier::constraint).toArray();
        rowDegree = barriers.stream().mapToInt(Barrier::degree).toArray();
        levelRow = levelOrder(barriers).stream().mapToInt(Level::row).toArray();
        levels = levelRow.length;
        levelsJump = disturbed || Arrays.stream(rowDegree).anyMatch(degree -> degree == 0);
    }

    /** ψₖ of one row. */
    record Level(int row, int k) {}

    static List<Level> levelOrder(List<Barrier> barriers) {
        List<Level> order = new ArrayList<>();
        for (int row = 0; row < barriers.size(); row++) {
            order.add(new Level(row, 0));
        }
        for (int row = 0; row < barriers.size(); row++) {
            for (int k = 1; k < barriers.get(row).degree(); k++) {
                order.add(new Level(row, k));
            }
        }
        return order;
    }

    int settings() {
        return parameters + constraints + gains + 2;
    }

    Map<String, Integer> sizes() {
        Map<String, Integer> sizes = new LinkedHashMap<>();
        sizes.put("N_STATES", states);
        sizes.put("N_INPUTS", inputs);
        sizes.put("N_ERRORS", errors);
        sizes.put("N_CONSTRAINTS", constraints);
        sizes.put("N_ROWS", rows);
        sizes.put("N_LEVELS", levels);
        sizes.put("N_PARAMETERS", parameters);
        sizes.put("N_GAINS", gains);
        sizes.put("N_PREPARED", prepared);
        sizes.put("N_INTERPOLATED", interpolated);
        sizes.put("IS_STAGED", staged ? 1 : 0);
        sizes.put("IS_FILTER", filter ? 1 : 0);
        sizes.put("HAS_BACKUP", backup ? 1 : 0);
        sizes.put("HAS_LOOKAHEAD", lookahead ? 1 : 0);
        sizes.put("IS_DISTURBED", disturbed ? 1 : 0);
        sizes.put("LEVELS_JUMP", levelsJump ? 1 : 0);
        sizes.put("MARGINS_READ_INPUT", marginsReadInput ? 1 : 0);
        sizes.put("HAS_OUTER_LEVELS", outerLevels ? 1 : 0);
        return sizes;
    }

    Map<String, List<Integer>> tables() {
        Map<String, List<Integer>> tables = new LinkedHashMap<>();
        tables.put("ROW_CONSTRAINT", table(rowConstraint));
        tables.put("ROW_DEGREE", table(rowDegree));
        tables.put("LEVEL_ROW", table(levelRow));
        return tables;
    }

    private static List<Integer> table(int[] values) {
        return values.length == 0 ? List.of(0) : Arrays.stream(values).boxed().toList();
    }
}

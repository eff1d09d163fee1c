package org.ghjb.internal.controller.plan;

import static org.ghjb.internal.plants.Vectors.addMultiple;
import static org.ghjb.internal.plants.Vectors.dot;

import java.util.Arrays;
import org.ghjb.internal.block.Shared;

/**
 * Finds the step of a plan: the v nearest to the {@link Sweep}'s v₀ that meets the stages' linearized inequalities. It
 * is a dual active-set method, which starts from those that were active last, and forms the normal of no other until it
 * is violated. Rows give way in proportion to their multipliers, so there is always a solution. The twin of {@code
 * plan_qp.c}.
 */
final class PlanQp {
    @Shared("the inequalities that may be active beyond one for each variable")
    static final int EXTRA = 8;

    @Shared("the additions to the active set in one solve, for each place in it")
    private static final int ROUNDS = 2;

    @Shared("a violation that does not count, as a share of an input's size or a row's span")
    private static final double TOLERANCE = 1e-7;

    @Shared("the share of its squared normal by which any inequality gives way, which keeps dependent ones apart")
    private static final double GIVE = 1e-11;

    /** By how much the step lowers the model's cost, and the norms of the rows' multipliers and violations after it. */
    double saving;

    double multiplierNorm;
    double violationNorm;

    private final PlanTerms terms;
    private final Shooting shooting;
    private final Sweep sweep;
    private final double[] v;
    /** The active inequalities, as positions in the plan's {@code binding}. */
    private final int[] active;

    private final double[][] normals;
    /** The Cholesky factor of their Gram matrix. */
    private final double[][] factor;
    /** How much each is violated at v₀. */
    private final double[] lack;

    private final double[] multipliers;
    private final double[] wanted;
    private final double[] slope;
    private int size;
    private double softness;

    PlanQp(PlanTerms terms, Shooting shooting, Sweep sweep) {
        this.terms = terms;
        this.shooting = shooting;
        this.sweep = sweep;
        v = new double[sweep.unbound.length];
        int most = v.length + EXTRA;
        active = new int[most];
        normals = new double[most][v.length];
        factor = new double[most][most];
        lack = new double[most];
        multipliers = new double[most];
        wanted = new double[most];
        slope = new double[terms.planColumns];
    }

    /**
     * Leaves the step in the sweep's {@code change}.
     *
     * @param rowSoftness a row's violation for each unit of its multiplier
     */
    void solve(Plan plan, double rowSoftness) {
        softness = rowSoftness;
        size = 0;
        for (int id = 0; id < plan.count * terms.slots; id++) {
            boolean was = plan.binding[id];
            plan.binding[id] = false;
            if (was && size < active.length && spare(id) < Double.POSITIVE_INFINITY) {
                add(plan, id);
            }
        }
        iterate(plan);
    }

    /** Solves again, with the rows moved by what the last simulation showed their model to miss. */
    void correct(Plan plan) {
        for (int k = 0; k < plan.count; k++) {
            for (int slot = terms.rowSlotsAt; slot < terms.slots; slot++) {
                double missed = shooting.spare[k][slot - terms.rowSlotsAt] - predict(k, slot);
                shooting.stages[k].spare[slot] += Double.isFinite(missed) ? missed : 0;
            }
        }
        for (int a = 0; a < size; a++) {
            lack[a] = -spare(active[a]) - dot(normals[a], 0, sweep.unbound, 0, plan.count * terms.inputs);
        }
        iterate(plan);
    }

    private void iterate(Plan plan) {
        int variables = plan.count * terms.inputs;
        for (int round = 0; ; round++) {
            settle(plan);
            System.arraycopy(sweep.unbound, 0, v, 0, variables);
            for (int a = 0; a < size; a++) {
                addMultiple(multipliers[a], normals[a], 0, v, 0, variables);
            }
            sweep.forward(plan, v);
            int worst = mostViolated(plan);
            if (worst < 0 || size == active.length || round == ROUNDS * active.length) {
                break;
            }
            add(plan, worst);
        }
        saving = dot(v, 0, sweep.unbound, 0, variables) - 0.5 * dot(v, 0, v, 0, variables);
        double sum = 0;
        for (int a = 0; a < size; a++) {
            sum += isRow(active[a]) ? multipliers[a] * multipliers[a] : 0;
        }
        multiplierNorm = Math.sqrt(sum);
        violationNorm = softness * multiplierNorm;
    }

    /** Moves the multipliers to where the active inequalities hold exactly, and drops each that reaches zero on the way. */
    private void settle(Plan plan) {
        while (size > 0) {
            for (int a = 0; a < size; a++) {
                wanted[a] = (lack[a] - dot(factor[a], 0, wanted, 0, a)) / factor[a][a];
            }
            int blocking = -1;
            double share = 1;
            for (int a = size - 1; a >= 0; a--) {
                wanted[a] /= factor[a][a];
                addMultiple(-wanted[a], factor[a], 0, wanted, 0, a);
                if (wanted[a] < 0 && multipliers[a] <= share * (multipliers[a] - wanted[a])) {
                    double own = multipliers[a] / (multipliers[a] - wanted[a]);
                    blocking = blocking < 0 || own < share || wanted[a] < wanted[blocking] ? a : blocking;
                    share = own;
                }
            }
            for (int a = 0; a < size; a++) {
                multipliers[a] = Math.max(0, multipliers[a] + share * (wanted[a] - multipliers[a]));
            }
            if (blocking < 0) {
                return;
            }
            drop(plan, blocking);
        }
    }

    private int mostViolated(Plan plan) {
        int worst = -1;
        double least = -TOLERANCE;
        for (int k = 0; k < plan.count; k++) {
            for (int slot = 0; slot < terms.slots; slot++) {
                double left = plan.binding[k * terms.slots + slot] ? 0 : predict(k, slot);
                if (left < least) {
                    least = left;
                    worst = k * terms.slots + slot;
                }
            }
        }
        return worst;
    }

    /** What an inequality has to spare after the step. */
    private double predict(int k, int slot) {
        StageModel stage = shooting.stages[k];
        if (stage.spare[slot] == Double.POSITIVE_INFINITY) {
            return Double.POSITIVE_INFINITY;
        }
        if (slot >= terms.rowSlotsAt) {
            int width = terms.planColumns;
            return stage.spare[slot] + dot(stage.slopes, (slot - terms.rowSlotsAt) * width, sweep.change[k], 0, width);
        }
        return stage.spare[slot] + limitSlope(slot) * sweep.change[k][terms.steered + slot % terms.inputs];
    }

    private double limitSlope(int slot) {
        return (slot < terms.inputs ? 1 : -1) / terms.planSize[terms.steered + slot % terms.inputs];
    }

    private void add(Plan plan, int id) {
        int k = id / terms.slots;
        int slot = id % terms.slots;
        int variables = (k + 1) * terms.inputs;
        double[] normal = normals[size];
        Arrays.fill(normal, 0);
        if (isRow(id)) {
            System.arraycopy(
                    shooting.stages[k].slopes, (slot - terms.rowSlotsAt) * slope.length, slope, 0, slope.length);
        } else {
            slope[terms.steered + slot % terms.inputs] = limitSlope(slot);
        }
        sweep.backward(plan, k, slope, normal);
        double[] row = factor[size];
        for (int a = 0; a < size; a++) {
            row[a] = (dot(normals[a], 0, normal, 0, variables) - dot(factor[a], 0, row, 0, a)) / factor[a][a];
        }
        double square = dot(normal, 0, normal, 0, variables);
        row[size] =
                Math.sqrt(Math.max(0, square - dot(row, 0, row, 0, size)) + GIVE * square + (isRow(id) ? softness : 0));
        lack[size] = -spare(id) - dot(normal, 0, sweep.unbound, 0, variables);
        multipliers[size] = 0;
        active[size++] = id;
        plan.binding[id] = true;
    }

    /** The rows below move up, and Givens rotations make the factor triangular again. */
    private void drop(Plan plan, int gone) {
        plan.binding[active[gone]] = false;
        size--;
        for (int a = gone; a < size; a++) {
            active[a] = active[a + 1];
            lack[a] = lack[a + 1];
            multipliers[a] = multipliers[a + 1];
            System.arraycopy(normals[a + 1], 0, normals[a], 0, v.length);
            System.arraycopy(factor[a + 1], 0, factor[a], 0, a + 2);
        }
        for (int a = gone; a < size; a++) {
            double length = Math.sqrt(factor[a][a] * factor[a][a] + factor[a][a + 1] * factor[a][a + 1]);
            double cosine = factor[a][a] / length;
            double sine = factor[a][a + 1] / length;
            for (int b = a; b < size; b++) {
                double first = factor[b][a];
                factor[b][a] = cosine * first + sine * factor[b][a + 1];
                factor[b][a + 1] = cosine * factor[b][a + 1] - sine * first;
            }
        }
    }

    private boolean isRow(int id) {
        return id % terms.slots >= terms.rowSlotsAt;
    }

    private double spare(int id) {
        return shooting.stages[id / terms.slots].spare[id % terms.slots];
    }
}

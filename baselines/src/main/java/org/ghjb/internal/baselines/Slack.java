package org.ghjb.internal.baselines;

/**
 * The interior-point variables of one row at one node. The row g ≥ 0 is elastic: g = s - t with s, t > 0, at the price ρt.
 * So the problem always has an interior, and where the row cannot hold, the solution violates it least. The multipliers
 * of s and t are z and y = ρ - z, and the central path has sz = ty = μ.
 */
final class Slack {
    /** How far a multiplier may stray from the central path, as a factor. */
    private static final double DRIFT = 1e10;

    private final double scale;
    private double price;
    private double s;
    private double t;
    private double z;
    private double y;
    private double ds;
    private double dt;
    private double dz;

    /** For a row of about this size, whose violation by that much costs {@code penalty}. */
    Slack(double scale, double penalty) {
        this.scale = scale;
        price = penalty / scale;
    }

    /** Starts well inside, whatever g is; the residual takes up the difference. */
    void start(double g, double push, double mu) {
        s = Math.max(Math.max(g, push * scale), 2 * mu / price);
        z = mu / s;
        y = price - z;
        t = mu / y;
    }

    /** Whether the row is worth over half its price, and so may not hold. */
    boolean isStrained() {
        return z > y;
    }

    void raisePrice(double factor) {
        y += (factor - 1) * price;
        price *= factor;
    }

    double multiplier() {
        return z;
    }

    /** The weight of ∇g∇gᵀ in the Hessian, once s, t and z are eliminated. */
    double curvature() {
        return 1 / (s / z + t / y);
    }

    /** The multiplier after a full Newton step that brings the row to this value. */
    double multiplierAt(double g, double mu) {
        return z - curvature() * (g + mu / y - mu / z);
    }

    /** Completes the Newton step from the row's predicted value, and returns the barrier cost's slope along it. */
    double aim(double g, double mu) {
        dz = -curvature() * (g + mu / y - mu / z);
        ds = (mu - s * dz) / z - s;
        dt = (mu + t * dz) / y - t;
        return (price - mu / t) * dt - mu * ds / s;
    }

    /** The largest fraction of s or t that the full step uses up. */
    double primalUse() {
        return Math.max(-ds / s, -dt / t);
    }

    double dualUse() {
        return Math.max(-dz / z, dz / y);
    }

    double barrierCost(double length, double mu) {
        return price * (t + length * dt) - mu * Math.log((s + length * ds) * (t + length * dt));
    }

    double residual(double g, double length) {
        return Math.abs(g - (s + length * ds) + (t + length * dt)) / scale;
    }

    void move(double primal, double dual, double mu) {
        s += primal * ds;
        t += primal * dt;
        z = Math.max(z + dual * dz, mu / (DRIFT * s));
        y = Math.max(y - dual * dz, mu / (DRIFT * t));
    }

    double complementarity() {
        return Math.max(s * z, t * y);
    }

    /** By how much the row fails, against its size. */
    double violation() {
        return (t - s) / scale;
    }
}

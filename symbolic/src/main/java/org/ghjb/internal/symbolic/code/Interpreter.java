package org.ghjb.internal.symbolic.code;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Op;
import org.ghjb.internal.symbolic.Slot;
import org.ghjb.internal.symbolic.code.Listing.Cell;
import org.ghjb.internal.symbolic.code.Listing.Statement;

/** Runs a listing on a register machine whose registers are the end of the workspace. */
final class Interpreter implements Kernel {
    /** Moves a value between a register and an array, or from a literal where there is no cell. */
    private record Move(int register, Cell cell, double literal) {}

    /** A plain operation reads left and right, any other its slots. Without an op it copies left. */
    private record Operation(Op op, int result, int left, int right, Slot[] slots) {}

    private final Move[] loads;
    private final Operation[] operations;
    private final Move[] stores;
    private final int firstRegister;
    private final Map<Expr, Integer> registers = new HashMap<>();

    Interpreter(Listing listing, int firstRegister) {
        this.firstRegister = firstRegister;
        List<Move> in = new ArrayList<>();
        List<Operation> work = new ArrayList<>();
        List<Move> out = new ArrayList<>();
        for (List<Statement> part : listing.parts()) {
            for (Statement statement : part) {
                Expr e = statement.node();
                Cell target = statement.target();
                if (target != null && target.array() == 'y') {
                    out.add(new Move(operand(e, listing, in), target, 0));
                } else if (target != null) {
                    work.add(new Operation(null, target.index(), operand(e, listing, in), 0, null));
                } else if (e.op().isPlain()) {
                    int left = operand(e.left(), listing, in);
                    int right = e.right() == null ? left : operand(e.right(), listing, in);
                    work.add(new Operation(e.op(), allocate(e), left, right, null));
                } else {
                    Slot[] slots = e.operands().stream()
                            .map(operand -> slot(operand, listing, in))
                            .toArray(Slot[]::new);
                    work.add(new Operation(e.op(), allocate(e), 0, 0, slots));
                }
            }
        }
        loads = in.toArray(Move[]::new);
        operations = work.toArray(Operation[]::new);
        stores = out.toArray(Move[]::new);
    }

    int workspaceSize() {
        return firstRegister + registers.size();
    }

    private int allocate(Expr e) {
        registers.put(e, workspaceSize());
        return registers.get(e);
    }

    private int operand(Expr e, Listing listing, List<Move> in) {
        if (!registers.containsKey(e)) {
            in.add(new Move(allocate(e), listing.sources().get(e), e.value()));
        }
        return registers.get(e);
    }

    private Slot slot(Expr e, Listing listing, List<Move> in) {
        if (e.isFixed()) {
            return e.slot();
        }
        return e.op() == Op.TABLE
                ? new Slot(null, listing.sources().get(e).index(), e.size())
                : new Slot(null, operand(e, listing, in), 1);
    }

    @Override
    public void apply(double[] x, double[] u, double[] c, double[] y) {
        for (Move load : loads) {
            Cell cell = load.cell;
            c[load.register] =
                    cell == null ? load.literal : (cell.array() == 'x' ? x : cell.array() == 'u' ? u : c)[cell.index()];
        }
        for (Operation o : operations) {
            c[o.result] = o.op == null
                    ? c[o.left]
                    : o.slots == null ? o.op.apply(c[o.left], c[o.right]) : o.op.apply(c, o.slots);
        }
        for (Move store : stores) {
            y[store.cell.index()] = c[store.register];
        }
    }
}

package org.ghjb.internal.symbolic.code;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Op;
import org.ghjb.internal.symbolic.code.Listing.Cell;
import org.ghjb.internal.symbolic.code.Listing.Statement;

/** Runs a listing on a register machine whose registers are the end of the workspace. */
final class Interpreter implements Kernel {
    /** Moves a value between a register and an array, or from a literal where there is no cell. */
    private record Move(int register, Cell cell, double literal) {}

    private record Operation(Op op, int result, int left, int right) {}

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
                if (statement.target() != null) {
                    out.add(new Move(operand(e, listing, in), statement.target(), 0));
                } else {
                    int left = operand(e.left(), listing, in);
                    int right = e.right() == null ? left : operand(e.right(), listing, in);
                    work.add(new Operation(e.op(), allocate(e), left, right));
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

    @Override
    public void apply(double[] x, double[] u, double[] c, double[] y) {
        for (Move load : loads) {
            Cell cell = load.cell;
            c[load.register] =
                    cell == null ? load.literal : (cell.array() == 'x' ? x : cell.array() == 'u' ? u : c)[cell.index()];
        }
        for (Operation o : operations) {
            c[o.result] = o.op.apply(c[o.left], c[o.right]);
        }
        for (Move store : stores) {
            (store.cell.array() == 'y' ? y : c)[store.cell.index()] = c[store.register];
        }
    }
}

package org.ghjb.internal.symbolic;

import java.util.List;

/** Writes an expression for people. Sharing is lost in text, which can grow exponentially, so the length is capped. */
final class Infix {
    private static final int LONGEST = 600;
    private static final int LONGEST_TABLE = 6;
    private static final int SUM = 1;
    private static final int PRODUCT = 2;
    private static final int POWER = 3;
    private static final int ATOM = 4;

    private final StringBuilder text = new StringBuilder();

    private Infix() {}

    static String of(Expr expr) {
        Infix infix = new Infix();
        infix.write(expr, 0, 0);
        return infix.text.length() > LONGEST ? infix.text.substring(0, LONGEST) + " ..." : infix.text.toString();
    }

    private static boolean isSquare(Expr e) {
        return e.op() == Op.MULTIPLY && e.left() == e.right();
    }

    private static int precedence(Expr e) {
        return switch (e.op()) {
            case ADD, SUBTRACT, NEGATE -> SUM;
            case MULTIPLY, DIVIDE -> isSquare(e) ? POWER : PRODUCT;
            case POW -> POWER;
            case CONSTANT -> e.value() < 0 ? SUM : ATOM;
            default -> ATOM;
        };
    }

    private void write(Expr e, int needed, int depth) {
        if (text.length() > LONGEST || depth > LONGEST) {
            text.append("...");
            return;
        }
        int own = precedence(e);
        text.append(own < needed ? "(" : "");
        if (e.isConstant()) {
            boolean whole = e.value() == Math.rint(e.value()) && Math.abs(e.value()) < 1e15;
            text.append(whole ? Long.toString((long) e.value()) : Double.toString(e.value()));
        } else if (e.op() == Op.VARIABLE) {
            text.append(e.name());
        } else if (e.op() == Op.NEGATE) {
            text.append('-');
            write(e.left(), PRODUCT, depth + 1);
        } else if (own == POWER) {
            write(e.left(), ATOM, depth + 1);
            text.append('^');
            write(isSquare(e) ? Expr.constant(2) : e.right(), ATOM, depth + 1);
        } else if (e.op() == Op.TABLE) {
            text.append('[');
            list(e.size() > LONGEST_TABLE ? e.entries().subList(0, LONGEST_TABLE) : e.entries(), depth);
            text.append(e.size() > LONGEST_TABLE ? ", ...]" : "]");
        } else if (e.op() == Op.IF) {
            boolean difference = e.left().op() == Op.SUBTRACT;
            text.append("if(");
            write(difference ? e.left().left() : e.left(), 0, depth + 1);
            text.append(" >= ");
            list(List.of(difference ? e.left().right() : Expr.ZERO, e.operand(1), e.operand(2)), depth);
            text.append(')');
        } else if (e.op().symbol() == null) {
            boolean table = e.op() == Op.INTERP;
            text.append(e.op().label()).append(table && Interpolation.isSlope(e) ? "'(" : "(");
            list(table ? Interpolation.written(e) : e.operands(), depth);
            text.append(')');
        } else {
            write(e.left(), own, depth + 1);
            text.append(' ').append(e.op().symbol()).append(' ');
            boolean associates = e.op() == Op.ADD || e.op() == Op.MULTIPLY;
            write(e.right(), associates ? own : own + 1, depth + 1);
        }
        text.append(own < needed ? ")" : "");
    }

    private void list(List<Expr> items, int depth) {
        for (int i = 0; i < items.size(); i++) {
            text.append(i == 0 ? "" : ", ");
            write(items.get(i), 0, depth + 1);
        }
    }
}

package org.ghjb.internal.symbolic.code;

import java.util.List;
import org.ghjb.internal.symbolic.Expr;

/**
 * One function of a {@link Program}: it reads two arrays of variables and writes one array of results.
 *
 * @param name an identifier in Java and C, never text from a user
 * @param comment what it computes, for the readers of generated code; never text from a user
 */
public record Routine(String name, String comment, List<Expr> x, List<Expr> u, List<Expr> y) {
    public Routine {
        x = List.copyOf(x);
        u = List.copyOf(u);
        y = List.copyOf(y);
    }
}

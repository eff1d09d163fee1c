package org.ghjb.internal.symbolic.code;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Graph;
import org.ghjb.internal.symbolic.Op;
import org.ghjb.internal.symbolic.code.Listing.Cell;
import org.ghjb.internal.symbolic.code.Listing.Statement;

/**
 * Routines over common parameters, as straight-line code. Each shared node is computed once per call. What depends on
 * the parameters alone is computed once per change, by the routine {@code prepare}, into the workspace {@code c}. The
 * interpreter, the JVM bytecode and the C text do the same operations in the same order.
 */
public final class Program {
    static final String PREPARE = "prepare";

    private final List<Listing> listings = new ArrayList<>();
    private final Map<Expr, Cell> prepared = new LinkedHashMap<>();
    private final int neededSize;
    private int preparedSize;
    private int workspaceSize;

    /** The next free cell of scratch, in the routine that is being laid out. */
    private int scratch;

    public Program(List<Expr> parameters, List<Routine> routines) {
        Set<Expr> known = new HashSet<>(parameters);
        Set<Expr> read = new LinkedHashSet<>();
        List<List<Expr>> computed =
                routines.stream().map(r -> hoist(r, known, read)).toList();
        Set<Expr> needed = new HashSet<>(Graph.order(
                routines.stream().flatMap(r -> r.y().stream()).toList(),
                e -> e.op() == Op.IF ? List.of(e.left()) : e.operands()));
        read.stream().filter(e -> needed.contains(e) || e.op() == Op.INCREASING).forEach(this::giveCell);
        neededSize = preparedSize;
        read.stream().filter(e -> !prepared.containsKey(e)).forEach(this::giveCell);

        List<Expr> hoisted = List.copyOf(prepared.keySet());
        listings.add(layOut(
                new Routine(PREPARE, "What depends on the parameters x alone.", parameters, List.of(), hoisted),
                Graph.order(hoisted).stream().filter(e -> e.left() != null).toList(),
                new HashMap<>(),
                List.copyOf(prepared.values())));
        for (int i = 0; i < routines.size(); i++) {
            List<Cell> results = IntStream.range(0, routines.get(i).y().size())
                    .mapToObj(k -> new Cell('y', k))
                    .toList();
            listings.add(
                    layOut(routines.get(i), CriticalPath.first(computed.get(i)), new HashMap<>(prepared), results));
        }
    }

    /** The length of the array {@code c}. */
    public int workspaceSize() {
        return workspaceSize;
    }

    /** How many entries at the start of {@code c} {@code prepare} leaves finite, for sound parameters. After them comes what it
     * computes for the branches of an {@code if} alone, which may be undefined, and then scratch. */
    public int preparedSize() {
        return neededSize;
    }

    /** Kernels in JVM bytecode: the fastest, after a start-up cost of some tenths of a second. */
    public Kernels compile() {
        return new Kernels(Bytecode.compile(listings), workspaceSize);
    }

    /** Kernels that start at once and run about ten times slower. */
    public Kernels interpret() {
        Map<String, Kernel> kernels = new HashMap<>();
        int size = workspaceSize;
        for (Listing listing : listings) {
            Interpreter interpreter = new Interpreter(listing, workspaceSize);
            size = Math.max(size, interpreter.workspaceSize());
            kernels.put(listing.name(), interpreter);
        }
        return new Kernels(kernels, size);
    }

    /**
     * C99 definitions of {@code static void model_<name>(const double *x, const double *u, double *c, double *y)}, for
     * {@code prepare} and each routine. They need {@code <math.h>}. The caller must use each of them.
     */
    public String toC() {
        return SourcePrinter.C.print(listings);
    }

    List<Listing> listings() {
        return listings;
    }

    /** Collects the parameter-only nodes that the routine reads, and returns the nodes left to compute. */
    private List<Expr> hoist(Routine routine, Set<Expr> parameters, Set<Expr> hoisted) {
        Set<Expr> varying = new HashSet<>(routine.x());
        varying.addAll(routine.u());
        List<Expr> computed = new ArrayList<>();
        List<Expr> read = new ArrayList<>(routine.y());
        for (Expr e : Graph.order(routine.y())) {
            if (!Collections.disjoint(varying, e.operands())) {
                varying.add(e);
                computed.add(e);
                read.addAll(e.operands());
            } else if (e.op() == Op.VARIABLE && !varying.contains(e) && !parameters.contains(e)) {
                throw new IllegalArgumentException(routine.name() + " uses the unknown variable " + e);
            }
        }
        read.stream().filter(e -> !e.isFixed() && !varying.contains(e)).forEach(hoisted::add);
        return computed;
    }

    private void giveCell(Expr e) {
        prepared.put(e, new Cell('c', preparedSize));
        preparedSize += e.op() == Op.TABLE ? e.size() : 1;
    }

    private Listing layOut(Routine routine, List<Expr> computed, Map<Expr, Cell> sources, List<Cell> results) {
        scratch = preparedSize + 1;
        computed.forEach(sources::remove);
        for (int i = 0; i < routine.x().size(); i++) {
            sources.put(routine.x().get(i), new Cell('x', i));
        }
        for (int i = 0; i < routine.u().size(); i++) {
            sources.put(routine.u().get(i), new Cell('u', i));
        }
        Map<Expr, List<Statement>> stores = new LinkedHashMap<>();
        for (int i = 0; i < routine.y().size(); i++) {
            Expr result = routine.y().get(i);
            stores.computeIfAbsent(result, e -> new ArrayList<>()).add(new Statement(result, results.get(i)));
        }
        List<Statement> statements = new ArrayList<>();
        for (Expr e : computed) {
            List<Statement> own = stores.getOrDefault(e, List.of());
            if (e.op() == Op.TABLE) {
                sources.put(e, own.isEmpty() ? scratch(e.size()) : own.get(0).target());
                for (int i = 0; i < e.size(); i++) {
                    statements.add(new Statement(
                            e.operand(i), new Cell('c', sources.get(e).index() + i)));
                }
            } else {
                statements.add(new Statement(e, null));
                statements.addAll(own);
            }
            stores.remove(e);
        }
        stores.values().forEach(statements::addAll);
        return new Listing(
                routine.name(), routine.comment(), sources, new Cell('c', preparedSize), split(statements, sources));
    }

    private Cell scratch(int length) {
        scratch += length;
        return new Cell('c', scratch - length);
    }

    /** Cuts the statements into parts. A value that a later part reads passes through the end of the workspace. */
    private List<List<Statement>> split(List<Statement> statements, Map<Expr, Cell> sources) {
        List<List<Statement>> parts = Parts.of(statements);
        Map<Expr, List<Statement>> home = new HashMap<>();
        for (List<Statement> part : parts) {
            for (Statement s : part) {
                for (Expr operand : s.reads()) {
                    if (home.getOrDefault(operand, part) != part && !sources.containsKey(operand)) {
                        sources.put(operand, scratch(1));
                        home.get(operand).add(new Statement(operand, sources.get(operand)));
                    }
                }
                if (s.target() == null) {
                    home.put(s.node(), part);
                }
            }
        }
        workspaceSize = Math.max(workspaceSize, scratch);
        return parts;
    }
}

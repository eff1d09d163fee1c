package org.ghjb.internal.symbolic.code;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.Op;

/**
 * Finds operations that one vector instruction can do together, after Larsen and Amarasinghe's superword-level
 * parallelism (2000). From a seed of operations that are alike it packs their operands, and theirs, and keeps what
 * lowers the cost. Each lane does the scalar operation on the same operands, so no result changes.
 */
final class Packer {
    private static final Set<Op> PACKABLE =
            EnumSet.of(Op.NEGATE, Op.ADD, Op.SUBTRACT, Op.MULTIPLY, Op.DIVIDE, Op.SQRT, Op.ABS);

    /** How far down the operations of a seed agree. The best seeds come first. */
    private static final int[] DEPTHS = {Integer.MAX_VALUE, 4, 2, 1};

    /** The search ends once it has tried this many packs for each operation, which bounds its time. */
    private static final int EFFORT = 8;

    private final Dataflow flow;
    private final Likeness likeness;
    private final Packs packs;
    private int tried;

    private Packer(Dataflow flow) {
        this.flow = flow;
        likeness = new Likeness(flow);
        packs = new Packs(flow);
    }

    static Packs pack(Dataflow flow) {
        Packer packer = new Packer(flow);
        for (int depth : DEPTHS) {
            packer.trySeeds(packer.likeness.shapes(depth));
        }
        return packer.packs;
    }

    /** Begins with the operations that take the most work, from where a seed grows furthest. */
    private void trySeeds(Map<Expr, Integer> shapes) {
        List<Expr> backwards = new ArrayList<>(flow.operations());
        backwards.sort(Comparator.comparingInt(flow::work));
        Collections.reverse(backwards);
        Map<Integer, List<Expr>> alike = new HashMap<>();
        backwards.forEach(e ->
                alike.computeIfAbsent(shapes.get(e), key -> new ArrayList<>()).add(e));
        for (Expr e : backwards) {
            List<Expr> others = alike.get(shapes.get(e));
            others.remove(e);
            List<Expr> seed = new ArrayList<>(List.of(e));
            for (int i = 0; packs.home(e) == null && i < others.size() && seed.size() < Pack.WIDTH; i++) {
                seed.add(others.get(i));
                if (packs.home(others.get(i)) != null || !canPack(seed)) {
                    seed.remove(seed.size() - 1);
                }
            }
            if (seed.size() > 1 && tried < EFFORT * flow.operations().size()) {
                trySeed(seed);
            }
        }
    }

    private void trySeed(List<Expr> seed) {
        int before = packs.cost();
        List<Expr> best = seed;
        int least = Integer.MAX_VALUE;
        for (List<Expr> lanes : arrangements(seed)) {
            List<Pack> grown = grow(lanes);
            best = packs.cost() < least ? lanes : best;
            least = Math.min(least, packs.cost());
            takeBack(grown);
        }
        List<Pack> grown = grow(best);
        prune(grown);
        if (packs.cost() >= before || packs.closeACircle(grown)) {
            takeBack(grown);
        }
    }

    private void takeBack(List<Pack> grown) {
        for (int i = grown.size() - 1; i >= 0; i--) {
            packs.remove(grown.get(i));
        }
    }

    /** The seed as it is, and every order of its first three. */
    private static List<List<Expr>> arrangements(List<Expr> seed) {
        List<List<Expr>> arrangements = new ArrayList<>(seed.size() > 3 ? List.of(seed) : List.of());
        List<Expr> lanes = new ArrayList<>(seed.subList(0, Math.min(3, seed.size())));
        for (int k = 0; k < lanes.size() * (lanes.size() - 1); k++) {
            Collections.swap(lanes, 0, 1 + k % 2 * (lanes.size() - 2));
            arrangements.add(List.copyOf(lanes));
        }
        return arrangements;
    }

    /** Adds the seed and what can be packed below it. Of two orders for the same lanes, the later user's counts. */
    private List<Pack> grow(List<Expr> seed) {
        record Request(List<Expr> lanes, int position) {}
        Queue<Request> requests =
                new PriorityQueue<>(Comparator.comparingInt(Request::position).reversed());
        requests.add(new Request(seed, 0));
        List<Pack> grown = new ArrayList<>();
        // Packs that compute a node again could multiply without end.
        int mostCopies = flow.operations().size() / 8;
        int copies = 0;
        while (!requests.isEmpty()) {
            List<Expr> lanes = requests.remove().lanes();
            if (packs.source(lanes) == null && canPack(lanes) && copies <= mostCopies) {
                copies += lanes.stream().anyMatch(e -> packs.home(e) != null) ? 1 : 0;
                Pack pack =
                        new Pack(tried++, lanes, flow.isComputed(lanes.get(0)) ? likeness.operands(lanes) : List.of());
                packs.add(pack);
                grown.add(pack);
                int position = lanes.stream().mapToInt(flow::position).max().orElseThrow();
                pack.operands().forEach(operand -> requests.add(new Request(operand, position)));
            }
        }
        return grown;
    }

    /** Takes out each of these packs that does not pay. */
    private void prune(List<Pack> grown) {
        for (int i = grown.size() - 1; i >= 0; i--) {
            int with = packs.cost();
            packs.remove(grown.get(i));
            if (packs.cost() < with) {
                grown.remove(i);
            } else {
                packs.add(grown.get(i));
            }
        }
    }

    private boolean canPack(List<Expr> lanes) {
        Expr first = lanes.get(0);
        boolean computed = flow.isComputed(first);
        for (Expr e : lanes) {
            boolean fits = computed ? e.op() == first.op() && PACKABLE.contains(e.op()) : !flow.isFixed(e);
            if (!fits || flow.isComputed(e) != computed) {
                return false;
            }
        }
        return flow.areIndependent(lanes);
    }
}

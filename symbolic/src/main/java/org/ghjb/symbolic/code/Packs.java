package org.ghjb.symbolic.code;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.ghjb.symbolic.Expr;

/** A choice of packs for one part of a listing. A node may be in several, and is then computed more than once. */
final class Packs {
    /** The cost of packs that need each other. */
    private static final int IMPOSSIBLE = 1_000_000;

    private final Dataflow flow;
    private final Map<Expr, List<Pack>> holders = new HashMap<>();

    Packs(Dataflow flow) {
        this.flow = flow;
    }

    /** The pack that a node is taken from where it is needed alone, or null. */
    Pack home(Expr e) {
        List<Pack> packs = holders.getOrDefault(e, List.of());
        return packs.isEmpty() || !flow.isComputed(e) ? null : packs.get(0);
    }

    /** A pack that has all these nodes, in any lanes, or null. One node in memory is better read from there. */
    Pack source(List<Expr> nodes) {
        for (Pack pack : holders.getOrDefault(nodes.get(0), List.of())) {
            if (pack.lanes().containsAll(nodes) && !(pack.isRead() && Pack.isUniform(nodes))) {
                return pack;
            }
        }
        return null;
    }

    void add(Pack pack) {
        pack.lanes()
                .forEach(e ->
                        holders.computeIfAbsent(e, key -> new ArrayList<>()).add(pack));
    }

    void remove(Pack pack) {
        pack.lanes().forEach(e -> holders.get(e).remove(pack));
    }

    /** An estimate of the instructions: one for each operation, shuffle, and lane that is put in or taken out. */
    int cost() {
        return new Walk().cost;
    }

    int costWithout(Pack pack) {
        Map<Expr, List<Pack>> kept = new HashMap<>();
        pack.lanes().forEach(e -> kept.put(e, new ArrayList<>(holders.get(e))));
        remove(pack);
        int cost = cost();
        holders.putAll(kept);
        return cost;
    }

    /** The scalar operations and the packs that the results need. */
    Set<Object> needed() {
        return new Walk().done;
    }

    /** Goes from the results through all that they need: nodes alone, packs, and the lists that are their operands. */
    private final class Walk {
        private final Set<Object> begun = new HashSet<>();
        private final Set<Object> done = new HashSet<>();
        private int cost;

        Walk() {
            flow.results().forEach(this::scalar);
        }

        private void scalar(Expr e) {
            if (flow.isComputed(e) && enter(e)) {
                Pack home = home(e);
                if (home == null) {
                    Dataflow.operands(e).forEach(this::scalar);
                } else {
                    pack(home);
                }
                leave(e, home != null && home.lanes().get(0) == e ? 0 : 1);
            }
        }

        private void pack(Pack pack) {
            if (enter(pack)) {
                pack.operands().forEach(this::vector);
                leave(pack, pack.isRead() ? pack.lanes().size() : 1);
            }
        }

        private void vector(List<Expr> nodes) {
            if (!flow.areFixed(nodes) && enter(nodes)) {
                Pack source = source(nodes);
                if (source == null) {
                    nodes.forEach(this::scalar);
                    leave(nodes, Pack.isUniform(nodes) ? 1 : nodes.size());
                } else {
                    pack(source);
                    leave(nodes, source.lanes().equals(nodes) ? 0 : 1);
                }
            }
        }

        private boolean enter(Object item) {
            boolean first = begun.add(item);
            cost = first || done.contains(item) ? cost : IMPOSSIBLE;
            return first;
        }

        private void leave(Object item, int instructions) {
            done.add(item);
            cost += instructions;
        }
    }
}

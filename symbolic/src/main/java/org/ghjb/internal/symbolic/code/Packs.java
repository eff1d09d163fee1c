package org.ghjb.internal.symbolic.code;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.ghjb.internal.symbolic.Expr;

/**
 * A choice of packs for one part of a listing, and what the code then costs. A node may be in several packs, and is then
 * computed more than once.
 *
 * <p>The results need values: nodes alone, packs, and the lists of nodes that are the packs' operands. Each value counts
 * its users, so a change of one pack is priced without a look at the rest.
 */
final class Packs {
    private final Dataflow flow;
    private final Map<Expr, List<Pack>> holders = new HashMap<>();
    private final Map<Expr, Alone> scalars = new HashMap<>();
    private final Map<Pack, Packed> packed = new HashMap<>();
    private final Map<List<Expr>, Operand> operands = new HashMap<>();

    /** The operands, by their first node. */
    private final Map<Expr, List<Operand>> startingWith = new HashMap<>();

    private int cost;

    Packs(Dataflow flow) {
        this.flow = flow;
        alone(flow.results()).forEach(Value::use);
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
        for (Expr e : pack.lanes()) {
            List<Pack> packs = holders.computeIfAbsent(e, key -> new ArrayList<>());
            packs.add(pack);
            packs.sort(Comparator.comparingInt(Pack::number));
        }
        reconsider(pack);
    }

    void remove(Pack pack) {
        pack.lanes().forEach(e -> holders.get(e).remove(pack));
        reconsider(pack);
        packed.remove(pack);
    }

    /** An estimate of the instructions: one for each operation, shuffle, and lane that is put in or taken out. */
    int cost() {
        return cost;
    }

    /** Whether the results need this operation, alone or as a lane of its home. */
    boolean isNeeded(Expr e) {
        Value value = home(e) == null ? scalars.get(e) : packed.get(home(e));
        return value != null && value.users > 0;
    }

    /** Whether any of these packs is needed for itself, by way of others. */
    boolean closeACircle(List<Pack> packs) {
        Set<Value> begun = new HashSet<>();
        Set<Value> done = new HashSet<>();
        return packs.stream().map(packed::get).anyMatch(value -> value != null && value.circles(begun, done));
    }

    private void reconsider(Pack pack) {
        for (Expr e : pack.lanes()) {
            if (scalars.containsKey(e)) {
                scalars.get(e).reconsider();
            }
            List.copyOf(startingWith.getOrDefault(e, List.of())).forEach(Value::reconsider);
        }
    }

    private List<Value> alone(List<Expr> nodes) {
        List<Value> values = new ArrayList<>();
        for (Expr e : nodes) {
            if (flow.isComputed(e)) {
                values.add(scalars.computeIfAbsent(e, Alone::new));
            }
        }
        return values;
    }

    private List<Value> whole(Pack pack) {
        return List.of(packed.computeIfAbsent(pack, Packed::new));
    }

    private record Recipe(int instructions, List<Value> needs) {
        static final Recipe NONE = new Recipe(0, List.of());
    }

    private abstract class Value {
        private int users;
        private Recipe recipe = Recipe.NONE;

        /** How to get it with the present packs. */
        abstract Recipe plan();

        private void use() {
            if (users++ == 0) {
                follow(plan());
            }
        }

        private void release() {
            if (--users == 0) {
                follow(Recipe.NONE);
            }
        }

        final void reconsider() {
            if (users > 0) {
                follow(plan());
            }
        }

        private void follow(Recipe next) {
            Recipe last = recipe;
            recipe = next;
            cost += next.instructions - last.instructions;
            for (Value need : next.needs) {
                need.use();
            }
            for (Value need : last.needs) {
                need.release();
            }
        }

        final boolean circles(Set<Value> begun, Set<Value> done) {
            if (!begun.add(this)) {
                return !done.contains(this);
            }
            for (Value need : recipe.needs) {
                if (need.circles(begun, done)) {
                    return true;
                }
            }
            return !done.add(this);
        }
    }

    private final class Alone extends Value {
        private final Expr node;

        Alone(Expr node) {
            this.node = node;
        }

        @Override
        Recipe plan() {
            Pack home = home(node);
            return home == null
                    ? new Recipe(1, alone(Dataflow.operands(node)))
                    : new Recipe(home.lanes().get(0) == node ? 0 : 1, whole(home));
        }
    }

    private final class Packed extends Value {
        private final Pack pack;

        Packed(Pack pack) {
            this.pack = pack;
        }

        @Override
        Recipe plan() {
            List<Value> needs = new ArrayList<>();
            for (List<Expr> nodes : pack.operands()) {
                if (!flow.areFixed(nodes)) {
                    needs.add(operands.computeIfAbsent(nodes, Operand::new));
                }
            }
            return new Recipe(pack.isRead() ? pack.lanes().size() : 1, needs);
        }
    }

    private final class Operand extends Value {
        private final List<Expr> nodes;

        Operand(List<Expr> nodes) {
            this.nodes = nodes;
            startingWith.computeIfAbsent(nodes.get(0), key -> new ArrayList<>()).add(this);
        }

        @Override
        Recipe plan() {
            Pack source = source(nodes);
            return source == null
                    ? new Recipe(Pack.isUniform(nodes) ? 1 : nodes.size(), alone(nodes))
                    : new Recipe(source.lanes().equals(nodes) ? 0 : 1, whole(source));
        }
    }
}

package org.ghjb.internal.symbolic.parse;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.ghjb.internal.symbolic.Matrix;

/** The names that an expression may use. Definitions may refer to each other in any order. Not thread-safe. */
public final class Scope {
    /** The longest chain of definitions that each refer to a later one. */
    public static final int MAX_CHAIN = 100;

    /** The most scalar operations that the expressions read in one scope may spell out. */
    public static final long MAX_OPERATIONS = 2_000_000;

    private final Scope parent;
    private final Map<String, Supplier<Matrix>> names = new LinkedHashMap<>();
    private final List<String> resolving = new ArrayList<>();
    private long operations;

    /** A scope with no names. */
    public Scope() {
        this(null);
    }

    private Scope(Scope parent) {
        this.parent = parent;
    }

    /** A scope that sees these names, and whose own names hide them. */
    public Scope child() {
        return new Scope(this);
    }

    public Scope put(String name, Matrix value) {
        names.put(name, () -> value);
        return this;
    }

    /** Adds a name whose value is worked out once, when it is first needed. */
    public void define(String name, Supplier<Matrix> definition) {
        names.put(name, () -> {
            resolving.add(name);
            try {
                Matrix value = definition.get();
                put(name, value);
                return value;
            } finally {
                resolving.remove(name);
            }
        });
    }

    public boolean has(String name) {
        return owner(name) != null;
    }

    /** The value of a name that this scope {@link #has}. */
    public Matrix get(String name) {
        return owner(name).names.get(name).get();
    }

    public Set<String> names() {
        Set<String> all = parent == null ? new LinkedHashSet<>() : parent.names();
        all.addAll(names.keySet());
        return all;
    }

    private Scope owner(String name) {
        if (names.containsKey(name)) {
            return this;
        }
        return parent == null ? null : parent.owner(name);
    }

    /** Works out the definition of this name, if it has one. */
    void resolve(Token name) {
        Scope owner = owner(name.text());
        if (owner == null) {
            return;
        }
        List<String> chain = owner.resolving;
        int start = chain.indexOf(name.text());
        if (start >= 0) {
            throw name.error("circular definition: " + String.join(" -> ", chain.subList(start, chain.size())) + " -> "
                    + name.text());
        }
        if (chain.size() > MAX_CHAIN) {
            throw name.error("more than " + MAX_CHAIN + " definitions wait on each other; put each before its uses");
        }
        get(name.text());
    }

    /** Counts operations before they are built, so that a short text cannot ask for endless work. */
    void spend(long count, Token at) {
        operations += count;
        if (operations > MAX_OPERATIONS) {
            throw at.error("the expressions come to more than the limit of " + MAX_OPERATIONS + " scalar operations");
        }
    }
}

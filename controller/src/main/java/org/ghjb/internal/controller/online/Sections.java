package org.ghjb.internal.controller.online;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.ghjb.internal.symbolic.Expr;

/** Collects the entries of an array that a routine reads or writes. Each method returns the offset of what it added. */
final class Sections {
    private final List<Expr> entries = new ArrayList<>();

    int add(List<Expr> section) {
        entries.addAll(section);
        return entries.size() - section.size();
    }

    int add(Stream<Expr> section) {
        return add(section.toList());
    }

    int add(Expr entry) {
        return add(List.of(entry));
    }

    int size() {
        return entries.size();
    }

    List<Expr> toList() {
        return List.copyOf(entries);
    }
}

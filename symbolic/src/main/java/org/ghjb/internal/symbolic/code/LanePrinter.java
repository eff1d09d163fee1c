package org.ghjb.internal.symbolic.code;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.ghjb.internal.symbolic.Expr;
import org.ghjb.internal.symbolic.code.Listing.Statement;

/** Prints listings as C for vector registers. See {@link Program#toVectorC}. */
final class LanePrinter {
    private static final String CALL = "(x, u, c, y);\n";

    private final int workspaceSize;

    /** Where in the workspace each vector of prepared values is, by the text of its lanes. */
    private final Map<List<String>, Integer> laidOut = new LinkedHashMap<>();

    private LanePrinter(int workspaceSize) {
        this.workspaceSize = workspaceSize;
    }

    /** The first listing is {@code prepare}. */
    static String print(List<Listing> listings, int workspaceSize) {
        LanePrinter printer = new LanePrinter(workspaceSize);
        StringBuilder out =
                new StringBuilder("typedef void Routine(const double *, const double *, double *, double *);\n\n");
        listings.stream()
                .skip(1)
                .filter(listing ->
                        listing.parts().stream().flatMap(List::stream).anyMatch(s -> s.target() == null))
                .forEach(listing -> printer.routine(out, listing));
        StringBuilder prepare = new StringBuilder("    model_prepare" + CALL);
        printer.laidOut.forEach((lanes, at) -> {
            for (int i = 0; i < Pack.WIDTH; i++) {
                prepare.append(i == 0 ? "    " : " ").append("c[" + (at + i) + "] = " + lanes.get(i) + ";");
            }
            prepare.append('\n');
        });
        out.append("/* Also lays out the prepared values as the vectors above read them. */\n");
        replace(out, listings.get(0), prepare);
        return out + "#undef N_WORKSPACE\n#define N_WORKSPACE " + printer.next() + "\n";
    }

    private void routine(StringBuilder out, Listing listing) {
        out.append("WITHOUT_LANES static Routine " + SourcePrinter.functionName(listing) + ";\n");
        StringBuilder calls = new StringBuilder("    if (HAS_LANES) {\n");
        for (int i = 0; i < listing.parts().size(); i++) {
            String name = "lanes_" + listing.name() + "_part" + (i + 1);
            out.append("WITH_LANES static void " + name + SourcePrinter.C.signature())
                    .append(new Body(listing, listing.parts().get(i)).out)
                    .append("}\n\n");
            calls.append("        " + name + CALL);
        }
        replace(
                out,
                listing,
                calls + "    } else {\n        " + SourcePrinter.functionName(listing) + CALL + "    }\n");
    }

    private static void replace(StringBuilder out, Listing listing, CharSequence body) {
        String name = "either_" + listing.name();
        out.append("static inline void " + name + SourcePrinter.C.signature() + body + "}\n")
                .append("#define " + SourcePrinter.functionName(listing) + " " + name + "\n\n");
    }

    private int next() {
        return workspaceSize + Pack.WIDTH * laidOut.size();
    }

    /** The statements of one function. */
    private final class Body {
        private final StringBuilder out = new StringBuilder();
        private final Listing listing;
        private final Dataflow flow;
        private final Packs packs;
        private final Map<Expr, String> scalars = new HashMap<>();
        private final Map<List<Expr>, String> vectors = new HashMap<>();
        private int locals;

        Body(Listing listing, List<Statement> part) {
            this.listing = listing;
            flow = new Dataflow(listing, part);
            packs = Packer.pack(flow);
            flow.operations().stream().filter(packs::isNeeded).forEach(this::scalar);
            for (Statement statement : part) {
                if (statement.target() != null) {
                    out.append("    " + statement.target() + " = " + scalar(statement.node()) + ";\n");
                }
            }
        }

        private String operation(Pack pack) {
            List<String> operands = new ArrayList<>();
            pack.operands().forEach(operand -> operands.add(vector(operand)));
            Expr first = pack.lanes().get(0);
            return switch (first.op()) {
                case NEGATE -> "-" + operands.get(0);
                case ABS -> "LANES_ABS(" + operands.get(0) + ")";
                case SQRT -> "LANES_SQRT(" + operands.get(0) + ")";
                default -> String.join(" " + first.op().symbol() + " ", operands);
            };
        }

        private String vector(List<Expr> nodes) {
            List<Expr> lanes = Pack.padded(nodes);
            if (flow.areFixed(nodes)) {
                return lanes.stream().allMatch(Expr::isConstant)
                        ? "LANES(" + list(lanes, this::scalar) + ")"
                        : "LANES_AT(c, " + layOut(lanes) + ")";
            }
            if (!vectors.containsKey(lanes)) {
                vectors.put(lanes, declare("Lanes", "v", assemble(lanes, packs.source(nodes))));
            }
            return vectors.get(lanes);
        }

        private String assemble(List<Expr> lanes, Pack source) {
            if (source == null) {
                return "LANES(" + list(lanes, this::scalar) + ")";
            }
            if (!lanes.equals(Pack.padded(source.lanes()))) {
                return "SHUFFLE(" + vector(source.lanes()) + ", " + list(lanes, source.lanes()::indexOf) + ")";
            }
            return source.isRead() ? "READ_LANES(" + list(lanes, this::scalar) + ")" : operation(source);
        }

        private int layOut(List<Expr> lanes) {
            return laidOut.computeIfAbsent(lanes.stream().map(this::scalar).toList(), key -> next());
        }

        private String scalar(Expr e) {
            if (!flow.isComputed(e)) {
                return SourcePrinter.C.given(e, listing);
            }
            Pack home = packs.home(e);
            if (home != null) {
                return vector(home.lanes()) + "[" + home.lanes().indexOf(e) + "]";
            }
            if (!scalars.containsKey(e)) {
                scalars.put(e, declare("double", "t", SourcePrinter.C.operation(e, this::scalar)));
            }
            return scalars.get(e);
        }

        private String declare(String type, String prefix, String value) {
            String name = prefix + locals++;
            out.append("    const " + type + " " + name + " = " + value + ";\n");
            return name;
        }

        private static String list(List<Expr> lanes, Function<Expr, Object> text) {
            return lanes.stream().map(text).map(String::valueOf).collect(Collectors.joining(", "));
        }
    }
}

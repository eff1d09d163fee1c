package org.ghjb.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ghjb.internal.controller.sdp.Sdp;
import org.ghjb.internal.controller.sdp.Sdp.Entry;
import org.ghjb.internal.controller.sdp.Sdp.Form;
import org.ghjb.internal.controller.sdp.Sdp.Free;
import org.ghjb.internal.controller.sdp.SdpSolution.Outcome;

/**
 * One run of the program {@code csdp}, with its default settings.
 *
 * @param seconds the wall-clock time of its process
 */
record Csdp(Outcome outcome, double objective, double seconds) {
    private static final Pattern OBJECTIVE = Pattern.compile("Primal objective value: (\\S+)");

    static Csdp solve(Sdp sdp) throws IOException, InterruptedException {
        Path input = Files.createTempFile("ghjb-", ".dat-s");
        try {
            Files.writeString(input, sdpa(sdp));
            long start = System.nanoTime();
            Process process = new ProcessBuilder("csdp", input.toString())
                    .redirectErrorStream(true)
                    .start();
            Matcher objective =
                    OBJECTIVE.matcher(new String(process.getInputStream().readAllBytes()));
            Outcome outcome =
                    switch (process.waitFor()) {
                        case 0, 3 -> Outcome.OPTIMAL; // 3 is success at reduced accuracy
                        case 1 -> Outcome.INFEASIBLE;
                        case 2 -> Outcome.UNBOUNDED;
                        default -> Outcome.NUMERICAL_FAILURE;
                    };
            double seconds = (System.nanoTime() - start) / 1e9;
            return new Csdp(outcome, objective.find() ? -Double.parseDouble(objective.group(1)) : Double.NaN, seconds);
        } finally {
            Files.delete(input);
        }
    }

    /**
     * The problem in SDPA's sparse format. CSDP maximizes and has no free variables, so the cost is negated and each
     * free variable is the difference of two entries of a diagonal block.
     */
    static String sdpa(Sdp sdp) {
        boolean free = sdp.freeVariables() > 0;
        StringBuilder text = new StringBuilder();
        text.append(sdp.equations().size()).append('\n');
        text.append(sdp.blockSizes().size() + (free ? 1 : 0)).append('\n');
        sdp.blockSizes().forEach(size -> text.append(size).append(' '));
        text.append(free ? -2 * sdp.freeVariables() : "").append('\n');
        sdp.equations().forEach(equation -> text.append(equation.right()).append(' '));
        text.append('\n');
        for (int i = 0; i <= sdp.equations().size(); i++) {
            Form form = i == 0 ? sdp.objective() : sdp.equations().get(i - 1).left();
            for (Map.Entry<String, Double> entry :
                    entries(form, sdp.blockSizes()).entrySet()) {
                text.append(i).append(' ').append(entry.getKey()).append(' ');
                text.append(i == 0 ? -entry.getValue() : entry.getValue()).append('\n');
            }
        }
        return text.toString();
    }

    private static Map<String, Double> entries(Form form, List<Integer> blocks) {
        Map<String, Double> entries = new TreeMap<>();
        for (Entry e : form.entries()) {
            entries.merge(place(e.block(), e.row(), e.column()), e.value(), Double::sum);
        }
        for (Free f : form.free()) {
            entries.merge(place(blocks.size(), 2 * f.index(), 2 * f.index()), f.value(), Double::sum);
            entries.merge(place(blocks.size(), 2 * f.index() + 1, 2 * f.index() + 1), -f.value(), Double::sum);
        }
        entries.values().removeIf(value -> value == 0);
        return entries;
    }

    private static String place(int block, int row, int column) {
        return (block + 1) + " " + (Math.min(row, column) + 1) + " " + (Math.max(row, column) + 1);
    }
}

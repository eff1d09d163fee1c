package org.ghjb.internal.cosim.swap;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.ghjb.BadInputException;
import org.ghjb.internal.block.Block;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.cosim.fmi.FmuArchive;
import org.ghjb.internal.cosim.fmi.ImportedDescription;
import org.ghjb.internal.cosim.swap.StepTrial.Finding;
import org.ghjb.internal.io.Json;
import org.ghjb.internal.io.Numbers;
import org.ghjb.internal.plants.file.Formulas;
import org.slf4j.LoggerFactory;

/**
 * Chooses how many steps a swapped plant takes in a hold. Only its declared step is sure to give the right numbers,
 * whatever an FMU says of variable steps. Another size, where that would judge it better or faster, is tried first.
 */
final class Stepping {
    /** Enough points in a hold to judge it by. */
    private static final int FEWEST = 10;

    /** Some FMUs declare their solver's step, which may be a microsecond. */
    private static final int MOST = 1000;

    private static final int MOST_AT_ALL = 1_000_000;

    /** Relative: a step of 1/60 s is often written with six digits. */
    private static final double ROUNDING = 5e-6;

    private final Problem problem;
    private final String source;
    private final double hold;
    private final OptionalDouble declared;
    private final boolean variable;
    private final OptionalInt stated;
    private final int wanted;
    private final boolean needsTrial;
    private OptionalInt chosen = OptionalInt.empty();

    /** Reads {@code swap.step}. A plant that is no FMU takes steps of any size. */
    Stepping(ProblemFile file, Optional<FmuArchive> archive, String source) {
        Json step = file.json().get("swap").get("step");
        problem = file.problem();
        this.source = source;
        hold = problem.run().step();
        Optional<ImportedDescription> description = archive.map(FmuArchive::description);
        declared = description.map(ImportedDescription::step).orElse(OptionalDouble.empty());
        variable = description.map(ImportedDescription::variableStep).orElse(true);
        stated = step.exists() ? countOf(Formulas.number(step, file.scope())) : OptionalInt.empty();
        if (step.exists() && stated.isEmpty()) {
            throw step.error("it must divide run.step, " + seconds(hold) + ", into 1 to " + MOST_AT_ALL + " steps");
        }
        wanted = stated.orElseGet(this::preferred);
        needsTrial = archive.isPresent() && stated.isEmpty() && !declaredCount().equals(OptionalInt.of(wanted));
    }

    /** The number of steps in a hold. The first call may try out the plant, which is under the problem's names. */
    synchronized int stepsPerHold(Block plant) {
        if (chosen.isEmpty()) {
            chosen = OptionalInt.of(needsTrial ? after(StepTrial.of(plant, problem, hold / wanted)) : wanted);
        }
        return chosen.getAsInt();
    }

    List<String> warnings() {
        return stated.isPresent() && declared.isPresent() && !variable && !stated.equals(declaredCount())
                ? List.of("swap.step is " + seconds(hold / wanted) + ", but " + source + " declares a fixed step of "
                        + seconds(declared.getAsDouble()) + ". Its clock may run at the wrong rate.")
                : List.of();
    }

    /** For people, without a trial. */
    String describe() {
        String steps = "steps of " + seconds(hold / wanted) + ", " + wanted + " to a hold";
        if (stated.isPresent()) {
            return steps + ", from swap.step";
        }
        if (declared.isEmpty()) {
            return steps + "; it declares no step";
        }
        return needsTrial
                ? steps + ", if a trial shows that it takes them; it declares " + seconds(declared.getAsDouble())
                : steps + ", as it declares";
    }

    /** Differs between two choices that could give different results with one plant. */
    String fingerprint() {
        return wanted + " " + needsTrial;
    }

    private int preferred() {
        if (declared.isEmpty()) {
            return FEWEST;
        }
        if (!variable) {
            return declaredCount().orElseThrow(this::doesNotDivide);
        }
        int count = declaredCount().orElse((int) Math.min(MOST, Math.ceil(hold / declared.getAsDouble())));
        // A larger step is a multiple of the declared one, since a solver with a fixed step rounds to that.
        return count <= MOST
                ? Math.max(FEWEST, count)
                : IntStream.rangeClosed(FEWEST, MOST)
                        .filter(n -> count % n == 0)
                        .max()
                        .orElse(count);
    }

    private int after(Finding finding) {
        if (declared.isPresent()) {
            return finding == Finding.FOLLOWS ? wanted : declaredCount().orElseThrow(this::doesNotDivide);
        }
        if (finding == Finding.IGNORES) {
            throw new BadInputException(source + ": it moves as far in a short step as in a long one, and does not"
                    + " declare its step. Give its solver's fixed step in swap.step.");
        }
        if (finding == Finding.STALLS) {
            LoggerFactory.getLogger(Stepping.class)
                    .warn(
                            "{} stands still in some steps of {} or half that. If its solver has a fixed step, give it"
                                    + " in swap.step.",
                            source,
                            seconds(hold / wanted));
        }
        return wanted;
    }

    private BadInputException doesNotDivide() {
        return new BadInputException(source + ": it declares a step of " + seconds(declared.getAsDouble())
                + ", which does not divide run.step, " + seconds(hold) + ", into 1 to " + MOST_AT_ALL + " steps"
                + (variable ? ", and a trial did not show that it takes others" : "")
                + ". Change run.step, or give a step that it can take in swap.step.");
    }

    private OptionalInt declaredCount() {
        return declared.isPresent() ? countOf(declared.getAsDouble()) : OptionalInt.empty();
    }

    /** How many such steps make a hold, if a whole number does. */
    private OptionalInt countOf(double step) {
        double count = Math.rint(hold / step);
        return count >= 1 && count <= MOST_AT_ALL && Math.abs(count * step - hold) <= ROUNDING * hold
                ? OptionalInt.of((int) count)
                : OptionalInt.empty();
    }

    private static String seconds(double time) {
        return Numbers.show(time) + " s";
    }
}

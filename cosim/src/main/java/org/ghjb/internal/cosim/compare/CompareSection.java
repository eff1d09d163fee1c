package org.ghjb.internal.cosim.compare;

import java.util.List;
import java.util.Optional;
import org.ghjb.internal.controller.file.ProblemFile;
import org.ghjb.internal.cosim.report.ReportSection;
import org.ghjb.internal.io.Json;
import org.ghjb.internal.symbolic.Expr;

/**
 * The problem file's {@code compare} section.
 *
 * @param starts how many starting guesses the open-loop optimum gets, besides ghjb's own run
 * @param clfOutput the CLF baselines' output, if the file names it
 */
public record CompareSection(int mpcSteps, int starts, Optional<List<Expr>> clfOutput) {
    private static final int MPC_STEPS = 20;
    private static final int STARTS = 7;

    /** Reads and validates the section, which may be missing. */
    public static CompareSection read(ProblemFile file) {
        Json section = file.json().get("compare").allowKeys("mpcSteps", "starts", "clfOutput");
        Json steps = section.get("mpcSteps");
        Json starts = section.get("starts");
        int inputs = file.problem().plant().u().size();
        return new CompareSection(
                steps.exists() ? steps.integer(1, 200) : MPC_STEPS,
                starts.exists() ? starts.integer(1, 100) : STARTS,
                Optional.of(section.get("clfOutput"))
                        .filter(Json::exists)
                        .map(output -> ReportSection.ofStates(file, output, inputs)));
    }
}

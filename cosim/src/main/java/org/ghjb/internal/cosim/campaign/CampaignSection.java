package org.ghjb.internal.cosim.campaign;

import java.nio.file.Path;
import java.util.Optional;
import org.ghjb.BadInputException;
import org.ghjb.internal.cosim.setup.Setup;
import org.ghjb.internal.io.Json;

/** Reads a problem file's section {@code campaign}, and the options that override it. */
public final class CampaignSection {
    /** The most runs in a campaign. */
    public static final int MAX_RUNS = 1_000_000_000;

    private static final int DEFAULT_RUNS = 1000;

    private CampaignSection() {}

    /** The cases that the file itself gives, if it has the section. Reading them is what checks it. */
    public static Optional<Cases> read(Setup setup) {
        return setup.file().json().get("campaign").exists()
                ? Optional.of(read(setup, Optional.empty(), Optional.empty(), Optional.empty()))
                : Optional.empty();
    }

    /** The cases of a CSV file if one is given, and else those of the section. */
    public static Cases read(Setup setup, Optional<Path> csv, Optional<Integer> runs, Optional<Integer> seed) {
        Json root = setup.file().json();
        Json section = root.get("campaign").allowKeys("cases", "draw", "accept", "runs", "seed");
        if (section.get("cases").exists() && section.members().size() > 1) {
            throw section.error("give either \"cases\", or \"draw\" with its \"accept\", \"runs\" and \"seed\"");
        }
        if (csv.isPresent() || section.get("cases").exists()) {
            if (runs.isPresent() || seed.isPresent()) {
                throw new BadInputException("--runs and --seed are for drawn cases, and these come from a CSV file");
            }
            Path file = csv.orElseGet(() -> setup.file().resolve(section.get("cases")));
            return SeededCases.of(new CaseFile(file, setup.names().scalars()), setup, 1);
        }
        if (!section.get("draw").exists() && !SeededCases.hasNoise(setup)) {
            throw root.error("there are no cases to run. Give --cases CASES.csv, or \"cases\" or \"draw\" in the"
                    + " section \"campaign\".");
        }
        int fileRuns = section.get("runs").exists() ? section.get("runs").integer(1, MAX_RUNS) : DEFAULT_RUNS;
        int fileSeed = section.get("seed").exists() ? section.get("seed").integer(0, Integer.MAX_VALUE) : 1;
        if (runs.isPresent() && (runs.get() < 1 || runs.get() > MAX_RUNS)) {
            throw new BadInputException("--runs " + runs.get() + ": expected a number from 1 to " + MAX_RUNS);
        }
        int chosen = seed.orElse(fileSeed);
        return SeededCases.of(new DrawnCases(section, setup, runs.orElse(fileRuns), chosen), setup, chosen);
    }
}

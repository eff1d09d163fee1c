package org.ghjb.internal.cosim.fmi;

import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.ghjb.BadInputException;
import org.ghjb.internal.export.PhysicalUnit;

/**
 * What a master needs of a co-simulation FMU's modelDescription.xml. JavaFMI's own reader is not used: it rejects valid
 * files and misreads Booleans.
 *
 * @param guid the instantiation token, in FMI 3
 * @param tool the exporter, or empty
 * @param step the fixed internal step, or else that of the default experiment
 * @param variableStep whether the FMU says that it takes steps of any size, which is not always so
 * @param sourceFiles the files to compile, if they are listed here
 * @param units the units that the FMU defines in terms of SI base units, by name
 */
public record ImportedDescription(
        String fmiVersion,
        String guid,
        String modelIdentifier,
        String tool,
        OptionalDouble step,
        OptionalDouble tolerance,
        boolean variableStep,
        boolean oncePerProcess,
        List<String> sourceFiles,
        List<FmuVariable> variables,
        List<FmuLiteral> literals,
        Map<String, PhysicalUnit> units) {
    static final String FILE = "modelDescription.xml";

    private static final String EXPORT_AGAIN = " Export it again as FMI 2.0 or 3.0 for co-simulation.";

    /**
     * Reads the description of the FMU that the user knows as {@code source}.
     *
     * @param given values for some of its literals, by name
     */
    static ImportedDescription read(InputStream xml, String source, Map<String, String> given) throws IOException {
        Xml root = Xml.parse(xml, source + ": " + FILE);
        String version = root.text("fmiVersion").trim();
        if (!root.tag().equals("fmiModelDescription") || version.isEmpty()) {
            throw new BadInputException(source + ": " + FILE + " is no FMI model description: it has no fmiVersion");
        }
        // The drafts of 3.0, such as 3.0-beta.1, have other functions under the same names.
        if (!version.matches("2\\..*|3\\.[\\d.]+")) {
            throw new BadInputException(source + ": this is an FMI " + version + " FMU." + EXPORT_AGAIN);
        }
        if (root.all("CoSimulation").isEmpty()) {
            String kind = root.all("ScheduledExecution").isEmpty() ? "model exchange" : "scheduled execution";
            throw new BadInputException(
                    source + ": this FMU is for " + kind + " only, so it cannot step by itself." + EXPORT_AGAIN);
        }
        Xml coSimulation = root.first("CoSimulation");
        String identifier = coSimulation.text("modelIdentifier");
        if (!identifier.matches("[\\w-][\\w. -]*")) {
            throw new BadInputException(source + ": the modelIdentifier '" + identifier + "' cannot name a binary");
        }
        try {
            Xml experiment = root.first("DefaultExperiment");
            OptionalDouble internalStep = coSimulation.positive("fixedInternalStepSize");
            VariableReader reader = new VariableReader(root, dialectOf(version), source, given);
            return new ImportedDescription(
                    version,
                    root.text(dialectOf(version) == Dialect.TWO ? "guid" : "instantiationToken"),
                    identifier,
                    root.text("generationTool").strip(),
                    internalStep.isPresent() ? internalStep : experiment.positive("stepSize"),
                    experiment.positive("tolerance"),
                    coSimulation.flag("canHandleVariableCommunicationStepSize"),
                    coSimulation.flag("canBeInstantiatedOnlyOncePerProcess"),
                    coSimulation.all("SourceFiles", "File").stream()
                            .map(file -> file.text("name"))
                            .toList(),
                    reader.variables(),
                    reader.literals(),
                    units(root));
        } catch (NumberFormatException e) {
            throw new BadInputException(source + ": " + FILE + " has a malformed number: " + e.getMessage(), e);
        }
    }

    Dialect dialect() {
        return dialectOf(fmiVersion);
    }

    private static Dialect dialectOf(String text) {
        return text.startsWith("2") ? Dialect.TWO : Dialect.THREE;
    }

    private static Map<String, PhysicalUnit> units(Xml root) {
        Map<String, PhysicalUnit> units = new HashMap<>();
        for (Xml unit : root.all("UnitDefinitions", "Unit")) {
            for (Xml base : unit.all("BaseUnit")) {
                List<Integer> exponents = PhysicalUnit.BASE_UNITS.stream()
                        .map(symbol -> (int) base.number(symbol, 0))
                        .toList();
                units.put(
                        unit.text("name"),
                        new PhysicalUnit(base.number("factor", 1), base.number("offset", 0), exponents));
            }
        }
        return units;
    }
}

package org.ghjb.internal.export;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ghjb.GhjbException;
import org.ghjb.internal.io.Failures;
import org.ghjb.internal.io.ScratchFolder;

/**
 * The memory that an embedded controller needs. A compiler finds it out, and nothing that it makes is run, so it may be a
 * cross compiler. The state has only doubles and ints, and so is no larger on any target whose int has 32 bits.
 *
 * @param stackBytes empty if the compiler does not report its frames
 */
public record Footprint(int stateBytes, OptionalInt stackBytes) {
    /** What the header says while the real sizes are being measured. */
    static final Footprint AMPLE = new Footprint(1 << 30, OptionalInt.empty());

    /** Spells the state's size in the object file. */
    private static final String PROBE = """
            #define DIGIT(place) (char)('0' + sizeof(ApiState) / place % 10)
            const char state_probe[] = {'S', 'I', 'Z', 'E', '=', DIGIT(100000000), DIGIT(10000000), DIGIT(1000000),
                DIGIT(100000), DIGIT(10000), DIGIT(1000), DIGIT(100), DIGIT(10), DIGIT(1), 0};
            """;

    private static final Pattern SIZE = Pattern.compile("SIZE=(\\d{9})");
    private static final Pattern FRAME = Pattern.compile("\t(\\d+)\t");

    /** Another processor, or another level of optimization, may have larger frames by about this factor. */
    private static final int OTHER_COMPILER = 2;

    /** For the maths library, and doubles in software. */
    private static final int LIBRARY_BYTES = 1024;

    private static final int ROUNDED_TO = 256;

    /** Compiles the file among these that is named. Nothing recurses, so no chain of calls has more than all frames. */
    static Footprint of(Map<String, String> files, String source, CCompiler compiler) {
        try (ScratchFolder scratch = ScratchFolder.create()) {
            Path folder = scratch.path();
            for (Map.Entry<String, String> file : files.entrySet()) {
                Files.writeString(folder.resolve(file.getKey()), file.getValue());
            }
            Files.writeString(folder.resolve("probe.c"), "#include \"" + source + "\"\n" + PROBE);
            compiler.run(compiler.objectCommandLine("probe.c", files.get(source).length(), "probe.o"), folder);
            Matcher size = SIZE.matcher(Files.readString(folder.resolve("probe.o"), StandardCharsets.ISO_8859_1));
            if (!size.find()) {
                throw new IOException("its object file does not show it");
            }
            return new Footprint(Integer.parseInt(size.group(1)), reserve(folder.resolve("probe.su")));
        } catch (IOException e) {
            throw new GhjbException(
                    "Cannot measure the controller's state with "
                            + compiler.command().get(0) + ": " + Failures.reason(e),
                    e);
        }
    }

    private static OptionalInt reserve(Path report) throws IOException {
        if (!Files.exists(report)) {
            return OptionalInt.empty();
        }
        int frames = FRAME.matcher(Files.readString(report, StandardCharsets.ISO_8859_1))
                .results()
                .mapToInt(frame -> Integer.parseInt(frame.group(1)))
                .sum();
        return OptionalInt.of((OTHER_COMPILER * frames + LIBRARY_BYTES + ROUNDED_TO - 1) / ROUNDED_TO * ROUNDED_TO);
    }
}

package org.ghjb.internal.controller.file;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.ghjb.BadInputException;
import org.ghjb.internal.controller.barrier.Barrier;
import org.ghjb.internal.controller.barrier.Barriers;
import org.ghjb.internal.controller.check.Doubts;
import org.ghjb.internal.controller.check.Outline;
import org.ghjb.internal.controller.problem.Problem;
import org.ghjb.internal.io.TextFile;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A damaged file is either read, or refused with its name: never a crash. {@code -Dfuzz.trials=N} tries more. */
class ReaderFuzzTest {
    private static final int TRIALS = Integer.getInteger("fuzz.trials", 200);
    private static final Pattern VALUE =
            Pattern.compile("(?<=[:,\\[] ?)(\"[^\"]*\"(?!:)|-?\\d[\\d.e-]*|true|\\[[^\\[\\]]*]|\\{[^{}]*})");
    private static final Pattern WORD = Pattern.compile("\\w+");
    private static final List<String> ODD_VALUES = List.of(
            "null",
            "true",
            "0",
            "-1",
            "1e308",
            "-1e308",
            "1e-320",
            "[]",
            "[[]]",
            "{}",
            "[{}]",
            "[null, null]",
            "[1, 2]",
            "\"\"",
            "\"time\"",
            "\"1 / 0\"",
            "\"sqrt(v)\"",
            "\"log(v)\"",
            "\"\\u0000\"",
            "[[1, 2], [3]]",
            "{\"at\": 1}");

    @ParameterizedTest
    @ValueSource(strings = {"hovercraft", "cruise-control", "pendulum", "vehicle", "geofence"})
    void damagedExamplesAreReadOrRefused(String example) throws IOException {
        String original = Files.readString(Path.of("../cosim-config", example + ".json"));
        Random random = new Random(example.hashCode());
        int read = 0;
        for (int trial = 0; trial < TRIALS; trial++) {
            byte[] damaged = damage(original, random);
            try {
                Problem problem =
                        ProblemFile.parse(TextFile.decode(damaged, "f"), "f").problem();
                List<Barrier> barriers = Barriers.of(problem);
                assertThat(Outline.of(problem, barriers)).contains("States");
                assertThat(Doubts.of(problem, barriers)).allMatch(doubt -> doubt.contains(": "));
                read++;
            } catch (BadInputException e) {
                assertThat(e).hasMessageStartingWith("f:");
            } catch (RuntimeException e) {
                throw new AssertionError(new String(damaged, StandardCharsets.UTF_8), e);
            }
        }
        assertThat(read).isBetween(TRIALS / 20, TRIALS * 3 / 4);
    }

    private static byte[] damage(String text, Random random) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        return switch (random.nextInt(8)) {
            case 0 -> Arrays.copyOf(bytes, random.nextInt(bytes.length));
            case 1 -> {
                bytes[random.nextInt(bytes.length)] = (byte) random.nextInt(256);
                yield bytes;
            }
            case 2, 3 -> replace(text, WORD, any(text, WORD, random).group(), random);
            case 4 -> replace(text, VALUE, any(text, VALUE, random).group(), random);
            default -> replace(text, VALUE, ODD_VALUES.get(random.nextInt(ODD_VALUES.size())), random);
        };
    }

    private static byte[] replace(String text, Pattern kind, String replacement, Random random) {
        MatchResult place = any(text, kind, random);
        return (text.substring(0, place.start()) + replacement + text.substring(place.end()))
                .getBytes(StandardCharsets.UTF_8);
    }

    private static MatchResult any(String text, Pattern kind, Random random) {
        List<MatchResult> matches = kind.matcher(text).results().toList();
        return matches.get(random.nextInt(matches.size()));
    }
}

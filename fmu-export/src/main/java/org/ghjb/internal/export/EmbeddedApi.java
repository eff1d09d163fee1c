package org.ghjb.internal.export;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.ghjb.agent.Status;
import org.ghjb.internal.block.Blueprint;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.block.Port.Role;
import org.ghjb.internal.block.PortNames;
import org.ghjb.internal.symbolic.code.Literals;

/** The generated parts of a controller's C interface: names for its variables, and the tables behind the names. */
final class EmbeddedApi {
    private final Blueprint controller;
    private final String prefix;
    private final List<Port> inputs;
    private final List<Port> outputs;
    private final List<Port> parameters;

    /** Each constant starts with the prefix, in capitals. */
    EmbeddedApi(Blueprint controller, String prefix) {
        this.controller = controller;
        this.prefix = prefix.toUpperCase(Locale.ROOT) + "_";
        inputs = ports(port -> port.role() == Role.INPUT);
        outputs = ports(port -> port.role() == Role.OUTPUT && !port.name().equals(PortNames.STATUS)).stream()
                .sorted(Comparator.comparing(port -> !controller.wired().contains(port.name())))
                .toList();
        parameters = ports(port -> port.role() != Role.INPUT && port.role() != Role.OUTPUT);
    }

    /** For the header. */
    String declarations(Footprint footprint) {
        String stack = footprint.stackBytes().stream()
                .mapToObj(bytes -> """
                        /* The stack to reserve for a call. It has a wide margin over what a compiler on the machine of
                         * the export reported; -fstack-usage shows what yours needs. */
                        #define %sSTACK_BYTES %s
                        """.formatted(prefix, bytes))
                .collect(Collectors.joining());
        return """
                #define %1$sSTATE_BYTES %2$s
                %3$s
                /* The start value of the parameter samplePeriod, in seconds. */
                #define %1$sPERIOD %4$s

                /* Places in the array of inputs. */
                enum {
                %5$s    %1$sN_INPUTS
                };

                /* Places in the array of outputs. The controls, which are the plant's inputs, come first. */
                enum {
                %6$s    %1$sN_OUTPUTS
                };
                #define %1$sN_CONTROLS %7$s

                /* The parameters, with their start values. */
                typedef enum {
                %8$s    %1$sN_PARAMETERS
                } %9$sparameter;

                /* How the controls were found. */
                typedef enum {
                %10$s} %9$sstatus;

                /* Whether the controller vouches for the constraints while the controls are held. */
                #define %1$sIS_SAFE(status) (%11$su >> (status) & 1u)
                """.formatted(
                prefix,
                footprint.stateBytes(),
                stack,
                Literals.of(
                        controller.ports().get(index(PortNames.SAMPLE_PERIOD)).start()),
                constants("IN_", inputs),
                constants("OUT_", outputs),
                Wiring.of(controller).inputs().size(),
                constants("PARAM_", parameters),
                prefix.toLowerCase(Locale.ROOT),
                lines(
                        List.of(Status.values()),
                        s -> prefix + "STATUS_" + s.name() + " = " + s.code() + ", /* " + CText.comment(s.description())
                                + " */"),
                Arrays.stream(Status.values())
                        .filter(Status::isSafe)
                        .mapToInt(status -> 1 << status.code())
                        .sum());
    }

    /** For {@code embedded_api.c}. */
    String tables() {
        return """
                #define API_STATUS_PORT %s
                #define API_PERIOD_PORT %s
                static const int API_INPUT_PORTS[] = {%s};
                static const int API_OUTPUT_PORTS[] = {%s};
                static const struct {
                    int port, is_fixed, is_switch;
                } API_PARAMETERS[] = {
                %s};

                """.formatted(
                        index(PortNames.STATUS),
                        index(PortNames.SAMPLE_PERIOD),
                        indices(inputs),
                        indices(outputs),
                        lines(
                                parameters,
                                port -> "{" + index(port.name()) + ", " + (port.role() == Role.FIXED_PARAMETER ? 1 : 0)
                                        + ", " + (port.type() == Port.Type.BOOLEAN ? 1 : 0) + "},"));
    }

    private String constants(String kind, List<Port> ports) {
        // A name that C can spell keeps its spelling, also where another name comes to the same.
        Set<String> taken = ports.stream().map(Port::name).collect(Collectors.toCollection(HashSet::new));
        return lines(ports, port -> {
            String name = identifier(port.name());
            while (!name.equals(port.name()) && !taken.add(name)) {
                name += "_";
            }
            return prefix + kind + name + ", /* " + CText.comment(describe(port)) + " */";
        });
    }

    private String describe(Port port) {
        return (port.role() == Role.FIXED_PARAMETER ? "fixed: " : "")
                + port.name()
                + (parameters.contains(port) ? " = " + Element.number(port.start()) : "")
                + (port.unit().isEmpty() ? "" : " (" + port.unit() + ")")
                + (port.description().isEmpty() ? "" : ": " + port.description());
    }

    /** {@code J[1,2]} becomes J_1_2, {@code θ} theta and {@code Ω} OMEGA. */
    private static String identifier(String name) {
        return Normalizer.normalize(name, Normalizer.Form.NFKD)
                .replaceAll("\\p{M}|]", "")
                .codePoints()
                .mapToObj(EmbeddedApi::spelling)
                .collect(Collectors.joining())
                .replaceAll("\\W", "_");
    }

    private static String spelling(int c) {
        if (c <= Byte.MAX_VALUE || !Character.isLetter(c)) {
            return Character.toString(c);
        }
        String word = Character.getName(c).replaceFirst(".* ", "");
        return Character.isUpperCase(c) ? word : word.toLowerCase(Locale.ROOT);
    }

    private List<Port> ports(Predicate<Port> wanted) {
        return controller.ports().stream().filter(wanted).toList();
    }

    private int index(String name) {
        return controller.ports().stream().map(Port::name).toList().indexOf(name);
    }

    private String indices(List<Port> ports) {
        return ports.stream().map(port -> Integer.toString(index(port.name()))).collect(Collectors.joining(", "));
    }

    private static <T> String lines(List<T> items, Function<T, String> line) {
        return items.stream().map(item -> "    " + line.apply(item) + "\n").collect(Collectors.joining());
    }
}

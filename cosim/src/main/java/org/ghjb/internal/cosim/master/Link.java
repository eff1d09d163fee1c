package org.ghjb.internal.cosim.master;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ghjb.BadInputException;
import org.ghjb.GhjbException;
import org.ghjb.internal.block.Block;
import org.ghjb.internal.block.Notice;
import org.ghjb.internal.block.Port;
import org.ghjb.internal.symbolic.Expr;

/** The master's hold on one unit: where its signals are, its scheduled parameters, and when it raised each notice. */
final class Link {
    private static final Notice[] NOTICES = Notice.values();

    private final String title;
    private final Block block;
    private final double[] values;
    private final Map<String, Integer> positions = new HashMap<>();
    private final List<Expr> outputSymbols;
    private final int[] inputs;
    private final int[] outputs;

    private final Schedule schedule;
    /** The port of each scheduled name, or -1. */
    private final int[] scheduledPorts;

    private final double[] firstRaised = new double[NOTICES.length];
    private int raised;
    private long scheduleVersion;

    Link(String title, Block block, List<Expr> inputSymbols, List<Expr> outputSymbols, Schedule schedule) {
        this.title = title;
        this.block = block;
        this.outputSymbols = outputSymbols;
        this.schedule = schedule;
        values = block.values();
        for (int i = 0; i < values.length; i++) {
            positions.put(block.ports().get(i).name(), i);
        }
        inputs = inputSymbols.stream().mapToInt(this::require).toArray();
        outputs = outputSymbols.stream().mapToInt(this::require).toArray();
        scheduledPorts = Arrays.stream(schedule.scheduled())
                .map(i -> find(schedule.names().get(i)))
                .toArray();
    }

    List<Port> ports() {
        return block.ports();
    }

    double[] values() {
        return values;
    }

    /** The position of a port, or -1. */
    int find(String name) {
        return positions.getOrDefault(name, -1);
    }

    /** Resets the unit and gives it those of the settings that it has. */
    void reset(Map<String, Double> settings) {
        raised = 0;
        block.reset();
        settings.forEach((name, value) -> {
            if (find(name) >= 0) {
                values[find(name)] = value;
            }
        });
    }

    /** Takes in the parameters for time zero. */
    void configure() {
        copySchedule();
        int notices = block.configure();
        if ((notices & Notice.INVALID_PARAMETER.bit()) != 0) {
            throw new BadInputException("The " + title + "'s parameters are not valid. " + Notice.PARAMETER_RULES);
        }
        note(notices, 0);
    }

    void initialize() {
        note(block.initialize(0), 0);
    }

    /** Hands over the schedule's present values, if they are new. */
    void followSchedule(double time) {
        if (scheduleVersion != schedule.version() && copySchedule()) {
            note(block.configure(), time);
        }
    }

    void step(double time, double size) {
        int notices = block.step(time, size);
        if ((notices & Notice.TOO_FAST.bit()) != 0) {
            throw new GhjbException(Notice.TOO_FAST.message());
        }
        note(notices, time);
    }

    void write(double[] signals) {
        for (int i = 0; i < inputs.length; i++) {
            values[inputs[i]] = signals[i];
        }
    }

    /** Reads the outputs, which must be finite. */
    void read(double[] signals) {
        for (int i = 0; i < outputs.length; i++) {
            signals[i] = values[outputs[i]];
            if (!Double.isFinite(signals[i])) {
                throw new GhjbException("The " + title + " gave " + outputSymbols.get(i) + " = " + signals[i] + ".");
            }
        }
    }

    /** One sentence or two for each notice that was raised since the reset, in order of time. */
    List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        List<Notice> notices = new ArrayList<>(Notice.of(raised));
        notices.sort(Comparator.comparingDouble(notice -> firstRaised[notice.ordinal()]));
        for (Notice notice : notices) {
            warnings.add("The " + title + ", first at " + Summary.seconds(firstRaised[notice.ordinal()]) + ": "
                    + notice.message());
        }
        return warnings;
    }

    private boolean copySchedule() {
        scheduleVersion = schedule.version();
        boolean changed = false;
        for (int i = 0; i < scheduledPorts.length; i++) {
            int port = scheduledPorts[i];
            double value = schedule.values()[schedule.scheduled()[i]];
            if (port >= 0 && values[port] != value) {
                values[port] = value;
                changed = true;
            }
        }
        return changed;
    }

    private void note(int notices, double time) {
        for (int fresh = notices & ~raised; fresh != 0; fresh &= fresh - 1) {
            firstRaised[Integer.numberOfTrailingZeros(fresh)] = time;
        }
        raised |= notices;
    }

    private int require(Expr symbol) {
        int position = find(symbol.name());
        if (position < 0) {
            throw new IllegalArgumentException("the " + title + " has no port " + symbol);
        }
        return position;
    }
}

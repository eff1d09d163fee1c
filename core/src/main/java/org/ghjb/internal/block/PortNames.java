package org.ghjb.internal.block;

/** The names of the ports that one layer declares and another looks for. Users know them as FMU variables. */
public final class PortNames {
    public static final String STATUS = "status";
    public static final String SAMPLE_PERIOD = "samplePeriod";
    public static final String DELAY = "delay";

    private PortNames() {}

    /** The plant's parameter that gives this state its start. */
    public static String initial(String state) {
        return "initial." + state;
    }

    /** A safety filter's input for what another controller asks of this input. */
    public static String nominal(String input) {
        return "nominal." + input;
    }
}

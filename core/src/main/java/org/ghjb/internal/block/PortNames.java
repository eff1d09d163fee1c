package org.ghjb.internal.block;

/** The names of the ports that one layer declares and another looks for. Users know them as FMU variables. */
public final class PortNames {
    public static final String STATUS = "status";
    public static final String SAMPLE_PERIOD = "samplePeriod";
    public static final String DELAY = "delay";
    public static final String SEED = "seed";

    private PortNames() {}

    /** The plant's parameter that gives this state its start. */
    public static String initial(String state) {
        return "initial." + state;
    }

    /** A safety filter's input for what another controller asks of this input. */
    public static String nominal(String input) {
        return "nominal." + input;
    }

    /** The controller's estimate of a state or a parameter. */
    public static String estimate(String unknown) {
        return "estimate." + unknown;
    }

    /** The standard deviation of that estimate. */
    public static String deviation(String unknown) {
        return "deviation." + unknown;
    }

    /** How many of a sensor's readings the controller has left out. */
    public static String outliers(String reading) {
        return "outliers." + reading;
    }

    /** Whether a sensor's readings keep contradicting the estimate. */
    public static String contradicts(String reading) {
        return "contradicts." + reading;
    }
}

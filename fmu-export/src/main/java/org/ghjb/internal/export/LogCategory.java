package org.ghjb.internal.export;

/** The categories of an FMU's log. The C runtime knows each as {@code LOG_<name>}. */
enum LogCategory {
    STATUS_WARNING("logStatusWarning", "What the user should know, each thing once. On unless turned off by name."),
    STATUS_ERROR("logStatusError", "Why a call failed. On unless turned off by name."),
    EVENTS("logEvents", "Changes of mode, and rollbacks. On with debug logging."),
    CALLS("logCalls", "Every call, with the FMU's time. On only through fmi2SetDebugLogging.");

    private final String label;
    private final String description;

    LogCategory(String label, String description) {
        this.label = label;
        this.description = description;
    }

    String label() {
        return label;
    }

    String description() {
        return description;
    }
}

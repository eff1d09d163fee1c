package org.ghjb;

/** A job that could not be done. The message is written for the user and is complete without a stack trace. */
public class GhjbException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public GhjbException(String message) {
        super(message);
    }

    public GhjbException(String message, Throwable cause) {
        super(message, cause);
    }
}

package org.ghjb;

/** A fault in what the user gave. The message names the file, the place and the cause. */
public final class BadInputException extends GhjbException {
    private static final long serialVersionUID = 1L;

    public BadInputException(String message) {
        super(message);
    }

    public BadInputException(String message, Throwable cause) {
        super(message, cause);
    }
}

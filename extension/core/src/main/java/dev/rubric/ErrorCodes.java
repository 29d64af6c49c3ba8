package dev.rubric;

/** The codes that Rubric gives. They are strings, since applications add their own. */
public final class ErrorCodes {
    public static final String REQUIRED = "REQUIRED";
    public static final String TYPE = "TYPE";
    public static final String FORMAT = "FORMAT";
    public static final String ENUM = "ENUM";
    public static final String MIN_LENGTH = "MIN_LENGTH";
    public static final String MAX_LENGTH = "MAX_LENGTH";
    public static final String MIN_VALUE = "MIN_VALUE";
    public static final String MAX_VALUE = "MAX_VALUE";
    public static final String MIN_ITEMS = "MIN_ITEMS";
    public static final String MAX_ITEMS = "MAX_ITEMS";
    public static final String UNIQUE_ITEMS = "UNIQUE_ITEMS";
    public static final String PRECISION = "PRECISION";
    public static final String CHECK = "CHECK";
    public static final String UNIQUE = "UNIQUE";
    public static final String REFERENCE = "REFERENCE";
    public static final String NOT_FOUND = "NOT_FOUND";
    public static final String STALE = "STALE";
    public static final String CUSTOM = "CUSTOM";

    private ErrorCodes() {}
}

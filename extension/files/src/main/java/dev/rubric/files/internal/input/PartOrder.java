package dev.rubric.files.internal.input;

/** The order of day, month and year in a date. It has the constants of the public {@code DateOrder}. */
public enum PartOrder {
    DMY,
    MDY,
    YMD
}

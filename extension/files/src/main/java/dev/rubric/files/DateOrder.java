package dev.rubric.files;

/** The order of day, month and year in a date such as {@code 03/04/2024}. */
public enum DateOrder {
    DMY,
    MDY,
    /** Needed only with two-digit years: a year of four digits is recognised wherever it stands. */
    YMD
}

package dev.rubric.files;

/** Which instant a time means when a clock change repeats it, or skips it. */
public enum RepeatedHour {
    /** The first of a repeated hour. A skipped 02:30 is 01:30. */
    EARLIER,
    /** The second of a repeated hour. A skipped 02:30 is 03:30. */
    LATER
}

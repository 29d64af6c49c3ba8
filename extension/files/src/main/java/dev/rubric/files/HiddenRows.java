package dev.rubric.files;

/** What to do with the rows that a sheet hides or filters out. */
public enum HiddenRows {
    INCLUDE,
    SKIP
}

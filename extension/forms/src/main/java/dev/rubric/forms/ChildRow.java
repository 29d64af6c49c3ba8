package dev.rubric.forms;

import dev.rubric.SchemaRecord;
import org.jspecify.annotations.Nullable;

/**
 * One row of an owned relation, and what a post does to it.
 *
 * @param index as in the names of its controls
 * @param key what its hidden input holds: blank for a child that has no key yet
 * @param before the child that it edits
 */
record ChildRow(
        int index,
        String key,
        PostedValues posted,
        @Nullable SchemaRecord before,
        Fate fate) {
    /** The name of the box that removes a row. */
    static final String REMOVE = "_remove";

    enum Fate {
        /** The post does not mention it, as when someone else added it after the page was made. */
        UNTOUCHED,
        /** It is a new child, or changes the one before. */
        WRITTEN,
        /** It names a child that this parent does not have. */
        UNKNOWN,
        /** It was to be the one new child, but someone else has added theirs. */
        OVERTAKEN,
        BLANK,
        REMOVED
    }

    static ChildRow blank(int index) {
        return new ChildRow(index, "", new PostedValues(), null, Fate.BLANK);
    }

    static boolean asksRemoval(PostedValues row) {
        String text = row.field(REMOVE).text();
        // A page may put a hidden "false" before the box.
        return text != null && !text.isBlank() && !text.equals("false") && !text.equals("0");
    }

    /** Whether the record has a child for it. */
    boolean isHeld() {
        return fate != Fate.BLANK && fate != Fate.REMOVED;
    }
}

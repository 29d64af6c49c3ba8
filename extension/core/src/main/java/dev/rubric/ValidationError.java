package dev.rubric;

import java.io.Serializable;
import java.util.Locale;
import java.util.Map;

/** One broken rule. Programs depend on its {@link #code}; its message is for people and may be translated. */
public interface ValidationError extends Serializable {
    /** The {@link #row} of an error that belongs to no table. */
    int NO_ROW = -1;

    /** A path such as {@code email} or {@code lines[2].price}, or {@code ""} for the whole record. */
    String field();

    /** One of {@link ErrorCodes}, or a code of the application's own. */
    String code();

    /** The message in the schemas' locale. It never holds the refused value. */
    String message();

    String message(Locale locale);

    /** What the rule asked for, such as {@code min} or {@code values}. */
    Map<String, Object> parameters();

    /** The zero-based row in a table or a bulk write, else {@link #NO_ROW}. */
    int row();

    /** The rule and, unless the field is {@code hidden}, the value: "price must be at least 0 but got -10". */
    String explain();
}

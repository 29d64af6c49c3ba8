package dev.rubric.liquibase.internal.sql;

import dev.rubric.internal.column.SqlText;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** A check is a SQL expression that gives a complaint, or null. A block runs some, and stops if any complains. */
public final class DataChecks {
    /** The SQLSTATE of a block that found something in the way. */
    public static final String IN_THE_WAY = "RB001";
    /** The SQLSTATE of a block that found data which a rollback would discard. */
    public static final String WOULD_DISCARD = "RB002";
    /** Rubric's runner turns this setting on unless a rollback may discard data. */
    public static final String KEEP_DATA = "rubric.keep_data";

    static final String KEEPS_DATA = "current_setting('" + KEEP_DATA + "', true) = 'on'";

    /** How a rollback's leading blocks begin. The runner tries them all before it undoes anything. */
    public static final String UNDO_PREFIX = "DO $undo_check$";

    /** With fewer digits, a float's text would be rounded. */
    public static final String EXACT_FLOATS = "SET LOCAL extra_float_digits = 1";

    // With row security off, a policy that would hide rows from a check is an error instead.
    // The planner overrates a walk through JSON, and would spend longer compiling it than running it.
    private static final String BLOCK = """
            DO $%1$s$
            #variable_conflict use_column
            DECLARE
                problems text;
            BEGIN%2$s
                PERFORM set_config('row_security', 'off', true), set_config('extra_float_digits', '1', true), set_config('jit', 'off', true);
                problems := array_to_string(ARRAY[
            %3$s    ], chr(10));
                IF problems <> '' THEN
                    RAISE EXCEPTION USING ERRCODE = '%4$s', MESSAGE = problems;
                END IF;%5$s
            END $%1$s$""";

    private DataChecks() {}

    public static String of(RowSelection rows) {
        return "(SELECT " + SqlText.quoted(rows.place() + ": ")
                + " || count(*) || CASE count(*) WHEN 1 THEN ' row ' ELSE ' rows ' END || "
                + SqlText.quoted(rows.problem())
                + "\n " + rows.source() + " HAVING count(*) > 0)";
    }

    public static String block(List<String> checks) {
        return block("check", "", checks, IN_THE_WAY, Optional.empty());
    }

    /** It may run by itself, so it has its own {@link ForceLift}. */
    static String undoBlock(List<String> checks, Optional<String> lift) {
        return block("undo_check", "", checks, IN_THE_WAY, lift);
    }

    static String discardBlock(List<String> checks, Optional<String> lift) {
        String gate = "\n    IF (" + KEEPS_DATA + ") IS NOT TRUE THEN RETURN; END IF;";
        return block("undo_check", gate, checks, WOULD_DISCARD, lift);
    }

    private static String block(String tag, String gate, List<String> checks, String state, Optional<String> lift) {
        // Escaped first: a line break inside a literal must not be indented.
        String list = checks.stream().distinct().map(TextEscapes::sql).collect(Collectors.joining(",\n"));
        String before = lift.map(DataChecks::nested).orElse("");
        String after = lift.isPresent() ? nested(ForceLift.RESTORE) : "";
        return BLOCK.formatted(tag, gate + before, list.indent(8), state, after);
    }

    private static String nested(String block) {
        return "\n" + TextEscapes.sql(block).indent(4).stripTrailing() + ";";
    }
}

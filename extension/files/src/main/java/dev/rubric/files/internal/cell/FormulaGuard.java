package dev.rubric.files.internal.cell;

/**
 * The apostrophe before text that a spreadsheet would run as a formula, or that would be read back as a blank cell or
 * refused for {@link CutDigits}.
 * Text that already looks guarded gets one more, so removing a guard always gives the text back.
 */
public enum FormulaGuard {
    TEXT_FILE("=+-@"),
    /** A sheet's cells are typed, so its text is never run. */
    SHEET("");

    private final String formulaStarts;

    FormulaGuard(String formulaStarts) {
        this.formulaStarts = formulaStarts;
    }

    public String add(String text) {
        return isNeeded(text) ? "'" + text : text;
    }

    public String remove(String text) {
        return text.startsWith("'") && isNeeded(text) ? text.substring(1) : text;
    }

    private boolean isNeeded(String text) {
        int start = 0;
        while (start < text.length() && text.charAt(start) == '\'') {
            start++;
        }
        String rest = CellSpaces.trim(text.substring(start));
        return rest.isEmpty()
                || CutDigits.inText(rest)
                || formulaStarts.indexOf(rest.charAt(0)) >= 0
                || (this == TEXT_FILE && (text.charAt(start) == '\t' || text.charAt(start) == '\r'));
    }
}

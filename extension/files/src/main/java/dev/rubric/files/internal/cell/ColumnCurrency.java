package dev.rubric.files.internal.cell;

import dev.rubric.ErrorCodes;
import dev.rubric.files.internal.input.InputFile;
import dev.rubric.internal.bridge.UncastValues;
import java.text.Normalizer;
import java.util.Currency;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Holds a column's amounts to one currency, since their signs are dropped. */
final class ColumnCurrency {
    private static final Set<String> COUNTRIES = Set.of(Locale.getISOCountries());

    private final InputFile input;
    private final String header;
    private final @Nullable String declared;
    private final boolean namedInRow;
    private final Map<String, Long> firstLines = new LinkedHashMap<>();
    private final Map<String, Boolean> fitsDeclared = new HashMap<>();

    /**
     * Starts a column.
     *
     * @param declared the code in the field's metadata
     * @param namedInRow whether another column keeps each row's currency
     */
    ColumnCurrency(InputFile input, String header, @Nullable String declared, boolean namedInRow) {
        this.input = input;
        this.header = header;
        this.declared = declared;
        this.namedInRow = namedInRow;
    }

    /** Null if an amount with this sign may be read, else what fails its field. */
    @Nullable
    Object refusal(String sign, String cell, long line) {
        if (sign.isEmpty()) {
            return null;
        } else if (declared != null && !namedInRow) {
            return fitsDeclared.computeIfAbsent(sign, first -> agree(first, declared))
                    ? null
                    : UncastValues.worded(
                            cell,
                            ErrorCodes.TYPE,
                            "The amount is in " + sign + ", and the field in " + declared + "; convert it");
        } else if (!firstLines.containsKey(sign)) {
            firstLines.forEach((other, otherLine) -> {
                if (!agree(sign, other)) {
                    reportMix(sign, line, other, otherLine);
                }
            });
            firstLines.put(sign, line);
        }
        return null;
    }

    private void reportMix(String sign, long line, String other, long otherLine) {
        String mix = "the column " + InputFile.quote(header) + " has amounts in both " + other + " (line " + otherLine
                + ") and " + sign + " (line " + line + ")";
        if (!namedInRow) {
            throw input.refuse(
                    line,
                    mix
                            + "; convert them to one currency, add a `currency` field and column, or give the field metadata such as {currency: \"EUR\"} so that only the other rows fail");
        }
        input.warn(mix + "; the signs are dropped and nothing is converted");
    }

    private static boolean agree(String one, String other) {
        return plain(one).equals(plain(other)) || isSignOf(plain(one), other) || isSignOf(plain(other), one);
    }

    private static String plain(String sign) {
        return Normalizer.normalize(sign, Normalizer.Form.NFKC)
                .replace(".", "")
                .replace("US$", "$")
                .replace("Fr", "CHF");
    }

    /** Whether the currency of this code is written so at home, or with the start of its code, as in {@code C$}. */
    private static boolean isSignOf(String sign, String code) {
        return Stream.of(Locale.getAvailableLocales())
                .filter(locale -> COUNTRIES.contains(locale.getCountry()))
                .anyMatch(locale -> {
                    Currency local = Currency.getInstance(locale);
                    if (local == null || !local.getCurrencyCode().equals(code)) {
                        return false;
                    }
                    String symbol = plain(local.getSymbol(locale));
                    return sign.endsWith(symbol) && code.startsWith(sign.substring(0, sign.length() - symbol.length()));
                });
    }
}

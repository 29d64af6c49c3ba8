package dev.rubric.cli.frame;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Takes the passwords out of any URL that a message quotes. */
final class PasswordMask {
    private final List<String> arguments;

    PasswordMask(List<String> arguments) {
        this.arguments = arguments;
    }

    String mask(String text) {
        String masked = text;
        // Only in a whole argument is it known where a password with spaces or quotes ends.
        for (String argument : arguments) {
            if (mayHoldOne(argument)) {
                masked = masked.replace(argument, mask(argument, "[^&]*", ".*"));
            }
        }
        return mayHoldOne(masked) ? mask(masked, "[^&\\s'`]*", "\\S*") : masked;
    }

    private static boolean mayHoldOne(String text) {
        return text.contains("://") || text.toLowerCase(Locale.ROOT).contains("password=");
    }

    private static String mask(String text, String inQuery, String beforeHost) {
        String masked =
                Pattern.compile("(?i)(password=)" + inQuery).matcher(text).replaceAll("$1***");
        return Pattern.compile("(://[^/:@?\\s]*:)(?!\\d+[/,?])" + beforeHost + "@")
                .matcher(masked)
                .replaceAll("$1***@");
    }
}

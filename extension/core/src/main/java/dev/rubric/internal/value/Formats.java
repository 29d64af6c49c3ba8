package dev.rubric.internal.value;

import com.sanctionco.jmail.JMail;
import com.sanctionco.jmail.net.InternetProtocolAddress;
import java.net.IDN;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** The built-in formats. Each takes time linear in its text. */
public final class Formats {
    private static final String IPV4 =
            "(OCTET\\.){3}OCTET".replace("OCTET", "(25[0-5]|2[0-4][0-9]|1[0-9]{2}|[1-9]?[0-9])");

    public static final Map<String, Predicate<String>> BUILT_IN = Map.of(
            "email", Formats::isEmail,
            "url", Formats::isUrl,
            "phone", text -> consistsOf(text, "+-() ", false) && text.chars().anyMatch(Formats::isDigit),
            "slug", text -> consistsOf(text, "-", true),
            "ulid", Formats::isUlid,
            "zip", Formats::isZip,
            "uuid", Cast::isUuid,
            "ipv4", Formats::isIpv4,
            "ipv6", Formats::isIpv6);

    /** The same rules as patterns, for JSON Schema. Those of email and url refuse a little less than the rules do. */
    public static final Map<String, String> PATTERNS = Map.of(
            "email",
                    "(ATOM(\\.ATOM)*|\"([^\"\\\\]|\\\\.)*\")@(ATOM(\\.ATOM)+|\\[[^\\]]+\\])"
                            .replace("ATOM", "[^\\s@\"<>(),;:.\\[\\]\\\\]+"),
            "uuid", "[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}",
            "ipv4", IPV4,
            "url", "[hH][tT][tT][pP][sS]?://[^\\s/?#]+([/?#]\\S*)?",
            "phone", "[-+() ]*[0-9][-+() 0-9]*",
            "slug", "[a-z0-9-]+",
            "ulid", "[0-7][0-9A-HJKMNP-TV-Za-hjkmnp-tv-z]{25}",
            "zip", "[0-9]{5}(-[0-9]{4})?");

    private static final int LONGEST_EMAIL = 320;
    private static final int LONGEST_HOST = 300;
    private static final int LONGEST_LABEL = 63;

    private Formats() {}

    private static boolean isEmail(String text) {
        if (text.length() > LONGEST_EMAIL) {
            return false;
        } else if (isPlainEmail(text)) {
            return true;
        }
        int at = text.lastIndexOf('@');
        boolean quoted = text.startsWith("\"") && text.startsWith("\"@", at - 1);
        String unquoted = quoted ? text.substring(at) : text;
        return unquoted.chars().noneMatch(c -> isBlank(c) || "\"<>()".indexOf(c) >= 0)
                && text.chars().noneMatch(Character::isISOControl)
                && JMail.tryParse(text)
                        .filter(email -> email.explicitSourceRoutes().isEmpty())
                        .filter(email ->
                                email.isIpAddress() || email.domainParts().size() > 1)
                        .isPresent();
    }

    /** The everyday address, which the full parser would accept at many times the cost. */
    private static boolean isPlainEmail(String text) {
        int at = text.indexOf('@');
        int lastDot = text.lastIndexOf('.');
        if (at < 1 || at > LONGEST_LABEL || text.length() - at > LONGEST_LABEL || lastDot < at) {
            return false;
        }
        boolean afterSign = true;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            boolean sign = i == at || c == '.' || (c == '-' && i < lastDot) || (i < at && (c == '_' || c == '+'));
            if (sign ? afterSign : !(isLower(c | ' ') || (isDigit(c) && i < lastDot))) {
                return false;
            }
            afterSign = sign;
        }
        return !afterSign;
    }

    private static boolean isUrl(String text) {
        int start = text.regionMatches(true, 0, "https://", 0, 8)
                ? 8
                : text.regionMatches(true, 0, "http://", 0, 7) ? 7 : -1;
        if (start < 0 || text.chars().anyMatch(Formats::isBlank)) {
            return false;
        }
        int end = start;
        while (end < text.length() && "/?#".indexOf(text.charAt(end)) < 0) {
            end++;
        }
        String authority = text.substring(start, end);
        String host = authority.substring(authority.lastIndexOf('@') + 1);
        int colon = host.lastIndexOf(':');
        if (colon > host.lastIndexOf(']')) {
            Long port = Numbers.plainLong(host.substring(colon + 1));
            if (port == null || port < 0 || port > 65535) {
                return false;
            }
            host = host.substring(0, colon);
        }
        return authority.indexOf('\\') < 0 && host.length() <= LONGEST_HOST && isHost(host);
    }

    private static boolean isHost(String host) {
        if (host.startsWith("[") && host.endsWith("]")) {
            return isIpv6(host.substring(1, host.length() - 1));
        }
        try {
            String ascii = IDN.toASCII(host, IDN.ALLOW_UNASSIGNED).toLowerCase(Locale.ROOT);
            return consistsOf(ascii, "-._", true) && !ascii.startsWith(".") && !ascii.startsWith("-");
        } catch (IllegalArgumentException notAName) {
            return false;
        }
    }

    private static boolean isUlid(String text) {
        return text.length() == Keys.ULID_LENGTH
                && text.charAt(0) <= '7'
                && text.chars().allMatch(c -> Keys.CROCKFORD.indexOf(isLower(c) ? c - ' ' : c) >= 0);
    }

    private static boolean isZip(String text) {
        return (text.length() == 5 || text.length() == 10)
                && IntStream.range(0, text.length())
                        .allMatch(i -> i == 5 ? text.charAt(i) == '-' : isDigit(text.charAt(i)));
    }

    /** A leading zero is refused, since some readers take it for octal. */
    private static boolean isIpv4(String text) {
        return text.length() <= 15 && text.matches(IPV4);
    }

    private static boolean isIpv6(String text) {
        return text.length() <= 45
                && consistsOf(text.toLowerCase(Locale.ROOT), ":.", true)
                && InternetProtocolAddress.validateIpv6(text).isPresent();
    }

    private static boolean consistsOf(String text, String signs, boolean lowerCaseLetters) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (!isDigit(c) && !(lowerCaseLetters && isLower(c)) && signs.indexOf(c) < 0) {
                return false;
            }
        }
        return !text.isEmpty();
    }

    private static boolean isBlank(int c) {
        return Character.isSpaceChar(c) || Character.isISOControl(c);
    }

    private static boolean isLower(int c) {
        return c >= 'a' && c <= 'z';
    }

    private static boolean isDigit(int c) {
        return c >= '0' && c <= '9';
    }
}

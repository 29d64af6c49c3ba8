package dev.rubric.internal.value;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The built-in normalisers. Each returns null to refuse a value. */
public final class Coercers {
    public static final Map<String, Function<Object, @Nullable Object>> BUILT_IN = Map.ofEntries(
            Map.entry("trim", ofText(String::strip)),
            Map.entry("lower", ofText(text -> text.toLowerCase(Locale.ROOT))),
            Map.entry("upper", ofText(text -> text.toUpperCase(Locale.ROOT))),
            Map.entry("id", ofShortText(Coercers::id)),
            Map.entry("ids", Coercers::ids),
            Map.entry("cents", ofShortText(Coercers::cents)),
            Map.entry("ssn", ofShortText(text -> text.matches("\\d{3}[- ]?\\d{2}[- ]?\\d{4}") ? digits(text) : null)),
            Map.entry("phone", ofShortText(Coercers::phone)),
            Map.entry("name", ofShortText(Coercers::name)),
            Map.entry("date", ofShortText(Coercers::date)),
            Map.entry("state", ofShortText(text -> text.matches("[a-zA-Z]{2}") ? text.toUpperCase(Locale.ROOT) : null)),
            Map.entry("zipplus4", ofShortText(Coercers::zipPlusFour)),
            Map.entry("slug", ofShortText(Coercers::slug)));

    private static final int LONGEST = 1000;
    private static final int MOST_IDS = 1_000_000;

    private Coercers() {}

    /** Leaves other values for the cast to judge. */
    private static Function<Object, @Nullable Object> ofText(UnaryOperator<String> change) {
        return value -> value instanceof CharSequence text ? change.apply(text.toString()) : value;
    }

    private static Function<Object, @Nullable Object> ofShortText(Function<String, @Nullable Object> read) {
        return value -> {
            boolean scalar = value instanceof CharSequence || value instanceof Number || value instanceof LocalDate;
            if (!scalar || (value instanceof BigDecimal number && Math.abs((long) number.scale()) > LONGEST)) {
                return null;
            }
            Object plain = value instanceof Number number ? requireNonNullElse(Numbers.exact(number), "") : value;
            String text = Values.text(plain).strip();
            return text.length() > LONGEST ? null : read.apply(text);
        };
    }

    private static @Nullable Long id(String text) {
        Long id = Numbers.plainLong(text);
        return id != null && id > 0 ? id : null;
    }

    private static @Nullable Object ids(Object value) {
        Collection<?> items = value instanceof CharSequence text
                ? itemsIn(text.toString().strip())
                : requireNonNullElse(ValueFreezer.items(value), List.of(value));
        Set<Long> ids = new TreeSet<>();
        for (Object item : items) {
            Long id = id(String.valueOf(item).strip());
            if (id == null) {
                return null;
            }
            ids.add(id);
        }
        return List.copyOf(ids);
    }

    /** An export writes a list in brackets. */
    private static List<String> itemsIn(String text) {
        boolean bracketed = text.startsWith("[") && text.endsWith("]");
        String items = bracketed ? text.substring(1, text.length() - 1).strip() : text;
        return bracketed && items.isEmpty() ? List.of() : List.of(items.split("[\\s,]+", MOST_IDS));
    }

    /** Dollars in, whole cents out. A fraction of a cent is refused, not rounded. */
    private static @Nullable Object cents(String text) {
        if (!text.matches("(-?\\$?|\\$-)(\\d{1,3}(,\\d{3}){1,5}|\\d*)(\\.\\d+)?")) {
            return null;
        }
        BigDecimal amount = Numbers.parse(text.replace("$", "").replace(",", ""));
        return amount == null ? null : Numbers.whole(amount.movePointRight(2));
    }

    /** A North American number is laid out; one with another country code is kept as {@code +} and its digits. */
    private static @Nullable Object phone(String text) {
        if (!text.matches("\\+?[-\\d(). ]+")) {
            return null;
        }
        String digits = digits(text);
        if (text.startsWith("+") && !digits.startsWith("1")) {
            return digits.length() >= 7 && digits.length() <= 15 ? "+" + digits : null;
        }
        return digits.matches("1?\\d{10}") ? digits.replaceFirst("1?(\\d{3})(\\d{3})(\\d{4})", "($1) $2-$3") : null;
    }

    /** Closes up spaces, and capitalises a name typed all in one case. Mixed case is the owner's choice. */
    private static @Nullable Object name(String text) {
        String name = text.replaceAll("\\s+", " ");
        String lower = name.toLowerCase(Locale.ROOT);
        if (!name.equals(lower) && !name.equals(name.toUpperCase(Locale.ROOT))) {
            return name;
        }
        return java.util.regex.Pattern.compile("(?<![\\p{L}\\p{M}])\\p{L}")
                .matcher(lower)
                .replaceAll(first -> first.group().toUpperCase(Locale.ROOT));
    }

    /** Year first, or month first as in the United States. */
    private static @Nullable Object date(String text) {
        String iso = text.replaceFirst("^(\\d{4})(\\d\\d)(\\d\\d)$", "$1-$2-$3")
                .replaceFirst("^(\\d\\d?)[-/](\\d\\d?)[-/](\\d{4})$", "$3-$1-$2")
                .replace('/', '-')
                .replaceAll("-(\\d)(?!\\d)", "-0$1");
        return Temporals.date(iso) == null ? null : iso;
    }

    private static @Nullable Object zipPlusFour(String text) {
        return text.matches("\\d{5}([- ]?\\d{4})?") ? digits(text).replaceFirst("(\\d{5})(\\d{4})", "$1-$2") : null;
    }

    private static @Nullable Object slug(String text) {
        String slug = java.text.Normalizer.normalize(text, java.text.Normalizer.Form.NFKD)
                .replaceAll("\\p{M}", "")
                .toLowerCase(Locale.ROOT)
                .replaceAll("[^a-z0-9]+", "-")
                .replaceAll("^-|-$", "");
        return slug.isEmpty() ? null : slug;
    }

    private static String digits(String text) {
        return text.replaceAll("\\D", "");
    }
}

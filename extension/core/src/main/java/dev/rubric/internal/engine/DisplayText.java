package dev.rubric.internal.engine;

import static java.util.Objects.requireNonNullElse;

import dev.rubric.internal.message.MessageBundles;
import dev.rubric.internal.model.FieldModel;
import dev.rubric.internal.value.Json;
import dev.rubric.internal.value.Numbers;
import dev.rubric.internal.value.SpecialValue;
import dev.rubric.internal.value.Values;
import java.math.RoundingMode;
import java.text.NumberFormat;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.FormatStyle;
import java.util.Currency;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Values as text for people, by a field's {@code format} metadata. */
final class DisplayText {
    private DisplayText() {}

    static String of(ArrayRecord record, String path, Locale locale) {
        int dot = path.lastIndexOf('.');
        if (dot > 0
                && record.get(path.substring(0, dot)) instanceof ArrayRecord holder
                && holder.schema().findField(path.substring(dot + 1)) != null) {
            return of(holder, path.substring(dot + 1), locale);
        }
        CompiledSchema schema = record.schema();
        CompiledField own = schema.findField(path);
        if (own != null && record.slot(own.index()) instanceof SpecialValue special && !special.isJsonNull()) {
            return special.text();
        }
        ZoneId zone = schema.schemas().settings().zone();
        return format(record.get(path), schema.fieldAt(path).model(), locale, zone);
    }

    private static String format(@Nullable Object value, FieldModel field, Locale locale, ZoneId zone) {
        if (value == null) {
            return "";
        }
        Object local = value instanceof Instant instant ? instant.atZone(zone) : value;
        String format = String.valueOf(field.metadata().get("format"));
        if (value instanceof Number number) {
            NumberFormat numbers = numberFormat(format, field, locale);
            return numbers == null
                    ? MessageBundles.show(value)
                    : numbers.format(requireNonNullElse(Numbers.exact(number), number));
        } else if (local instanceof ZonedDateTime time && format.equals("datetime")) {
            return date(locale).format(time) + " " + time(locale).format(time).replace('\u202f', ' ');
        } else if (local instanceof ZonedDateTime time && format.equals("date")) {
            return date(locale).format(time);
        } else if (local instanceof LocalDate day && (format.equals("date") || format.equals("datetime"))) {
            return date(locale).format(day);
        }
        return value instanceof Map || value instanceof List ? Json.write(value) : Values.text(value);
    }

    private static DateTimeFormatter date(Locale locale) {
        return DateTimeFormatter.ofLocalizedDate(FormatStyle.MEDIUM).withLocale(locale);
    }

    /** Newer JDKs put a narrow space before "PM"; the caller evens that out. */
    private static DateTimeFormatter time(Locale locale) {
        return DateTimeFormatter.ofLocalizedTime(FormatStyle.SHORT).withLocale(locale);
    }

    private static @Nullable NumberFormat numberFormat(String format, FieldModel field, Locale locale) {
        NumberFormat numbers;
        switch (format) {
            case "currency" -> {
                // The amount is in the field's currency, whoever reads it.
                Currency currency =
                        Currency.getInstance(String.valueOf(field.metadata().getOrDefault("currency", "USD")));
                int digits = Math.max(0, currency.getDefaultFractionDigits());
                numbers = NumberFormat.getCurrencyInstance(locale);
                numbers.setCurrency(currency);
                numbers.setMinimumFractionDigits(digits);
                numbers.setMaximumFractionDigits(digits);
            }
            case "percent" -> {
                numbers = NumberFormat.getPercentInstance(locale);
                numbers.setMaximumFractionDigits(2);
            }
            case "number" -> {
                numbers = NumberFormat.getNumberInstance(locale);
                numbers.setMaximumFractionDigits(Integer.MAX_VALUE);
            }
            default -> {
                return null;
            }
        }
        numbers.setRoundingMode(RoundingMode.HALF_UP);
        return numbers;
    }
}

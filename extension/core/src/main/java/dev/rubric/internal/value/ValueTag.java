package dev.rubric.internal.value;

import dev.rubric.Bytes;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The kinds of value that a serialized record can hold. Streams have their ordinals, so add new ones at the end. */
enum ValueTag {
    NULL(Void.class, null),
    RECORD(Void.class, null),
    UNCAST(UncastValue.class, null),
    SPECIAL(SpecialValue.class, null),
    TEXT(String.class, text -> text),
    LONG(Long.class, Long::valueOf),
    FLAG(Boolean.class, Boolean::valueOf),
    DECIMAL(BigDecimal.class, BigDecimal::new),
    DOUBLE(Double.class, Double::valueOf),
    INSTANT(Instant.class, Instant::parse),
    DATE(LocalDate.class, LocalDate::parse),
    TIME(LocalTime.class, LocalTime::parse),
    UUID(java.util.UUID.class, java.util.UUID::fromString),
    BYTES(Bytes.class, null),
    LIST(List.class, null),
    MAP(Map.class, null),
    // The rest occur only as input that could not be cast, and as parameters of errors.
    INTEGER(Integer.class, Integer::valueOf),
    SHORT(Short.class, Short::valueOf),
    BYTE(Byte.class, Byte::valueOf),
    FLOAT(Float.class, Float::valueOf),
    BIG_INTEGER(BigInteger.class, BigInteger::new),
    LOCAL_DATE_TIME(LocalDateTime.class, LocalDateTime::parse),
    OFFSET_DATE_TIME(OffsetDateTime.class, OffsetDateTime::parse),
    ZONED_DATE_TIME(ZonedDateTime.class, ZonedDateTime::parse),
    OFFSET_TIME(OffsetTime.class, OffsetTime::parse),
    YEAR(Year.class, text -> Year.of(Integer.parseInt(text))),
    YEAR_MONTH(YearMonth.class, YearMonth::parse);

    static final List<ValueTag> ALL = List.of(values());

    final Class<?> type;

    @SuppressWarnings("ImmutableEnumChecker") // The parsers have no state.
    final @Nullable Function<String, Object> parser;

    ValueTag(Class<?> type, @Nullable Function<String, Object> parser) {
        this.type = type;
        this.parser = parser;
    }

    /** Any other object goes as its text. */
    static ValueTag of(Object value) {
        for (ValueTag tag : ALL) {
            if (tag.type.isInstance(value)) {
                return tag;
            }
        }
        return TEXT;
    }
}

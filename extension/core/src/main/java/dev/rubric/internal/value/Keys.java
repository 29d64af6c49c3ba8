package dev.rubric.internal.value;

import dev.rubric.internal.model.Scalar;
import java.security.SecureRandom;
import java.time.Instant;
import java.util.UUID;

/** Makes the keys that Java generates. Both kinds begin with the time, so new rows land at the end of their index. */
public final class Keys {
    public static final int ULID_LENGTH = 26;

    static final String CROCKFORD = "0123456789ABCDEFGHJKMNPQRSTVWXYZ";

    private static final SecureRandom RANDOM = new SecureRandom();

    private Keys() {}

    /** A key for a generated {@code uuid}, {@code ulid} or {@code string} field. */
    public static Object generate(Scalar type) {
        return type == Scalar.UUID ? uuid() : ulid();
    }

    /** Version 7, with the fraction of the millisecond in the twelve bits that RFC 9562 offers for it. */
    @SuppressWarnings("JavaInstantGetSecondsGetNano")
    public static UUID uuid() {
        Instant now = Instant.now();
        long fraction = now.getNano() % 1_000_000 * 4096L / 1_000_000;
        return new UUID(now.toEpochMilli() << 16 | 0x7000 | fraction, RANDOM.nextLong() >>> 2 | Long.MIN_VALUE);
    }

    @SuppressWarnings("JavaInstantGetSecondsGetNano")
    public static String ulid() {
        Instant now = Instant.now();
        long high = now.toEpochMilli() << 16 | now.getNano() % 1_000_000 * 65536L / 1_000_000;
        long low = RANDOM.nextLong();
        char[] text = new char[ULID_LENGTH];
        for (int i = ULID_LENGTH - 1; i >= 0; i--) {
            text[i] = CROCKFORD.charAt((int) (low & 31));
            low = low >>> 5 | high << 59;
            high >>>= 5;
        }
        return new String(text);
    }
}

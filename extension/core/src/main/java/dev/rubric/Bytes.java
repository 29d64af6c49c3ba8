package dev.rubric;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.io.InvalidObjectException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/** The immutable value of a {@code bytes} field. As text and in JSON it is base64. */
public final class Bytes implements Serializable {
    private static final long serialVersionUID = 1;

    private final byte[] bytes;

    private Bytes(byte[] bytes) {
        this.bytes = bytes;
    }

    public static Bytes of(byte[] bytes) {
        return new Bytes(bytes.clone());
    }

    /** Decodes base64; anything else is an {@link IllegalArgumentException}. */
    @JsonCreator
    public static Bytes fromBase64(String text) {
        return new Bytes(Base64.getDecoder().decode(text));
    }

    public byte[] toByteArray() {
        return bytes.clone();
    }

    public int length() {
        return bytes.length;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Bytes that && Arrays.equals(bytes, that.bytes);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(bytes);
    }

    @JsonValue
    @Override
    public String toString() {
        return Base64.getEncoder().encodeToString(bytes);
    }

    /** A stream could keep a reference to the array that it gave. */
    private Object readResolve() throws InvalidObjectException {
        if (bytes == null) {
            throw new InvalidObjectException("Serialized Bytes have no array");
        }
        return of(bytes);
    }
}

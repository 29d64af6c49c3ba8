package dev.rubric.internal.engine;

import java.io.InvalidObjectException;
import java.io.NotSerializableException;
import java.io.ObjectStreamException;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** Stands for a record or a table in an object stream. Streams name this class, so it must not move. */
public final class SerialForm implements Serializable {
    private static final long serialVersionUID = 1;

    /** The first number of the bytes. A release that changes their layout must go on reading this one. */
    static final int VERSION = 1;

    private final byte[] bytes;

    SerialForm(Object recordOrTable) throws NotSerializableException {
        try {
            this.bytes = write(recordOrTable);
        } catch (IllegalStateException refused) {
            throw new NotSerializableException(refused.getMessage());
        }
    }

    /** Sound bytes that the loaded schemas cannot take. */
    public static final class Mismatch extends IllegalArgumentException {
        private static final long serialVersionUID = 1;

        Mismatch(String schema, String why) {
            super("A serialized " + schema + " cannot be read: " + why);
        }
    }

    public static byte[] write(Object recordOrTable) {
        try {
            return new RecordEncoder().encode(recordOrTable);
        } catch (IllegalStateException refused) {
            throw new IllegalStateException("A record cannot be serialized: " + refused.getMessage(), refused);
        }
    }

    /**
     * The record or the table.
     *
     * @param schemas those that it is to belong to; null to look among the loaded ones
     * @throws IllegalArgumentException if the bytes are damaged or do not fit the schemas
     */
    public static Object read(byte[] bytes, @Nullable CompiledSchemas schemas) {
        try {
            return new RecordDecoder(bytes, schemas).decode();
        } catch (Mismatch mismatch) {
            throw mismatch;
        } catch (RuntimeException malformed) {
            // The cause is left out, since a parser's message quotes the value.
            throw new IllegalArgumentException("A serialized record cannot be read: its bytes are damaged ("
                    + malformed.getClass().getSimpleName() + ")");
        }
    }

    /** For the classes that this one stands for, which only a forged stream holds. */
    static InvalidObjectException bypassed() {
        return new InvalidObjectException("A record can be read only from the form that Rubric writes");
    }

    private Object readResolve() throws ObjectStreamException {
        try {
            return read(bytes, null);
        } catch (IllegalArgumentException refused) {
            throw new InvalidObjectException(refused.getMessage());
        }
    }
}

package dev.rubric.jpa.internal.spool;

import static java.util.Objects.requireNonNull;

import dev.rubric.Bytes;
import dev.rubric.ValidationError;
import dev.rubric.internal.engine.CompiledField;
import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.internal.message.FieldError;
import dev.rubric.internal.value.BrokenRule;
import dev.rubric.internal.value.Json;
import dev.rubric.internal.value.SpecialValue;
import dev.rubric.internal.value.UncastValue;
import dev.rubric.jpa.internal.change.RowInput;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** How a {@link RowFile} holds a row. Rules that rows break are few, so they stay in memory and rows point to them. */
final class RowFormat {
    private enum Tag {
        NULL,
        LONG,
        DOUBLE,
        DECIMAL,
        BOOLEAN,
        TEXT,
        UUID,
        DATE,
        TIME,
        INSTANT,
        BYTES,
        JSON,
        SPECIAL,
        REJECTED
    }

    private static final List<Tag> TAGS = List.of(Tag.values());
    private static final int LONGEST_FIXED = 1 + 2 * Long.BYTES;

    private final List<CompiledField> fields;
    private final Map<Object, Integer> numbers = new HashMap<>();
    private final List<Object> shared = new ArrayList<>();

    RowFormat(CompiledSchema schema) {
        this.fields = schema.compiledFields();
    }

    void write(RowInput row, RowFile.Block out) {
        out.room(Integer.BYTES + fields.size()).putInt(row.index()).put(row.presence());
        for (Object value : row.values()) {
            writeValue(value, out);
        }
        writeFaults(row.faults(), out);
        writeFaults(row.faultsIfNew(), out);
    }

    RowInput read(ByteBuffer in) {
        int index = in.getInt();
        byte[] presence = new byte[fields.size()];
        in.get(presence);
        @Nullable Object[] values = new Object[fields.size()];
        for (CompiledField field : fields) {
            values[field.index()] = readValue(in, field);
        }
        return new RowInput(index, values, presence, readFaults(in), readFaults(in));
    }

    private void writeValue(@Nullable Object value, RowFile.Block out) {
        if (value == null) {
            tag(Tag.NULL, out);
        } else if (value instanceof String text) {
            writeText(Tag.TEXT, text, out);
        } else if (value instanceof Long number) {
            tag(Tag.LONG, out).putLong(number);
        } else if (value instanceof BigDecimal number) {
            writeText(Tag.DECIMAL, number.toString(), out);
        } else if (value instanceof Boolean flag) {
            tag(Tag.BOOLEAN, out).put((byte) (flag ? 1 : 0));
        } else if (value instanceof Instant instant) {
            tag(Tag.INSTANT, out).putLong(instant.getEpochSecond()).putInt(instant.getNano());
        } else if (value instanceof LocalDate date) {
            tag(Tag.DATE, out).putLong(date.toEpochDay());
        } else if (value instanceof LocalTime time) {
            tag(Tag.TIME, out).putLong(time.toNanoOfDay());
        } else if (value instanceof Double number) {
            tag(Tag.DOUBLE, out).putDouble(number);
        } else if (value instanceof UUID id) {
            tag(Tag.UUID, out).putLong(id.getMostSignificantBits()).putLong(id.getLeastSignificantBits());
        } else if (value instanceof Bytes bytes) {
            writeBytes(Tag.BYTES, bytes.toByteArray(), out);
        } else if (value instanceof SpecialValue special) {
            writeText(Tag.SPECIAL, special.text(), out);
            writeValue(special.standIn(), out);
        } else if (value instanceof UncastValue uncast) {
            writeText(Tag.REJECTED, Json.write(uncast.given()), out);
            out.room(Integer.BYTES).putInt(numberOf(uncast.brokenRule()));
        } else {
            writeText(Tag.JSON, Json.write(value), out);
        }
    }

    private @Nullable Object readValue(ByteBuffer in, CompiledField field) {
        return switch (TAGS.get(in.get())) {
            case NULL -> null;
            case TEXT -> readText(in);
            case LONG -> in.getLong();
            case DECIMAL -> new BigDecimal(readText(in));
            case BOOLEAN -> in.get() == 1;
            case INSTANT -> Instant.ofEpochSecond(in.getLong(), in.getInt());
            case DATE -> LocalDate.ofEpochDay(in.getLong());
            case TIME -> LocalTime.ofNanoOfDay(in.getLong());
            case DOUBLE -> in.getDouble();
            case UUID -> new UUID(in.getLong(), in.getLong());
            case BYTES -> Bytes.of(readBytes(in));
            case REJECTED ->
                new UncastValue(
                        UncastValue.unwrap(Json.readStored(readText(in))), (BrokenRule) shared.get(in.getInt()));
            case SPECIAL -> new SpecialValue(readText(in), readValue(in, field));
            case JSON -> field.fromStoredJson(readText(in));
        };
    }

    private void writeFaults(List<FieldError> faults, RowFile.Block out) {
        out.room(Integer.BYTES).putInt(faults.size());
        for (FieldError fault : faults) {
            writeText(Tag.TEXT, fault.field(), out);
            out.room(2 * Integer.BYTES).putInt(numberOf(fault.brokenRule())).putInt(numberOf(fault.subject()));
            writeValue(fault.got(), out);
        }
    }

    private List<FieldError> readFaults(ByteBuffer in) {
        int count = in.getInt();
        List<FieldError> faults = count == 0 ? List.of() : new ArrayList<>(count);
        for (int i = 0; i < count; i++) {
            String path = requireNonNull(readTaggedText(in));
            BrokenRule brokenRule = (BrokenRule) shared.get(in.getInt());
            FieldError.Subject subject = (FieldError.Subject) shared.get(in.getInt());
            faults.add(new FieldError(path, ValidationError.NO_ROW, brokenRule, subject, readTaggedText(in)));
        }
        return faults;
    }

    private int numberOf(Object rule) {
        return numbers.computeIfAbsent(rule, added -> {
            shared.add(added);
            return shared.size() - 1;
        });
    }

    private static ByteBuffer tag(Tag tag, RowFile.Block out) {
        return out.room(LONGEST_FIXED).put(code(tag));
    }

    @SuppressWarnings("EnumOrdinal") // The file never outlives this process.
    private static byte code(Tag tag) {
        return (byte) tag.ordinal();
    }

    private static void writeText(Tag tag, String text, RowFile.Block out) {
        writeBytes(tag, text.getBytes(StandardCharsets.UTF_8), out);
    }

    private static void writeBytes(Tag tag, byte[] bytes, RowFile.Block out) {
        out.room(LONGEST_FIXED + bytes.length)
                .put(code(tag))
                .putInt(bytes.length)
                .put(bytes);
    }

    private static @Nullable String readTaggedText(ByteBuffer in) {
        return in.get() == code(Tag.NULL) ? null : readText(in);
    }

    private static String readText(ByteBuffer in) {
        return new String(readBytes(in), StandardCharsets.UTF_8);
    }

    private static byte[] readBytes(ByteBuffer in) {
        byte[] bytes = new byte[in.getInt()];
        in.get(bytes);
        return bytes;
    }
}

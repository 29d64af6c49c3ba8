package dev.rubric.internal.value;

import dev.rubric.Bytes;
import dev.rubric.SchemaRecord;
import java.io.ByteArrayOutputStream;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes values as the bytes that {@link ValueInput} reads. They name no class. */
public abstract class ValueOutput {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream(256);
    private int depth;

    /** Writes a record that is a field's value. */
    protected abstract void nested(SchemaRecord record);

    public final byte[] toByteArray() {
        return bytes.toByteArray();
    }

    /** Counts a level, so that nothing is written that could not be read. */
    protected final void deeper(Runnable work) {
        if (++depth > ValueInput.DEEPEST) {
            throw new IllegalStateException(
                    "its values and relations are more than " + ValueInput.DEEPEST + " levels deep");
        }
        work.run();
        depth--;
    }

    /** Seven bits at a time, the lowest first. */
    protected final void number(int number) {
        int rest = number;
        for (; (rest & ~0x7f) != 0; rest >>>= 7) {
            bytes.write((rest & 0x7f) | 0x80);
        }
        bytes.write(rest);
    }

    protected final boolean flag(boolean flag) {
        bytes.write(flag ? 1 : 0);
        return flag;
    }

    /** By its UTF-16 units, since rejected input may hold a lone surrogate. */
    protected final void text(String text) {
        number(text.length());
        for (int i = 0; i < text.length(); i++) {
            number(text.charAt(i));
        }
    }

    protected final <T extends @Nullable Object> void each(Collection<T> items, Consumer<T> writer) {
        number(items.size());
        items.forEach(writer);
    }

    protected final void rule(BrokenRule rule) {
        text(rule.code());
        text(rule.key());
        value(rule.parameters());
        value(rule.text());
    }

    protected final void value(@Nullable Object value) {
        ValueTag tag =
                value == null ? ValueTag.NULL : value instanceof SchemaRecord ? ValueTag.RECORD : ValueTag.of(value);
        number(ValueTag.ALL.indexOf(tag));
        if (value instanceof SchemaRecord record) {
            nested(record);
        } else if (value instanceof UncastValue uncast) {
            deeper(() -> {
                value(uncast.given());
                rule(uncast.brokenRule());
            });
        } else if (value instanceof Bytes held) {
            number(held.length());
            bytes.writeBytes(held.toByteArray());
        } else if (value instanceof List<?> list) {
            number(list.size());
            deeper(() -> {
                for (int i = 0; i < list.size(); i++) {
                    value(list instanceof FrozenList own ? own.slot(i) : list.get(i));
                }
            });
        } else if (value instanceof Map<?, ?> map) {
            number(map.size());
            deeper(() -> map.forEach((key, entry) -> {
                text(String.valueOf(key));
                value(entry);
            }));
        } else if (value != null) {
            text(value.toString());
        }
    }
}

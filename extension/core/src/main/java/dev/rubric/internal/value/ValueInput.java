package dev.rubric.internal.value;

import static java.util.Objects.requireNonNull;

import dev.rubric.Bytes;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads what {@link ValueOutput} wrote. The bytes are not trusted: they make only immutable values of a fixed set of
 * classes, in room that is in proportion to their length. Malformed bytes throw a {@link RuntimeException}.
 */
public abstract class ValueInput {
    /** More than the deepest value that the limits allow, and less than would overflow a stack. */
    static final int DEEPEST = 300;

    /** Longer than any of PostgreSQL's numbers. Parsing takes quadratic time. */
    private static final int LONGEST_NUMBER = 200_000;

    private final ByteBuffer bytes;
    private int depth;

    protected ValueInput(byte[] bytes) {
        this.bytes = ByteBuffer.wrap(bytes);
    }

    /** Reads a record that is a field's value. */
    protected abstract Object nested();

    protected static void require(boolean sound) {
        if (!sound) {
            throw new IllegalArgumentException("Malformed bytes");
        }
    }

    protected final boolean isAtEnd() {
        return !bytes.hasRemaining();
    }

    protected final <T> T deeper(Supplier<T> work) {
        require(++depth <= DEEPEST);
        T result = work.get();
        depth--;
        return result;
    }

    protected final int number() {
        int number = 0;
        for (int shift = 0; ; shift += 7) {
            require(shift < Integer.SIZE);
            byte next = bytes.get();
            number |= (next & 0x7f) << shift;
            if (next >= 0) {
                return number;
            }
        }
    }

    /** A number of things that each take at least a byte. */
    protected final int count() {
        int count = number();
        require(count >= 0 && count <= bytes.remaining());
        return count;
    }

    protected final boolean flag() {
        return bytes.get() != 0;
    }

    protected final String text() {
        char[] units = new char[count()];
        for (int i = 0; i < units.length; i++) {
            units[i] = (char) number();
        }
        return new String(units);
    }

    protected final <T extends @Nullable Object> List<T> each(Supplier<T> reader) {
        List<T> items = new ArrayList<>();
        for (int left = count(); left > 0; left--) {
            items.add(reader.get());
        }
        return Collections.unmodifiableList(items);
    }

    protected final BrokenRule rule() {
        String code = text();
        String key = text();
        Map<String, Object> parameters = new LinkedHashMap<>();
        ((Map<?, ?>) requireNonNull(value())).forEach((name, value) -> parameters.put((String) name, value));
        return new BrokenRule(code, key, Collections.unmodifiableMap(parameters), (String) value());
    }

    /** A special value comes with its text alone, since only its field can say what that stands for. */
    protected final @Nullable Object value() {
        ValueTag tag = ValueTag.ALL.get(number());
        return switch (tag) {
            case NULL -> null;
            case RECORD -> nested();
            case UNCAST -> deeper(() -> new UncastValue(value(), rule()));
            case SPECIAL -> new SpecialValue(text(), null);
            case BYTES -> bytes();
            case LIST ->
                deeper(() ->
                        new FrozenList(this.<@Nullable Object>each(this::value).toArray()));
            case MAP -> deeper(this::map);
            default -> scalar(tag);
        };
    }

    private Bytes bytes() {
        byte[] held = new byte[count()];
        bytes.get(held);
        return Bytes.of(held);
    }

    private Map<String, @Nullable Object> map() {
        Map<String, @Nullable Object> entries = new LinkedHashMap<>();
        for (int left = count(); left > 0; left--) {
            entries.put(text(), value());
        }
        return FrozenMap.of(entries);
    }

    private Object scalar(ValueTag tag) {
        String text = text();
        require(text.length() <= LONGEST_NUMBER || !(tag.type == BigDecimal.class || tag.type == BigInteger.class));
        return requireNonNull(tag.parser).apply(text);
    }
}

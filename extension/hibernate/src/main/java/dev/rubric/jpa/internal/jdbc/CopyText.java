package dev.rubric.jpa.internal.jdbc;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rows in COPY's text format, made a block at a time. */
public final class CopyText {
    private static final int BLOCK = 32 * 1024;
    private static final byte[] NULL = {'\\', 'N'};

    private final ColumnCodec[] codecs;
    private final int[] fields;
    private byte[] block = new byte[BLOCK + BLOCK / 8];
    private int length;

    public CopyText(List<ColumnCodec> codecs) {
        this.codecs = codecs.toArray(ColumnCodec[]::new);
        this.fields = codecs.stream()
                .mapToInt(codec -> codec.column().field().index())
                .toArray();
    }

    /** Each block is made when it is asked for, so that the server works on one while the next is being made. */
    public static Iterator<byte[]> blocks(List<ColumnCodec> codecs, List<@Nullable Object[]> rows) {
        CopyText text = new CopyText(codecs);
        Iterator<@Nullable Object[]> rest = rows.iterator();
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                return rest.hasNext();
            }

            @Override
            public byte[] next() {
                do {
                    text.add(rest.next());
                } while (!text.isFull() && rest.hasNext());
                return text.takeBlock();
            }
        };
    }

    /** Takes the values of all the schema's fields, and writes those of its columns. */
    public void add(@Nullable Object[] values) {
        for (int i = 0; i < fields.length; i++) {
            Object value = values[fields[i]];
            if (value == null) {
                makeRoom(NULL.length + 1);
                System.arraycopy(NULL, 0, block, length, NULL.length);
                length += NULL.length;
            } else {
                String text = value instanceof Long number ? number.toString() : codecs[i].text(value);
                addEscaped(text.getBytes(StandardCharsets.UTF_8));
            }
            block[length++] = (byte) (i == fields.length - 1 ? '\n' : '\t');
        }
    }

    public boolean isFull() {
        return length >= BLOCK;
    }

    /** The rows that were added since the last block. */
    public byte[] takeBlock() {
        byte[] taken = Arrays.copyOf(block, length);
        length = 0;
        return taken;
    }

    /** In UTF-8, no byte of a longer character looks like one that needs an escape. It leaves room for a separator. */
    private void addEscaped(byte[] text) {
        makeRoom(2 * text.length + 1);
        byte[] out = block;
        int end = length;
        for (byte b : text) {
            if (b == '\\' || b == '\n' || b == '\r' || b == '\t') {
                out[end++] = '\\';
                out[end++] = b == '\n' ? (byte) 'n' : b == '\r' ? (byte) 'r' : b == '\t' ? (byte) 't' : b;
            } else {
                out[end++] = b;
            }
        }
        length = end;
    }

    private void makeRoom(int needed) {
        if (block.length - length < needed) {
            block = Arrays.copyOf(block, Math.addExact(length, needed) + BLOCK / 8);
        }
    }
}

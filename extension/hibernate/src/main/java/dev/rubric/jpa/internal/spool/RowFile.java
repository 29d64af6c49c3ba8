package dev.rubric.jpa.internal.spool;

import dev.rubric.internal.engine.CompiledSchema;
import dev.rubric.jpa.internal.change.RowInput;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.Iterator;

/** Rows in a temporary file, which is written and then read. Only its owner can read it, and it goes when closed. */
final class RowFile implements AutoCloseable {
    private static final int BLOCK = 128 * 1024;

    private final FileChannel file;
    private final RowFormat format;
    private final Block out = new Block();
    private long length;

    /** A growing buffer. */
    static final class Block {
        private ByteBuffer bytes = ByteBuffer.allocate(2 * BLOCK).position(Integer.BYTES);

        ByteBuffer room(int needed) {
            if (bytes.remaining() < needed) {
                bytes = ByteBuffer.allocate(bytes.position() + needed + BLOCK).put(bytes.flip());
            }
            return bytes;
        }
    }

    RowFile(CompiledSchema schema) {
        this.format = new RowFormat(schema);
        try {
            this.file = FileChannel.open(
                    Files.createTempFile("rubric-rows", null),
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
        } catch (IOException failure) {
            throw failed(failure);
        }
    }

    void add(RowInput row) {
        format.write(row, out);
        if (out.bytes.position() >= BLOCK) {
            flush();
        }
    }

    /** Each block begins with its length. */
    private void flush() {
        ByteBuffer block = out.bytes.flip();
        block.putInt(0, block.limit() - Integer.BYTES);
        try {
            while (block.limit() > Integer.BYTES && block.hasRemaining()) {
                length += file.write(block, length);
            }
        } catch (IOException failure) {
            throw failed(failure);
        }
        block.clear().position(Integer.BYTES);
    }

    Iterator<RowInput> read() {
        flush();
        return new Iterator<>() {
            private ByteBuffer block = ByteBuffer.allocate(0);
            private long position;

            @Override
            public boolean hasNext() {
                return block.hasRemaining() || position < length;
            }

            @Override
            public RowInput next() {
                if (!block.hasRemaining()) {
                    block = readAt(
                            position + Integer.BYTES,
                            readAt(position, Integer.BYTES).getInt());
                    position += Integer.BYTES + block.limit();
                }
                return format.read(block);
            }
        };
    }

    private ByteBuffer readAt(long position, int size) {
        ByteBuffer bytes = ByteBuffer.allocate(size);
        try {
            while (bytes.hasRemaining()) {
                if (file.read(bytes, position + bytes.position()) < 0) {
                    throw new IOException("it ends too soon");
                }
            }
        } catch (IOException failure) {
            throw failed(failure);
        }
        return bytes.flip();
    }

    @Override
    public void close() {
        try {
            file.close();
        } catch (IOException failure) {
            throw failed(failure);
        }
    }

    private static UncheckedIOException failed(IOException failure) {
        return new UncheckedIOException(
                "A large write keeps its rows in a temporary file, which failed (" + failure.getMessage()
                        + "); point java.io.tmpdir at a folder with room",
                failure);
    }
}

package dev.rubric.files.internal.source;

import dev.rubric.files.internal.grid.HeaderIndex;
import dev.rubric.files.internal.input.FilePass;
import dev.rubric.files.internal.input.InputFile;
import dev.rubric.files.internal.input.TextEncoding;
import dev.rubric.internal.bridge.UncastValues;
import java.io.BufferedReader;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.json.JsonFactory;

/** Reads JSON Lines, where a malformed line fails its row alone, and JSON: an array of objects, or objects in a row. */
public final class JsonSource implements RecordSource {
    private final InputFile input;
    private final TextEncoding encoding;
    private final JsonObjects objects;
    private final boolean lines;

    public JsonSource(InputFile input, TextEncoding encoding, HeaderIndex headers, boolean lines) {
        this.input = input;
        this.encoding = encoding;
        this.objects = new JsonObjects(input, headers);
        this.lines = lines;
    }

    @Override
    public FilePass<RawRecord> open(boolean forRejects) throws IOException {
        return lines ? new Lines() : new Document();
    }

    /** Room for a value at the limit, in base64 or with escapes. */
    private int longestText() {
        return (int) Math.min(Integer.MAX_VALUE - 8, input.values().maxBytes() * 2L + (1 << 16));
    }

    @Override
    public List<String> fields() {
        return objects.fields();
    }

    @Override
    public List<String> ignored() {
        return objects.ignored();
    }

    @Override
    public void close() {}

    private final class Lines implements FilePass<RawRecord> {
        private final BufferedReader reader;
        private long line;
        private long taken;

        Lines() throws IOException {
            reader = new BufferedReader(new FilterReader(encoding.open(input)) {
                @Override
                public int read(char[] buffer, int offset, int length) throws IOException {
                    int read = super.read(buffer, offset, length);
                    taken += read;
                    if (taken > longestText()) {
                        throw input.refuse(
                                line + 1,
                                "this line is longer than " + longestText()
                                        + " characters, twice the limit on a value (the system property rubric.maxBytes)");
                    }
                    return read;
                }
            });
        }

        @Override
        public @Nullable RawRecord next() throws IOException {
            for (String text = reader.readLine(); text != null; text = reader.readLine()) {
                line++;
                taken = 0;
                if (!text.isBlank()) {
                    Object row = input.values().jsonRow(text);
                    return objects.read(explained(row), line);
                }
            }
            return null;
        }

        private @Nullable Object explained(@Nullable Object row) {
            return UncastValues.isMalformedJson(row)
                    ? RawRecord.unread(
                            UncastValues.given(row),
                            "Line " + line + " is not well-formed JSON; put one whole object on each line")
                    : row;
        }

        @Override
        public void close() throws IOException {
            reader.close();
        }
    }

    private final class Document implements FilePass<RawRecord> {
        private final JsonParser parser;
        private boolean started;

        Document() throws IOException {
            Reader reader = encoding.open(input);
            // Core's limits fail one row. These only keep the parser within its memory.
            StreamReadConstraints limits = StreamReadConstraints.builder()
                    .maxNestingDepth(10_000)
                    .maxNumberLength(longestText())
                    .maxStringLength(longestText())
                    .build();
            parser = JsonFactory.builder()
                    .streamReadConstraints(limits)
                    .build()
                    .createParser(ObjectReadContext.empty(), reader);
        }

        @Override
        public @Nullable RawRecord next() {
            try {
                JsonToken token = parser.nextToken();
                if (token == null && !started) {
                    throw input.refuse(0, "the file is empty; JSON with no records is `[]`");
                }
                started = true;
                while (token == JsonToken.END_ARRAY
                        || (token == JsonToken.START_ARRAY
                                && parser.streamReadContext().getNestingDepth() == 1)) {
                    token = parser.nextToken();
                }
                long line = parser.currentTokenLocation().getLineNr();
                return token == null ? null : objects.read(input.values().jsonRow(parser), line);
            } catch (StreamConstraintsException exceeded) {
                throw input.refuse(
                        parser.currentLocation().getLineNr(),
                        "this record is far past the limits on a value's size and depth (the system properties rubric.maxBytes and rubric.maxDepth)",
                        exceeded);
            } catch (JacksonException malformed) {
                String cause = malformed
                        .getOriginalMessage()
                        .replaceAll(
                                "(?s) \\((start marker at|for \\w+ starting at|consider enabling).*|: (enable|was expecting \\().*",
                                "")
                        .replaceAll("(?s)maybe a \\(non-standard\\) comment.*", "JSON has no comments")
                        .replaceAll("\\p{Cc}", " ");
                throw input.refuse(
                        parser.currentLocation().getLineNr(),
                        "the JSON is malformed at column "
                                + parser.currentLocation().getColumnNr() + ": " + cause,
                        malformed);
            }
        }

        @Override
        public void close() {
            parser.close();
        }
    }
}

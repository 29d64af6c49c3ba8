package dev.rubric.files.internal.source;

import dev.rubric.files.internal.cell.JsonNulls;
import dev.rubric.files.internal.grid.HeaderIndex;
import dev.rubric.files.internal.grid.RejectColumns;
import dev.rubric.files.internal.input.FilePass;
import dev.rubric.files.internal.input.InputFile;
import dev.rubric.files.internal.input.TextEncoding;
import dev.rubric.internal.bridge.CanonicalValues;
import dev.rubric.internal.bridge.SpecialValues;
import dev.rubric.internal.bridge.UncastValues;
import java.io.BufferedReader;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
    private static final int MOST_IGNORED = 1000;

    private final InputFile input;
    private final TextEncoding encoding;
    private final HeaderIndex headers;
    private final boolean lines;
    private final boolean[] computed;
    private final Map<String, Integer> places = new LinkedHashMap<>();

    public JsonSource(InputFile input, TextEncoding encoding, HeaderIndex headers, boolean lines) {
        this.input = input;
        this.encoding = encoding;
        this.headers = headers;
        this.lines = lines;
        this.computed = new boolean[headers.fields().size()];
        for (int place = 0; place < computed.length; place++) {
            computed[place] = headers.isComputed(headers.fields().get(place));
        }
    }

    @Override
    public FilePass<RawRecord> open(boolean forRejects) throws IOException {
        return lines ? new Lines() : new Document();
    }

    /** Room for a value at the limit, in base64 or with escapes. */
    private int longestText() {
        return (int) Math.min(Integer.MAX_VALUE - 8, input.values().maxBytes() * 2L + (1 << 16));
    }

    private RawRecord rawRecord(@Nullable Object row, long line) {
        @Nullable Object[] values = new Object[headers.fields().size()];
        boolean[] given = new boolean[values.length];
        if (!(row instanceof Map<?, ?> object)) {
            Object unread = UncastValues.isUncast(row) ? row : UncastValues.notA("record", CanonicalValues.json(row));
            return new RawRecord(line, values, given, Map.of(), unread);
        }
        Map<String, @Nullable Object> ignored = new LinkedHashMap<>();
        Object unread = null;
        for (Map.Entry<?, ?> member : object.entrySet()) {
            String key = (String) member.getKey();
            if (key.equals(JsonNulls.KEY)) {
                continue;
            }
            int place = place(key);
            if (place >= 0 && !computed[place]) {
                values[place] = given[place] ? UncastValues.repeated(member.getValue()) : member.getValue();
                given[place] = true;
            } else if (key.equals(RejectColumns.UNREAD) && member.getValue() != null) {
                unread = RawRecord.stillUnread(member.getValue());
            } else if (place < 0 && !RejectColumns.contains(key)) {
                ignored.put(key, member.getValue());
            }
        }
        if (object.containsKey(JsonNulls.KEY) && !markJsonNulls(object.get(JsonNulls.KEY), values, given)) {
            unread = RawRecord.unread(
                    CanonicalValues.json(row), JsonNulls.KEY + " must list keys of this object whose fields hold JSON");
        } else if (!ignored.isEmpty() && ignored.size() == object.size()) {
            unread = RawRecord.unread(
                    CanonicalValues.json(row),
                    "No key of this object is a field; give the records themselves, in an array or one on each line");
        }
        return new RawRecord(line, values, given, ignored, unread);
    }

    /** False if the list is not one of JSON fields. A key that has since been given a value keeps it. */
    private boolean markJsonNulls(@Nullable Object listed, @Nullable Object[] values, boolean[] given) {
        if (!(listed instanceof List<?> keys)) {
            return false;
        }
        for (Object key : keys) {
            int place = place(String.valueOf(key));
            boolean isNull = place >= 0 && given[place] && values[place] == null;
            if (isNull && !headers.fields().get(place).baseType().isJson()) {
                return false;
            } else if (isNull && headers.takesJsonNull(headers.fields().get(place))) {
                values[place] = SpecialValues.jsonNull();
            }
        }
        return true;
    }

    private int place(String key) {
        Integer known = places.get(key);
        if (known != null) {
            return known;
        }
        int place = headers.find(key);
        if (places.size() < headers.fields().size() + MOST_IGNORED) {
            places.put(key, place);
            if (place < 0 && !RejectColumns.contains(key)) {
                input.warn(headers.unknown("key", key));
            }
        }
        return place;
    }

    @Override
    public List<String> fields() {
        return places.values().stream()
                .filter(place -> place >= 0 && !computed[place])
                .distinct()
                .map(place -> headers.fields().get(place).name())
                .toList();
    }

    @Override
    public List<String> ignored() {
        return places.entrySet().stream()
                .filter(key -> key.getValue() < 0 && !RejectColumns.contains(key.getKey()))
                .map(Map.Entry::getKey)
                .toList();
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
                    return rawRecord(explained(row), line);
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
                return token == null ? null : rawRecord(input.values().jsonRow(parser), line);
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

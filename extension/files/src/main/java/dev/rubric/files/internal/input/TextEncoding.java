package dev.rubric.files.internal.input;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The encoding of a text file, proved on all of its bytes, so that no character is ever replaced. */
public record TextEncoding(Charset charset, int markLength) {
    private static final int CHUNK = 1 << 16;
    private static final int SAMPLE = 1 << 10;
    private static final String FIX = "save it as UTF-8, or name its encoding with --encoding (ReadOptions.charset)";

    private static final Charset WESTERN = Charset.forName("windows-1252");
    private static final List<String> CODE_PAGES = List.of(
            "windows-1250",
            "windows-1251",
            "windows-1253",
            "windows-1254",
            "windows-1257",
            "ISO-8859-2",
            "IBM850",
            "IBM852",
            "x-MacRoman");

    /** In this order, since the little-endian mark of UTF-32 begins with that of UTF-16. */
    private static final List<Map.Entry<String, String>> MARKS = List.of(
            Map.entry("efbbbf", "UTF-8"),
            Map.entry("fffe0000", "UTF-32LE"),
            Map.entry("0000feff", "UTF-32BE"),
            Map.entry("fffe", "UTF-16LE"),
            Map.entry("feff", "UTF-16BE"));

    public static TextEncoding of(InputFile input) throws IOException {
        byte[] start = input.start(SAMPLE);
        TextEncoding declared = declared(start, input.options().charset());
        TextEncoding encoding = declared == null ? new TextEncoding(unmarked(start), 0) : declared;
        if (encoding.decodes(input, text -> {})) {
            return encoding;
        } else if (declared != null || !encoding.charset.equals(StandardCharsets.UTF_8)) {
            throw input.refuse(encoding.lineOfFault(input), "this is not valid " + encoding.charset + "; " + FIX);
        }
        TextEncoding western = new TextEncoding(WESTERN, 0);
        WesternText judge = new WesternText();
        if (!western.decodes(input, judge) || judge.oddLine > 0) {
            throw input.refuse(
                    encoding.lineOfFault(input),
                    "the encoding is not UTF-8, and " + (judge.oddLine > 0 ? "line " + judge.oddLine : "the text")
                            + " is not readable as Windows-1252; " + FIX);
        }
        input.doubt("the encoding is not UTF-8, so it was read as Windows-1252; if that is wrong, " + FIX);
        return western;
    }

    private static @Nullable TextEncoding declared(byte[] start, @Nullable Charset option) {
        String hex = HexFormat.of().formatHex(start, 0, Math.min(4, start.length));
        for (Map.Entry<String, String> mark : MARKS) {
            if (hex.startsWith(mark.getKey())) {
                return new TextEncoding(
                        Charset.forName(mark.getValue()), mark.getKey().length() / 2);
            }
        }
        return option == null ? null : new TextEncoding(option, 0);
    }

    /** In UTF-16, every delimiter and digit has a zero byte, always on the same side. */
    private static Charset unmarked(byte[] start) {
        int[] zeros = new int[2];
        for (int i = 0; i < start.length; i++) {
            zeros[i % 2] += start[i] == 0 ? 1 : 0;
        }
        if (Math.abs(zeros[0] - zeros[1]) <= Math.max(1, start.length / 16)) {
            return StandardCharsets.UTF_8;
        }
        return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
    }

    /**
     * Where Windows-1252 was only assumed, refuses a file whose header names more fields in another code page.
     *
     * @param matches how many fields the best header in a text names
     */
    public void requireFit(InputFile input, String start, ToIntFunction<String> matches) {
        if (!charset.equals(WESTERN) || input.options().charset() != null) {
            return;
        }
        int assumed = matches.applyAsInt(start);
        byte[] bytes = start.getBytes(WESTERN);
        for (String page : CODE_PAGES) {
            if (Charset.isSupported(page) && matches.applyAsInt(new String(bytes, Charset.forName(page))) > assumed) {
                throw input.refuse(
                        0,
                        "the encoding is not UTF-8, and the header fits " + page + " better than Windows-1252; " + FIX);
            }
        }
    }

    public Reader open(InputFile input) throws IOException {
        InputStream in = input.open();
        in.skipNBytes(markLength);
        return new InputStreamReader(in, charset.newDecoder());
    }

    /** Hands over the text up to the first bad byte, and says whether there was none. */
    private boolean decodes(InputFile input, Consumer<CharBuffer> text) throws IOException {
        CharsetDecoder decoder = charset.newDecoder();
        ByteBuffer bytes = ByteBuffer.allocate(CHUNK);
        CharBuffer chars = CharBuffer.allocate(CHUNK * 2);
        try (InputStream in = Files.newInputStream(input.path())) {
            in.skipNBytes(markLength);
            for (int read = 0; read >= 0; bytes.compact()) {
                read = in.read(bytes.array(), bytes.position(), bytes.remaining());
                bytes.position(bytes.position() + Math.max(0, read)).flip();
                boolean bad = decoder.decode(bytes, chars.clear(), read < 0).isError();
                text.accept(chars.flip());
                if (bad) {
                    return false;
                }
            }
        }
        return true;
    }

    private long lineOfFault(InputFile input) throws IOException {
        LineCount lines = new LineCount();
        decodes(input, text -> lines.pass(text, text.length()));
        return lines.line;
    }

    private static final class LineCount {
        private long line = 1;
        private char previous;

        void pass(CharSequence text, int end) {
            for (int i = 0; i < end; previous = text.charAt(i++)) {
                line += text.charAt(i) == '\r' || (text.charAt(i) == '\n' && previous != '\r') ? 1 : 0;
            }
        }
    }

    /** Any bytes decode as Windows-1252, so this looks for what other encodings turn into there. */
    private static final class WesternText implements Consumer<CharBuffer> {
        private static final Pattern ODD = Pattern.compile(String.join(
                "|",
                // UTF-8 in part of the file.
                "[ÃÂ][\\xA0-\\xBF\\u0152-\\u2122]|â€",
                // Another script.
                "[\\xC0-\\xFF]{4}|[^\\x00-\\x7F]{6}",
                // Another Latin code page, whose letters are signs and capitals here.
                "[a-z][ŠŽŒŸ\\xC0-\\xD6\\xD8-\\xDE](?![a-z]{4})",
                "[A-Za-z][‚ƒ„†‡ˆ‰‹˜›¡¢£¤¥¦§¨©«¬¯±¶¸¹³¼½¾¿”•][a-z]",
                "[a-z][‚ƒ„ˆ˜¤¨¯¸]"));

        private final LineCount lines = new LineCount();
        private long oddLine;

        @Override
        public void accept(CharBuffer text) {
            if (oddLine == 0) {
                Matcher odd = ODD.matcher(text);
                boolean found = odd.find();
                lines.pass(text, found ? odd.start() : text.length());
                oddLine = found ? lines.line : 0;
            }
        }
    }
}

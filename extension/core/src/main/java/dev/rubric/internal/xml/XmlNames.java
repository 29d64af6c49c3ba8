package dev.rubric.internal.xml;

import java.util.HexFormat;

/** The names of elements. The keys of a {@code json} value are users' text, and XML writers do not check names. */
public final class XmlNames {
    /** The element of an item of a list that is itself an item. */
    public static final String ITEM = "item";

    private XmlNames() {}

    /** The key, with each character that is not safe in a name written as SQL/XML does: a space is {@code _x0020_}. */
    public static String of(String key) {
        StringBuilder name = new StringBuilder();
        for (int i = 0; i < key.length(); i++) {
            char c = key.charAt(i);
            boolean starts = (c < 0x100 && Character.isLetter(c) && (c < 0x80 || c >= 0xc0))
                    || (c == '_' && !key.startsWith("_x", i));
            if (starts || (i > 0 && ((c >= '0' && c <= '9') || c == '-' || c == '.'))) {
                name.append(c);
            } else {
                name.append("_x")
                        .append(HexFormat.of().withUpperCase().toHexDigits(c))
                        .append('_');
            }
        }
        return key.isEmpty() ? "_x_" : name.toString();
    }
}

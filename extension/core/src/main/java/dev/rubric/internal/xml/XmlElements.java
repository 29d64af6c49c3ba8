package dev.rubric.internal.xml;

import java.util.List;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.json.JsonFactory;

/** A record's JSON as elements, for JAXB. A list repeats its element, and a null field has none. */
public final class XmlElements {
    private static final JsonFactory OWN_JSON = JsonFactory.builder()
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(Integer.MAX_VALUE)
                    .maxNumberLength(Integer.MAX_VALUE)
                    .maxStringLength(Integer.MAX_VALUE)
                    .maxNameLength(Integer.MAX_VALUE)
                    .build())
            .build();

    private XmlElements() {}

    public static List<Element> of(String json) {
        try (JsonParser parser = OWN_JSON.createParser(ObjectReadContext.empty(), json)) {
            Document document = DocumentBuilderFactory.newDefaultNSInstance()
                    .newDocumentBuilder()
                    .newDocument();
            Element root = document.createElementNS(null, "record");
            parser.nextToken();
            fill(root, parser);
            NodeList fields = root.getChildNodes();
            return IntStream.range(0, fields.getLength())
                    .mapToObj(i -> (Element) fields.item(i))
                    .toList();
        } catch (ParserConfigurationException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    /** Makes the value at the parser the content of the element. */
    private static void fill(Element element, JsonParser parser) {
        if (parser.hasToken(JsonToken.START_OBJECT)) {
            for (String key = parser.nextName(); key != null; key = parser.nextName()) {
                if (parser.nextToken() == JsonToken.START_ARRAY) {
                    addItems(element, XmlNames.of(key), parser);
                } else if (!parser.hasToken(JsonToken.VALUE_NULL)) {
                    add(element, XmlNames.of(key), parser);
                }
            }
        } else if (parser.hasToken(JsonToken.START_ARRAY)) {
            addItems(element, XmlNames.ITEM, parser);
        } else if (!parser.hasToken(JsonToken.VALUE_NULL)) {
            String text = parser.getString();
            if (text.chars().anyMatch(c -> (c < ' ' && c != '\t' && c != '\n' && c != '\r') || c >= 0xfffe)) {
                throw new IllegalStateException(
                        "`" + element.getTagName() + "` holds a control character, which XML cannot carry");
            }
            element.setTextContent(text);
        }
    }

    private static void addItems(Element parent, String name, JsonParser parser) {
        while (parser.nextToken() != JsonToken.END_ARRAY) {
            add(parent, name, parser);
        }
    }

    private static void add(Element parent, String name, JsonParser parser) {
        Element child = parent.getOwnerDocument().createElementNS(null, name);
        parent.appendChild(child);
        fill(child, parser);
    }
}

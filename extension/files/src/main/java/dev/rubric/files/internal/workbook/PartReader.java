package dev.rubric.files.internal.workbook;

import com.fasterxml.aalto.stax.InputFactoryImpl;
import dev.rubric.files.internal.cell.SheetText;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** Walks the XML of one part. Names are compared without their namespace, which differs in a Strict workbook. */
final class PartReader implements Closeable {
    private final InputStream in;
    private final XMLStreamReader xml;
    /** How many elements are open, the present one included. */
    private int depth;

    PartReader(InputStream in) throws IOException {
        this.in = in;
        XMLInputFactory factory = new InputFactoryImpl();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        try {
            xml = factory.createXMLStreamReader(in);
        } catch (XMLStreamException malformed) {
            in.close();
            throw new IOException(malformed);
        }
    }

    /** Moves to the next child of the element that is open at this depth, or else to that element's end. */
    boolean nextChild(int parent) throws IOException {
        while (depth >= parent) {
            if (step() == XMLStreamConstants.START_ELEMENT && depth == parent + 1) {
                return true;
            }
        }
        return false;
    }

    boolean nextChild(int parent, String name) throws IOException {
        while (nextChild(parent)) {
            if (name().equals(name)) {
                return true;
            }
        }
        return false;
    }

    private int step() throws IOException {
        try {
            int event = xml.next();
            if (event == XMLStreamConstants.START_ELEMENT) {
                depth++;
            } else if (event == XMLStreamConstants.END_ELEMENT) {
                depth--;
            }
            return event;
        } catch (XMLStreamException malformed) {
            throw new IOException(malformed);
        }
    }

    String name() {
        return xml.getLocalName();
    }

    @Nullable
    String attribute(String name) {
        for (int i = 0; i < xml.getAttributeCount(); i++) {
            if (xml.getAttributeLocalName(i).equals(name)) {
                return xml.getAttributeValue(i);
            }
        }
        return null;
    }

    String attribute(String name, String absent) {
        String value = attribute(name);
        return value == null ? absent : value;
    }

    boolean flag(String name) {
        String value = attribute(name);
        return "1".equals(value) || "true".equals(value);
    }

    /** The text of the present element, which it leaves. */
    String text() throws IOException {
        try {
            depth--;
            return xml.getElementText();
        } catch (XMLStreamException malformed) {
            throw new IOException(malformed);
        }
    }

    /** The runs of a string, without the phonetic guide above them and the indentation between them. */
    String richText() throws IOException {
        StringBuilder text = new StringBuilder();
        for (int string = depth; nextChild(string); ) {
            if (name().equals("t") || (name().equals("r") && nextChild(string + 1, "t"))) {
                text.append(SheetText.unescape(text()));
            }
        }
        return text.toString();
    }

    @Override
    public void close() throws IOException {
        try (in) {
            xml.close();
        } catch (XMLStreamException failure) {
            throw new IOException(failure);
        }
    }
}

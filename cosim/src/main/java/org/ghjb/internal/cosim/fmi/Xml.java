package org.ghjb.internal.cosim.fmi;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.ghjb.BadInputException;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/** An element of one of an FMU's XML files. An absent attribute reads as an empty text. */
record Xml(Element element) {
    /** The root of the file that messages call {@code source}. */
    static Xml parse(InputStream xml, String source) throws IOException {
        try {
            DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            DocumentBuilder builder = factory.newDocumentBuilder();
            builder.setErrorHandler(new DefaultHandler());
            return new Xml(builder.parse(xml).getDocumentElement());
        } catch (SAXException e) {
            String line = e instanceof SAXParseException at ? ", line " + at.getLineNumber() : "";
            throw new BadInputException(source + line + " is damaged: " + e.getMessage(), e);
        } catch (ParserConfigurationException e) {
            throw new IllegalStateException(e);
        }
    }

    /** A number or a Boolean, as XML Schema writes them. */
    static double number(String text) {
        return switch (text.trim()) {
            case "true" -> 1;
            case "false" -> 0;
            default -> Double.parseDouble(text.trim().replaceFirst("(?i)inf$", "Infinity"));
        };
    }

    String tag() {
        return element.getTagName();
    }

    boolean has(String attribute) {
        return element.hasAttribute(attribute);
    }

    String text(String attribute) {
        return element.getAttribute(attribute);
    }

    double number(String attribute, double absent) {
        return text(attribute).isBlank() ? absent : number(text(attribute));
    }

    /** The attribute, if it is a number above zero. Exporters write 0 for "none". */
    OptionalDouble positive(String attribute) {
        double value = number(attribute, 0);
        return value > 0 && Double.isFinite(value) ? OptionalDouble.of(value) : OptionalDouble.empty();
    }

    boolean flag(String attribute) {
        return text(attribute).trim().matches("(?i)true|1");
    }

    List<Xml> children() {
        List<Xml> children = new ArrayList<>();
        for (Node node = element.getFirstChild(); node != null; node = node.getNextSibling()) {
            if (node instanceof Element child) {
                children.add(new Xml(child));
            }
        }
        return children;
    }

    /** The elements that this path of tags leads to. */
    List<Xml> all(String... path) {
        List<Xml> found = List.of(this);
        for (String tag : path) {
            found = found.stream()
                    .flatMap(parent -> parent.children().stream())
                    .filter(child -> child.tag().equals(tag))
                    .toList();
        }
        return found;
    }

    /** The first child with this tag, or else an empty element. */
    Xml first(String tag) {
        return all(tag).stream()
                .findFirst()
                .orElseGet(() -> new Xml(element.getOwnerDocument().createElement(tag)));
    }
}

package org.ghjb.internal.export;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.xpath.XPathExpressionException;
import javax.xml.xpath.XPathFactory;
import org.xml.sax.SAXException;

/** An FMU or SSP, unzipped into a folder. */
record Unpacked(Path folder) {
    static Unpacked of(byte[] archive, Path folder) throws IOException {
        try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(archive))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                Path file = folder.resolve(entry.getName());
                Files.createDirectories(file.getParent());
                Files.copy(zip, file);
            }
        }
        return new Unpacked(folder);
    }

    /** The value of an XPath expression over modelDescription.xml. */
    String model(String xpath) {
        return query("modelDescription.xml", xpath);
    }

    String query(String file, String xpath) {
        try {
            var document = DocumentBuilderFactory.newInstance()
                    .newDocumentBuilder()
                    .parse(folder.resolve(file).toFile());
            return XPathFactory.newInstance().newXPath().evaluate(xpath, document);
        } catch (IOException | SAXException | ParserConfigurationException | XPathExpressionException e) {
            throw new AssertionError(e);
        }
    }

    String identifier() {
        return model("//CoSimulation/@modelIdentifier");
    }

    Path mainSource() {
        return folder.resolve("sources").resolve(model("//SourceFiles/File/@name"));
    }

    Path library() {
        Platform host = Platform.host().orElseThrow();
        return folder.resolve("binaries/" + host).resolve(host.libraryName(identifier()));
    }
}

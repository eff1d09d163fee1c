package org.ghjb.internal.io;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.HexFormat;
import org.ghjb.BadInputException;
import org.slf4j.LoggerFactory;

/**
 * Reads text as people save it: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or a Windows code page. A file
 * does not say which code page it is in, so that is Windows-1252 or {@code GHJB_CODE_PAGE}, and comes with a warning.
 */
public final class TextFile {
    private static final String WESTERN = "windows-1252";
    private static final String[][] MARKS = {
        {"EFBBBF", "UTF-8"},
        {"FFFE0000", "UTF-32LE"},
        {"0000FEFF", "UTF-32BE"},
        {"FFFE", "UTF-16LE"},
        {"FEFF", "UTF-16BE"}
    };

    private TextFile() {}

    /** The file's text, with no byte-order mark, with {@code \n} line ends and with accents composed. */
    public static String read(Path file, int maxMegabytes) {
        if (Files.isDirectory(file)) {
            throw new BadInputException(file + ": this is a folder, not a file");
        }
        int limit = Math.multiplyExact(maxMegabytes, 1 << 20);
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(limit + 1);
            if (bytes.length > limit) {
                throw new BadInputException(file + ": the file is larger than the limit of " + maxMegabytes + " MB");
            }
            return decode(bytes, file.toString());
        } catch (IOException e) {
            throw new BadInputException(file + ": cannot be read: " + Failures.reason(e), e);
        }
    }

    /** As {@link #read}, for bytes at hand. Messages call them {@code source}. */
    public static String decode(byte[] bytes, String source) {
        return decode(bytes, source, System.getenv().getOrDefault("GHJB_CODE_PAGE", WESTERN));
    }

    static String decode(byte[] bytes, String source, String codePage) {
        Charset declared = declaredCharset(bytes);
        Charset charset = declared == null ? StandardCharsets.UTF_8 : declared;
        CharBuffer decoded = CharBuffer.allocate(bytes.length);
        boolean valid = !charset.newDecoder()
                .decode(ByteBuffer.wrap(bytes), decoded, true)
                .isError();
        String text = decoded.flip().toString();
        String whole = valid ? text : new String(bytes, charset);
        if (whole.indexOf(0) >= 0) {
            throw new BadInputException(source + ": this is not a text file");
        }
        if (valid) {
            return tidy(text);
        }
        String place = source + ":" + (text + " ").lines().count();
        // With more good characters beyond ASCII than bad ones, it is damaged UTF-8, which a code page would garble.
        boolean mostlyValid = whole.chars()
                        .filter(c -> c > 0x7F)
                        .map(c -> c == 0xFFFD ? -1 : 1)
                        .sum()
                > 0;
        if (declared != null || mostlyValid && codePage.equals(WESTERN)) {
            throw new BadInputException(
                    place + ": the text is not valid " + charset + "; retype this line, and save as UTF-8");
        }
        whole = new String(bytes, codePage(codePage));
        LoggerFactory.getLogger(TextFile.class)
                .warn(
                        "{}: the file is not UTF-8, so it is read as {}. If its letters come out wrong, save it as UTF-8"
                                + " or name its code page in GHJB_CODE_PAGE",
                        place,
                        codePage);
        return tidy(whole);
    }

    private static Charset codePage(String name) {
        try {
            return Charset.forName(name.matches("\\d+") ? "windows-" + name : name);
        } catch (IllegalArgumentException e) {
            throw new BadInputException(
                    "GHJB_CODE_PAGE: unknown code page \"" + name + "\"; write one like windows-1253", e);
        }
    }

    private static String tidy(String text) {
        int start = 0;
        while (start < text.length() && text.charAt(start) == '\uFEFF') {
            start++;
        }
        // MS-DOS tools end a file with Ctrl-Z.
        int end = text.endsWith("\u001A") ? text.length() - 1 : text.length();
        String lines = text.substring(start, end).replace("\r\n", "\n").replace('\r', '\n');
        return Normalizer.normalize(lines, Normalizer.Form.NFC);
    }

    /** The encoding that a byte-order mark or the zero bytes of UTF-16 give away, or null. */
    private static Charset declaredCharset(byte[] bytes) {
        for (String[] mark : MARKS) {
            byte[] prefix = HexFormat.of().parseHex(mark[0]);
            if (bytes.length >= prefix.length && Arrays.equals(bytes, 0, prefix.length, prefix, 0, prefix.length)) {
                return Charset.forName(mark[1]);
            }
        }
        int sample = Math.min(bytes.length, 1024);
        int[] zeros = new int[2];
        for (int i = 0; i < sample; i++) {
            zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
        }
        if (4 * Math.abs(zeros[0] - zeros[1]) <= sample) {
            return null;
        }
        return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
    }
}

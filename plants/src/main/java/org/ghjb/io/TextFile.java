package org.ghjb.io;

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
 * Reads text as people save it: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or Windows-1252. A file does
 * not say which code page it is in, so taking it for Windows-1252 comes with a warning.
 */
public final class TextFile {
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
        Charset declared = declaredCharset(bytes);
        CharBuffer decoded = CharBuffer.allocate(bytes.length);
        Charset charset = declared == null ? StandardCharsets.UTF_8 : declared;
        boolean valid = !charset.newDecoder()
                .decode(ByteBuffer.wrap(bytes), decoded, true)
                .isError();
        String text = decoded.flip().toString();
        if (!valid && declared != null) {
            throw new BadInputException(
                    source + ":" + lineAfter(text) + ": the text is not valid " + charset + "; save the file as UTF-8");
        }
        String whole = valid ? text : new String(bytes, Charset.forName("windows-1252"));
        if (whole.indexOf(0) >= 0) {
            throw new BadInputException(source + ": this is not a text file");
        }
        if (!valid) {
            LoggerFactory.getLogger(TextFile.class)
                    .warn(
                            "{}:{}: the file is not UTF-8, so it is read as Windows-1252; if \"{}\" is not what you"
                                    + " wrote there, save it as UTF-8",
                            source,
                            lineAfter(text),
                            whole.charAt(text.getBytes(StandardCharsets.UTF_8).length));
        }
        return tidy(whole);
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

    private static long lineAfter(String text) {
        return (text + " ").lines().count();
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

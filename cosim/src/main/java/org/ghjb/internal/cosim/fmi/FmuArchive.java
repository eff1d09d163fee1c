package org.ghjb.internal.cosim.fmi;

import com.sun.jna.Platform;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.ghjb.BadInputException;

/**
 * An FMU file whose entries are known to be harmless to unpack, and whose description is of co-simulation.
 *
 * @param files the names of its entries that are not folders
 */
public record FmuArchive(Path file, ImportedDescription description, List<String> files) {
    static final String SOURCES = "sources/";

    private static final String EXTENSION = Platform.isWindows() ? ".dll" : Platform.isMac() ? ".dylib" : ".so";
    private static final Pattern LIBRARY = Pattern.compile(".*" + Pattern.quote(EXTENSION) + "(\\.\\d+)*");
    private static final long MAX_BYTES = 4L << 30;
    private static final int MAX_ENTRIES = 200_000;
    /** Up to this size an archive may be compressed to any degree, and its description is read into memory. */
    private static final long SMALL_BYTES = 256L << 20;

    private static final int MAX_RATIO = 100;

    /** Checks the archive and reads its description. Nothing is unpacked or run. */
    public static FmuArchive read(Path file) {
        return read(file, Map.of());
    }

    /** Likewise, with values for some of its {@link FmuLiteral}s, by name. */
    public static FmuArchive read(Path file, Map<String, String> literals) {
        if (!Files.isRegularFile(file)) {
            throw new BadInputException(file + (Files.exists(file) ? ": this is not a file" : ": no such file"));
        }
        try (ZipFile zip = open(file)) {
            checkEntries(file, zip);
            ZipEntry entry = zip.getEntry(ImportedDescription.FILE);
            if (entry == null) {
                throw new BadInputException(
                        file + ": this is no FMU: it has no " + ImportedDescription.FILE + " at its top");
            }
            if (entry.getSize() > SMALL_BYTES) {
                throw tooLarge(file, entry.getSize());
            }
            try (InputStream xml = new VerifiedEntry(zip, entry)) {
                List<String> files = zip.stream()
                        .map(FmuArchive::name)
                        .filter(name -> !name.endsWith("/"))
                        .toList();
                return new FmuArchive(file, ImportedDescription.read(xml, file.toString(), literals), files);
            }
        } catch (IOException | IllegalArgumentException e) {
            throw damaged(file, e);
        }
    }

    /** Refuses an FMU that has neither a binary for this machine nor sources. */
    public void requireRunnable() {
        if (!hasBinary() && !hasSources()) {
            List<String> others = files.stream()
                    .filter(name -> name.matches("binaries/[^/]+/[^/]+\\.(so|dll|dylib)"))
                    .limit(10)
                    .toList();
            throw new BadInputException(file + ": there is no binary for this machine, " + binary() + ". It has "
                    + (others.isEmpty() ? "no binary at all" : String.join(", ", others)) + ". Export it for "
                    + description.dialect().platform() + ", or with its sources.");
        }
    }

    public boolean hasBinary() {
        return files.contains(binary());
    }

    public boolean hasSources() {
        return files.stream().anyMatch(name -> name.startsWith(SOURCES) && FmuSources.isCode(name));
    }

    /** Whether two instances cannot be kept apart while both are alive. */
    public boolean runsAlone() {
        return description.oncePerProcess() || !companions().isEmpty();
    }

    /** Where this machine's library is, or would be. */
    String binary() {
        return binaries() + description.modelIdentifier() + EXTENSION;
    }

    /** The further libraries that it brings for this machine. */
    List<String> companions() {
        return files.stream()
                .filter(name -> name.startsWith(binaries()) && !name.equals(binary()))
                .filter(LIBRARY.asMatchPredicate())
                .toList();
    }

    /** Unpacks what it needs to run: the description, the resources and this machine's binaries. */
    void unpack(Path folder) throws IOException {
        Files.createDirectory(folder.resolve("resources"));
        unpack(
                folder,
                name -> name.equals(ImportedDescription.FILE)
                        || name.startsWith("resources/")
                        || name.startsWith(binaries()));
    }

    void unpack(Path folder, Predicate<String> wanted) throws IOException {
        try (ZipFile zip = open(file)) {
            checkEntries(file, zip);
            for (ZipEntry entry : zip.stream().filter(e -> wanted.test(name(e))).toList()) {
                Path target = folder.resolve(name(entry));
                boolean isFolder = name(entry).endsWith("/");
                Files.createDirectories(isFolder ? target : target.getParent());
                if (!isFolder) {
                    try (InputStream in = new VerifiedEntry(zip, entry)) {
                        Files.copy(in, target, StandardCopyOption.REPLACE_EXISTING);
                    }
                    target.toFile().setExecutable(true);
                }
            }
        } catch (ZipException | InvalidPathException e) {
            throw damaged(file, e);
        }
    }

    private String binaries() {
        return "binaries/" + description.dialect().platform() + "/";
    }

    private static ZipFile open(Path file) throws IOException {
        // The charset is for names that are not marked as UTF-8; any bytes are valid in it.
        return new ZipFile(file.toFile(), StandardCharsets.ISO_8859_1);
    }

    private static void checkEntries(Path file, ZipFile zip) throws IOException {
        if (zip.size() > MAX_ENTRIES) {
            throw new BadInputException(file + ": it has " + zip.size() + " entries; the limit is " + MAX_ENTRIES);
        }
        double total = 0;
        for (ZipEntry entry : zip.stream().toList()) {
            String name = name(entry);
            if (name.matches("(?s)(/|[A-Za-z]:).*")
                    || Arrays.asList(name.split("/")).contains("..")) {
                throw new BadInputException(file + ": the entry '" + entry.getName()
                        + "' escapes the archive's folder, so it is not opened");
            }
            total += entry.getSize() < 0 ? Long.MAX_VALUE : entry.getSize();
        }
        if (total > MAX_BYTES || total > SMALL_BYTES && total > (double) MAX_RATIO * Files.size(file)) {
            throw tooLarge(file, total);
        }
    }

    private static String name(ZipEntry entry) {
        return entry.getName().replace('\\', '/');
    }

    private static BadInputException tooLarge(Path file, double bytes) {
        return new BadInputException(file + ": its unpacked size of " + (long) (bytes / (1 << 20))
                + " MiB is too large. The limits are " + (MAX_BYTES >> 20) + " MiB in all, and " + (SMALL_BYTES >> 20)
                + " MiB for the description or for an archive that grows over " + MAX_RATIO + " times.");
    }

    private static BadInputException damaged(Path file, Exception cause) {
        return new BadInputException(file + ": the archive is damaged or is no zip file: " + cause.getMessage(), cause);
    }

    /** An entry's bytes, held to the size and checksum that the archive declares; {@link ZipFile} checks neither. */
    private static final class VerifiedEntry extends FilterInputStream {
        private final ZipEntry entry;
        private final CRC32 checksum = new CRC32();
        private long size;

        VerifiedEntry(ZipFile zip, ZipEntry entry) throws IOException {
            super(zip.getInputStream(entry));
            this.entry = entry;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
        }

        @Override
        public int read(byte[] bytes, int offset, int length) throws IOException {
            int count = in.read(bytes, offset, length);
            if (count > 0) {
                checksum.update(bytes, offset, count);
                size += count;
            }
            if (size > entry.getSize() || count < 0 && checksum.getValue() != entry.getCrc()) {
                throw new ZipException(entry.getName() + " does not match its declared size and checksum");
            }
            return count;
        }
    }
}

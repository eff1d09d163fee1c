package org.ghjb.internal.cosim.fmi;

import com.sun.jna.Function;
import com.sun.jna.Library;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.ghjb.BadInputException;
import org.ghjb.internal.io.ScratchFolder;

/** A copy of an unpacked FMU, with its library loaded. It shares no file and no global variable with another copy. */
final class FmuImage {
    private static final int RTLD_NOW = 0x2;
    private static final int RTLD_NOLOAD = 0x4;
    private static final int RTLD_DEEPBIND = 0x8;
    private static final int LC_NUMERIC = Platform.isLinux() ? 1 : 4;

    private final FmuArchive archive;
    private final ScratchFolder folder;
    private final Map<String, Function> functions = new HashMap<>();

    /** JavaFMI closes its handle on Ctrl-C, which without this one would pull the code from under a running step. */
    private final NativeLibrary own;

    /** JNA gives JavaFMI this very object, since it asks with the same options. */
    private final NativeLibrary javaFmis;

    FmuImage(FmuArchive archive, Path unpacked) throws IOException {
        this.archive = archive;
        folder = ScratchFolder.create();
        try (Stream<Path> files = Files.walk(unpacked)) {
            for (Path file : files.skip(1).toList()) {
                Files.copy(file, folder.path().resolve(unpacked.relativize(file)), StandardCopyOption.COPY_ATTRIBUTES);
            }
            useDecimalPoint();
            Map<String, Object> options = new HashMap<>();
            if (Platform.isLinux()) {
                options.put(Library.OPTION_OPEN_FLAGS, RTLD_NOW | RTLD_DEEPBIND);
            }
            javaFmis = open(options);
            options.put(Library.OPTION_STRING_ENCODING, "UTF-8");
            own = open(options);
            archive.description().dialect().requiredFunctions().forEach(this::function);
        } catch (IOException | RuntimeException e) {
            folder.close();
            throw e;
        }
    }

    String library() {
        return folder.path().resolve(archive.binary()).toAbsolutePath().toString();
    }

    Path resources() {
        return folder.path().resolve("resources").toAbsolutePath();
    }

    Function function(String name) {
        try {
            return functions.computeIfAbsent(name, own::getFunction);
        } catch (UnsatisfiedLinkError e) {
            throw new BadInputException(archive.file() + ": its binary cannot be loaded: it lacks " + name, e);
        }
    }

    void unload() {
        javaFmis.close();
        own.close();
    }

    /** Those of the libraries beside the FMU's own that are still loaded. Only Linux is asked. */
    List<String> residentCompanions() {
        NativeLibrary process = NativeLibrary.getProcess();
        return archive.companions().stream()
                .filter(name -> {
                    Object[] query = {
                        folder.path().resolve(name).toAbsolutePath().toString(), RTLD_NOW | RTLD_NOLOAD
                    };
                    Pointer handle =
                            Platform.isLinux() ? process.getFunction("dlopen").invokePointer(query) : null;
                    return handle != null && process.getFunction("dlclose").invokeInt(new Object[] {handle}) == 0;
                })
                .toList();
    }

    /** How many of the process's keys for thread-local data are in use, or 0 if that cannot be told. */
    static synchronized int threadKeysInUse() {
        if (!Platform.isLinux()) {
            return 0;
        }
        // A new key is the lowest that is free.
        NativeLibrary process = NativeLibrary.getProcess();
        int[] key = {0};
        if (process.getFunction("pthread_key_create").invokeInt(new Object[] {key, null}) == 0) {
            process.getFunction("pthread_key_delete").invokeInt(new Object[] {key[0]});
        }
        return key[0];
    }

    void removeFiles() {
        folder.close();
    }

    private NativeLibrary open(Map<String, Object> options) {
        try {
            return NativeLibrary.getInstance(library(), options);
        } catch (UnsatisfiedLinkError e) {
            List<String> lines = e.getMessage()
                    .replace(folder.path() + File.separator, "")
                    .lines()
                    .toList();
            throw new BadInputException(
                    archive.file() + ": its binary cannot be loaded: " + lines.get(Math.min(1, lines.size() - 1)), e);
        }
    }

    /** The JVM gives the C library the user's locale, in which an FMU that parses "0.5" may read 0. Java ignores it. */
    private static synchronized void useDecimalPoint() {
        if (!Platform.isWindows()) {
            Function setLocale =
                    NativeLibrary.getInstance(Platform.C_LIBRARY_NAME).getFunction("setlocale");
            if (!"C".equals(setLocale.invokeString(new Object[] {LC_NUMERIC, null}, false))) {
                setLocale.invokePointer(new Object[] {LC_NUMERIC, "C"});
            }
        }
    }
}

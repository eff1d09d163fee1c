package org.ghjb.internal.cosim.fmi;

import com.sun.jna.Library;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.ghjb.BadInputException;
import org.ghjb.GhjbException;
import org.ghjb.internal.block.Block;
import org.ghjb.internal.io.ScratchFolder;
import org.javafmi.proxy.FmuFile;
import org.javafmi.proxy.v2.Fmu;

/**
 * An FMU that is unpacked and loaded through JavaFMI. Closing it frees its instances, unloads it and removes its files.
 *
 * <p>JavaFMI unpacks without checks to a predictable folder, and shares one library among FMUs with one GUID. So it is
 * shown a stand-in archive with a fresh name and GUID, and is then pointed at the library that was unpacked here.
 */
public final class LoadedFmu implements AutoCloseable {
    private static final int RTLD_NOW_DEEPBIND = 0x2 | 0x8;
    private static final List<String> REQUIRED = List.of(
            "Instantiate",
            "FreeInstance",
            "SetupExperiment",
            "EnterInitializationMode",
            "ExitInitializationMode",
            "Terminate",
            "GetReal",
            "GetInteger",
            "GetBoolean",
            "SetReal",
            "SetInteger",
            "SetBoolean",
            "DoStep");
    private static final String STAND_IN = """
            <fmiModelDescription fmiVersion="2.0" modelName="m" guid="%s"><CoSimulation modelIdentifier="m"/>
            <ModelVariables/><ModelStructure/></fmiModelDescription>""";

    private final FmuArchive archive;
    private final ScratchFolder folder;
    private final List<FmuBlock> blocks = new ArrayList<>();
    private Redirected file;
    /** A second handle. JavaFMI unloads its own on Ctrl-C, which would pull the code from under a running step. */
    private NativeLibrary pin;

    public LoadedFmu(FmuArchive archive) {
        this.archive = archive;
        try {
            folder = ScratchFolder.create();
        } catch (IOException e) {
            throw cannotUnpack(e);
        }
        try {
            load(archive.unpack(folder.path()).toAbsolutePath().toString());
        } catch (IOException e) {
            close();
            throw cannotUnpack(e);
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    public List<FmuVariable> variables() {
        return archive.description().variables();
    }

    /** An instance that exchanges all of the FMU's variables. */
    public Block instantiate() {
        return instantiate(variables());
    }

    /** An instance that exchanges these variables only. */
    public synchronized Block instantiate(List<FmuVariable> variables) {
        String resources = folder.path().resolve("resources").toUri().toASCIIString();
        FmuBlock block = new FmuBlock(archive, new Fmu(file), resources, variables);
        blocks.add(block);
        return block;
    }

    @Override
    public synchronized void close() {
        try {
            blocks.forEach(FmuBlock::free);
            // Windows cannot remove a loaded library. Elsewhere it stays: many FMUs do not survive being unloaded.
            if (pin != null && Platform.isWindows()) {
                NativeLibrary.getInstance(pin.getName(), Map.of()).close();
                pin.close();
            }
        } finally {
            folder.close();
        }
    }

    private void load(String library) throws IOException {
        Map<String, Object> options = new HashMap<>(Map.of(Library.OPTION_STRING_ENCODING, "UTF-8"));
        if (Platform.isLinux()) {
            options.put(Library.OPTION_OPEN_FLAGS, RTLD_NOW_DEEPBIND);
        }
        try {
            pin = NativeLibrary.getInstance(library, options);
            REQUIRED.forEach(name -> pin.getFunction("fmi2" + name));
        } catch (UnsatisfiedLinkError e) {
            List<String> lines = e.getMessage()
                    .replace(folder.path() + File.separator, "")
                    .lines()
                    .toList();
            throw new BadInputException(
                    archive.file() + ": its binary cannot be loaded: " + lines.get(Math.min(1, lines.size() - 1)), e);
        }
        file = Redirected.create(folder, library);
    }

    private GhjbException cannotUnpack(IOException cause) {
        return new GhjbException(archive.file() + ": cannot unpack it to a temporary folder: " + cause, cause);
    }

    private static final class Redirected extends FmuFile {
        private final String library;

        private Redirected(File standIn, String library) {
            super(standIn);
            this.library = library;
            super.deleteTemporalFolder();
        }

        static Redirected create(ScratchFolder folder, String library) throws IOException {
            String unique = folder.path().getFileName().toString();
            Path standIn = folder.path().resolve(unique + ".fmu");
            try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(standIn))) {
                zip.putNextEntry(new ZipEntry(ImportedDescription.FILE));
                zip.write(STAND_IN.formatted(unique).getBytes(StandardCharsets.UTF_8));
            }
            // The lock holds off the process's exit for as long as JavaFMI's own folder exists.
            synchronized (folder) {
                if (!Files.exists(standIn)) {
                    throw new IOException("the process is stopping");
                }
                return new Redirected(standIn.toFile(), library);
            }
        }

        @Override
        public String getLibraryPath() {
            return library;
        }
    }
}

package org.ghjb.internal.cosim.fmi;

import com.sun.jna.Platform;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import org.ghjb.BadInputException;
import org.ghjb.GhjbException;
import org.ghjb.internal.block.Block;
import org.ghjb.internal.io.Failures;
import org.ghjb.internal.io.ScratchFolder;
import org.slf4j.LoggerFactory;

/**
 * An FMU that is unpacked, and compiled if need be, for one block. Each of the block's instances gets an {@link
 * FmuImage} of its own, which is unloaded before the next. Closing it frees the instance and removes the files.
 */
public final class LoadedFmu implements AutoCloseable {
    /**
     * So many images stay loaded for good, which is more than a single run takes. Some FMUs do not survive being
     * unloaded, and the first image of others starts an interpreter that the later ones use.
     */
    private static final int KEPT = 8;

    /** JNA unloads a library that nothing refers to. */
    private static final List<FmuImage> RESIDENT = Collections.synchronizedList(new ArrayList<>());

    private final FmuArchive archive;
    private final ScratchFolder unpacked;
    private final List<FmuImage> kept = new ArrayList<>();

    /** The first is loaded at once, so that a binary that does not load is found before any run. */
    private FmuImage image;

    private final int keysAtStart = FmuImage.threadKeysInUse();
    private int instances;
    private boolean sharesImage;
    private FmuBlock block;
    private boolean warned;

    public LoadedFmu(FmuArchive archive) {
        this.archive = archive;
        try {
            unpacked = ScratchFolder.create();
        } catch (IOException e) {
            throw cannotUnpack(e);
        }
        try {
            image = firstImage();
        } catch (IOException e) {
            unpacked.close();
            throw cannotUnpack(e);
        } catch (RuntimeException e) {
            unpacked.close();
            throw e;
        }
    }

    /** The block, with all of the FMU's variables and no end to its runs. */
    public Block instantiate() {
        return instantiate(archive.description().variables(), OptionalDouble.empty());
    }

    /** The block, with these variables only, for runs that end by this time. */
    public Block instantiate(List<FmuVariable> variables, OptionalDouble stop) {
        if (block != null) {
            throw new IllegalStateException(archive.file() + " was loaded for one block");
        }
        block = new FmuBlock(this, archive, variables, stop);
        return block;
    }

    @Override
    public void close() {
        try {
            if (block != null) {
                block.free();
            }
            retireImage();
            // Windows cannot remove a library that is loaded.
            kept.forEach(Platform.isWindows() ? FmuImage::unload : RESIDENT::add);
            kept.forEach(FmuImage::removeFiles);
        } finally {
            unpacked.close();
        }
    }

    /** The image for a new instance. The last instance must have been freed. */
    FmuImage nextImage() {
        // OpenModelica's instances each take a thread key for good, of the 1,024 that a process has. When none is left,
        // an old image goes on with its last key, but a new one would write to key 0, which is someone else's.
        if (instances == KEPT && FmuImage.threadKeysInUse() - keysAtStart >= KEPT) {
            sharesImage = true;
            if (archive.description().oncePerProcess()) {
                warnOf(List.of(archive.binary()));
            }
        }
        if (image == null || instances > 0 && !sharesImage) {
            retireImage();
            try {
                image = new FmuImage(archive, unpacked.path());
            } catch (IOException e) {
                throw cannotUnpack(e);
            }
        }
        instances++;
        return image;
    }

    private void retireImage() {
        if (image == null) {
            return;
        }
        // The loader knows a companion by its name alone, so the next is fresh only if the last has gone.
        if (sharesImage || kept.size() < KEPT && archive.companions().isEmpty()) {
            kept.add(image);
        } else {
            image.unload();
            warnOf(image.residentCompanions());
            image.removeFiles();
        }
        image = null;
    }

    private void warnOf(List<String> resident) {
        if (!resident.isEmpty() && !warned) {
            warned = true;
            LoggerFactory.getLogger(LoadedFmu.class)
                    .warn(
                            "{}: {} cannot be unloaded. If it keeps anything but parameters in global variables, one"
                                    + " run can inherit from another.",
                            archive.file().getFileName(),
                            String.join(", ", resident));
        }
    }

    private FmuImage firstImage() throws IOException {
        archive.requireRunnable();
        archive.unpack(unpacked.path());
        if (archive.hasBinary()) {
            try {
                return prepare();
            } catch (BadInputException doesNotLoad) {
                // In FMI 2, one folder serves every processor of a system.
                if (!archive.hasSources()) {
                    throw doesNotLoad;
                }
                LoggerFactory.getLogger(LoadedFmu.class)
                        .warn("{}. Its sources are compiled.", doesNotLoad.getMessage());
            }
        }
        Path binary = unpacked.path().resolve(archive.binary());
        Files.createDirectories(binary.getParent());
        Files.write(binary, FmuSources.compile(archive));
        return prepare();
    }

    private FmuImage prepare() throws IOException {
        UniqueSymbols.weaken(unpacked.path().resolve(archive.binary()));
        for (String companion : archive.companions()) {
            UniqueSymbols.weaken(unpacked.path().resolve(companion));
        }
        return new FmuImage(archive, unpacked.path());
    }

    private GhjbException cannotUnpack(IOException cause) {
        return new GhjbException(
                archive.file() + ": cannot unpack it to a temporary folder: " + Failures.reason(cause), cause);
    }
}

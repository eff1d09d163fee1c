package org.ghjb.internal.cosim.compiled;

import com.sun.jna.JNIEnv;
import com.sun.jna.Library;
import com.sun.jna.NativeLibrary;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.ghjb.GhjbException;
import org.ghjb.internal.block.Block;
import org.ghjb.internal.block.Blueprint;
import org.ghjb.internal.export.Exporter;
import org.ghjb.internal.io.ScratchFolder;

/** A blueprint's C twin, compiled and loaded without the FMI layer. Close it once none of its blocks is in use. */
public final class BlockLibrary implements AutoCloseable {
    private final Blueprint blueprint;
    private final ScratchFolder folder;
    private final NativeLibrary library;
    private final BlockCalls calls;
    private final int blockBytes;

    private BlockLibrary(Blueprint blueprint, ScratchFolder folder, Path file)
            throws IOException, ReflectiveOperationException {
        this.blueprint = blueprint;
        this.folder = folder;
        library = NativeLibrary.getInstance(file.toAbsolutePath().toString());
        Class<?> copy = new Copier().copy(BlockCalls.Unbound.class);
        Object[] arguments = {JNIEnv.CURRENT, copy};
        blockBytes = (Integer) library.getFunction("ghjb_bind")
                .invoke(Integer.class, arguments, Map.of(Library.OPTION_ALLOW_OBJECTS, true));
        if (blockBytes == 0) {
            throw new UnsatisfiedLinkError("its functions do not bind");
        }
        calls = (BlockCalls) copy.getConstructor().newInstance();
    }

    /**
     * Compiles and loads each.
     *
     * @throws GhjbException if that fails for any, and then none stays loaded
     */
    public static List<BlockLibrary> of(List<Blueprint> blueprints, Exporter forHost) {
        List<byte[]> contents = forHost.libraries(blueprints);
        List<BlockLibrary> loaded = new ArrayList<>();
        try {
            for (int i = 0; i < contents.size(); i++) {
                loaded.add(load(blueprints.get(i), contents.get(i)));
            }
        } catch (GhjbException e) {
            loaded.forEach(BlockLibrary::close);
            throw e;
        }
        return loaded;
    }

    private static BlockLibrary load(Blueprint blueprint, byte[] content) {
        ScratchFolder folder = null;
        try {
            folder = ScratchFolder.create();
            Path file = folder.path().resolve(System.mapLibraryName(blueprint.kind()));
            return new BlockLibrary(blueprint, folder, Files.write(file, content));
        } catch (IOException | ReflectiveOperationException | LinkageError e) {
            if (folder != null) {
                folder.close();
            }
            throw new GhjbException("Cannot load the compiled " + blueprint.kind() + ": " + e.getMessage(), e);
        }
    }

    /** A new block, reset and configured. */
    public Block instantiate() {
        Block block = new CompiledBlock(blueprint.ports(), calls, blockBytes);
        block.reset();
        block.configure();
        return block;
    }

    @Override
    public void close() {
        library.close();
        folder.close();
    }

    private static final class Copier extends ClassLoader {
        Copier() {
            super(BlockCalls.class.getClassLoader());
        }

        Class<?> copy(Class<?> type) throws IOException {
            try (InputStream in = type.getResourceAsStream("/" + type.getName().replace('.', '/') + ".class")) {
                byte[] code = in.readAllBytes();
                return defineClass(type.getName(), code, 0, code.length);
            }
        }
    }
}
